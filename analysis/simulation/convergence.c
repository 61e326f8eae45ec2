#include "analysis/simulation/convergence.h"

#include <math.h>

#include "analysis/simulation/dependencies.h"

#define SIGNIFICANCE 0.02  /* the chance that some average of a stationary round seems to drift */
#define DISAGREEMENT 8     /* a ratio of variances that chance does not give */
#define STEEP_RISE 0.125   /* of the mean gain, between the halves of a run; linear growth gives 2/3 */
#define OFTEN_ENABLED 0.01 /* a share of the time */
#define OFTEN_DRAWN 500    /* draws in a run, so an immediate that wins one in a hundred is never slow */
#define ENOUGH_FIRINGS 5   /* in a run */
#define MIN_FIRINGS 0.01   /* in a run: about what a whole round can tell from none */

PlOutput pl_output_of(const PlSystem *system, const PlSimulationOptions *options, const PlRound *round,
                      const double *place_bounds)
{
    const guint degrees = round->plan.runs - 1, tests = system->n_transitions + system->n_places;
    return (PlOutput){
        .system = system,
        .round = round,
        .place_bounds = place_bounds,
        .at = pl_averages_of(system),
        .precision = options->precision,
        .confidence = options->confidence,
        .critical_value = pl_student_quantile(1 - SIGNIFICANCE / MAX(tests, 1), degrees),
        .quantile = pl_student_quantile(options->confidence, degrees),
        .length = round->plan.length * (1 - PL_WARM_UP),
        .all_dead = round->deadlock.count == round->plan.runs,
    };
}

int pl_output_trend(const PlOutput *output, guint index, double scale)
{
    const PlMoments drift = output->round->drift[index];
    const double matters = output->precision / 2 * MAX(fabs(output->round->level[index].mean), scale);
    if (!(fabs(drift.mean) > MAX(output->critical_value * pl_moments_error(drift), matters)))
        return 0;
    return drift.mean > 0 ? 1 : -1;
}

gboolean pl_output_grows(const PlOutput *output, guint32 p)
{
    const PlPlace *place = &output->system->places[p];
    const guint index = output->at.marking + p;
    const double level = output->round->level[index].mean;
    if (place->capacity != PL_INFINITE || (output->place_bounds && isfinite(output->place_bounds[p])))
        return FALSE;
    for (guint i = 0; place->varying.n == 0 && i < place->inhibited.n; i++)
        if (place->inhibited.at[i].weight > level &&
            pl_row_weight(place->change, place->inhibited.at[i].node) > 0)
            return FALSE;
    return pl_output_trend(output, index, 1) > 0 &&
           output->round->drift[index].mean > STEEP_RISE * (level - place->tokens);
}

/* A clock that keeps being interrupted is not slow: longer runs would not let it expire. */
double pl_output_slowness(const PlOutput *output, guint32 t)
{
    const PlTransition *transition = &output->system->transitions[t];
    const PlMoments *level = output->round->level;
    const PlScheduling scheduling = pl_scheduling_of(transition);
    double rate = level[t].mean;
    if (scheduling == PL_SCHEDULE_BY_WEIGHT) {
        if (level[output->at.exposure + t].mean * output->length < OFTEN_DRAWN)
            return 0;
    } else {
        const guint first = scheduling == PL_SCHEDULE_BY_RATE ? output->at.exposure : output->at.clock_age;
        const double waiting = level[first + t].mean;
        if (waiting < OFTEN_ENABLED)
            return 0;
        if (!transition->rate_expr)
            rate = MAX(rate, waiting * transition->rate);
    }
    return ENOUGH_FIRINGS / MAX(rate * output->length, MIN_FIRINGS);
}

double pl_output_unseen_rate(const PlOutput *output)
{
    return output->all_dead ? 0 : -log1p(-output->confidence) / (output->round->plan.runs * output->length);
}

static PlEstimate non_negative(double mean, double half_width)
{
    return (PlEstimate){mean, MAX(mean - half_width, 0), mean + half_width};
}

PlEstimate pl_output_estimate(const PlOutput *output, guint index, double allowance)
{
    const PlMoments level = output->round->level[index];
    return non_negative(level.mean, output->quantile * pl_moments_error(level) + allowance);
}

