#include "analysis/simulation/estimation/batch-means.h"

#include <float.h>
#include <math.h>

#include "analysis/simulation/estimation/regression.h"

#define N_PIECES (PL_RUNS * PL_PIECES)

/* In all the runs together. With fewer, most pieces see none, and the plain estimate allows for that. */
#define ENOUGH_EVENTS 200

#define MAX_SKEW_TERM 0.06 /* past about this, Willink's transformation is no longer smooth at 95% */
#define BISECTIONS 30

G_STATIC_ASSERT(PL_RUNS % PL_FOLDS == 0);

/* `averages` is scratch space. */
static void terms_of_row(const PlRuns *runs, const PlTarget *target, const float *row, double *averages,
                         double *terms)
{
    for (guint i = 0; target->measure == PL_NONE && i < target->transitions.n; i++)
        averages[target->transitions.at[i]] = row[target->transitions.at[i]];
    for (guint i = runs->at.terms; target->measure != PL_NONE && i < runs->at.size; i++)
        averages[i] = row[i];
    pl_target_terms(target, averages, terms);
}

/* A target in each batch, run after run, linearised about the means of its terms (the delta method). */
static double *series_of_target(const PlRuns *runs, const PlTarget *target)
{
    const guint n = pl_runs_n_measured(runs), n_rows = PL_RUNS * n, n_terms = pl_target_n_terms(target);
    g_autofree double *averages = g_new0(double, runs->at.size + 1);
    g_autofree double *terms = g_new0(double, (gsize)n_rows *n_terms + 1);
    g_autofree double *means = g_new0(double, n_terms + 1), *gradient = g_new0(double, n_terms + 1);
    for (gsize row = 0; row < n_rows; row++) {
        double *own = terms + row * n_terms;
        terms_of_row(runs, target, pl_runs_row(runs, (guint)(row / n), n, (int)(row % n)), averages, own);
        for (guint i = 0; i < n_terms; i++)
            means[i] += own[i] / n_rows;
    }
    pl_target_gradient(target, means, gradient);
    const double value = pl_target_value(target, means);
    double *series = g_new0(double, n_rows);
    for (gsize row = 0; row < n_rows; row++) {
        series[row] = value;
        for (guint i = 0; i < n_terms; i++)
            series[row] += gradient[i] * (terms[row * n_terms + i] - means[i]);
    }
    return series;
}

static double *series_of_average(const PlRuns *runs, guint index)
{
    const guint n = pl_runs_n_measured(runs);
    double *series = g_new0(double, (gsize)PL_RUNS *n);
    for (guint r = 0; r < PL_RUNS; r++)
        for (guint batch = 0; batch < n; batch++)
            series[r * n + batch] = pl_runs_row(runs, r, n, (int)batch)[index];
    return series;
}

static void cut_into_pieces(const PlRuns *runs, const double *series, double *pieces)
{
    const guint length = pl_runs_n_measured(runs) / PL_PIECES;
    for (guint piece = 0; piece < N_PIECES; piece++) {
        pieces[piece] = 0;
        for (guint i = 0; i < length; i++)
            pieces[piece] += series[piece * length + i] / length;
    }
}

void pl_fit_controls(const PlRuns *runs, PlFit *fit)
{
    const guint n = pl_runs_n_measured(runs), n_rows = PL_RUNS * n, k = runs->controls.n_columns;
    g_autofree double *x = g_new(double, 2 * (gsize)k * n_rows + 1), *fitted = g_new(double, n_rows);
    g_autofree double *y = series_of_target(runs, &runs->target);
    for (guint row = 0; row < n_rows; row++)
        for (guint lag = 0; lag < 2; lag++) {
            const float *controls = pl_runs_row(runs, row / n, n, (int)(row % n) - (int)lag) + runs->at.size;
            for (gsize c = 0; c < k; c++)
                x[((gsize)lag * k + c) * n_rows + row] = controls[c];
        }
    double coefficients[2 * PL_MAX_CONTROLS];
    pl_regress(x, 2 * k, y, n_rows, fitted, coefficients);
    for (guint c = 0; c < k; c++)
        fit->coefficients[c] = coefficients[c] + coefficients[k + c];
    cut_into_pieces(runs, fitted, fit->pieces);
}

