/* The variance between the runs says nothing of an event that none of them saw, and little of one that few
 * saw. So the interval of a throughput takes in the firings that may have been missed, and that of a place or
 * a reward that seldom changed takes in as many missed changes by 1, each lasting as long as a token may
 * stay. */
#include "analysis/simulation/estimates.h"

#include <math.h>

#include "analysis/system/timing.h"

/* In all the runs together. Fewer make under 16 excursions, too few for their sum to be nearly normal. */
#define ENOUGH_CHANGES 32

static gboolean is_rare(const PlOutput *output, double changes_in_unit_time)
{
    return !output->all_dead &&
           changes_in_unit_time * output->length * output->round->plan.runs < ENOUGH_CHANGES;
}

/* The share of the time that missed changes of a place may take: they last as long as its slowest transition
 * takes to undo them, and no less than the time between two firings. */
static double unseen_share(const PlOutput *output, guint32 p)
{
    const PlRound *round = output->round;
    const PlRow change = output->system->places[p].change;
    double stay = round->plan.length * round->plan.runs / MAX((double)round->events, 1);
    for (guint i = 0; i < change.n; i++) {
        const PlTransition *transition = &output->system->transitions[change.at[i].node];
        if (change.at[i].weight < 0 && !transition->rate_expr && transition->rate > 0)
            stay = MAX(stay, pl_mean_time(transition));
    }
    return change.n + output->system->places[p].varying.n > 0 ? MIN(pl_output_unseen_rate(output) * stay, 1)
                                                              : 0;
}

static PlEstimate estimate_marking(const PlOutput *output, guint32 p)
{
    const PlPlace *place = &output->system->places[p];
    double changes = 0;
    for (guint i = 0; i < place->change.n; i++)
        changes += output->round->level[place->change.at[i].node].mean;
    PlEstimate tokens = pl_output_estimate(output, output->at.marking + p,
                                           is_rare(output, changes) ? unseen_share(output, p) : 0);
    tokens.high = MAX(MIN(tokens.high, place->capacity), tokens.mean);
    return tokens;
}

typedef struct {
    PlEstimate estimate;
    double allowance; /* the part of the half-width that is for unseen events */
    gboolean rare;
    gboolean truncated; /* the interval was cut to the values that the term can take */
} Term;

/* `index` counts the terms of all the measures. A reward that was only ever 0 or 1 is a probability. */
static Term estimate_term(const PlOutput *output, PlTerm source, guint index, gboolean net_grows)
{
    const PlMoments *level = output->round->level;
    const PlMoments moments = level[output->at.terms + index];
    Term term = {0};
    if (source.reward) {
        guint n_places;
        const guint32 *places = pl_expr_places(source.reward, &n_places);
        if (is_rare(output, level[output->at.changes + index].mean))
            for (guint i = 0; i < n_places; i++)
                term.allowance = fmax(term.allowance, unseen_share(output, places[i]));
        term.rare = term.allowance > 0;
    } else {
        term.allowance = pl_output_unseen_rate(output);
        term.rare = is_rare(output, moments.mean);
    }
    const gboolean diverges =
        net_grows && moments.mean * pl_output_trend(output, output->at.terms + index, 1) > 1;
    const double mean = diverges ? moments.mean * INFINITY : moments.mean;
    const double half_width = output->quantile * pl_moments_error(moments) + term.allowance;
    const guint seen = output->round->seen_values[index];
    const double least = seen & PL_SEEN_NEGATIVE ? -INFINITY : 0;
    const double greatest = !source.reward || seen & PL_SEEN_NON_BINARY ? INFINITY : 1;
    term.estimate = (PlEstimate){mean, MAX(mean - half_width, least), MIN(mean + half_width, greatest)};
    term.truncated = mean - half_width < least || mean + half_width > greatest;
    return term;
}

/* A measure may be any function of its terms, so its error is found by the jackknife, leaving out one group
 * of runs at a time. Its terms start at `first`. */
static double jackknife_half_width(const PlOutput *output, const PlExpr *measure, guint first,
                                   const double *means)
{
    const guint n_terms = output->at.size - output->at.terms, degrees = PL_RUN_GROUPS - 1;
    guint count;
    pl_expr_terms(measure, &count);
    g_autofree double *others = g_new(double, count);
    PlMoments values = {0};
    for (guint group = 0; group < PL_RUN_GROUPS; group++) {
        for (guint i = 0; i < count; i++)
            others[i] =
                means[i] + (means[i] - output->round->group_terms[group * n_terms + first + i]) / degrees;
        pl_moments_add(&values, pl_expr_combine(measure, others));
    }
    return pl_student_quantile(output->confidence, degrees) * degrees * pl_moments_error(values);
}

static double value_with(const PlExpr *measure, double *means, guint term, double value)
{
    const double mean = means[term];
    means[term] = value;
    const double result = pl_expr_combine(measure, means);
    means[term] = mean;
    return result;
}

/* Keeps the interval within the values at the two extreme corners of the terms' intervals, so that a
 * probability, its complement and a sum of probabilities stay possible values. */
