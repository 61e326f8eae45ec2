#include "analysis/simulation/convergence.h"

#include <math.h>

#define FALSE_ALARMS 0.02  /* the chance that some average of a settled round seems to drift */
#define DISAGREEMENT 8     /* a ratio of variances that chance does not give */
#define OFTEN_ENABLED 0.01 /* a share of the time */
#define ENOUGH_FIRINGS 5   /* in a run */

typedef struct {
    const PlSystem *system;
    const PlRound *round;
    PlAverages at;
    double precision, confidence;
    double surprise; /* the standard errors past which a drift is no chance */
    double quantile; /* the standard errors in half an interval */
} Judge;

static Judge new_judge(const PlSystem *system, const PlSimulationOptions *options, const PlRound *round)
{
    const guint degrees = round->plan.runs - 1, tests = system->n_transitions + system->n_places;
    return (Judge){system,
                   round,
                   pl_averages_of(system),
                   options->precision,
                   options->confidence,
                   pl_student_quantile(1 - FALSE_ALARMS / MAX(tests, 1), degrees),
                   pl_student_quantile(options->confidence, degrees)};
}

static double measured_length(const PlRound *round)
{
    return round->plan.length * (1 - PL_WARM_UP);
}

/* 1 or -1 when an average rises or falls by more than chance, and by enough to matter; otherwise 0. Below
 * `scale`, an average is too small for its own size to say what matters. */
static int trend(const Judge *judge, guint index, double scale)
{
    const PlMoments drift = judge->round->drift[index];
    const double matters = judge->precision / 2 * MAX(fabs(judge->round->level[index].mean), scale);
    if (!(fabs(drift.mean) > MAX(judge->surprise * pl_moments_error(drift), matters)))
        return 0;
    return drift.mean > 0 ? 1 : -1;
}

/* Whether a place rises steeply, with no capacity or inhibitor arc that will stop it. */
static gboolean grows(const Judge *judge, guint32 p)
{
    const PlPlace *place = &judge->system->places[p];
    const guint index = judge->at.marking + p;
    const double level = judge->round->level[index].mean;
    for (guint i = 0; i < place->inhibited.n; i++)
        if (place->inhibited.at[i].weight > level &&
            pl_row_weight(place->change, place->inhibited.at[i].node) > 0)
            return FALSE;
    return place->capacity == PL_INFINITE && trend(judge, index, 1) > 0 &&
           judge->round->drift[index].mean > (level - place->tokens) / 8;
}

/* The halves of a run that forgets its past are independent, so their difference varies four times as much
 * as their mean. This tells whether the runs vary `ratio` times more than that, and by enough to matter. */
static gboolean runs_differ(const Judge *judge, guint index, double ratio, double least_spread)
{
    const PlMoments level = judge->round->level[index];
    return 4 * level.squares > ratio * judge->round->drift[index].squares &&
           sqrt(level.squares / level.count) > MAX(judge->precision * level.mean, least_spread);
}

static PlEstimate around(double mean, double half_width)
{
    return (PlEstimate){mean, mean - half_width, mean + half_width};
}

static PlEstimate estimate_positive(double mean, double half_width)
{
    return (PlEstimate){mean, MAX(mean - half_width, 0), mean + half_width};
}

static PlEstimate estimate_deadlock(const Judge *judge)
{
    const PlMoments time = judge->round->deadlock;
    const double quantile = pl_student_quantile(judge->confidence, (guint)MAX(time.count - 1, 1));
    return estimate_positive(time.mean, quantile * pl_moments_error(time));
}

/* The spread of the counts says too little when a transition is rare, or so regular that all runs count
 * alike. So the interval also takes in the few firings that chance may have kept from all of them. */
static PlEstimate estimate_throughput(const Judge *judge, guint32 t)
{
    const PlRound *round = judge->round;
    const gboolean all_dead = round->deadlock.count == round->plan.runs;
    const double unseen =
        all_dead ? 0 : -log1p(-judge->confidence) / (round->plan.runs * measured_length(round));
    return estimate_positive(round->level[t].mean,
                             judge->quantile * pl_moments_error(round->level[t]) + unseen);
}

static double need_of(const Judge *judge, PlEstimate estimate)
{
    return estimate.mean > 0 ? pow((estimate.high - estimate.mean) / (judge->precision * estimate.mean), 2)
                             : 0;
}

