#include "analysis/simulation/estimation/stopping.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/simulation/estimates.h"
#include "analysis/simulation/estimation/other-classes.h"
#include "analysis/structure/liveness/enabling.h"

/* Correlation times in a run that has settled: its warm-up is then three. Past MANY_EVENTS firings a brief
 * run will do, whose warm-up is two. */
#define SETTLED_LENGTH 24
#define BRIEF_LENGTH 8
#define MANY_EVENTS 3000000

/* Runs seem settled soonest when their queues happen to be short, so stopping there would bias the mean
 * markings. Up to MANY_EVENTS firings they go on to so many times that length. */
#define CONFIRMATION 6

#define CLEAR_CORRELATION                                                                                    \
    0.3 /* between batches; less may be chance, and says little of the correlation time */

/* From one look at the runs to the next. Frequent looks would favour stopping on a variance that is low by
 * chance, and rare ones overshoot. */
#define MIN_GROWTH 1.2
#define MAX_GROWTH 2
#define MARGIN 1.05
#define MAX_LOOKS 200 /* for runs that grow in time but not in firings */

/* A ratio of the variance between runs to that within them which a random walk does not give. */
#define SEPARATION 200

/* What the runs show so far. */
typedef struct {
    gboolean irregular; /* they die, grow or stay apart */
    gboolean settled;
    double to_settle, to_narrow; /* how many times as long they must be for each */
} Look;

static double need_of(PlEstimate figure, double precision)
{
    const double half_width = (figure.high - figure.low) / 2;
    return half_width > 0 ? pow(half_width / (precision * fabs(figure.mean)), 2) : 0;
}

static gboolean stay_apart(const PlOutput *output)
{
    for (guint index = output->at.marking; index < output->at.exposure; index++) {
        const PlMoments level = output->round->level[index];
        if (4 * level.squares > SEPARATION * output->round->drift[index].squares &&
            sqrt(level.squares / level.count) > output->precision * MAX(level.mean, 1))
            return TRUE;
    }
    return FALSE;
}

/* The structural bounds may cost linear programs, so they are found only when a place seems to grow. */
static gboolean seems_unbounded(PlOutput *output, guint32 reference, PlJob *job)
{
    output->place_bounds = pl_place_bounds(output->system, job, NULL);
    return pl_output_assess(output, reference, NULL, PL_NONE).only_unlimited_rise;
}

static void take_figures(PlEstimator *self, const PlOutput *output)
{
    const PlRuns *runs = self->runs;
    g_clear_pointer(&self->result.simulation, pl_simulation_free);
    PlSimulation *figures = self->result.simulation = g_new0(PlSimulation, 1);
    figures->options = runs->options;
    figures->events = output->round->events + self->extra_events;
    pl_estimates_fill(output, FALSE, figures);
    figures->run_length = runs->n_batches * runs->batch_length;
    figures->warm_up = figures->run_length - output->length;
    pl_fit_controls(runs, &self->fit);
    self->result.figure = pl_controlled_target(runs, &self->fit, output, figures);
}

static Look look_at(PlEstimator *self, PlOutput *output, PlJob *job)
{
    const PlRuns *runs = self->runs;
    const PlSimulationOptions *options = &runs->options;
    const PlConvergence convergence = pl_output_assess(output, options->reference, NULL, PL_NONE);
    const gboolean detection_is_over = output->round->events >= pl_detection_events(options);
    const double correlation = pl_batch_correlation(runs, output), batches = pl_correlation_time(correlation);
    if (correlation > CLEAR_CORRELATION || self->correlation_time == 0)
        self->correlation_time = batches * runs->batch_length;
    take_figures(self, output);

    Look look = {.to_settle = fmax((runs->brief ? BRIEF_LENGTH : SETTLED_LENGTH) * batches / runs->n_batches,
                                   convergence.slowness),
                 .to_narrow = need_of(self->result.figure, options->precision)};
    if (convergence.drifts || convergence.rises || convergence.disagree)
        look.to_settle = fmax(look.to_settle, MAX_GROWTH);
    /* What has not happened yet is waited for as long as pl_simulate() would. */
    if (self->result.figure.mean == 0)
        look.to_narrow = detection_is_over ? 0 : MAX_GROWTH;
    look.settled = look.to_settle <= 1;
    look.irregular =
        output->round->deadlock.count > 0 ||
        (detection_is_over && !look.settled &&
         (convergence.disagree || stay_apart(output) ||
          (convergence.only_unlimited_rise && seems_unbounded(output, options->reference, job))));
    return look;
}

