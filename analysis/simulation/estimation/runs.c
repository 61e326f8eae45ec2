#include "analysis/simulation/estimation/runs.h"

#include <math.h>

#include "analysis/base/memory-budget.h"
#include "analysis/base/parallel.h"

#define MAX_BATCHES 32
#define WIDE_ROW 8192 /* a net with longer rows keeps half as many */
#define WARM_UP_DIVISOR 8

/* In firings. Ending a batch costs about one for each transition. */
#define SHORTEST_RUN 2000
#define FIRST_FIRINGS_PER_TRANSITION 16

typedef struct {
    PlRuns *runs;
    guint n_batches; /* to reach */
} Step;

static gboolean advance(const PlRuns *runs, PlTrajectory *trajectory, double time, PlJob *job, GError **error)
{
    return pl_advance_run(runs->target.system, &runs->options, PL_RUNS, trajectory,
                          pl_trajectory_state(trajectory)->now + time, job, error);
}

/* The first batch starts at a random time, so that a periodic net is measured from a random phase. */
static gboolean start_run(const PlRuns *runs, PlRun *run, guint index, PlJob *job, GError **error)
{
    PlRandom random = pl_random_stream(runs->options.seed, G_GUINT64_CONSTANT(1) << 63 | index);
    const double offset = 2 * runs->batch_length * pl_random_unit(&random);
    run->trajectory = pl_trajectory_new(runs->target.system);
    pl_trajectory_keep_controls(run->trajectory);
    if (!pl_trajectory_start(run->trajectory, random, error) ||
        !advance(runs, run->trajectory, offset, job, error))
        return FALSE;
    run->later = pl_histograms_new(runs->target.system->n_places);
    return TRUE;
}

static gboolean add_batches(guint index, PlJob *job, gpointer data, GError **error)
{
    const Step *step = data;
    PlRuns *runs = step->runs;
    PlRun *run = &runs->at_run[index];
    if (!run->trajectory && !start_run(runs, run, index, job, error))
        return FALSE;
    g_autofree double *row = g_new(double, runs->width + runs->controls.n_transitions);
    double *by_transition = row + runs->width;
    pl_trajectory_record(run->trajectory, run->later);
    for (gsize batch = runs->n_batches; batch < step->n_batches; batch++) {
        pl_trajectory_measure(run->trajectory);
        if (!advance(runs, run->trajectory, runs->batch_length, job, error))
            return FALSE;
        pl_trajectory_averages(run->trajectory, row);
        pl_trajectory_controls(run->trajectory, by_transition);
        pl_controls_combine(&runs->controls, by_transition, row + runs->at.size);
        for (guint i = 0; i < runs->width; i++)
            run->rows[batch * runs->width + i] = (float)row[i];
    }
    pl_trajectory_record(run->trajectory, NULL);
    return TRUE;
}

static gboolean reach(PlRuns *runs, guint n_batches, PlJob *job, GError **error)
{
    Step step = {runs, n_batches};
    if (!pl_parallel_for(PL_RUNS, add_batches, &step, job, error))
        return FALSE;
    runs->n_batches = n_batches;
    return TRUE;
}

static void merge_batches(PlRuns *runs)
{
    const gsize width = runs->width;
    runs->n_batches /= 2;
    runs->batch_length *= 2;
    for (PlRun *run = runs->at_run; run < runs->at_run + PL_RUNS; run++) {
        for (gsize batch = 0; batch < runs->n_batches; batch++)
            for (gsize i = 0; i < width; i++)
                run->rows[batch * width + i] =
                    (run->rows[2 * batch * width + i] + run->rows[(2 * batch + 1) * width + i]) / 2;
        g_clear_pointer(&run->earlier, pl_histograms_free);
        run->earlier = run->later;
        run->later = pl_histograms_new(runs->target.system->n_places);
    }
}

gboolean pl_runs_extend(PlRuns *runs, double growth, PlJob *job, GError **error)
{
    double wanted = runs->n_batches * growth;
    while (runs->n_batches < wanted) {
        if (runs->n_batches == runs->max_batches) {
            merge_batches(runs);
            wanted /= 2;
        }
        if (!reach(runs, (guint)fmin(ceil(wanted), runs->max_batches), job, error))
            return FALSE;
    }
    return TRUE;
}

