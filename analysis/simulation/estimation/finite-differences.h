/* Elasticities by central differences between paired runs on common random numbers. */
#pragma once

#include "analysis/simulation/estimation/linearisation.h"

/* Fills in the groups whose flag in `wanted` is set, the most utilised first, for as long as
 * `options->max_events` lasts. The estimator tells how long a run must be. */
gboolean pl_finite_differences(const PlEstimator *estimator, const PlTarget *target,
                               const PlSimulationOptions *options, const guint8 *wanted,
                               PlElasticities *result, PlJob *job, GError **error);
