#include "analysis/decomposition/warnings.h"

#include "analysis/base/text.h"
#include "analysis/bounds/bounds.h"

/* Below this, relative, a difference is the solver's rounding. */
#define NOISE 1e-5

static gboolean remark_on_bound(PlRemarks *remarks, const char *name, double estimate, PlRange range)
{
    const gboolean above = estimate > range.upper * (1 + NOISE);
    if (!above && estimate >= range.lower * (1 - NOISE))
        return FALSE;
    g_ptr_array_add(
        remarks->warnings,
        g_strdup_printf("the estimate of %s for %s is %s the proven %s bound of %s, so the bound is nearer "
                        "the truth; another cut may do better",
                        pl_number_digits(estimate, 6).text, name, above ? "above" : "below",
                        above ? "upper" : "lower",
                        (above ? pl_number_above(range.upper, 6) : pl_number_below(range.lower, 6)).text));
    return TRUE;
}

static void remark_on_scales(PlRemarks *remarks, const PlApproximation *approximation)
{
    const guint n_sides = approximation->decomposition->n_sides;
    for (guint side = 0; side < n_sides; side++) {
        const PlTurn *last = &approximation->steps[(approximation->n_rounds - 1) * n_sides + side];
        if (last->out_of_reach)
            g_ptr_array_add(
                remarks->warnings,
                g_strdup_printf("the skeleton cannot reach the throughput of subsystem %u at any scale "
                                "factor, so the nearest, %s, is used",
                                side + 1, pl_number(last->scale).text));
    }
}

PlRemarks *pl_remarks_new(const PlSystem *system, const PlApproximation *approximation, guint32 reference,
                          PlJob *job, GError **error)
{
    const PlBoundsRequest request = {
        .reference = reference, .effort = PL_EFFORT_COMPONENTS, .reference_only = TRUE};
    const PlBounds *bounds = pl_bounds(system, &request, job, error);
    if (!bounds)
        return NULL;

    PlRemarks *remarks = g_new(PlRemarks, 1);
    *remarks = (PlRemarks){bounds->throughput[reference], FALSE, g_ptr_array_new_with_free_func(g_free)};
    for (guint i = 0; i < system->n_transitions && !remarks->outside; i++) {
        const guint32 t = (reference + i) % system->n_transitions;
        remarks->outside = remark_on_bound(remarks, system->transitions[t].name, approximation->throughput[t],
                                           bounds->throughput[t]);
    }
    remark_on_scales(remarks, approximation);
    return remarks;
}

void pl_remarks_free(PlRemarks *remarks)
{
    g_ptr_array_unref(remarks->warnings);
    g_free(remarks);
}

const char *pl_decomposition_class(const PlDecomposition *decomposition)
{
    return decomposition->method == PL_DECOMPOSE_DSSP ? "sequential processes" : "marked graph";
}
