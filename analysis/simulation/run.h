/* One random history of a system, a firing at a time: the engine of the simulator and of the token game. The
 * next firing is always drawn in advance, so a history depends on its random numbers alone, and not on where
 * it is paused. After a failure a run must be started again. */
#pragma once

#include "analysis/net/system.h"
#include "analysis/simulation/random.h"

typedef struct PlRun PlRun;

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

/* Where each kind of average starts in the array of pl_run_averages(). Throughputs start at 0. */
typedef struct {
    guint marking;     /* by place */
    guint utilisation; /* by transition: the share of the time that an exponential one is enabled */
    guint terms;       /* those of each measure in turn */
    guint size;
} PlAverages;

PlAverages pl_averages_of(const PlSystem *system);

/* The system must outlive the run. Start it before anything else. */
PlRun *pl_run_new(const PlSystem *system);
void pl_run_free(PlRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlRun, pl_run_free)

const PlRunState *pl_run_state(const PlRun *run);

/* Goes to the initial marking at time 0. Linear in the size of the net. This and all that fire fail with
 * PL_ERROR_INVALID on a bad rate, and with PL_ERROR_UNBOUNDED when a place overflows. */
gboolean pl_run_start(PlRun *run, PlRandom random, GError **error);

/* Makes the firings up to the time `until`, and moves the time there if that is finite; but stops right after
 * firing number `most`. */
gboolean pl_run_advance(PlRun *run, double until, guint64 most, GError **error);

/* Fires one of pl_choices() now, in place of the one that was drawn. */
gboolean pl_run_fire(PlRun *run, guint32 transition, GError **error);

/* Starts the averages afresh. Linear in the size of the net. */
void pl_run_measure(PlRun *run);

/* Firings since pl_run_measure(). */
guint64 pl_run_firings(const PlRun *run, guint32 transition);

/* The averages over the time since pl_run_measure(), which must be positive. */
void pl_run_averages(const PlRun *run, double *averages);
double pl_run_mean_tokens(const PlRun *run, guint32 place);
