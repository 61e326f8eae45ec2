/* The first rung on one system, solved any number of times with limits left out. */
#pragma once

#include "analysis/bounds/bottleneck.h"

/* Sets `visits` to a new array of the firings of each transition for one of the reference, or to NULL unless
 * the structure fixes them all above 0. Fails only when cancelled. */
gboolean pl_fixed_visits(const PlSystem *system, guint32 reference, double **visits, PlJob *job,
                         GError **error);

/* For one thread. */
typedef struct PlLimiter PlLimiter;

PlLimiter *pl_limiter_new(const PlSystem *system, guint32 reference, PlJob *job, GError **error);
void pl_limiter_free(PlLimiter *limiter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlLimiter, pl_limiter_free)

/* The tightest limit but for those in `left_out`, by pl_limit_index(). */
PlBottleneck *pl_limiter_solve(PlLimiter *limiter, PlNodes left_out, const PlJob *job, GError **error);