static PlMoments moments_of(const double *samples, guint count)
{
    PlMoments moments = {0};
    for (guint i = 0; i < count; i++)
        pl_moments_add(&moments, samples[i]);
    return moments;
}

static double skewed_quantile(double quantile, double skew)
{
    return fabs(skew) < 1e-9 ? quantile : (cbrt(1 + 6 * skew * (quantile - skew)) - 1) / (2 * skew);
}

/* Student's interval over the runs, moved by the skewness of their pieces (Willink 2005): the mean of a busy
 * queue is more often a little low than high, and its variance is low in the same runs. The variance of the
 * pieces would not do, since what the controls leave of one is largely undone in the next. */
static PlEstimate interval_of(const PlRuns *runs, const double *pieces, double allowance)
{
    double means[PL_RUNS] = {0};
    for (guint i = 0; i < N_PIECES; i++)
        means[i / PL_PIECES] += pieces[i] / PL_PIECES;
    const PlMoments moments = moments_of(means, PL_RUNS);
    const double error = pl_moments_error(moments);
    const double deviation = sqrt(moments_of(pieces, N_PIECES).squares / (N_PIECES - 1));
    double skewness = 0;
    for (guint i = 0; deviation > 0 && i < N_PIECES; i++)
        skewness +=
            pow((pieces[i] - moments.mean) / deviation, 3) * N_PIECES / (N_PIECES - 1) / (N_PIECES - 2);
    const double skew = CLAMP(skewness / (6 * sqrt(N_PIECES)), -MAX_SKEW_TERM, MAX_SKEW_TERM);
    const double quantile = pl_student_quantile(runs->options.confidence, PL_RUNS - 1);
    const double margin = allowance + FLT_EPSILON * fabs(moments.mean);
    return (PlEstimate){moments.mean, moments.mean - skewed_quantile(quantile, skew) * error - margin,
                        moments.mean - skewed_quantile(-quantile, skew) * error + margin};
}

/* The slope of a figure on the fitted part of the target. */
static double slope_on(const double *pieces, const PlFit *fit)
{
    const PlMoments control = moments_of(fit->pieces, N_PIECES);
    double products = 0;
    for (guint i = 0; i < N_PIECES; i++)
        products += pieces[i] * (fit->pieces[i] - control.mean);
    return control.squares > 0 ? products / control.squares : 0;
}

/* Takes over `series`. A figure whose plain interval lies within 0 and 1, or above 0, stays there. */
static PlEstimate control(const PlRuns *runs, const PlFit *fit, double *series, gboolean is_target,
                          double allowance, PlEstimate plain)
{
    double pieces[N_PIECES];
    cut_into_pieces(runs, series, pieces);
    g_free(series);
    const double slope = is_target ? 1 : slope_on(pieces, fit);
    for (guint i = 0; i < N_PIECES; i++)
        pieces[i] -= slope * fit->pieces[i];
    const PlEstimate found = interval_of(runs, pieces, allowance);
    if (!isfinite(plain.mean) || !isfinite(found.low) || !isfinite(found.high))
        return plain;
    const double least = plain.low >= 0 ? 0 : -INFINITY, most = plain.high == 1 ? 1 : INFINITY;
    return (PlEstimate){CLAMP(found.mean, least, most), CLAMP(found.low, least, most),
                        CLAMP(found.high, least, most)};
}

static gboolean is_frequent(const PlOutput *output, double rate)
{
    return rate * output->length * PL_RUNS >= ENOUGH_EVENTS;
}

