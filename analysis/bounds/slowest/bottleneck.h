/* The LP bound: the part of a net that limits a transition, whatever the distribution of firing times. */
#pragma once

#include "analysis/system/features.h"

/* Bounds closer than this, relatively, count as equal: it is well above their outward rounding. */
#define PL_BOUND_TIE 1e-9

extern const PlMethod pl_method_bounds;

/* Whether bounds can be sought. Fails with PL_ERROR_NOT_APPLICABLE when there is no such transition, or on a
 * feature that pl_method_bounds does not support. */
gboolean pl_bounds_apply(const PlSystem *system, guint32 reference, GError **error);

typedef enum {
    PL_BOTTLENECK_SUBNET,  /* places that hold only so many tokens */
    PL_BOTTLENECK_SERVERS, /* transitions with every server busy */
    PL_BOTTLENECK_STOPS,   /* the transition fires finitely often: the bound is 0 */
    PL_BOTTLENECK_NONE,    /* nothing limits it: the bound is infinite */
} PlBottleneckKind;

/* Work for one firing of the reference: `visits` firings, each holding `weight` units for `time`. */
typedef struct {
    guint32 transition;
    double weight, visits, time;
} PlDemand;

typedef enum {
    PL_SUPPLY_TOKENS,  /* of a place */
    PL_SUPPLY_ROOM,    /* the capacity that a place has left */
    PL_SUPPLY_SERVERS, /* of a transition */
} PlSupplyKind;

/* What does the work: `amount` at the start, each worth `weight` units. */
typedef struct {
    PlSupplyKind kind;
    guint32 node;
    double weight, amount;
} PlSupply;

/* By Little's law the time between firings of the reference is at least demand / supply. */
typedef struct {
    PlBottleneckKind kind;
    double upper; /* on the reference's throughput; rounded up */

    /* The subnet; or, with no finite positive bound, the nodes at fault and a sentence on why. */
    PlWitness where;

    GArray *demands, *supplies; /* of PlDemand and PlSupply, in the net's order */
    double demand, supply;      /* their weighted sums */

    /* The structure fixes the visits. Otherwise they are the ones that suit the reference best. */
    gboolean fixed_ratios;
} PlBottleneck;

void pl_bottleneck_free(PlBottleneck *bottleneck);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlBottleneck, pl_bottleneck_free)

/* LPP1 of Campos & Silva 1991 (theorem 2.1) with the server limits where the visit ratios are fixed, and the
 * general program otherwise. Kept on the system. Costs one linear program, or a few passes over a marked
 * graph. Fails as pl_bounds_apply() does. */
const PlBottleneck *pl_bottleneck(const PlSystem *system, guint32 reference, PlJob *job, GError **error);

#define PL_MAX_RUNNERS_UP 5

/* The next tightest limits, as PlBottleneck, in order. Each is what remains when one place or server limit of
 * each earlier one is left out. The search has a fixed amount of work, so on a large net it may pass some
 * over. Kept on the system. */
const GPtrArray *pl_runners_up(const PlSystem *system, guint32 reference, PlJob *job, GError **error);

/* The quotient written out, "(10 + 2·0.5·3) / 2", with "…" past `most` terms. */
char *pl_bottleneck_sum(const PlBottleneck *bottleneck, guint most);

/* Whether the limit is just the rate of transitions that have no servers to speak of: those with no input,
 * and those whose rate depends on the marking. */
gboolean pl_bottleneck_is_a_rate(const PlSystem *system, const PlBottleneck *bottleneck);

/* "p1, p2 and p3", "the server of t4" or "the rate of t1". */
char *pl_bottleneck_name(const PlSystem *system, const PlBottleneck *bottleneck);

/* Whether another bound is the same but for rounding. */
gboolean pl_bottleneck_ties(const PlBottleneck *bottleneck, double upper);

/* How far another bound lies above this one: "+36%", "0%", or nothing when that is not finite. As cycle
 * times it lies below: "−26%". */
char *pl_bottleneck_slack(const PlBottleneck *bottleneck, double upper, gboolean as_cycle_time);
