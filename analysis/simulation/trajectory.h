/* One random history of a system, a firing at a time: the engine of the simulator and of the token game. The
 * next firing is always drawn in advance, so a history depends on its random numbers alone, and not on where
 * it is paused. After a failure a run must be started again. */
#pragma once

#include "analysis/simulation/histograms.h"
#include "analysis/simulation/random.h"
#include "analysis/system/system.h"

typedef struct PlTrajectory PlTrajectory;

/* What can be read of a run. */
typedef struct {
    const gint32 *marking;
    double now;
    guint32 next;     /* the transition that fires next, or PL_NONE in a deadlock */
    double next_time; /* infinite in a deadlock */
    double last_time; /* of the latest firing */
    guint64 firings;  /* since the start, but for one that failed */
    guint64 timeless; /* immediate firings since the latest timed one */
    double measured_since;
} PlRunState;

/* Where each kind of average starts in the array of pl_trajectory_averages(). Throughputs start at 0. */
typedef struct {
    guint marking; /* by place */
    /* By transition: the share of the time that a timed one is enabled; for an immediate, the draws in unit
     * time in which it takes part. */
    guint exposure;

    guint clock_age; /* by transition: the share of the time since its oldest running clock started */
    guint changes;   /* by term: how often in unit time its reward changes */
    guint terms;     /* those of each measure in turn */
    guint size;
} PlAverages;

/* Linear in the number of measures. */
PlAverages pl_averages_of(const PlSystem *system);

/* What values a reward has taken: a set of these. */
typedef enum { PL_SEEN_NEGATIVE = 1, PL_SEEN_NON_BINARY = 2 } PlSeenValues;

/* The system must outlive the run. Start it before anything else. */
PlTrajectory *pl_trajectory_new(const PlSystem *system);
void pl_trajectory_free(PlTrajectory *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlTrajectory, pl_trajectory_free)

const PlRunState *pl_trajectory_state(const PlTrajectory *run);

/* Goes to the initial marking at time 0. Linear in the size of the net. This and all that fire fail with
 * PL_ERROR_INVALID on a bad rate, and with PL_ERROR_UNBOUNDED when a place overflows. */
gboolean pl_trajectory_start(PlTrajectory *run, PlRandom random, GError **error);

/* The same on common random numbers: with one seed and replication, variants of a net give each drawn
 * transition the same luck. A firing then costs a logarithm of the number of transitions more. */
gboolean pl_trajectory_start_common(PlTrajectory *run, guint64 seed, guint64 replication, GError **error);

/* Makes the firings up to the time `until`, and moves the time there if that is finite; but stops right after
 * firing number `most`. */
gboolean pl_trajectory_advance(PlTrajectory *run, double until, guint64 most, GError **error);

/* Fires one of pl_choices() now, in place of the one that was drawn. */
gboolean pl_trajectory_fire(PlTrajectory *run, guint32 transition, GError **error);

/* Of the running clocks of the transition that fires next, how many started before the one that expires. 0
 * for a transition without clocks. Linear in that number. */
guint32 pl_trajectory_next_rank(const PlTrajectory *run);

/* Starts the averages afresh. Linear in the size of the net. */
void pl_trajectory_measure(PlTrajectory *run);

/* Firings since pl_trajectory_measure(). */
guint64 pl_trajectory_firings(const PlTrajectory *run, guint32 transition);

/* The averages over the time since pl_trajectory_measure(), which must be positive. */
void pl_trajectory_averages(const PlTrajectory *run, double *averages);
double pl_trajectory_mean_tokens(const PlTrajectory *run, guint32 place);

/* Makes the run keep control variates. Call it before the start. */
void pl_trajectory_keep_controls(PlTrajectory *run);

/* By transition, a martingale over the time since pl_trajectory_measure(), divided by that time. Each has
 * expectation 0:
 *
 *   exponential   its firings less the integral of its rate
 *   immediate     its firings less its probabilities in all draws
 *   with clocks   the sum of (mean time - drawn time) / mean time over the clocks that started
 *
 * The first two are the derivative of the run's log-likelihood by the logarithm of the rate or weight. */
void pl_trajectory_controls(const PlTrajectory *run, double *controls);

/* Adds the time from now on to `histograms`, until the next call; NULL records nothing, as after a start.
 * Linear in the number of places. */
void pl_trajectory_record(PlTrajectory *run, PlHistograms *histograms);

/* The PlSeenValues of a term of the measures, since the start. */
guint pl_trajectory_seen_values(const PlTrajectory *run, guint term);
