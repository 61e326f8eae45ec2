/* A transition's control is its score, so the derivative of the target is the long-run covariance of the two.
 * Each batch of the target is multiplied by the controls of a window of batches up to it, which spans several
 * correlation times. The part that the fit explains is taken out first and added back exactly, since the
 * controls are orthogonal and that of an exponential transition has its throughput for variance. The controls
 * of immediates are correlated with each other, so for them only the timed ones are taken out. */
#include "analysis/simulation/estimation/likelihood-ratio.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/parallel.h"
#include "analysis/base/text.h"
#include "analysis/system/timing.h"

#define WINDOW 6       /* batches of one correlation time, so under 1% of a slow response is missed */
#define MIN_FIRINGS 32 /* in a batch, beyond one for each node, which ending it costs */
#define FIRST_BATCHES 48
#define MIN_GROWTH 1.25
#define MAX_GROWTH 3

/* Of one run. The arrays are by transition, but for `terms`. */
typedef struct {
    double *window; /* WINDOW rows of controls, as a ring */
    double *sums;   /* of the samples of each elasticity */
    double *terms;  /* their sums over the batches */
    guint64 n_batches;
} Tally;

typedef struct {
    PlRuns *runs;
    PlLinearisation linear;
    double batch_length;
    guint64 n_batches; /* to reach */
    Tally tallies[PL_RUNS];
} Work;

static void work_clear(Work *work)
{
    pl_linearisation_clear(&work->linear);
    for (guint r = 0; r < PL_RUNS; r++) {
        g_free(work->tallies[r].window);
        g_free(work->tallies[r].sums);
        g_free(work->tallies[r].terms);
    }
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Work, work_clear)

static void add_samples(const Work *work, Tally *tally, double change, const double *throughputs,
                        const double *controls)
{
    const PlSystem *system = work->runs->target.system;
    const gsize n = system->n_transitions;
    const double *responses = work->linear.responses;
    double explained[2] = {0}; /* by whether the transitions are timed */
    for (gsize t = 0; t < n; t++)
        explained[pl_is_timed(&system->transitions[t])] += responses[t] * controls[t];
    for (gsize t = 0; t < n; t++) {
        double score = 0;
        for (gsize row = 0; row < WINDOW; row++)
            score += tally->window[row * n + t] * work->batch_length;
        if (pl_is_timed(&system->transitions[t]))
            tally->sums[t] += (change - explained[TRUE] - explained[FALSE]) * score +
                              responses[t] * (throughputs[t] - controls[t]);
        else
            tally->sums[t] += (change - explained[TRUE]) * score;
    }
}

static gboolean add_batches(guint index, PlJob *job, gpointer data, GError **error)
{
    Work *work = data;
    const PlRuns *runs = work->runs;
    PlTrajectory *run = runs->at_run[index].trajectory;
    Tally *tally = &work->tallies[index];
    g_autofree double *averages = g_new(double, runs->at.size),
                      *terms = g_new(double, work->linear.n_terms + 1);
    for (; tally->n_batches < work->n_batches; tally->n_batches++) {
        double *controls = tally->window + tally->n_batches % WINDOW * runs->target.system->n_transitions;
        pl_trajectory_measure(run);
        if (!pl_advance_run(runs->target.system, &runs->options, PL_RUNS, run,
                            pl_trajectory_state(run)->now + work->batch_length, job, error))
            return FALSE;
        pl_trajectory_averages(run, averages);
        pl_trajectory_controls(run, controls);
        pl_target_terms(&runs->target, averages, terms);
        for (guint i = 0; i < work->linear.n_terms; i++)
            tally->terms[i] += terms[i];
        if (tally->n_batches >= WINDOW)
            add_samples(work, tally, pl_linear_change(&work->linear, terms), averages, controls);
    }
    return TRUE;
}

/* About the means of all that has been simulated: `first` over a time of `length` in each run, and the rest.
 */
static void linearise(Work *work, const PlEstimator *estimator, const double *first, double length)
{
    const PlTarget *target = &work->runs->target;
    const guint n_terms = pl_target_n_terms(target);
    const double total = length + (double)work->n_batches * work->batch_length;
    g_autofree double *terms = g_new0(double, n_terms + 1);
    for (guint i = 0; i < n_terms; i++) {
        terms[i] = first[i] * length / total;
        for (guint r = 0; r < PL_RUNS; r++)
            terms[i] += work->tallies[r].terms[i] * work->batch_length / PL_RUNS / total;
    }
    pl_linearise(&work->linear, target, terms, estimator);
}

/* Returns the greatest need. */
static double take_results(const Work *work, const PlSimulationOptions *options, const guint8 *wanted,
                           PlElasticities *result)
{
    double need = 0;
    for (guint g = 0; g < result->n_groups; g++) {
        if (!wanted[g])
            continue;
        PlMoments samples = {0};
        for (guint r = 0; r < PL_RUNS; r++) {
            double sum = 0;
            for (guint i = 0; i < result->groups[g].n; i++)
                sum += work->tallies[r].sums[result->groups[g].at[i]];
            pl_moments_add(&samples, sum / (double)(work->n_batches - WINDOW));
        }
        result->by_group[g] = pl_elasticity_interval(samples, options->confidence);
        need = fmax(need, pl_elasticity_need(result->by_group[g], options->precision));
    }
    return need;
}

gboolean pl_likelihood_ratios(PlEstimator *estimator, const PlSimulationOptions *options,
                              const guint8 *wanted, PlElasticities *result, PlJob *job, GError **error)
{
    PlRuns *runs = estimator->runs;
    const PlSystem *system = runs->target.system;
    const PlSimulation *first = estimator->result.simulation;
    const guint64 first_events = pl_runs_events(runs);
    const double firing_time = first->run_length * PL_RUNS / MAX((double)first_events, 1);
    const double longest = firing_time * (double)options->max_events / PL_RUNS / FIRST_BATCHES;
    g_auto(Work) work = {.runs = runs};
    work.batch_length = fmin(fmax(estimator->correlation_time,
                                  (MIN_FIRINGS + system->n_places + system->n_transitions) * firing_time),
                             longest);
    result->precise &= estimator->correlation_time <= longest;
    runs->options.max_events += options->max_events;
    for (guint r = 0; r < PL_RUNS; r++)
        work.tallies[r] = (Tally){g_new0(double, (gsize)WINDOW * system->n_transitions),
                                  g_new0(double, system->n_transitions),
                                  g_new0(double, pl_target_n_terms(&runs->target) + 1), 0};

    const guint64 before = result->events;
    for (double n_batches = FIRST_BATCHES;;) {
        linearise(&work, estimator, estimator->terms, first->run_length - first->warm_up);
        work.n_batches = (guint64)n_batches;
        if (!pl_parallel_for(PL_RUNS, add_batches, &work, job, error))
            return FALSE;
        const guint64 events = pl_runs_events(runs) - first_events;
        const double need = take_results(&work, options, wanted, result);
        const double affordable = (double)options->max_events / MAX((double)events, n_batches * PL_RUNS);
        result->events = before + events;
        if (result->on_progress)
            result->on_progress(result);
        if (need <= 1 || affordable < MIN_GROWTH) {
            result->precise &= need <= 1;
            return TRUE;
        }
        pl_job_report(job, 1 / fmin(need, affordable), _("Simulating: %s firings"),
                      pl_count(result->events).text);
        n_batches *= fmin(CLAMP(need, MIN_GROWTH, MAX_GROWTH), affordable);
    }
}