PlRuns *pl_runs_new(const PlTarget *target, const PlSimulationOptions *options, PlJob *job, GError **error)
{
    const PlSystem *system = target->system;
    g_autoptr(PlRuns) runs = g_new0(PlRuns, 1);
    runs->target = *target;
    runs->options = *options;
    runs->at = pl_averages_of(system);
    pl_controls_init(&runs->controls, target);
    runs->width = runs->at.size + runs->controls.n_columns;
    runs->max_batches = runs->width > WIDE_ROW ? MAX_BATCHES / 2 : MAX_BATCHES;
    PlBudget budget = {0, job->limits.max_memory};
    for (PlRun *run = runs->at_run; run < runs->at_run + PL_RUNS; run++)
        if (!(run->rows =
                  pl_block_new(&budget, (guint64)runs->max_batches * runs->width, sizeof(float), error)))
            return NULL;

    const guint64 firings =
        MIN(MAX(FIRST_FIRINGS_PER_TRANSITION * (guint64)system->n_transitions, SHORTEST_RUN),
            options->max_events / PL_RUNS / 4);
    const guint n_batches = runs->max_batches / 2;
    if (!pl_time_scale(system, options, MAX(firings, 1), job, &runs->batch_length, error))
        return NULL;
    runs->batch_length /= n_batches;
    return reach(runs, n_batches, job, error) ? g_steal_pointer(&runs) : NULL;
}

void pl_runs_free(PlRuns *runs)
{
    for (PlRun *run = runs->at_run; run < runs->at_run + PL_RUNS; run++) {
        g_clear_pointer(&run->trajectory, pl_trajectory_free);
        g_clear_pointer(&run->earlier, pl_histograms_free);
        g_clear_pointer(&run->later, pl_histograms_free);
        g_free(run->rows);
    }
    pl_controls_clear(&runs->controls);
    g_free(runs);
}

guint64 pl_runs_events(const PlRuns *runs)
{
    guint64 events = 0;
    for (guint r = 0; r < PL_RUNS; r++)
        events += pl_trajectory_state(runs->at_run[r].trajectory)->firings;
    return events;
}

guint pl_runs_n_measured(const PlRuns *runs)
{
    const guint divisor = runs->brief ? WARM_UP_DIVISOR / 2 : WARM_UP_DIVISOR;
    const guint warm_up = (runs->n_batches + divisor - 1) / divisor;
    return (runs->n_batches - warm_up) / PL_PIECES * PL_PIECES;
}

/* The mean of each average over `count` batches from `first` on. */
static void mean_of_batches(const PlRuns *runs, guint run, guint first, guint count, double *mean)
{
    memset(mean, 0, runs->at.size * sizeof *mean);
    for (guint batch = first; batch < first + count; batch++) {
        const float *row = pl_runs_row(runs, run, pl_runs_n_measured(runs), (int)batch);
        for (guint i = 0; i < runs->at.size; i++)
            mean[i] += row[i];
    }
    for (guint i = 0; i < runs->at.size; i++)
        mean[i] /= count;
}

PlRound *pl_runs_round(const PlRuns *runs)
{
    const guint n = pl_runs_n_measured(runs), size = runs->at.size, n_terms = size - runs->at.terms;
    PlRound *round =
        pl_round_new(runs->target.system, (PlPlan){0, PL_RUNS, n * runs->batch_length / (1 - PL_WARM_UP)});
    g_autofree double *whole = g_new0(double, 3 * (gsize)size + 1);
    double *first = whole + size, *second = first + size;
    round->events = pl_runs_events(runs);
    for (guint r = 0; r < PL_RUNS; r++) {
        const PlRun *run = &runs->at_run[r];
        mean_of_batches(runs, r, 0, n, whole);
        mean_of_batches(runs, r, 0, n / 2, first);
        mean_of_batches(runs, r, n - n / 2, n / 2, second);
        for (guint i = 0; i < size; i++) {
            pl_moments_add(&round->level[i], whole[i]);
            pl_moments_add(&round->drift[i], second[i] - first[i]);
        }
        for (guint i = 0; i < n_terms; i++) {
            round->group_terms[r * n_terms + i] = whole[runs->at.terms + i];
            round->seen_values[i] |= pl_trajectory_seen_values(run->trajectory, i);
        }
        if (pl_trajectory_state(run->trajectory)->next == PL_NONE)
            pl_moments_add(&round->deadlock, pl_trajectory_state(run->trajectory)->last_time);
        pl_histograms_merge(round->histograms, run->later);
        if (run->earlier)
            pl_histograms_merge(round->histograms, run->earlier);
    }
    return round;
}
