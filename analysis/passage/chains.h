/* The absorbing chains behind the exact passage times. */
#pragma once

#include "analysis/passage/absorption.h"
#include "analysis/passage/region.h"

/* Whether a dead marking is one that is waited for. */
typedef gboolean (*PlGoalFunc)(const PlSystem *system, const gint32 *marking);

/* The chain of a tagged token: a state for each token of the region in each marking, and one target for
 * having left. It starts as a token that arrives in the long run finds it. Fails as pl_steady_state() does,
 * with PL_ERROR_LIMIT past `max_states` tangible states, and with PL_ERROR_NOT_APPLICABLE when arrivals
 * cease. */
gboolean pl_tagged_chain(PlAbsorbingChain *chain, const PlSystem *system, const PlRegion *region,
                         PlBudget *budget, PlJob *job, GError **error);

/* The net's own chain from its initial marking, with the dead markings that meet `goal` as targets. It
 * borrows from the system. Fails as pl_markov_space() does. */
gboolean pl_goal_chain(PlAbsorbingChain *chain, const PlSystem *system, PlGoalFunc goal, PlBudget *budget,
                       PlJob *job, GError **error);

/* Fails with PL_ERROR_NOT_APPLICABLE: no token enters the region in the long run. */
gboolean pl_fail_no_arrivals(GError **error);
