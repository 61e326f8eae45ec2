/* The static functions work in the units of the distribution's arguments. */
#include "analysis/system/firing-time.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_randist.h>
#include <math.h>

/* Scaling a time to the distribution's units and back may move it off an atom by this share. */
#define ATOM_TOLERANCE 1e-14
#define BISECTION_TOLERANCE 1e-13

/* The distribution's units in one unit of time. */
static double units(const PlTransition *transition)
{
    return transition->distribution->mean * transition->rate;
}

/* The survival probability of a Coxian time, or its density: the first row of exp(T x), summed or times the
 * exit rates. */
static double coxian_value(const PlDistribution *d, double x, gboolean wants_density)
{
    const size_t n = d->n_phases;
    g_autofree double *cells = g_new0(double, 2 * n * n);
    for (size_t i = 0; i < n; i++) {
        cells[i * n + i] = -d->phases[i].rate * x;
        if (i + 1 < n)
            cells[i * n + i + 1] = d->phases[i].rate * d->phases[i].onward * x;
    }
    gsl_matrix_view generator = gsl_matrix_view_array(cells, n, n),
                    power = gsl_matrix_view_array(cells + n * n, n, n);
    gsl_linalg_exponential_ss(&generator.matrix, &power.matrix, GSL_PREC_DOUBLE);
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += cells[n * n + i] * (wants_density ? d->phases[i].rate * (1 - d->phases[i].onward) : 1);
    return fmax(sum, 0);
}

static double mixture_value(const PlDistribution *d, double x, gboolean wants_density)
{
    double sum = 0;
    for (const PlBranch *branch = d->branches; branch < d->branches + d->n_branches; branch++) {
        if (wants_density && x == 0 && branch->shape < 1)
            return INFINITY;
        sum += branch->probability *
               (wants_density ? gsl_ran_gamma_pdf : gsl_cdf_gamma_Q)(x, branch->shape, branch->scale);
    }
    return sum;
}

/* The probability that the normal distribution gives to positive times. */
static double positive_share(const PlDistribution *d)
{
    return gsl_cdf_ugaussian_P(d->a / d->b);
}

/* For a time within the support. */
static double density(const PlDistribution *d, double x)
{
    switch (d->family) {
    case PL_FAMILY_MOMENTS:
    case PL_FAMILY_ERLANG:
    case PL_FAMILY_HYPEREXPONENTIAL:
    case PL_FAMILY_GAMMA:
        return mixture_value(d, x, TRUE);
    case PL_FAMILY_COXIAN:
        return coxian_value(d, x, TRUE);
    case PL_FAMILY_UNIFORM:
        return 1 / (d->most - d->least);
    case PL_FAMILY_TRIANGULAR:
        return 2 / (d->most - d->least) *
               (x < d->a   ? (x - d->least) / (d->a - d->least)
                : x > d->a ? (d->most - x) / (d->most - d->a)
                           : 1);
    case PL_FAMILY_NORMAL:
        return gsl_ran_gaussian_pdf(x - d->a, d->b) / positive_share(d);
    case PL_FAMILY_LOGNORMAL:
        return gsl_ran_lognormal_pdf(x, d->a, d->b);
    case PL_FAMILY_WEIBULL:
        return x == 0 && d->a < 1 ? (double)INFINITY : gsl_ran_weibull_pdf(x, d->b, d->a);
    case PL_FAMILY_PARETO:
        return gsl_ran_pareto_pdf(x, d->a, d->least);
    case PL_FAMILY_TRUNCATED_EXPONENTIAL:
        return gsl_ran_exponential_pdf(x, 1 / d->a);
    case PL_FAMILY_EMPIRICAL:
        break;
    }
    return 0;
}

