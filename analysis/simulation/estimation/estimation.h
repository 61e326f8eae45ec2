/* One long-run figure from as few firings as may be: a simulation with control variates that stops by the
 * precision of that figure, and keeps all the others too. */
#pragma once

#include "analysis/simulation/simulation.h"
#include "analysis/simulation/target.h"

typedef struct {
    PlEstimate figure;
    PlSimulation *simulation; /* all the figures of the run; `precise` is about `figure` */

    /* FALSE for a net that dies, grows or has several recurrent classes, which is left to the independent
     * replications of pl_simulate(). */
    gboolean controlled;
} PlEstimation;

/* Called on the analysis's thread with the figure so far. An early one may still depend on the start. */
typedef void (*PlEstimateFunc)(PlEstimate so_far, guint64 events, gpointer data);

/* Kept on `system`. The target's system is that, or a copy with one more measure. `options->precision` is
 * about the target, and `on_progress` may be NULL. The result is the same on any number of threads. Fails as
 * pl_simulate() does. */
const PlEstimation *pl_estimate(const PlSystem *system, const PlTarget *target,
                                const PlSimulationOptions *options, PlEstimateFunc on_progress, gpointer data,
                                PlJob *job, GError **error);

/* The figures of the longest run that pl_estimate() has made of this system, or NULL. Never waits. */
const PlSimulation *pl_estimation_peek(const PlSystem *system);
