/* Elasticities to exponential and immediate transitions, by likelihood ratios (Glynn 1990). */
#pragma once

#include "analysis/simulation/estimation/linearisation.h"

/* Continues the runs of an estimator, which spoils their batches, for about `options->max_events` firings at
 * most. Fills in the groups whose flag in `wanted` is set. */
gboolean pl_likelihood_ratios(PlEstimator *estimator, const PlSimulationOptions *options,
                              const guint8 *wanted, PlElasticities *result, PlJob *job, GError **error);
