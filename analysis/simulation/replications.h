/* One round of the simulator: independent runs of one length, and the moments of their averages. */
#pragma once

#include "analysis/simulation/simulation.h"
#include "analysis/simulation/statistics.h"
#include "analysis/simulation/trajectory.h"

/* Runs are divided into this many groups, each made by one thread, so that sums do not depend on the threads.
 */
#define PL_RUN_GROUPS 16

/* The share of a run that is left out at its start, on average. */
#define PL_WARM_UP 0.2

typedef struct {
    guint number; /* each round draws other random numbers */
    guint runs;   /* a multiple of PL_RUN_GROUPS */
    double length;
} PlPlan;

/* Its arrays are laid out as PlAverages says. */
typedef struct {
    PlPlan plan;
    PlMoments *level;    /* a run's average after its warm-up */
    PlMoments *drift;    /* the second half of that time, less the first half */
    double *group_terms; /* by group, the means of the terms of the measures */
    guint *seen_values;  /* by term: PlSeenValues */
    PlMoments deadlock;  /* when the runs that ended dead did so */
    guint late_deaths;   /* those of them that outlived their warm-up */
    guint64 events;
    PlHistograms *histograms; /* after the warm-up */
} PlRound;

#define PL_DETECTION_SHARE 64         /* the divisor of the budget */
#define PL_MIN_DETECTION_EVENTS 50000 /* a few milliseconds */

/* How many firings are worth spending to rule out what cannot be proved: that a trap has a way out, that a
 * place stops growing, that a transition fires after all. */
static inline guint64 pl_detection_events(const PlSimulationOptions *options)
{
    return MAX(options->max_events / PL_DETECTION_SHARE, PL_MIN_DETECTION_EVENTS);
}

/* Fails as pl_simulate() does, and with PL_ERROR_LIMIT when a run takes far more than its share of
 * max_events. */
PlRound *pl_round_run(const PlSystem *system, const PlSimulationOptions *options, PlPlan plan, PlJob *job,
                      GError **error);

/* A round of no runs. */
PlRound *pl_round_new(const PlSystem *system, PlPlan plan);
void pl_round_free(PlRound *round);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlRound, pl_round_free)

/* Takes one of `n_runs` that share the options' budget to the time `until`. Fails as pl_round_run() does. */
gboolean pl_advance_run(const PlSystem *system, const PlSimulationOptions *options, guint n_runs,
                        PlTrajectory *run, double until, PlJob *job, GError **error);

/* A time in which a run makes about `firings` timed firings, or else comes to its deadlock. */
gboolean pl_time_scale(const PlSystem *system, const PlSimulationOptions *options, guint64 firings,
                       PlJob *job, double *time, GError **error);