PlEstimate pl_output_deadlock(const PlOutput *output)
{
    const PlMoments time = output->round->deadlock;
    const double quantile = pl_student_quantile(output->confidence, (guint)MAX(time.count - 1, 1));
    return non_negative(time.mean, quantile * pl_moments_error(time));
}

/* The halves of a run that forgets its past are independent, so their difference varies four times as much
 * as their mean. This tells whether the runs vary `ratio` times more than that, and by enough to matter. */
static gboolean runs_differ(const PlOutput *output, guint index, double ratio, double min_deviation)
{
    const PlMoments level = output->round->level[index];
    return 4 * level.squares > ratio * output->round->drift[index].squares &&
           sqrt(level.squares / level.count) > MAX(output->precision * level.mean, min_deviation);
}

/* A ratio of two variances over the runs that is significantly above 1. By chance alone, its logarithm has a
 * variance of about 4 / runs. */
static double critical_ratio(const PlOutput *output)
{
    return exp(2 * output->critical_value / sqrt(output->round->plan.runs));
}

/* The variance of a stationary average falls in proportion to the length of the runs, and that of a random
 * walk rises. A place that was found to diffuse is cleared only once its variance falls. */
static gboolean diffuses(const PlOutput *output, const PlRound *previous, guint32 p, gboolean suspected)
{
    const guint index = output->at.marking + p;
    const PlMoments now = output->round->drift[index], before = previous->drift[index];
    const double variance = now.squares / now.count;
    const double lengthening = output->round->plan.length / previous->plan.length;
    if (sqrt(variance) <= MAX(output->precision * output->round->level[index].mean, 1) ||
        pl_output_grows(output, p))
        return FALSE;
    const double ratio = suspected ? 1 / sqrt(lengthening) : critical_ratio(output) / lengthening;
    return variance > ratio * before.squares / before.count;
}

static double need_of(const PlOutput *output, PlEstimate estimate)
{
    if (!(estimate.mean > 0))
        return 0;
    return pow((estimate.high - estimate.mean) / (output->precision * estimate.mean), 2);
}

static void assess_transitions(const PlOutput *output, guint32 reference, PlConvergence *convergence)
{
    const PlMoments *level = output->round->level;
    guint32 busiest = 0;
    for (guint32 t = 0; t < output->system->n_transitions; t++) {
        convergence->slowness = fmax(convergence->slowness, pl_output_slowness(output, t));
        convergence->drifts |= pl_output_trend(output, t, 0) != 0;
        if (level[t].mean > level[busiest].mean)
            busiest = t;
    }
    convergence->silent = level[reference].mean == 0;
    const guint32 deciding = convergence->silent ? busiest : reference;
    convergence->disagree = runs_differ(output, deciding, DISAGREEMENT, 2 / output->length);
    convergence->need = need_of(
        output, output->all_dead ? pl_output_deadlock(output)
                                 : pl_output_estimate(output, deciding, pl_output_unseen_rate(output)));
}

PlConvergence pl_output_assess(const PlOutput *output, guint32 reference, const PlRound *previous,
                               guint32 diffusing)
{
    PlConvergence convergence = {.drifts = output->round->late_deaths > 0,
                                 .only_unlimited_rise = TRUE,
                                 .all_dead = output->all_dead,
                                 .diffusing = PL_NONE};
    if (output->system->n_transitions > 0)
        assess_transitions(output, reference, &convergence);
    const double ratio = critical_ratio(output);
    for (guint32 p = 0; p < output->system->n_places; p++) {
        const guint index = output->at.marking + p;
        const int direction = pl_output_trend(output, index, 1);
        convergence.correlated |= runs_differ(output, index, ratio, output->precision);
        convergence.drifts |= direction < 0;
        convergence.rises |= direction > 0;
        convergence.only_unlimited_rise &= direction == 0 || pl_output_grows(output, p);
        if (previous && diffuses(output, previous, p, p == diffusing))
            convergence.diffusing = p;
    }
    convergence.only_unlimited_rise &= convergence.rises;
    return convergence;
}
