#include "analysis/simulation/estimation/elasticities.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/simulation/dependencies.h"
#include "analysis/simulation/estimation/finite-differences.h"
#include "analysis/simulation/estimation/likelihood-ratio.h"

#define TARGET_PRECISION 0.01 /* every elasticity is divided by the target */
#define TARGET_DIVISOR 3      /* of the budget */

gboolean pl_check_elasticity_exists(double value, GError **error)
{
    if (value == 0)
        return pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "zero-quantity",
                               _("the quantity is 0 in the long run, so it has no relative change; choose "
                                 "another transition or measure"));
    return isfinite(value) ||
           pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "undefined-measure",
                           _("the quantity is infinite or undefined, so it has no relative change; choose "
                             "another transition or measure"));
}

static gboolean has_clocks(const PlSystem *system, PlInstances group)
{
    for (guint i = 0; i < group.n; i++)
        if (pl_scheduling_of(&system->transitions[group.at[i]]) == PL_SCHEDULE_BY_CLOCKS)
            return TRUE;
    return FALSE;
}

/* The options with a share of the firings that are left, and at least a share of all. */
static PlSimulationOptions with_share(const PlSimulationOptions *options, guint64 spent, guint divisor)
{
    PlSimulationOptions share = *options;
    share.max_events = (options->max_events - MIN(spent, options->max_events / 2)) / divisor;
    return share;
}

gboolean pl_simulate_elasticities(const PlTarget *target, const PlSimulationOptions *options,
                                  PlElasticities *result, PlJob *job, GError **error)
{
    g_auto(PlEstimator) estimator = {0};
    PlSimulationOptions share = with_share(options, 0, TARGET_DIVISOR);
    share.precision = TARGET_PRECISION;
    if (!pl_estimator_run(&estimator, target, &share, NULL, NULL, job, error) ||
        !pl_check_elasticity_exists(estimator.result.figure.mean, error))
        return FALSE;
    result->figure = estimator.result.figure;
    result->events = estimator.result.simulation->events;
    result->precise = estimator.result.simulation->settled;

    g_autofree guint8 *scored = g_new0(guint8, result->n_groups + 1),
                      *paired = g_new0(guint8, result->n_groups + 1);
    guint n_paired = 0;
    for (guint g = 0; g < result->n_groups; g++) {
        result->by_group[g] = (PlEstimate){NAN, NAN, NAN};
        paired[g] = !estimator.result.controlled || has_clocks(target->system, result->groups[g]);
        scored[g] = !paired[g];
        n_paired += paired[g];
    }
    share = with_share(options, result->events, n_paired > 0 ? 2 : 1);
    if (n_paired < result->n_groups && !pl_likelihood_ratios(&estimator, &share, scored, result, job, error))
        return FALSE;
    share = with_share(options, result->events, 1);
    return n_paired == 0 || pl_finite_differences(&estimator, target, &share, paired, result, job, error);
}
