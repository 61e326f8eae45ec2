/* Lengthens runs until they have forgotten their start and the target is precise. */
#pragma once

#include "analysis/simulation/estimation/batch-means.h"
#include "analysis/simulation/estimation/estimation.h"

typedef struct {
    PlEstimation result;
    double *terms;         /* the means of the target's terms */
    double settled_length; /* of the runs when they first settled, or else at their end */

    PlRuns *runs; /* NULL unless the result is `controlled`, as is the rest */
    PlFit fit;
    guint64 extra_events;    /* in the search for other recurrent classes */
    double correlation_time; /* of the slowest place */
} PlEstimator;

/* The work of pl_estimate(), which leaves the runs to be continued. Start `estimator` as {0}. */
gboolean pl_estimator_run(PlEstimator *estimator, const PlTarget *target, const PlSimulationOptions *options,
                          PlEstimateFunc on_progress, gpointer data, PlJob *job, GError **error);
void pl_estimator_clear(PlEstimator *estimator);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlEstimator, pl_estimator_clear)
