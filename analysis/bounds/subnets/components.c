#include <glib/gi18n.h>

#include "analysis/bounds/methods.h"
#include "analysis/bounds/subnets/candidates.h"
#include "analysis/bounds/subnets/implicit.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/system/node-set.h"

/* The work for all candidates together, in budgets of states and beyond. */
#define BUDGETS 4
#define MIN_WORK 200000

void pl_seed_clear(PlSeed *seed)
{
    g_clear_pointer(&seed->system, pl_system_unref);
    pl_nodes_clear(&seed->places);
}

static gboolean add_implicit_bound(PlProvenRanges *proven, const PlSystem *system, GError **error)
{
    const guint32 reference = proven->request->reference;
    const PlBottleneck *bottleneck = pl_bottleneck(system, reference, proven->job, error);
    if (!bottleneck)
        return FALSE;
    const PlWitness *where = &bottleneck->where;
    pl_proven_ranges_prove(proven, reference, (PlRange){0, bottleneck->upper});
    return pl_proven_ranges_record(
        proven,
        pl_bound_step_new(PL_BOUND_IMPLICIT, proven->system, system, where->places, where->transitions, NULL),
        error);
}

static int most_promising_first(gconstpointer first, gconstpointer second, gpointer proven)
{
    const double a = pl_proven_ranges_reference_bound(proven, *(PlSubnetBound *const *)first);
    const double b = pl_proven_ranges_reference_bound(proven, *(PlSubnetBound *const *)second);
    return (a > b) - (a < b);
}

/* Every subnet counts for its own transitions unless the visits are fixed; then only the best does. */
static GPtrArray *solve_candidates(PlProvenRanges *proven, const PlSystem *system, const GArray *candidates)
{
    GPtrArray *bounds = g_ptr_array_new_with_free_func((GDestroyNotify)pl_subnet_bound_free);
    const double most = proven->work + BUDGETS * (double)proven->max_states + MIN_WORK;
    double best = INFINITY;
    for (guint i = 0; i < candidates->len && pl_proven_ranges_may_continue(proven, most); i++) {
        pl_job_report(proven->job, (double)i / candidates->len, _("Solving subnet %u of %u"), i + 1,
                      candidates->len);
        g_autoptr(PlSubnetBound) bound =
            pl_solve_subnet(proven, system, g_array_index(candidates, PlNodes, i), (PlNodes){0}, best);
        const double upper = bound ? pl_proven_ranges_reference_bound(proven, bound) : INFINITY;
        if (bound && (!proven->fixed || upper < best * (1 - PL_BOUND_TIE)))
            g_ptr_array_add(bounds, g_steal_pointer(&bound));
        best = fmin(best, upper);
    }
    g_ptr_array_sort_with_data(bounds, most_promising_first, proven);
    return bounds;
}

static void note_lost_routing(PlProvenRanges *proven)
{
    const PlNodes places = proven->bottleneck->where.places;
    for (guint i = 0; i < places.n; i++) {
        if (pl_keeps_routing(proven->system, proven->services, places.at[i]))
            continue;
        g_auto(PlWitness) why = {0};
        pl_nodes_add(&why.places, places.at[i]);
        pl_nodes_add_row(&why.transitions, proven->system->places[places.at[i]].consumers);
        g_autofree char *names = pl_nodes_names(proven->system, PL_TRANSITION, why.transitions);
        pl_witness_explain(&why, "not-equal-conflict",
                           _("%s share %s but are no equal conflict, so the slowest subnet on its own would "
                             "route its tokens otherwise"),
                           names, proven->system->places[places.at[i]].name);
        pl_proven_ranges_note(proven, PL_BOUND_COMPONENT, &why);
        return;
    }
}

gboolean pl_bound_by_components(PlProvenRanges *proven, PlSeed *seed, GError **error)
{
    note_lost_routing(proven);
    g_autoptr(GArray) candidates = pl_place_sets_new();
    g_autoptr(GArray) rings = pl_place_sets_new();
    seed->system = pl_add_implicit_places(proven, rings, error);
    if (!seed->system || !pl_add_candidates(proven, proven->system, 0, candidates, error))
        return FALSE;
    for (guint i = 0; i < rings->len; i++) {
        const PlNodes ring = pl_nodes_copy(g_array_index(rings, PlNodes, i));
        g_array_append_val(candidates, ring);
    }
    if (seed->system != proven->system &&
        (!add_implicit_bound(proven, seed->system, error) ||
         !pl_add_candidates(proven, seed->system, proven->system->n_places, candidates, error)))
        return FALSE;

    g_autoptr(GPtrArray) bounds = solve_candidates(proven, seed->system, candidates);
    for (guint i = 0; i < bounds->len; i++)
        if (!pl_proven_ranges_add_subnet(proven, bounds->pdata[i], error))
            return FALSE;
    if (bounds->len > 0)
        seed->places = pl_nodes_copy(((const PlSubnetBound *)bounds->pdata[0])->places);
    return pl_solve_product_form(proven, error);
}
