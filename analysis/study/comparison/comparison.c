#include "analysis/study/comparison/comparison.h"

#include <math.h>

static PlContrast contrast_of(const PlExperiment *experiment, guint variant, guint base, guint quantity)
{
    return (PlContrast){pl_experiment_figure(experiment, variant, quantity, PL_HIGHEST_LEVEL),
                        pl_experiment_difference(experiment, variant, base, quantity, 1),
                        pl_experiment_change(experiment, variant, base, quantity)};
}

/* The base has no change to be precise, so its figure must be. */
static gboolean is_precise(const PlContrast *aim, gboolean is_base, double precision)
{
    if (is_base)
        return !(pl_figure_half_width(aim->figure) > 2 * precision * fabs(aim->figure.value));
    return !(pl_figure_half_width(aim->change) > precision * fmax(1, fabs(aim->change.value)));
}

static PlComparison *summarise(const PlExperiment *experiment, const PlComparisonRequest *request)
{
    const double precision = request->precision > 0 ? request->precision : PL_COMPARISON_PRECISION;
    const guint count = request->others->len + 1,
                n_nodes = pl_net_n_nodes(pl_experiment_net(experiment, PL_BASELINE));
    PlComparison *comparison = g_new(PlComparison, 1);
    *comparison =
        (PlComparison){g_new(PlComparedVariant, count), count, pl_experiment_events(experiment), TRUE, TRUE};
    for (guint v = 0; v < count; v++) {
        const GError *failure = pl_experiment_failure(experiment, v);
        PlComparedVariant *variant = &comparison->variants[v];
        *variant = (PlComparedVariant){pl_net_ref(pl_experiment_net(experiment, v)),
                                       contrast_of(experiment, v, request->base, 0),
                                       g_new(PlContrast, n_nodes), failure ? g_error_copy(failure) : NULL};
        for (guint i = 0; i < n_nodes; i++)
            variant->nodes[i] = contrast_of(experiment, v, request->base, 1 + i);
        comparison->settled &= failure || pl_experiment_is_settled(experiment, v);
        comparison->precise &= is_precise(&variant->aim, v == request->base, precision);
    }
    comparison->precise &= comparison->settled || !pl_experiment_can_settle(experiment);
    return comparison;
}

void pl_comparison_free(PlComparison *comparison)
{
    for (guint v = 0; v < comparison->n_variants; v++) {
        pl_net_unref(comparison->variants[v].net);
        g_free(comparison->variants[v].nodes);
        g_clear_error(&comparison->variants[v].failure);
    }
    g_free(comparison->variants);
    g_free(comparison);
}

PlComparison *pl_compare(const PlNet *net, const PlSystem *system, const PlComparisonRequest *request,
                         PlJob *job, GError **error)
{
    g_autoptr(PlExperiment) experiment =
        pl_experiment_new(net, system, &request->quantity, 1, TRUE, request->options, error);
    if (!experiment)
        return NULL;
    const guint count = request->others->len + 1;
    g_autofree guint *variants = g_new0(guint, count);
    for (guint v = 1; v < count; v++)
        variants[v] = pl_experiment_add(experiment, request->others->pdata[v - 1]);
    for (guint level = 0;; level++) {
        if (!pl_experiment_run(experiment, variants, count, level, job, error))
            return NULL;
        g_autoptr(PlComparison) comparison = summarise(experiment, request);
        if (comparison->precise || pl_experiment_affordable(experiment, level + 1) < MAX(count - 1, 1))
            return g_steal_pointer(&comparison);
        if (request->on_progress)
            request->on_progress(comparison, request->data);
    }
}
