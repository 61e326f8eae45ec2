/* From the arguments of a family to its moments, its support, and its branches, phases or atoms. */
#include "analysis/system/distribution.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_erf.h>
#include <math.h>
#include <stdlib.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"

/* Outside these limits the special functions lose their accuracy, or the moments overflow. */
#define MIN_CV 1e-3
#define MAX_CV 1e3
#define MIN_GAMMA_SHAPE 1e-3
#define MAX_GAMMA_SHAPE 1e6
#define MIN_WEIBULL_SHAPE 0.1
#define MAX_SHAPE 1e3
#define MIN_NORMAL_LOCATION (-5.0) /* in standard deviations */
#define MIN_TIME 1e-100
#define MAX_TIME 1e100

#define MAX_LISTED_PHASES 20 /* the density of a Coxian costs the exponential of a matrix of this order */
#define ROUNDING 1e-9        /* by which a whole number or a sum of probabilities may miss its value */

static gboolean check_range(double value, double least, double most, GError **error)
{
    return (value >= least && value <= most) ||
           pl_fail(error, PL_ERROR_INVALID, _("%s is not between %s and %s"), pl_number(value).text,
                   pl_number(least).text, pl_number(most).text);
}

static gboolean check_positive(double value, GError **error)
{
    return value != 0 ? check_range(value, MIN_TIME, MAX_TIME, error)
                      : pl_fail(error, PL_ERROR_INVALID, _("it must be above 0"));
}

static gboolean check_value(PlFamily family, guint index, double value, GError **error)
{
    if (family == PL_FAMILY_NORMAL && index == 0)
        return check_range(value, -MAX_TIME, MAX_TIME, error);
    if (value < 0)
        return pl_fail(error, PL_ERROR_INVALID, _("%s is negative"), pl_number(value).text);
    switch (family) {
    case PL_FAMILY_MOMENTS:
    case PL_FAMILY_LOGNORMAL:
        return value == 0 || check_range(value, MIN_CV, MAX_CV, error);
    case PL_FAMILY_ERLANG:
        if (fabs(value - round(value)) > ROUNDING)
            return pl_fail(error, PL_ERROR_INVALID,
                           _("%s is not a whole number; a gamma distribution takes any shape"),
                           pl_number_digits(value, 12).text);
        return check_range(round(value), 1, MAX_GAMMA_SHAPE, error);
    case PL_FAMILY_HYPEREXPONENTIAL:
    case PL_FAMILY_COXIAN:
        return index == 0 ? check_positive(value, error) : check_range(value, 0, 1, error);
    case PL_FAMILY_GAMMA:
        return check_range(value, MIN_GAMMA_SHAPE, MAX_GAMMA_SHAPE, error);
    case PL_FAMILY_WEIBULL:
        return index == 0 ? check_range(value, MIN_WEIBULL_SHAPE, MAX_SHAPE, error)
                          : check_positive(value, error);
    case PL_FAMILY_PARETO:
        if (index == 1 && value <= 1)
            return pl_fail(error, PL_ERROR_INVALID,
                           _("a shape of %s makes the mean time infinite; it must be above 1"),
                           pl_number(value).text);
        return index == 0 ? check_positive(value, error) : check_range(value, 1, MAX_SHAPE, error);
    case PL_FAMILY_TRUNCATED_EXPONENTIAL:
        return check_positive(value, error);
    case PL_FAMILY_UNIFORM:
    case PL_FAMILY_TRIANGULAR:
    case PL_FAMILY_NORMAL:
    case PL_FAMILY_EMPIRICAL:
        break;
    }
    return check_range(value, 0, MAX_TIME, error);
}

gboolean pl_distribution_check_argument(PlFamily family, guint index, PlValues values, GError **error)
{
    if (values.n == 0 && pl_family_info(family)->arguments[index].by_default)
        return pl_fail(error, PL_ERROR_INVALID, _("the list is empty"));
    if (family != PL_FAMILY_EMPIRICAL && values.n > MAX_LISTED_PHASES)
        return pl_fail(error, PL_ERROR_INVALID, _("the limit on the number of phases is %d"),
                       MAX_LISTED_PHASES);
    for (guint i = 0; i < values.n; i++)
        if (!check_value(family, index, values.at[i], error))
            return FALSE;
    return TRUE;
}

static void add_branch(PlDistribution *d, double probability, double shape, double mean)
{
    if (probability <= 0)
        return;
    d->branches = g_renew(PlBranch, d->branches, d->n_branches + 1);
    d->branches[d->n_branches++] = (PlBranch){probability, shape, mean / shape};
}

