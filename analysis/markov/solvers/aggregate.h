/* Coarser chains, whose states are groups of states. Solving one moves probability between the groups at
 * once, where sweeps would take long: across rare transitions, or over great distances. */
#pragma once

#include "analysis/markov/solvers/chain.h"

typedef struct {
    const PlChain *fine;
    PlChain coarse;
    guint32 *group;           /* by fine state */
    guint32 *first, *members; /* of group g: members[first[g]] to members[first[g + 1] - 1] */
    guint32 *position;        /* by group: scratch */
    double *mass;             /* by group: its probability when the rates were last set */
} PlAggregation;

typedef enum {
    /* Two or a few neighbours, each joined by the arc that carries most of its flow. */
    PL_GROUP_NEIGHBOURS,
    /* All the states from which frequent arcs lead, through ever more visited states, to the same most
       visited state. */
    PL_GROUP_BASINS,
} PlGrouping;

/* Groups the states by their flows under `x`, and aggregates the chain under it. */
PlAggregation *pl_aggregation_new(const PlChain *fine, const double *x, PlGrouping grouping, PlBudget *budget,
                                  const PlJob *job, GError **error);
void pl_aggregation_free(PlAggregation *aggregation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlAggregation, pl_aggregation_free)

/* Sets the masses and the coarse rates, weighing the states of a group as `x` does. Fails only when
 * cancelled. */
gboolean pl_aggregate(PlAggregation *aggregation, const double *x, const PlJob *job, GError **error);

/* Rescales each group of `x` from its mass to its probability in `coarse`. */
void pl_disaggregate(const PlAggregation *aggregation, const double *coarse, double *x);
