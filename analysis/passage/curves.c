/* The runs are made in groups. Each group gives one value of every figure, which for a measure is its formula
 * of the group's means, and the spread between the groups gives the intervals. */
#include "analysis/passage/curves.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/markov/transient.h"
#include "analysis/passage/sampling.h"
#include "analysis/simulation/statistics.h"
#include "analysis/system/keyed-result.h"

#define CONFIDENCE 0.95
#define HORIZON_TIMES 10.0 /* the default horizon, in longest mean firing times */
#define UNSEEN 3.0         /* an event that n runs never showed may have a probability of this over n */

enum {
    MAX_GROUP_RUNS = 5000,
    VALUES_PER_FIRING = 16, /* that can be recorded at the cost of one */
};

/* A row holds throughputs, mean markings, the probability of being dead, and then the measures' terms or
 * their values. There is a row for each instant, and a last one for the averages over the period. */
typedef struct {
    const PlSystem *system;
    const PlCurvesRequest *request;
    PlCurves *result;
    PlAverages at;
    PlTrajectory *run;
    gsize width, n_terms;
    double *sums, *totals; /* rows with terms: of this group, and of all */
    PlMoments *moments;    /* rows with measures, over the groups */
    double *averages;
} Plotter;

static void plotter_clear(Plotter *self)
{
    g_clear_pointer(&self->run, pl_trajectory_free);
    g_free(self->sums);
    g_free(self->totals);
    g_free(self->moments);
    g_free(self->averages);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plotter, plotter_clear)

static gsize n_plain(const PlSystem *system)
{
    return (gsize)system->n_transitions + system->n_places + 1;
}

/* Adds the marking now, and the throughputs over the last step. */
static void record_instant(const Plotter *self, double *row)
{
    const PlSystem *system = self->system;
    const PlRunState *state = pl_trajectory_state(self->run);
    for (guint32 t = 0; t < system->n_transitions; t++)
        *row++ += self->averages[t];
    for (guint32 p = 0; p < system->n_places; p++)
        *row++ += state->marking[p];
    *row++ += state->next == PL_NONE;
    for (guint m = 0; m < system->n_measures; m++) {
        guint count;
        const PlTerm *terms = pl_expr_terms(system->measures[m].expr, &count);
        for (guint i = 0; i < count; i++)
            *row++ += terms[i].reward ? pl_expr_eval(terms[i].reward, state->marking)
                                      : self->averages[terms[i].transition];
    }
}

static void record_step(const Plotter *self, double *row)
{
    const PlSystem *system = self->system;
    const double share = 1.0 / self->request->intervals;
    pl_add_multiple(row, self->averages, share, system->n_transitions);
    pl_add_multiple(row + system->n_transitions, self->averages + self->at.marking, share, system->n_places);
    pl_add_multiple(row + n_plain(system), self->averages + self->at.terms, share, self->n_terms);
}

/* Time 0 has no step before it, and takes the throughputs of the one after. */
static void share_first_step(const Plotter *self)
{
    const PlSystem *system = self->system;
    memcpy(self->sums, self->sums + self->width, system->n_transitions * sizeof *self->sums);
    gsize column = n_plain(system);
    for (guint m = 0; m < system->n_measures; m++) {
        guint count;
        const PlTerm *terms = pl_expr_terms(system->measures[m].expr, &count);
        for (guint i = 0; i < count; i++, column++)
            self->sums[column] = self->sums[terms[i].reward ? column : column + self->width];
    }
}

static gboolean record_run(const Plotter *self, guint64 stream, const PlJob *job, GError **error)
{
    const PlCurvesRequest *request = self->request;
    const PlRunState *state = pl_trajectory_state(self->run);
    double *period = self->sums + self->result->n_instants * self->width;
    if (!pl_trajectory_start(self->run, pl_random_stream(request->seed, stream), error))
        return FALSE;
    for (guint i = 0; i <= request->intervals; i++) {
        const double time = self->result->horizon * i / request->intervals;
        if (!pl_run_until(self->run, time, request->max_events - state->firings, job, error))
            return FALSE;
        if (state->firings >= request->max_events)
            return pl_fail(error, PL_ERROR_LIMIT,
                           _("one run takes more than %s firings; choose a shorter time"),
                           pl_count(request->max_events).text);
        if (i > 0) {
            pl_trajectory_averages(self->run, self->averages);
            pl_trajectory_measure(self->run);
            record_step(self, period);
        }
        record_instant(self, self->sums + i * self->width);
    }
    period[n_plain(self->system) - 1] += state->next == PL_NONE;
    self->result->events += state->firings;
    return TRUE;
}

/* The figures of a row of means. */
static void evaluate_row(const PlSystem *system, const double *row, double *figures)
{
    memcpy(figures, row, n_plain(system) * sizeof *row);
    const double *terms = row + n_plain(system);
    for (guint m = 0; m < system->n_measures; m++) {
        guint count;
        pl_expr_terms(system->measures[m].expr, &count);
        figures[n_plain(system) + m] = pl_expr_combine(system->measures[m].expr, terms);
        terms += count;
    }
}