static void find_mixture_moments(PlDistribution *d)
{
    for (const PlBranch *branch = d->branches; branch < d->branches + d->n_branches; branch++)
        d->mean += branch->probability * branch->shape * branch->scale;
    for (const PlBranch *branch = d->branches; branch < d->branches + d->n_branches; branch++)
        d->variance += branch->probability * (branch->shape * pow(branch->scale, 2) +
                                              pow(branch->shape * branch->scale - d->mean, 2));
}

/* Mean 1: `count` equal stages, of which the last is skipped with probability `skip`. */
static void make_erlang(PlDistribution *d, double count, double skip)
{
    const double rate = count - skip;
    add_branch(d, skip, count - 1, (count - 1) / rate);
    add_branch(d, 1 - skip, count, count / rate);
    find_mixture_moments(d);
    if (count > PL_MAX_PHASES)
        return;
    d->n_phases = (guint)count;
    d->phases = g_new(PlPhase, d->n_phases);
    for (guint i = 0; i < d->n_phases; i++)
        d->phases[i] = (PlPhase){rate, i + 1 == d->n_phases ? 0 : i + 2 == d->n_phases ? 1 - skip : 1};
}

static int compare_scales(const void *left, const void *right)
{
    const PlBranch *a = left, *b = right;
    return (a->scale > b->scale) - (a->scale < b->scale);
}

/* The Coxian form of exponential branches (Cumani 1982). A time of rate r is one of a higher rate R, followed
 * with probability 1 - r/R by one of rate r. */
static void finish_hyperexponential(PlDistribution *d)
{
    find_mixture_moments(d);
    qsort(d->branches, d->n_branches, sizeof *d->branches, compare_scales);
    g_autofree PlBranch *left = g_memdup2(d->branches, d->n_branches * sizeof *left);
    d->phases = g_new(PlPhase, d->n_branches);
    double reached = 1;
    for (guint i = 0; i < d->n_branches && reached > 0; i++) {
        double onward = 0;
        for (guint j = i + 1; j < d->n_branches; j++)
            onward += left[j].probability *= 1 - left[i].scale / left[j].scale;
        d->phases[d->n_phases++] = (PlPhase){1 / left[i].scale, onward / reached};
        reached = onward;
    }
}

/* The usual two-moment fit (Tijms 1994): a mixture of two Erlang times below a CV of 1, and a
 * hyperexponential with balanced means above. */
static void fit_moments(PlDistribution *d, double cv)
{
    const double square = cv * cv;
    if (cv == 0) {
        d->mean = 1;
    } else if (fabs(1 / square - round(1 / square)) <= ROUNDING && cv < 2) {
        make_erlang(d, round(1 / square), 0);
    } else if (cv < 1) {
        const double k = ceil(1 / square);
        make_erlang(d, k, (k * square - sqrt(fmax(k * (1 - (k - 1) * square), 0))) / (1 + square));
    } else {
        const double rare = 1 / (square + 1) / (1 + sqrt((square - 1) / (square + 1)));
        add_branch(d, 1 - rare, 1, 0.5 / (1 - rare));
        add_branch(d, rare, 1, 0.5 / rare);
        finish_hyperexponential(d);
    }
}

static gboolean make_hyperexponential(PlDistribution *d, PlValues means, PlValues probabilities,
                                      GError **error)
{
    double sum = 0;
    for (guint i = 0; i < probabilities.n; i++)
        sum += probabilities.at[i];
    if (probabilities.n > means.n)
        return pl_fail(error, PL_ERROR_INVALID, _("there are more probabilities than means"));
    if (sum > 1 + ROUNDING || (probabilities.n == means.n && sum < 1 - ROUNDING))
        return pl_fail(error, PL_ERROR_INVALID, _("the probabilities add up to %s, not to 1"),
                       pl_number(sum).text);
    for (guint i = 0; i < means.n; i++)
        add_branch(d, i < probabilities.n ? probabilities.at[i] : (1 - sum) / (means.n - probabilities.n), 1,
                   means.at[i]);
    finish_hyperexponential(d);
    return TRUE;
}

static gboolean make_coxian(PlDistribution *d, PlValues means, PlValues onward, GError **error)
{
    if (onward.n >= means.n)
        return pl_fail(error, PL_ERROR_INVALID,
                       _("no phase follows the last; give fewer probabilities than means"));
    d->phases = g_new(PlPhase, means.n);
    for (guint i = 0; i < means.n && (i == 0 || d->phases[i - 1].onward > 0); i++)
        d->phases[d->n_phases++] = (PlPhase){1 / means.at[i], i < onward.n ? onward.at[i] : i + 1 < means.n};
    for (guint i = d->n_phases; i-- > 0;) {
        const double p = d->phases[i].onward;
        d->variance = pow(means.at[i], 2) + p * d->variance + p * (1 - p) * pow(d->mean, 2);
        d->mean = means.at[i] + p * d->mean;
    }
    return TRUE;
}

