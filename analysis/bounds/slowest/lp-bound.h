/* The LP bound on one system, solved any number of times with limits left out. */
#pragma once

#include "analysis/bounds/slowest/bottleneck.h"

/* Sets `visits` to a new array of the firings of each transition for one of the reference, or to NULL unless
 * the structure fixes them all above 0. Fails only when cancelled. */
gboolean pl_fixed_visits(const PlSystem *system, guint32 reference, double **visits, PlJob *job,
                         GError **error);

/* For one thread. */
typedef struct PlLpBound PlLpBound;

PlLpBound *pl_lp_bound_new(const PlSystem *system, guint32 reference, PlJob *job, GError **error);
void pl_lp_bound_free(PlLpBound *lp_bound);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlLpBound, pl_lp_bound_free)

/* The tightest limit but for those in `left_out`, by pl_limit_index(). */
PlBottleneck *pl_lp_bound_solve(PlLpBound *lp_bound, PlNodes left_out, const PlJob *job, GError **error);