static void judge_transitions(const Judge *judge, guint32 reference, PlConvergence *verdict)
{
    const PlMoments *level = judge->round->level;
    guint32 busiest = 0;
    for (guint32 t = 0; t < judge->system->n_transitions; t++) {
        const PlTransition *transition = &judge->system->transitions[t];
        const double enabled = level[judge->at.utilisation + t].mean;
        const double rate =
            transition->rate_expr ? level[t].mean : MAX(level[t].mean, enabled * transition->rate);
        const double need = ENOUGH_FIRINGS / MAX(rate * measured_length(judge->round), 0.01);
        if (enabled >= OFTEN_ENABLED && need > MAX(verdict->slow_need, 1)) {
            verdict->slow = t;
            verdict->slow_need = need;
        }
        verdict->drifts |= trend(judge, t, 0) != 0;
        busiest = level[t].mean > level[busiest].mean ? t : busiest;
    }
    verdict->silent = level[reference].mean == 0;
    const guint32 subject = verdict->silent ? busiest : reference;
    verdict->disagree = runs_differ(judge, subject, DISAGREEMENT, 2 / measured_length(judge->round));
    verdict->need =
        need_of(judge, verdict->all_dead ? estimate_deadlock(judge) : estimate_throughput(judge, subject));
}

PlConvergence pl_round_judge(const PlSystem *system, const PlSimulationOptions *options, const PlRound *round)
{
    const Judge judge = new_judge(system, options, round);
    PlConvergence verdict = {.drifts = round->late_deaths > 0,
                             .only_unlimited_rise = TRUE,
                             .all_dead = round->deadlock.count == round->plan.runs,
                             .slow = PL_NONE};
    if (system->n_transitions > 0)
        judge_transitions(&judge, options->reference, &verdict);
    /* By chance alone, the logarithm of that ratio has a variance of about 4 / runs. */
    const double unlikely_ratio = exp(2 * judge.surprise / sqrt(round->plan.runs));
    for (guint32 p = 0; p < system->n_places; p++) {
        verdict.remembers |= runs_differ(&judge, judge.at.marking + p, unlikely_ratio, options->precision);
        const int direction = trend(&judge, judge.at.marking + p, 1);
        verdict.drifts |= direction < 0;
        verdict.rises |= direction > 0;
        verdict.only_unlimited_rise &= direction == 0 || grows(&judge, p);
    }
    verdict.only_unlimited_rise &= verdict.rises;
    return verdict;
}

/* A measure may be any function of its terms, so its error is found by the jackknife, leaving out one lane
 * at a time. Its terms start at `first`. */
static PlEstimate estimate_measure(const Judge *judge, const PlExpr *measure, guint first, gboolean net_grows)
{
    const guint n_terms = judge->at.size - judge->at.terms;
    guint count;
    pl_expr_terms(measure, &count);
    g_autofree double *all = g_new(double, count), *others = g_new(double, count);
    for (guint i = 0; i < count; i++) {
        const guint index = judge->at.terms + first + i;
        const double mean = judge->round->level[index].mean;
        const gboolean diverges = net_grows && mean * trend(judge, index, 1) > 1;
        all[i] = diverges ? mean * INFINITY : mean;
    }
    PlMoments values = {0};
    for (guint lane = 0; lane < PL_LANES; lane++) {
        for (guint i = 0; i < count; i++)
            others[i] =
                all[i] + (all[i] - judge->round->lane_terms[lane * n_terms + first + i]) / (PL_LANES - 1);
        pl_moments_add(&values, pl_expr_combine(measure, others));
    }
    const double mean = pl_expr_combine(measure, all), error = (PL_LANES - 1) * pl_moments_error(values);
    return around(mean, isfinite(mean) ? pl_student_quantile(judge->confidence, PL_LANES - 1) * error : 0);
}

void pl_round_estimate(const PlSystem *system, const PlRound *round, gboolean may_grow, PlSimulation *result)
{
    const Judge judge = new_judge(system, &result->options, round);
    result->runs = round->plan.runs;
    result->run_length = round->plan.length;
    result->warm_up = round->plan.length * PL_WARM_UP;
    result->dead_runs = (guint)round->deadlock.count;
    if (result->dead_runs > 0)
        result->time_to_deadlock = estimate_deadlock(&judge);

    result->throughput = g_new(PlEstimate, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++)
        result->throughput[t] = estimate_throughput(&judge, t);

    result->mean_marking = g_new(PlEstimate, system->n_places);
    result->growing = g_new(guint32, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++) {
        PlEstimate *tokens = &result->mean_marking[p];
        const PlMoments level = round->level[judge.at.marking + p];
        *tokens = estimate_positive(level.mean, judge.quantile * pl_moments_error(level));
        if (may_grow && grows(&judge, p)) {
            tokens->mean = tokens->high = INFINITY;
            result->growing[result->n_growing++] = p;
        }
    }

    result->measures = g_new(PlEstimate, system->n_measures);
    for (guint m = 0, first = 0, count; m < system->n_measures; m++, first += count) {
        const PlExpr *measure = system->measures[m].expr;
        pl_expr_terms(measure, &count);
        result->measures[m] = estimate_measure(&judge, measure, first, result->n_growing > 0);
    }
}