static gboolean make_interval(PlDistribution *d, double least, double most, GError **error)
{
    if (least > most)
        return pl_fail(error, PL_ERROR_INVALID, _("the minimum, %s, is above the maximum, %s"),
                       pl_number(least).text, pl_number(most).text);
    d->least = least;
    d->most = most;
    d->mean = (least + most) / 2;
    d->variance = pow(most - least, 2) / 12;
    return TRUE;
}

static gboolean make_triangular(PlDistribution *d, double least, PlValues mode, double most, GError **error)
{
    if (!make_interval(d, least, most, error))
        return FALSE;
    d->a = mode.n > 0 ? mode.at[0] : d->mean;
    if (d->a < least || d->a > most)
        return pl_fail(error, PL_ERROR_INVALID, _("the mode, %s, is not between the minimum and the maximum"),
                       pl_number(d->a).text);
    d->mean = (least + d->a + most) / 3;
    d->variance = (pow(most - least, 2) - (d->a - least) * (most - d->a)) / 18;
    return TRUE;
}

static gboolean make_normal(PlDistribution *d, double mu, double sigma, GError **error)
{
    if (mu < MIN_NORMAL_LOCATION * sigma)
        return pl_fail(error, PL_ERROR_INVALID, _("with μ = %s and σ = %s hardly any time is positive"),
                       pl_number(mu).text, pl_number(sigma).text);
    const double cut = sigma > 0 ? -mu / sigma : 0, hazard = gsl_sf_erf_Z(cut) / (erfc(cut / G_SQRT2) / 2);
    d->a = mu;
    d->b = sigma;
    d->mean = mu + sigma * hazard;
    d->variance = sigma * sigma * (1 + hazard * (cut - hazard));
    return TRUE;
}

static void make_lognormal(PlDistribution *d, double cv)
{
    d->b = sqrt(log1p(cv * cv));
    d->a = -d->b * d->b / 2;
    d->mean = 1;
    d->variance = cv * cv;
}

static void make_gamma(PlDistribution *d, double shape)
{
    if (shape >= 1 - ROUNDING && fabs(shape - round(shape)) <= ROUNDING) {
        make_erlang(d, round(shape), 0);
        return;
    }
    add_branch(d, 1, shape, 1);
    find_mixture_moments(d);
}

static void make_weibull(PlDistribution *d, double shape, double scale)
{
    d->a = shape;
    d->b = scale;
    d->mean = scale * tgamma(1 + 1 / shape);
    d->variance = scale * scale * tgamma(1 + 2 / shape) - d->mean * d->mean;
    if (shape == 1)
        d->phases = g_memdup2(&(PlPhase){1 / scale, 0}, (d->n_phases = 1) * sizeof(PlPhase));
}

static void make_pareto(PlDistribution *d, double least, double shape)
{
    d->least = least;
    d->a = shape;
    d->mean = least * shape / (shape - 1);
    d->variance = shape > 2 ? d->mean * d->mean / (shape * (shape - 2)) : (double)INFINITY;
}

static void make_truncated_exponential(PlDistribution *d, double rate, double most)
{
    /* Below this the closed form of the variance cancels, and its series is exact to rounding. */
    const double series_limit = 1e-3;
    const double x = rate * most;
    d->a = rate;
    d->most = most;
    d->mean = -expm1(-x) / rate;
    d->variance = x < series_limit ? most * most * x / 3 * (1 - x + 0.55 * x * x)
                                   : (-expm1(-2 * x) - 2 * x * exp(-x)) / (rate * rate);
    d->n_atoms = 1;
    d->atoms = g_memdup2(&(PlAtom){most, exp(-x)}, sizeof(PlAtom));
}

static int compare_times(const void *left, const void *right)
{
    const PlAtom *a = left, *b = right;
    return (a->time > b->time) - (a->time < b->time);
}