static gboolean record_group(const Plotter *self, guint64 runs, PlJob *job, GError **error)
{
    PlCurves *result = self->result;
    const gsize n_rows = result->n_instants + 1, n_figures = n_plain(self->system) + self->system->n_measures;
    memset(self->sums, 0, n_rows * self->width * sizeof *self->sums);
    for (guint64 i = 0; i < runs; i++)
        if (!record_run(self, ++result->runs, job, error))
            return FALSE;
    share_first_step(self);
    for (gsize i = 0; i < n_rows * self->width; i++) {
        self->sums[i] /= (double)runs;
        self->totals[i] += self->sums[i];
    }
    g_autofree double *figures = g_new(double, n_figures);
    for (gsize row = 0; row < n_rows; row++) {
        evaluate_row(self->system, self->sums + row * self->width, figures);
        for (gsize i = 0; i < n_figures; i++)
            pl_moments_add(&self->moments[row * n_figures + i], figures[i]);
    }
    return TRUE;
}

static PlEstimates estimate_row(const Plotter *self, gsize row, PlEstimate *storage)
{
    const PlSystem *system = self->system;
    const gsize n_figures = n_plain(system) + system->n_measures;
    const double quantile = pl_student_quantile(CONFIDENCE, PL_SAMPLE_GROUPS - 1);
    g_autofree double *figures = g_new(double, n_figures);
    double *means = self->totals + row * self->width;
    for (gsize i = 0; i < self->width; i++)
        means[i] /= PL_SAMPLE_GROUPS;
    evaluate_row(system, means, figures);
    PlEstimate *out = storage + row * n_figures;
    for (gsize i = 0; i < n_figures; i++) {
        const double spread = quantile * pl_moments_error(self->moments[row * n_figures + i]);
        const double half = spread == 0 ? UNSEEN / (double)self->result->runs : spread;
        out[i] = (PlEstimate){figures[i], i < n_plain(system) ? MAX(figures[i] - half, 0) : figures[i] - half,
                              figures[i] + half};
    }
    PlEstimate *dead = out + n_plain(system) - 1;
    dead->high = MIN(dead->high, 1);
    return (PlEstimates){out, out + system->n_transitions, dead + 1, dead};
}

static double default_horizon(const PlSystem *system)
{
    double longest = 0;
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (system->transitions[t].rate > 0)
            longest = MAX(longest, pl_mean_time(&system->transitions[t]));
    return longest > 0 ? pl_round_horizon(HORIZON_TIMES * longest) : 1;
}

static void curves_free(PlCurves *curves)
{
    g_free(curves->instants[0].throughput);
    g_free(curves->instants);
    g_free(curves);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlCurves, curves_free)

static gpointer compute(gpointer data, PlJob *job, GError **error)
{
    Plotter *self = data;
    const PlSystem *system = self->system;
    const PlCurvesRequest *request = self->request;
    g_autoptr(PlCurves) result = self->result = g_new(PlCurves, 1);
    *result = (PlCurves){request->horizon > 0 ? request->horizon : default_horizon(system),
                         request->intervals + 1, .instants = g_new0(PlEstimates, request->intervals + 1)};
    self->at = pl_averages_of(system);
    self->n_terms = self->at.terms - self->at.changes;
    self->width = n_plain(system) + self->n_terms;
    self->averages = g_new0(double, self->at.size);
    self->run = pl_trajectory_new(system);
    const gsize n_rows = result->n_instants + 1, n_figures = n_plain(system) + system->n_measures;
    PlBudget budget = {0, job->limits.max_memory};
    PlEstimate *storage = result->instants[0].throughput =
        pl_block_new(&budget, n_rows * n_figures, sizeof *storage, error);
    if (!storage || !(self->sums = pl_block_new(&budget, n_rows * self->width, sizeof(double), error)) ||
        !(self->totals = pl_block_new(&budget, n_rows * self->width, sizeof(double), error)) ||
        !(self->moments = pl_block_new(&budget, n_rows * n_figures, sizeof(PlMoments), error)) ||
        !record_run(self, 0, job, error))
        return NULL;

    /* That run only tells what one costs. */
    const guint64 cost = result->events + n_rows * (self->at.size / VALUES_PER_FIRING + 1);
    const guint64 runs = CLAMP(request->max_events / cost / PL_SAMPLE_GROUPS, 1, MAX_GROUP_RUNS);
    for (guint group = 0; group < PL_SAMPLE_GROUPS; group++) {
        pl_job_report(job, (double)group / PL_SAMPLE_GROUPS, _("Simulating: %s runs"),
                      pl_count(result->runs).text);
        if (!record_group(self, runs, job, error))
            return NULL;
    }
    for (guint i = 0; i < result->n_instants; i++)
        result->instants[i] = estimate_row(self, i, storage);
    result->averages = estimate_row(self, result->n_instants, storage);
    return g_steal_pointer(&result);
}

const PlCurves *pl_simulated_curves(const PlSystem *system, const PlCurvesRequest *request, PlJob *job,
                                    GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, NULL, (GDestroyNotify)curves_free};
    if (!pl_method_check(&pl_method_simulation, system, error))
        return NULL;
    g_autofree char *key = g_strdup_printf("%s %u %" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT,
                                           pl_number_exact(request->horizon).text, request->intervals,
                                           request->seed, request->max_events);
    g_auto(Plotter) plotter = {.system = system, .request = request};
    return pl_system_keyed_result(system, &analysis, key,
                                  &(PlComputation){.compute = compute, .data = &plotter}, job, error);
}
