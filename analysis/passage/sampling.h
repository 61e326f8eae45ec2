/* Passage times by simulation. */
#pragma once

#include "analysis/passage/chains.h"
#include "analysis/passage/samples.h"
#include "analysis/simulation/trajectory.h"

typedef struct {
    guint64 seed;
    double precision;   /* the half-width to stop at, as a share of the mean and of the quantile at `level` */
    double level;       /* between 0 and 1 */
    guint64 max_events; /* firings; a simulation that reaches it gives what it has */
} PlSamplingOptions;

typedef struct {
    PlSamples *samples; /* the caller frees them, also after a failure */
    guint64 events;
    gboolean precise;
} PlSampling;

/* The times of the tokens that leave a region, in runs that have forgotten their start. Fails as a trajectory
 * does; with PL_ERROR_NUMERIC when the times keep changing or break Little's law, as in an unstable queue;
 * and with PL_ERROR_NOT_APPLICABLE when no token passes, or on a timeless trap. */
gboolean pl_sample_region(PlSampling *sampling, const PlSystem *system, const PlRegion *region,
                          const PlSamplingOptions *options, PlJob *job, GError **error);

/* The times at which runs from the initial marking end dead; infinite where the marking does not meet `goal`.
 * Fails as a trajectory does, on a timeless trap, and with PL_ERROR_LIMIT when too few runs end. */
gboolean pl_sample_ends(PlSampling *sampling, const PlSystem *system, PlGoalFunc goal,
                        const PlSamplingOptions *options, PlJob *job, GError **error);

/* pl_trajectory_advance() for any number of firings, which stops on a cancel and fails on a timeless trap. */
gboolean pl_run_until(PlTrajectory *run, double until, guint64 most, const PlJob *job, GError **error);
