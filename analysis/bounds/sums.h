/* Bounds on a drawn node of a coloured net: on the sum over its instances. All are rounded outward. */
#pragma once

#include "analysis/bounds/step.h"
#include "analysis/system/origins.h"

/* The summed throughput of a transition and its siblings over its own, where symmetry or the visit ratios fix
 * it; otherwise NaN. It is 1 for a transition without siblings. */
double pl_sum_factor(const PlSystem *system, guint32 transition, PlJob *job);

/* A range times such a factor, and plus another. */
PlRange pl_range_times(PlRange range, double factor);
PlRange pl_range_plus(PlRange a, PlRange b);

/* The range of the sum over all the instances of a drawn node, from `ranges`, which are by node of their
 * kind. */
PlRange pl_range_of_sum(const PlSystem *system, PlInstances instances, const PlRange *ranges);

/* A new step with the same method and subnet. */
PlBoundStep *pl_bound_step_with_range(const PlSystem *system, const PlBoundStep *step, PlBoundSide side,
                                      PlRange range);
