/* One proven bound on the reference transition's throughput, with the method and the subnet behind it. */
#pragma once

#include "analysis/base/range.h"
#include "analysis/system/witness.h"

/* Whether `a` has the lower upper end or, where those are equal, the higher lower end. */
static inline gboolean pl_range_is_narrower(PlRange a, PlRange b)
{
    return a.upper < b.upper || (a.upper == b.upper && a.lower > b.lower);
}

typedef enum {
    PL_BOUND_LP,         /* upper: the slowest subnet or a saturated transition */
    PL_BOUND_IMPLICIT,   /* upper: the same with implicit places */
    PL_BOUND_PERSISTENT, /* upper: the deterministic cycle of a persistent net; exact if all is deterministic
                          */
    PL_BOUND_COMPONENT,  /* upper: a P-component as a closed queueing network */
    PL_BOUND_SUBNET,     /* upper: a semiflow's subnet as a Markov chain */
    PL_BOUND_GROWTH,     /* upper: a union of subnets as a Markov chain */
    PL_BOUND_WHOLE_NET,  /* exact: the subnet has grown to the whole net */
    PL_BOUND_PRODUCT_FORM, /* exact: the net is a product-form queueing network */
    PL_BOUND_SEQUENTIAL,   /* lower: one activity at a time */
    PL_BOUND_LIVENESS,     /* lower: the same, with each time divided by the liveness bound */
    PL_BOUND_LAWS,         /* either side: the linear program with the minimum throughput laws */
    PL_BOUND_PATCHES,      /* either side: a certificate over overlapping patches */
    PL_N_BOUND_METHODS,
} PlBoundMethod;

typedef struct {
    const char *name;    /* for scripts, and never translated: "lp", "component" */
    const char *label;   /* a word or two, for a mark on a number line */
    const char *title;   /* "P-component as a queueing network" */
    const char *theorem; /* "Campos & Silva 1991, theorem 3.2" */
    const char *about;   /* a plain sentence for a student */
} PlBoundMethodInfo;

/* The texts are in the user's language. The structure belongs to the calling thread. */
const PlBoundMethodInfo *pl_bound_method_info(PlBoundMethod method);

typedef struct {
    PlArcKind kind;
    guint32 transition;
    gint32 weight;
} PlImplicitArc;

/* A place that the analysis added. It never disables a transition, so the net behaves as before. */
typedef struct {
    char *name;
    gint32 tokens;
    PlImplicitArc *arcs;
    guint n_arcs;
} PlImplicitPlace;

/* For the servers of a timed transition that a subnet lets fire in no time. */
#define PL_INSTANT (-1)

/* Indices of the system, ascending. */
typedef struct {
    PlNodes places, transitions;
    gint32 *servers; /* beside `transitions`: the limit used, PL_INSTANT, or PL_INFINITE for none */
    PlImplicitPlace *implicit_places;
    guint n_implicit_places;
} PlSubnet;

typedef enum { PL_SIDE_UPPER, PL_SIDE_LOWER, PL_SIDE_BOTH } PlBoundSide;

/* Immutable and reference-counted. It holds no pointer into the system. */
typedef struct {
    PlBoundMethod method;
    PlBoundSide side; /* which end it moved; PL_SIDE_BOTH for an exact value */
    PlRange range;    /* of the reference transition, after this step */
    guint64 states;   /* the tangible markings solved, or those of the largest patch; 0 for none */
    PlSubnet subnet;  /* empty for a lower bound, PL_BOUND_LAWS and PL_BOUND_PATCHES */
} PlBoundStep;

PlBoundStep *pl_bound_step_ref(const PlBoundStep *step);
void pl_bound_step_unref(PlBoundStep *step);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlBoundStep, pl_bound_step_unref)

/* A step with no range yet, on these nodes of `system`, which is `base` or is derived from it by adding
 * implicit places. `servers` is by transition, or NULL for the transitions' own. */
PlBoundStep *pl_bound_step_new(PlBoundMethod method, const PlSystem *base, const PlSystem *system,
                               PlNodes places, PlNodes transitions, const double *servers);
