/* A feature is something beyond places, tokens and weighted arcs that a method may be unable to handle. A
 * method lists the features that it supports and refuses the rest, so a new feature is refused everywhere
 * until it is listed. Test against a list of what is allowed, never against a list of what is not. */
#pragma once

#include "analysis/system/witness.h"

/* Each comment gives the reason code of a refusal. Of several unsupported features the first is reported, but
 * a missing timing before all. */
typedef enum {
    PL_FEATURE_INHIBITOR = 1 << 0,      /* "inhibitor-arc" */
    PL_FEATURE_GUARD = 1 << 1,          /* "guard" */
    PL_FEATURE_MARKING_RATE = 1 << 2,   /* "marking-dependent-rate": of a timed transition */
    PL_FEATURE_MARKING_WEIGHT = 1 << 3, /* "marking-dependent-weight": of an immediate */
    PL_FEATURE_ZERO_RATE = 1 << 4,      /* "zero-rate": a constant rate or weight of 0 */
    PL_FEATURE_CAPACITY = 1 << 5,       /* "capacity": firing adds tokens to a place that has one */
    PL_FEATURE_VARYING_ARC = 1 << 6,    /* "marking-dependent-arc" */
    PL_FEATURE_UNTIMED = 1 << 12,       /* "no-timing" */
    PL_FEATURE_AGE_MEMORY = 1 << 13,    /* "age-memory" */
    PL_FEATURE_GENERAL = 1 << 14,       /* "general-time": a general transition that is not phase-type */
    PL_FEATURE_PHASE_TYPE = 1 << 15,    /* "phase-type-time": one that has a Coxian form */
    PL_FEATURE_DETERMINISTIC = 1 << 16, /* "deterministic-transition" */
    PL_FEATURE_IMMEDIATE = 1 << 17,     /* "immediate-transition" */
    PL_FEATURE_EXPONENTIAL = 1 << 18,   /* "exponential-transition" */
} PlFeature;

/* Named sets. They are closed: adding a new feature to one would declare it for every method that uses it. */
enum {
    /* The timings of a GSPN, and of a DSPN (deterministic and stochastic Petri net). */
    PL_FEATURES_GSPN_TIMINGS = PL_FEATURE_EXPONENTIAL | PL_FEATURE_IMMEDIATE,
    PL_FEATURES_DSPN_TIMINGS = PL_FEATURES_GSPN_TIMINGS | PL_FEATURE_DETERMINISTIC,
    /* What general transitions add to those, with either memory. */
    PL_FEATURES_GENERAL_TIMES = PL_FEATURE_PHASE_TYPE | PL_FEATURE_GENERAL | PL_FEATURE_AGE_MEMORY,
    /* What can disable a transition that has its tokens. */
    PL_FEATURES_CONDITIONS = PL_FEATURE_INHIBITOR | PL_FEATURE_GUARD | PL_FEATURE_CAPACITY,
    PL_FEATURES_MARKING_VALUES = PL_FEATURE_MARKING_RATE | PL_FEATURE_MARKING_WEIGHT,

    /* A plain net: tokens alone enable a transition, and its rate or weight is a positive constant. */
    PL_FEATURES_PLAIN = PL_FEATURES_DSPN_TIMINGS,
    /* Any GSPN, and any DSPN. */
    PL_FEATURES_GSPN =
        PL_FEATURES_GSPN_TIMINGS | PL_FEATURES_CONDITIONS | PL_FEATURES_MARKING_VALUES | PL_FEATURE_ZERO_RATE,
    PL_FEATURES_DSPN = PL_FEATURES_GSPN | PL_FEATURE_DETERMINISTIC,
};

/* A method of analysis. Define it as `const PlMethod pl_method_NAME`, declare it in the method's header, and
 * give it a row in tests/system/features.c. */
typedef struct {
    const char *name; /* the subject of a sentence, marked with N_(): "decomposition" */
    PlFeatures supported;
    const char
        *alternative; /* what to do about a refusal, marked with N_(): "simulate it instead"; or NULL */
} PlMethod;

/* Whether the method supports every feature of the system. If not, fails with PL_ERROR_NOT_APPLICABLE, the
 * feature's reason code and the nodes that use it. Constant time on success. */
gboolean pl_method_check(const PlMethod *method, const PlSystem *system, GError **error);

/* Whether the system has no feature outside `allowed`. If it has, `why` (may be NULL) names the first such
 * feature and the nodes that use it. */
gboolean pl_system_uses_only(const PlSystem *system, PlFeatures allowed, PlWitness *why);

/* The same for one transition, for a method that relaxes or skips what it cannot handle. */
static inline gboolean pl_transition_uses_only(const PlTransition *transition, PlFeatures allowed)
{
    return (transition->features & ~allowed) == 0;
}

/* The features of one transition, from its attributes and arcs. The builder stores them in the system. */
PlFeatures pl_features_find(const PlSystem *system, const PlTransition *transition);
