#include "ui/view/results/long-run.h"

#include <math.h>

#include "analysis/system/timing.h"

static void accumulate(PlEstimate *sum, double factor, PlEstimate term)
{
    sum->mean += factor * term.mean;
    sum->low += factor * term.low;
    sum->high += factor * term.high;
}

static PlEstimate throughput_of(const PlLongRun *run, guint32 t)
{
    return run->solution ? pl_point_estimate(run->solution->figures.throughput[t])
                         : run->simulation->throughput[t];
}

PlEstimate pl_long_run_throughput(const PlLongRun *run, PlNodes transitions)
{
    PlEstimate sum = {0};
    for (guint i = 0; i < transitions.n; i++)
        accumulate(&sum, 1, throughput_of(run, transitions.at[i]));
    return sum;
}

PlEstimate pl_long_run_utilisation(const PlLongRun *run, PlNodes transitions)
{
    PlEstimate mean = {0};
    for (guint i = 0; i < transitions.n; i++) {
        const guint32 t = transitions.at[i];
        if (!pl_is_timed(&run->system->transitions[t]))
            return pl_point_estimate(NAN);
        accumulate(&mean, 1.0 / transitions.n,
                   run->solution ? pl_point_estimate(run->solution->figures.utilisation[t])
                                 : run->simulation->utilisation[t]);
    }
    return mean;
}

/* Firings times their mean time are the busy servers only if no firing is given up, or time has no memory. */
static gboolean keeps_its_work(const PlSystem *system, const PlTransition *transition)
{
    if (transition->timing == PL_EXPONENTIAL)
        return TRUE;
    gboolean persistent =
        !transition->guard && transition->inhibitors.n == 0 && !(system->features & PL_FEATURE_VARYING_ARC);
    for (guint i = 0; i < transition->inputs.n; i++)
        persistent &= system->places[transition->inputs.at[i].node].consumers.n == 1;
    return persistent;
}

PlEstimate pl_long_run_server_utilisation(const PlLongRun *run, PlNodes transitions)
{
    PlEstimate mean = {0};
    for (guint i = 0; i < transitions.n; i++) {
        const PlTransition *transition = &run->system->transitions[transitions.at[i]];
        if (!pl_is_timed(transition) || transition->servers == PL_INFINITE || transition->rate_expr ||
            transition->rate == 0 || (transition->servers > 1 && !keeps_its_work(run->system, transition)))
            return pl_point_estimate(NAN);
        if (transition->servers == 1)
            accumulate(&mean, 1.0 / transitions.n,
                       pl_long_run_utilisation(run, (PlNodes){&transitions.at[i], 1}));
        else
            accumulate(&mean, pl_mean_time(transition) / transition->servers / transitions.n,
                       throughput_of(run, transitions.at[i]));
    }
    return mean;
}

PlEstimate pl_long_run_enabling(const PlLongRun *run, PlNodes transitions)
{
    double sum = 0;
    for (guint i = 0; i < transitions.n; i++) {
        const guint32 t = transitions.at[i];
        sum += run->solution && pl_is_timed(&run->system->transitions[t])
                   ? run->solution->figures.mean_enabling[t]
                   : NAN;
    }
    return pl_point_estimate(sum);
}

PlEstimate pl_long_run_tokens(const PlLongRun *run, PlNodes places)
{
    PlEstimate sum = {0};
    for (guint i = 0; i < places.n; i++)
        accumulate(&sum, 1,
                   run->solution ? pl_point_estimate(run->solution->figures.mean_marking[places.at[i]])
                                 : run->simulation->mean_marking[places.at[i]]);
    return sum;
}

static double weight_within(PlRow row, PlNodes places)
{
    double sum = 0;
    for (guint i = 0; i < row.n; i++)
        if (pl_ids_contain(places.at, places.n, row.at[i].node))
            sum += row.at[i].weight;
    return sum;
}

PlEstimate pl_long_run_outflow(const PlLongRun *run, PlNodes places, gboolean as_whole)
{
    PlEstimate flow = {0};
    for (guint i = 0; i < places.n; i++) {
        const PlRow consumers = run->system->places[places.at[i]].consumers;
        if (run->system->places[places.at[i]].varying.n > 0)
            return pl_point_estimate(NAN);
        for (guint j = 0; j < consumers.n; j++) {
            const PlTransition *taker = &run->system->transitions[consumers.at[j].node];
            const double put_back =
                as_whole
                    ? fmin(weight_within(taker->outputs, places) / weight_within(taker->inputs, places), 1)
                    : 0;
            accumulate(&flow, consumers.at[j].weight * (1 - put_back),
                       throughput_of(run, consumers.at[j].node));
        }
    }
    return flow;
}

PlEstimate pl_long_run_response_time(const PlLongRun *run, PlNodes places, gboolean as_whole)
{
    if (run->solution && places.n == 1 && !as_whole)
        return pl_point_estimate(run->solution->figures.residence_time[places.at[0]]);
    const PlEstimate tokens = pl_long_run_tokens(run, places),
                     flow = pl_long_run_outflow(run, places, as_whole);
    if (!(flow.mean > 0))
        return pl_point_estimate(tokens.mean > 0 && !isnan(flow.mean) ? INFINITY : NAN);
    return (PlEstimate){tokens.mean / flow.mean, fmax(tokens.low, 0) / flow.high,
                        tokens.high > 0 ? tokens.high / fmax(flow.low, 0) : 0};
}

PlEstimate pl_long_run_measure(const PlLongRun *run, guint32 measure)
{
    return run->solution ? pl_point_estimate(run->solution->figures.measures[measure])
                         : run->simulation->measures[measure];
}

const double *pl_long_run_distribution(const PlLongRun *run, guint32 place, guint *n_levels)
{
    *n_levels = run->solution ? run->solution->figures.n_levels[place] : run->simulation->n_levels[place];
    return run->solution ? run->solution->figures.distribution[place] : run->simulation->distribution[place];
}
