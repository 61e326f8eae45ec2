#include "analysis/simulation/estimation/other-classes.h"

#include "analysis/base/parallel.h"

#define EXTRA_RUNS 64    /* a class that one run in twenty reaches is then missed in one case of sixty */
#define STEADY_FIRINGS 4 /* too many for a rare event that the round missed by chance */

typedef struct {
    const PlRuns *runs;
    const PlRound *round;
    double warm_up;
    gboolean differs[EXTRA_RUNS];
    guint64 events[EXTRA_RUNS];
} Work;

static gboolean try_run(guint index, PlJob *job, gpointer data, GError **error)
{
    Work *work = data;
    const PlSystem *system = work->runs->target.system;
    const PlSimulationOptions *options = &work->runs->options;
    g_autoptr(PlTrajectory) run = pl_trajectory_new(system);
    if (!pl_trajectory_start(run, pl_random_stream(options->seed, G_GUINT64_CONSTANT(1) << 61 | index),
                             error) ||
        !pl_advance_run(system, options, 1, run, work->warm_up, job, error))
        return FALSE;
    pl_trajectory_measure(run);
    if (!pl_advance_run(system, options, 1, run, 2 * work->warm_up, job, error))
        return FALSE;
    work->events[index] = pl_trajectory_state(run)->firings;
    work->differs[index] = pl_trajectory_state(run)->next == PL_NONE;
    for (guint32 t = 0; t < system->n_transitions; t++)
        work->differs[index] |=
            work->round->level[t].mean == 0 && pl_trajectory_firings(run, t) >= STEADY_FIRINGS;
    return TRUE;
}

gboolean pl_find_other_classes(const PlRuns *runs, const PlRound *round, double warm_up, gboolean *found,
                               guint64 *events, PlJob *job, GError **error)
{
    gboolean all_fired = TRUE;
    for (guint32 t = 0; t < runs->target.system->n_transitions; t++)
        all_fired &= round->level[t].mean > 0;
    Work work = {.runs = runs, .round = round, .warm_up = warm_up};
    if (!all_fired && !pl_parallel_for(EXTRA_RUNS, try_run, &work, job, error))
        return FALSE;
    *found = FALSE;
    for (guint i = 0; i < EXTRA_RUNS; i++) {
        *found |= work.differs[i];
        *events += work.events[i];
    }
    return TRUE;
}
