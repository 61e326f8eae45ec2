/* What the state equation m = m0 + C·σ says about the most tokens and the most concurrent firings. */
#pragma once

#include "analysis/system/system.h"

/* ⌊SE(t)⌋ by transition: the largest k with m0 + C·σ ≥ k·Pre[t] for some σ ≥ 0 (Campos & Silva 1991, LPP2),
 * lowered to what the capacities of the inputs allow. It bounds the enabling degree in every reachable
 * marking, so SE(t) ≥ E(t) ≥ L(t). INFINITY where there is no bound, as for a transition with no input.
 *
 * Shortest circuits give it on a marked graph, the semiflows where they are few, and otherwise up to one
 * linear program for each transition. Owned by the system. */
const double *pl_enabling_bounds(const PlSystem *system, PlJob *job, GError **error);

/* The same for the tokens of each place, lowered to its capacity. */
const double *pl_place_bounds(const PlSystem *system, PlJob *job, GError **error);

/* Whether those results are there already. They never wait. */
gboolean pl_enabling_bounds_are_known(const PlSystem *system);
gboolean pl_place_bounds_are_known(const PlSystem *system);

/* The weights y ≥ 0, by place and in a new array, with y·C ≤ 0 that prove the bound of one place or
 * transition: a P-semiflow, in a consistent net. The least positive weight is 1. All are 0 where the state
 * equation gives no bound. */
double *pl_limiting_semiflow(const PlSystem *system, PlKind kind, guint32 node, PlJob *job, GError **error);