static void finish(PlEstimator *self, const PlOutput *output, Look look)
{
    PlSimulation *figures = self->result.simulation;
    const PlTarget *target = &self->runs->target;
    pl_control_figures(self->runs, &self->fit, output, figures);
    if (target->measure != PL_NONE)
        figures->measures[target->measure] = self->result.figure;
    else if (target->transitions.n == 1)
        figures->throughput[target->transitions.at[0]] = self->result.figure;
    figures->settled = look.settled;
    figures->precise = look.settled && look.to_narrow <= 1;
    self->result.controlled = TRUE;
}

/* Leaves the result uncontrolled when the runs are irregular. */
static gboolean lengthen(PlEstimator *self, PlEstimateFunc on_progress, gpointer data, PlJob *job,
                         GError **error)
{
    PlRuns *runs = self->runs;
    for (guint n_looks = 1;; n_looks++) {
        runs->brief = pl_runs_events(runs) >= MANY_EVENTS &&
                      runs->n_batches * runs->batch_length < SETTLED_LENGTH * self->correlation_time;
        g_autoptr(PlRound) round = pl_runs_round(runs);
        PlOutput output = pl_output_of(runs->target.system, &runs->options, round, NULL);
        Look look = look_at(self, &output, job);
        if (look.settled && self->settled_length == 0) {
            self->settled_length = self->result.simulation->run_length;
            if (!pl_find_other_classes(runs, round, self->result.simulation->warm_up, &look.irregular,
                                       &self->extra_events, job, error))
                return FALSE;
        }
        if (look.irregular)
            return TRUE;
        const double to_confirm =
            fmin(CONFIRMATION * self->settled_length / self->result.simulation->run_length,
                 MANY_EVENTS / MAX((double)round->events, 1));
        const double need = fmax(fmax(look.to_settle, look.to_narrow), to_confirm / MARGIN);
        const double affordable = (double)runs->options.max_events / MAX((double)round->events, 1);
        if (need <= 1 || affordable < MIN_GROWTH || n_looks == MAX_LOOKS) {
            finish(self, &output, look);
            return pl_job_continues(job, error);
        }
        if (on_progress)
            on_progress(self->result.figure, round->events, data);
        pl_job_report(job, 1 / fmin(need, affordable), _("Simulating: %s firings"),
                      pl_count(round->events).text);
        const double growth = fmin(CLAMP(need * MARGIN, MIN_GROWTH, MAX_GROWTH), affordable);
        g_autoptr(GError) failure = NULL;
        if (pl_runs_extend(runs, growth, job, &failure))
            continue;
        /* One run fired far more than its share, as when the rates grow with the tokens. */
        if (failure->code == PL_ERROR_LIMIT)
            return TRUE;
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
}

/* Replications stop by the precision of a throughput, so a measure that this leaves wide gets a second try.
 */
static gboolean replicate(PlEstimator *self, const PlTarget *target, const PlSimulationOptions *options,
                          PlJob *job, GError **error)
{
    guint64 events = pl_runs_events(self->runs) + self->extra_events;
    pl_estimator_clear(self);
    PlSimulationOptions finer = *options;
    for (guint attempt = 0; attempt < 2; attempt++) {
        PlSimulation *simulation = pl_simulation_run(target->system, &finer, job, error);
        if (!simulation)
            return FALSE;
        g_clear_pointer(&self->result.simulation, pl_simulation_free);
        self->result = (PlEstimation){pl_simulation_target(simulation, target), simulation, FALSE};
        simulation->events = events += simulation->events;
        simulation->options = *options;
        const double need = need_of(self->result.figure, options->precision);
        if (target->measure == PL_NONE || !simulation->precise || !(need > 1 && isfinite(need)))
            break;
        simulation->precise = FALSE;
        finer.precision /= sqrt(need * MIN_GROWTH);
    }
    return TRUE;
}

gboolean pl_estimator_run(PlEstimator *estimator, const PlTarget *target, const PlSimulationOptions *options,
                          PlEstimateFunc on_progress, gpointer data, PlJob *job, GError **error)
{
    if (!pl_simulation_check(target->system, options, error) ||
        !(estimator->runs = pl_runs_new(target, options, job, error)) ||
        !lengthen(estimator, on_progress, data, job, error))
        return FALSE;
    if (!estimator->result.controlled && !replicate(estimator, target, options, job, error))
        return FALSE;
    const PlSimulation *figures = estimator->result.simulation;
    if (estimator->settled_length == 0)
        estimator->settled_length = figures->run_length;
    estimator->terms = g_new0(double, pl_target_n_terms(target) + 1);
    pl_target_terms(target, figures->averages, estimator->terms);
    return TRUE;
}

void pl_estimator_clear(PlEstimator *estimator)
{
    g_clear_pointer(&estimator->result.simulation, pl_simulation_free);
    g_clear_pointer(&estimator->runs, pl_runs_free);
    g_free(estimator->terms);
    *estimator = (PlEstimator){0};
}