static PlEstimate truncate_to_terms(PlEstimate estimate, const PlExpr *measure, const Term *terms,
                                    double *means, guint count)
{
    g_autofree double *lowest = g_new(double, count), *highest = g_new(double, count);
    for (guint i = 0; i < count; i++) {
        const PlEstimate term = terms[i].estimate;
        const gboolean rises =
            value_with(measure, means, i, term.high) >= value_with(measure, means, i, term.low);
        lowest[i] = rises ? term.low : term.high;
        highest[i] = rises ? term.high : term.low;
    }
    const double low = pl_expr_combine(measure, lowest), high = pl_expr_combine(measure, highest);
    if (low <= estimate.mean && estimate.mean <= high)
        return (PlEstimate){estimate.mean, MAX(estimate.low, low), MIN(estimate.high, high)};
    return estimate;
}

static void estimate_measure(const PlOutput *output, guint32 m, guint first, PlSimulation *result)
{
    const PlExpr *measure = output->system->measures[m].expr;
    guint count;
    const PlTerm *sources = pl_expr_terms(measure, &count);
    g_autofree Term *terms = g_new(Term, count);
    g_autofree double *means = g_new(double, count);
    gboolean rare = FALSE, truncated = FALSE;
    for (guint i = 0; i < count; i++) {
        terms[i] = estimate_term(output, sources[i], first + i, result->n_growing > 0);
        means[i] = terms[i].estimate.mean;
        rare |= terms[i].rare;
        truncated |= terms[i].truncated;
    }
    if (rare)
        g_array_append_val(result->rare_measures, m);
    const double mean = pl_expr_combine(measure, means);
    double half_width = 0;
    if (isfinite(mean)) {
        half_width = jackknife_half_width(output, measure, first, means);
        for (guint i = 0; i < count; i++)
            half_width += fmax(fabs(value_with(measure, means, i, means[i] + terms[i].allowance) - mean), 0);
    }
    const PlEstimate estimate = {mean, mean - half_width, mean + half_width};
    result->measures[m] = truncated ? truncate_to_terms(estimate, measure, terms, means, count) : estimate;
}

static PlEstimate estimate_utilisation(const PlOutput *output, guint32 t)
{
    if (!pl_is_timed(&output->system->transitions[t]))
        return (PlEstimate){0};
    const PlEstimate share = pl_output_estimate(output, output->at.exposure + t, 0);
    return (PlEstimate){CLAMP(share.mean, 0, 1), MIN(share.low, 1), CLAMP(share.high, 0, 1)};
}

static void estimate_transitions(const PlOutput *output, PlSimulation *result)
{
    const PlMoments *level = output->round->level;
    result->throughput = g_new(PlEstimate, output->system->n_transitions);
    result->utilisation = g_new(PlEstimate, output->system->n_transitions);
    result->slow = g_array_new(FALSE, FALSE, sizeof(guint32));
    result->unfired = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 t = 0; t < output->system->n_transitions; t++) {
        result->throughput[t] = pl_output_estimate(output, t, pl_output_unseen_rate(output));
        result->utilisation[t] = estimate_utilisation(output, t);
        if (pl_output_slowness(output, t) > 1)
            g_array_append_val(result->slow, t);
        else if (level[t].mean == 0 && level[output->at.exposure + t].mean > 0 && !output->all_dead &&
                 t != result->options.reference)
            g_array_append_val(result->unfired, t);
    }
}

static void estimate_places(const PlOutput *output, gboolean may_grow, PlSimulation *result)
{
    result->mean_marking = g_new(PlEstimate, output->system->n_places);
    result->n_places = output->system->n_places;
    result->n_levels = g_new(guint, result->n_places);
    result->distribution = g_new(double *, result->n_places);
    result->growing = g_new(guint32, output->system->n_places);
    for (guint32 p = 0; p < output->system->n_places; p++) {
        PlEstimate *tokens = &result->mean_marking[p];
        *tokens = estimate_marking(output, p);
        result->n_levels[p] = output->round->histograms->at[p].n_levels;
        result->distribution[p] = pl_histogram_distribution(&output->round->histograms->at[p]);
        if (may_grow && pl_output_grows(output, p)) {
            tokens->mean = tokens->high = INFINITY;
            result->growing[result->n_growing++] = p;
        }
    }
}

void pl_estimates_fill(const PlOutput *output, gboolean may_grow, PlSimulation *result)
{
    const PlSystem *system = output->system;
    const PlRound *round = output->round;
    result->runs = round->plan.runs;
    result->run_length = round->plan.length;
    result->warm_up = round->plan.length * PL_WARM_UP;
    result->dead_runs = (guint)round->deadlock.count;
    if (result->dead_runs > 0)
        result->time_to_deadlock = pl_output_deadlock(output);
    result->averages = g_new(double, output->at.size + 1);
    for (guint i = 0; i < output->at.size; i++)
        result->averages[i] = round->level[i].mean;
    estimate_transitions(output, result);
    estimate_places(output, may_grow, result);

    result->measures = g_new(PlEstimate, system->n_measures);
    result->rare_measures = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint m = 0, first = 0, count; m < system->n_measures; m++, first += count) {
        pl_expr_terms(system->measures[m].expr, &count);
        estimate_measure(output, m, first, result);
    }
}