static gboolean make_empirical(PlDistribution *d, PlValues times, PlValues weights, GError **error)
{
    if (weights.n > times.n)
        return pl_fail(error, PL_ERROR_INVALID, _("there are more weights than times"));
    double total = 0;
    d->atoms = g_new(PlAtom, times.n);
    for (guint i = 0; i < times.n; i++) {
        d->atoms[i] = (PlAtom){times.at[i], i < weights.n ? weights.at[i] : 1};
        total += d->atoms[i].probability;
    }
    if (total == 0)
        return pl_fail(error, PL_ERROR_INVALID, _("every weight is 0"));
    qsort(d->atoms, times.n, sizeof *d->atoms, compare_times);
    for (guint i = 0; i < times.n; i++) {
        const PlAtom atom = {d->atoms[i].time, d->atoms[i].probability / total};
        d->mean += atom.probability * atom.time;
        if (d->n_atoms > 0 && d->atoms[d->n_atoms - 1].time == atom.time)
            d->atoms[d->n_atoms - 1].probability += atom.probability;
        else if (atom.probability > 0)
            d->atoms[d->n_atoms++] = atom;
    }
    for (guint i = 0; i < d->n_atoms && d->n_atoms > 1; i++)
        d->variance += d->atoms[i].probability * pow(d->atoms[i].time - d->mean, 2);
    d->least = d->atoms[0].time;
    d->most = d->atoms[d->n_atoms - 1].time;
    return TRUE;
}

static gboolean make(PlDistribution *d, const PlValues *given, GError **error)
{
    const double first = given[0].at[0], second = given[1].n > 0 ? given[1].at[0] : 0;
    switch (d->family) {
    case PL_FAMILY_HYPEREXPONENTIAL:
        return make_hyperexponential(d, given[0], given[1], error);
    case PL_FAMILY_COXIAN:
        return make_coxian(d, given[0], given[1], error);
    case PL_FAMILY_UNIFORM:
        return make_interval(d, first, second, error);
    case PL_FAMILY_TRIANGULAR:
        return make_triangular(d, first, given[1], given[2].at[0], error);
    case PL_FAMILY_NORMAL:
        return make_normal(d, first, second, error);
    case PL_FAMILY_EMPIRICAL:
        return make_empirical(d, given[0], given[1], error);
    case PL_FAMILY_MOMENTS:
        fit_moments(d, first);
        break;
    case PL_FAMILY_ERLANG:
    case PL_FAMILY_GAMMA:
        make_gamma(d, first);
        break;
    case PL_FAMILY_LOGNORMAL:
        make_lognormal(d, first);
        break;
    case PL_FAMILY_WEIBULL:
        make_weibull(d, first, second);
        break;
    case PL_FAMILY_PARETO:
        make_pareto(d, first, second);
        break;
    case PL_FAMILY_TRUNCATED_EXPONENTIAL:
        make_truncated_exponential(d, first, second);
        break;
    }
    return TRUE;
}

/* GSL aborts by default, even on an underflow whose result of 0 is the right one. */
static void keep_gsl_from_aborting(void)
{
    static gsize done;
    if (g_once_init_enter(&done)) {
        gsl_set_error_handler_off();
        g_once_init_leave(&done, 1);
    }
}

PlDistribution *pl_distribution_new(PlFamily family, const PlValues arguments[PL_MAX_ARGUMENTS],
                                    GError **error)
{
    keep_gsl_from_aborting();
    g_autoptr(PlDistribution) d = g_atomic_rc_box_new0(PlDistribution);
    d->family = family;
    d->most = INFINITY;
    for (guint i = 0; i < pl_family_info(family)->n_arguments; i++) {
        if (!pl_distribution_check_argument(family, i, arguments[i], error))
            return NULL;
        d->arguments[i] =
            (PlValues){g_memdup2(arguments[i].at, arguments[i].n * sizeof(double)), arguments[i].n};
    }
    if (!make(d, arguments, error))
        return NULL;
    if (d->mean == 0) {
        pl_fail(error, PL_ERROR_INVALID, _("every time is 0; make the transition immediate instead"));
        return NULL;
    }
    if (!pl_family_has_scale(family))
        d->mean = 1; /* without the rounding error of a sum over branches */
    d->cumulative = g_new(double, d->n_atoms);
    for (guint i = 0; i < d->n_atoms; i++)
        d->cumulative[i] = d->atoms[i].probability + (i > 0 ? d->cumulative[i - 1] : 0);
    return g_steal_pointer(&d);
}

PlDistribution *pl_distribution_ref(const PlDistribution *distribution)
{
    return g_atomic_rc_box_acquire((PlDistribution *)pl_unconst(distribution));
}

static void clear(gpointer data)
{
    PlDistribution *d = data;
    for (guint i = 0; i < PL_MAX_ARGUMENTS; i++)
        g_free(d->arguments[i].at);
    g_free(d->branches);
    g_free(d->phases);
    g_free(d->atoms);
    g_free(d->cumulative);
}

void pl_distribution_unref(PlDistribution *distribution)
{
    g_atomic_rc_box_release_full(distribution, clear);
}