/* The first atom whose time, or else whose cumulative probability, is above `value`; or the last. */
static guint find_atom(const PlDistribution *d, double value, gboolean by_time)
{
    guint low = 0, high = d->n_atoms - 1;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if ((by_time ? d->atoms[middle].time : d->cumulative[middle]) > value)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* For a time within the support and below its end. */
static double survival(const PlDistribution *d, double x)
{
    const double width = d->most - d->least;
    switch (d->family) {
    case PL_FAMILY_MOMENTS:
    case PL_FAMILY_ERLANG:
    case PL_FAMILY_HYPEREXPONENTIAL:
    case PL_FAMILY_GAMMA:
        return mixture_value(d, x, FALSE);
    case PL_FAMILY_COXIAN:
        return coxian_value(d, x, FALSE);
    case PL_FAMILY_UNIFORM:
        return (d->most - x) / width;
    case PL_FAMILY_TRIANGULAR:
        return x < d->a ? 1 - pow(x - d->least, 2) / (width * (d->a - d->least))
                        : pow(d->most - x, 2) / (width * (d->most - d->a));
    case PL_FAMILY_NORMAL:
        return gsl_cdf_gaussian_Q(x - d->a, d->b) / positive_share(d);
    case PL_FAMILY_LOGNORMAL:
        return x > 0 ? gsl_cdf_lognormal_Q(x, d->a, d->b) : 1;
    case PL_FAMILY_WEIBULL:
        return gsl_cdf_weibull_Q(x, d->b, d->a);
    case PL_FAMILY_PARETO:
        return gsl_cdf_pareto_Q(x, d->a, d->least);
    case PL_FAMILY_TRUNCATED_EXPONENTIAL:
        return gsl_cdf_exponential_Q(x, 1 / d->a);
    case PL_FAMILY_EMPIRICAL:
        return 1 - d->cumulative[MAX(find_atom(d, x, TRUE), 1) - 1];
    }
    return 0;
}

static double bisect_survival(const PlDistribution *d, double tail)
{
    double low = 0, high = d->mean;
    while (survival(d, high) > tail) {
        low = high;
        high *= 2;
    }
    while (high - low > BISECTION_TOLERANCE * high && high > G_MINDOUBLE) {
        const double middle = (low + high) / 2;
        if (survival(d, middle) > tail)
            low = middle;
        else
            high = middle;
    }
    return high;
}

static double inverse_survival(const PlDistribution *d, double tail)
{
    const double width = d->most - d->least;
    switch (d->family) {
    case PL_FAMILY_MOMENTS:
    case PL_FAMILY_ERLANG:
    case PL_FAMILY_HYPEREXPONENTIAL:
    case PL_FAMILY_GAMMA:
    case PL_FAMILY_COXIAN:
        break;
    case PL_FAMILY_UNIFORM:
        return d->most - tail * width;
    case PL_FAMILY_TRIANGULAR:
        return tail * width > d->most - d->a ? d->least + sqrt((1 - tail) * width * (d->a - d->least))
                                             : d->most - sqrt(tail * width * (d->most - d->a));
    case PL_FAMILY_NORMAL:
        return fmax(d->a + gsl_cdf_gaussian_Qinv(tail * positive_share(d), d->b), 0);
    case PL_FAMILY_LOGNORMAL:
        return gsl_cdf_lognormal_Qinv(tail, d->a, d->b);
    case PL_FAMILY_WEIBULL:
        return gsl_cdf_weibull_Qinv(tail, d->b, d->a);
    case PL_FAMILY_PARETO:
        return gsl_cdf_pareto_Qinv(tail, d->a, d->least);
    case PL_FAMILY_TRUNCATED_EXPONENTIAL:
        return fmin(gsl_cdf_exponential_Qinv(tail, 1 / d->a), d->most);
    case PL_FAMILY_EMPIRICAL:
        return d->atoms[find_atom(d, 1 - tail - ATOM_TOLERANCE, FALSE)].time;
    }
    return bisect_survival(d, tail);
}

static gboolean is_constant(const PlTransition *transition)
{
    return transition->timing == PL_DETERMINISTIC;
}

double pl_time_variance(const PlTransition *transition)
{
    if (transition->distribution)
        return transition->distribution->variance / pow(units(transition), 2);
    return is_constant(transition) ? 0 : pow(transition->rate, -2);
}

double pl_time_least(const PlTransition *transition)
{
    if (transition->distribution)
        return transition->distribution->least / units(transition);
    return is_constant(transition) ? pl_mean_time(transition) : 0;
}

double pl_time_most(const PlTransition *transition)
{
    if (transition->distribution)
        return transition->distribution->most / units(transition);
    return is_constant(transition) ? pl_mean_time(transition) : (double)INFINITY;
}

double pl_time_density(const PlTransition *transition, double time)
{
    const PlDistribution *d = transition->distribution;
    if (time < pl_time_least(transition) || time > pl_time_most(transition) || isinf(time))
        return 0;
    if (d)
        return units(transition) * density(d, CLAMP(time * units(transition), d->least, d->most));
    return is_constant(transition) ? 0 : transition->rate * exp(-transition->rate * time);
}

double pl_time_survival(const PlTransition *transition, double time)
{
    const PlDistribution *d = transition->distribution;
    if (time < pl_time_least(transition))
        return 1;
    if (time >= pl_time_most(transition))
        return 0;
    if (!d)
        return exp(-transition->rate * time);
    const double x =
        fmax(time * units(transition) * (pl_time_is_discrete(transition) ? 1 + ATOM_TOLERANCE : 1), d->least);
    return x < d->most ? fmin(survival(d, x), 1) : 0;
}

double pl_time_cdf(const PlTransition *transition, double time)
{
    return 1 - pl_time_survival(transition, time);
}

double pl_time_inverse_survival(const PlTransition *transition, double tail)
{
    if (transition->distribution)
        return inverse_survival(transition->distribution, tail) / units(transition);
    return pl_mean_time(transition) * (is_constant(transition) ? 1 : -log(tail));
}

guint pl_time_n_atoms(const PlTransition *transition)
{
    return transition->distribution ? transition->distribution->n_atoms : is_constant(transition) ? 1 : 0;
}

PlAtom pl_time_atom(const PlTransition *transition, guint index)
{
    if (!transition->distribution)
        return (PlAtom){pl_mean_time(transition), 1};
    const PlAtom atom = transition->distribution->atoms[index];
    return (PlAtom){atom.time / units(transition), atom.probability};
}

gboolean pl_time_is_discrete(const PlTransition *transition)
{
    return transition->distribution ? transition->distribution->family == PL_FAMILY_EMPIRICAL
                                    : is_constant(transition);
}

guint pl_time_n_phases(const PlTransition *transition)
{
    return transition->distribution               ? transition->distribution->n_phases
           : transition->timing == PL_EXPONENTIAL ? 1
                                                  : 0;
}

PlPhase pl_time_phase(const PlTransition *transition, guint index)
{
    if (!transition->distribution)
        return (PlPhase){transition->rate, 0};
    const PlPhase phase = transition->distribution->phases[index];
    return (PlPhase){phase.rate * units(transition), phase.onward};
}

/* The remaining time is a mixture of the times from each phase on. */
static gboolean phases_are_nbue(const PlDistribution *d)
{
    double remaining = 0;
    for (guint i = d->n_phases; i-- > 1;) {
        remaining = 1 / d->phases[i].rate + d->phases[i].onward * remaining;
        if (remaining > d->mean)
            return FALSE;
    }
    return TRUE;
}

/* The mean remaining time falls between atoms, so it is greatest just after one. */
static gboolean atoms_are_nbue(const PlDistribution *d)
{
    double later = 0, sum = 0;
    for (guint i = d->n_atoms; i-- > 1;) {
        later += d->atoms[i].probability;
        sum += d->atoms[i].probability * d->atoms[i].time;
        if (sum / later - d->atoms[i - 1].time > d->mean)
            return FALSE;
    }
    return TRUE;
}

/* The families that are always NBUE have a rising hazard rate (Barlow & Proschan 1975). */
gboolean pl_time_is_nbue(const PlTransition *transition)
{
    const PlDistribution *d = transition->distribution;
    if (!d)
        return transition->timing == PL_EXPONENTIAL || is_constant(transition);
    switch (d->family) {
    case PL_FAMILY_ERLANG:
    case PL_FAMILY_UNIFORM:
    case PL_FAMILY_TRIANGULAR:
    case PL_FAMILY_NORMAL:
    case PL_FAMILY_TRUNCATED_EXPONENTIAL:
        return TRUE;
    case PL_FAMILY_MOMENTS:
    case PL_FAMILY_GAMMA:
    case PL_FAMILY_WEIBULL:
        return d->variance <= d->mean * d->mean;
    case PL_FAMILY_HYPEREXPONENTIAL:
    case PL_FAMILY_COXIAN:
        return phases_are_nbue(d);
    case PL_FAMILY_EMPIRICAL:
        return atoms_are_nbue(d);
    case PL_FAMILY_LOGNORMAL:
    case PL_FAMILY_PARETO:
        break;
    }
    return FALSE;
}
