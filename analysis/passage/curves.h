/* The figures of a net over time, from its initial marking, by simulation. */
#pragma once

#include "analysis/simulation/simulation.h"

/* Estimates with 95% intervals. */
typedef struct {
    PlEstimate *throughput, *mean_marking, *measures; /* by transition, place and measure */
    PlEstimate *dead;                                 /* one: the probability of being dead */
} PlEstimates;

typedef struct {
    double horizon;
    guint n_instants; /* evenly spaced from 0 to the horizon */

    /* A throughput at an instant is that over the step before it; at time 0, over the first. */
    PlEstimates *instants;
    PlEstimates
        averages; /* over the whole period, as pl_period_averages() gives them; `dead` is at its end */
    guint64 runs, events;
} PlCurves;

typedef struct {
    double horizon; /* 0 for a round number of about ten times the longest mean firing time */
    guint intervals;
    guint64 seed;
    guint64 max_events; /* decides the number of runs, which is from 20 to 100,000 */
} PlCurvesRequest;

/* Kept on the system. Fails as a trajectory does, on a timeless trap, and with PL_ERROR_LIMIT when one run
 * takes more than `max_events` or the curves outgrow `max_memory`. */
const PlCurves *pl_simulated_curves(const PlSystem *system, const PlCurvesRequest *request, PlJob *job,
                                    GError **error);
