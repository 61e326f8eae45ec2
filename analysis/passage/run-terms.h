/* The terms Q{} and W{} of a system's measures, observed in one simulated run beside its averages. */
#pragma once

#include "analysis/simulation/trajectory.h"

typedef struct PlRunTerms PlRunTerms;

/* For a run that is about to start. Fails as pl_region_init() and pl_token_follower_init() do. */
PlRunTerms *pl_run_terms_new(const PlSystem *system, PlRandom random, GError **error);
void pl_run_terms_free(PlRunTerms *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlRunTerms, pl_run_terms_free)

/* pl_trajectory_advance(), which also times the tokens. */
gboolean pl_run_terms_advance(PlRunTerms *self, PlTrajectory *run, double until, guint64 most,
                              GError **error);

/* Forgets the times so far, as pl_trajectory_measure() does the averages. */
void pl_run_terms_measure(PlRunTerms *self);

/* Writes the terms' values into the result of pl_trajectory_averages(): NaN where no token has passed. */
void pl_run_terms_fill(PlRunTerms *self, double *averages);