static gboolean has_frequent_terms(const PlOutput *output, guint32 measure)
{
    guint first = 0, count;
    for (guint32 m = 0; m < measure; m++, first += count)
        pl_expr_terms(output->system->measures[m].expr, &count);
    const PlTerm *terms = pl_expr_terms(output->system->measures[measure].expr, &count);
    for (guint i = 0; i < count; i++) {
        const guint index = (terms[i].reward ? output->at.changes : output->at.terms) + first + i;
        if (!is_frequent(output, output->round->level[index].mean))
            return FALSE;
    }
    return TRUE;
}

PlEstimate pl_controlled_target(const PlRuns *runs, const PlFit *fit, const PlOutput *output,
                                const PlSimulation *plain)
{
    const PlTarget *target = &runs->target;
    const PlEstimate estimate = pl_simulation_target(plain, target);
    const gboolean is_throughput = target->measure == PL_NONE;
    if (is_throughput ? !is_frequent(output, estimate.mean) : !has_frequent_terms(output, target->measure))
        return estimate;
    return control(runs, fit, series_of_target(runs, target), TRUE,
                   is_throughput ? pl_output_unseen_rate(output) : 0, estimate);
}

static void control_average(const PlRuns *runs, const PlFit *fit, guint index, double allowance, double most,
                            PlEstimate *figure)
{
    const PlEstimate found = control(runs, fit, series_of_average(runs, index), FALSE, allowance, *figure);
    *figure = (PlEstimate){MIN(found.mean, most), MIN(found.low, most), MIN(found.high, most)};
}

void pl_control_figures(const PlRuns *runs, const PlFit *fit, const PlOutput *output, PlSimulation *figures)
{
    const PlSystem *system = output->system;
    const PlMoments *level = output->round->level;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (!is_frequent(output, level[t].mean))
            continue;
        control_average(runs, fit, t, pl_output_unseen_rate(output), INFINITY, &figures->throughput[t]);
        if (figures->utilisation[t].low < figures->utilisation[t].high)
            control_average(runs, fit, runs->at.exposure + t, 0, 1, &figures->utilisation[t]);
    }
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        double changes = 0;
        for (guint i = 0; i < place->change.n; i++)
            changes += level[place->change.at[i].node].mean;
        if (is_frequent(output, changes) && isfinite(figures->mean_marking[p].mean))
            control_average(runs, fit, runs->at.marking + p, 0, place->capacity, &figures->mean_marking[p]);
    }
    for (guint32 m = 0; m < system->n_measures; m++)
        if (has_frequent_terms(output, m))
            figures->measures[m] = control(runs, fit, series_of_target(runs, &(PlTarget){system, {0}, m}),
                                           FALSE, 0, figures->measures[m]);
}

double pl_batch_correlation(const PlRuns *runs, const PlOutput *output)
{
    const guint n = pl_runs_n_measured(runs);
    double greatest = 0;
    for (guint index = runs->at.marking; index < runs->at.exposure; index++) {
        g_autofree double *series = series_of_average(runs, index);
        const double mean = output->round->level[index].mean;
        double squares = 0, steps = 0;
        for (guint row = 0; row < PL_RUNS * n; row++) {
            const double step = row % n > 0 ? series[row] - series[row - 1] : 0;
            squares += (series[row] - mean) * (series[row] - mean);
            steps += step * step;
        }
        const double variance = squares / (PL_RUNS * n);
        /* Von Neumann's ratio. */
        if (sqrt(variance) > output->precision * MAX(mean, 1))
            greatest = MAX(greatest, 1 - steps / (PL_RUNS * (n - 1)) / (2 * variance));
    }
    return greatest;
}

double pl_correlation_time(double correlation)
{
    double low = 1e-2, high = 1e4;
    for (guint step = 0; step < BISECTIONS; step++) {
        const double time = sqrt(low * high), decay = -expm1(-1 / time);
        if (decay * decay / (2 * (1 / time - decay)) < correlation)
            low = time;
        else
            high = time;
    }
    return high;
}
