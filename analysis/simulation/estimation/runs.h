/* Independent runs that can be made longer, with their averages and controls over batches of equal time. When
 * the batches fill their table, pairs of them are merged, so memory does not grow and no firing is wasted. */
#pragma once

#include "analysis/simulation/estimation/controls.h"
#include "analysis/simulation/replications.h"

#define PL_RUNS PL_RUN_GROUPS

/* After its warm-up a run is cut into so many pieces, for what takes more samples than there are runs. */
#define PL_PIECES 3

typedef struct {
    PlTrajectory *trajectory;
    float *rows; /* by batch: the averages, then the columns of the controls; far finer than any interval */
    PlHistograms *earlier, *later; /* from the last merge but one to the last, and since then */
} PlRun;

typedef struct {
    PlTarget target;
    PlSimulationOptions options;
    PlAverages at;
    PlControls controls;
    guint width; /* of a row */
    guint n_batches, max_batches;
    double batch_length;
    gboolean brief; /* the runs span few correlation times, so the warm-up takes twice its share */
    PlRun at_run[PL_RUNS];
} PlRuns;

/* Makes the first, short runs. The target's system must outlive them. This and pl_runs_extend() fail as
 * pl_round_run() does; after a failure the batches are still whole. */
PlRuns *pl_runs_new(const PlTarget *target, const PlSimulationOptions *options, PlJob *job, GError **error);
void pl_runs_free(PlRuns *runs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlRuns, pl_runs_free)

/* Makes the runs at least `growth` times as long, on the job's threads. */
gboolean pl_runs_extend(PlRuns *runs, double growth, PlJob *job, GError **error);

guint64 pl_runs_events(const PlRuns *runs);

/* The batches after the warm-up, which is at least an eighth of a run, or a quarter: a multiple of PL_PIECES.
 */
guint pl_runs_n_measured(const PlRuns *runs);

/* The row of a batch, counted from the end of the warm-up. Batch -1 exists. */
static inline const float *pl_runs_row(const PlRuns *runs, guint run, guint n_measured, int batch)
{
    return runs->at_run[run].rows + (gsize)((int)(runs->n_batches - n_measured) + batch) * runs->width;
}

/* The runs as a round of replications, for its tests and figures. */
PlRound *pl_runs_round(const PlRuns *runs);
