#include "analysis/decomposition/warnings.h"

#include "analysis/base/text.h"
#include "analysis/bounds/bounds.h"
#include "analysis/decomposition/mismatch.h"
#include <glib/gi18n.h>

/* Below this, relative, a difference is the solver's rounding. */
#define ROUNDING 1e-5

/* An estimate within this of the truth, relative, is as good as the method gets. */
#define USUAL_ERROR 0.03

static gboolean warn_of_bound(PlEstimateWarnings *found, const char *name, double estimate, PlRange range)
{
    const gboolean above = estimate > range.upper * (1 + ROUNDING);
    if (!above && estimate >= range.lower * (1 - ROUNDING))
        return FALSE;
    g_ptr_array_add(
        found->warnings,
        g_strdup_printf(above ? _("the estimate of %s for %s is above the proven upper bound of %s, so the "
                                  "bound is nearer the truth; another cut may do better")
                              : _("the estimate of %s for %s is below the proven lower bound of %s, so the "
                                  "bound is nearer the truth; another cut may do better"),
                        pl_number_digits(estimate, 6).text, name,
                        (above ? pl_number_above(range.upper, 6) : pl_number_below(range.lower, 6)).text));
    return TRUE;
}

static void warn_of_scales(PlEstimateWarnings *found, const PlApproximation *approximation)
{
    const guint n_sides = approximation->decomposition->n_sides;
    for (guint side = 0; side < n_sides; side++) {
        const PlIterationStep *last = &approximation->steps[(approximation->n_rounds - 1) * n_sides + side];
        if (last->out_of_reach)
            g_ptr_array_add(
                found->warnings,
                g_strdup_printf(_("the skeleton cannot reach the throughput of subsystem %u at any scale "
                                  "factor, so the nearest, %s, is used"),
                                side + 1, pl_number(last->scale).text));
    }
}

PlEstimateWarnings *pl_estimate_warnings_new(const PlSystem *system, const PlApproximation *approximation,
                                             guint32 reference, PlJob *job, GError **error)
{
    const PlBoundsRequest request = {
        .reference = reference, .effort = PL_EFFORT_COMPONENTS, .reference_only = TRUE};
    const PlBounds *bounds = pl_bounds(system, &request, job, error);
    if (!bounds)
        return NULL;

    PlEstimateWarnings *found = g_new(PlEstimateWarnings, 1);
    *found = (PlEstimateWarnings){.range = bounds->throughput[reference],
                                  .poor_cut = approximation->mismatch > PL_POOR_CUT_MISMATCH,
                                  .warnings = g_ptr_array_new_with_free_func(g_free)};
    for (guint i = 0; i < system->n_transitions && !found->outside; i++) {
        const guint32 t = (reference + i) % system->n_transitions;
        found->outside = warn_of_bound(found, system->transitions[t].name, approximation->throughput[t],
                                       bounds->throughput[t]);
    }
    warn_of_scales(found, approximation);
    if (found->poor_cut)
        g_ptr_array_add(
            found->warnings,
            g_strdup(
                _("the sides of this cut are tightly coupled and the skeleton follows them poorly, so the "
                  "estimate may be off by several percent; check it by simulation, or try another cut")));
    return found;
}

void pl_estimate_warnings_narrow(PlEstimateWarnings *warnings, const char *name, double estimate,
                                 PlRange range)
{
    warnings->range = range;
    if (!warnings->outside &&
        (estimate > range.upper * (1 + USUAL_ERROR) || estimate < range.lower * (1 - USUAL_ERROR)))
        warnings->outside = warn_of_bound(warnings, name, estimate, range);
}

void pl_estimate_warnings_free(PlEstimateWarnings *warnings)
{
    g_ptr_array_unref(warnings->warnings);
    g_free(warnings);
}

const char *pl_decomposition_class(const PlDecomposition *decomposition)
{
    return decomposition->method == PL_DECOMPOSE_DSSP ? _("sequential processes") : _("marked graph");
}
