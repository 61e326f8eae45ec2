#include "analysis/bounds/methods.h"
#include "analysis/bounds/subnets/candidates.h"
#include "analysis/bounds/subnets/implicit.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/system/node-set.h"

/* The work for all candidates together, in budgets of states and beyond. */
#define BUDGETS 4
#define LEAST_WORK 200000

void pl_seed_clear(PlSeed *seed)
{
    g_clear_pointer(&seed->system, pl_system_unref);
    pl_nodes_clear(&seed->places);
}

static gboolean enter_implicit_bound(PlProvenRanges *ledger, const PlSystem *system, GError **error)
{
    const guint32 reference = ledger->request->reference;
    const PlBottleneck *bottleneck = pl_bottleneck(system, reference, ledger->job, error);
    if (!bottleneck)
        return FALSE;
    const PlWitness *where = &bottleneck->where;
    pl_proven_ranges_prove(ledger, reference, (PlRange){0, bottleneck->upper});
    return pl_proven_ranges_record(
        ledger, pl_bound_step_new(PL_BOUND_IMPLICIT, system, where->places, where->transitions, NULL), error);
}

static int most_promising_first(gconstpointer first, gconstpointer second, gpointer ledger)
{
    const double a = pl_proven_ranges_promise(ledger, *(PlFinding *const *)first);
    const double b = pl_proven_ranges_promise(ledger, *(PlFinding *const *)second);
    return (a > b) - (a < b);
}

/* Every finding counts for its own transitions unless the visits are fixed; then only the best does. */
static GPtrArray *solve_candidates(PlProvenRanges *ledger, const PlSystem *system, const GArray *candidates)
{
    GPtrArray *findings = g_ptr_array_new_with_free_func((GDestroyNotify)pl_finding_free);
    const double most = ledger->work + BUDGETS * (double)ledger->max_states + LEAST_WORK;
    double best = INFINITY;
    for (guint i = 0; i < candidates->len && pl_proven_ranges_goes_on(ledger, most); i++) {
        pl_job_report(ledger->job, (double)i / candidates->len, "Solving subnet %u of %u", i + 1,
                      candidates->len);
        g_autoptr(PlFinding) finding =
            pl_solve_subnet(ledger, system, g_array_index(candidates, PlNodes, i), (PlNodes){0}, best);
        const double promise = finding ? pl_proven_ranges_promise(ledger, finding) : INFINITY;
        if (finding && (!ledger->fixed || promise < best * (1 - 1e-12)))
            g_ptr_array_add(findings, g_steal_pointer(&finding));
        best = fmin(best, promise);
    }
    g_ptr_array_sort_with_data(findings, most_promising_first, ledger);
    return findings;
}

static void note_lost_routing(PlProvenRanges *ledger)
{
    const PlNodes places = ledger->bottleneck->where.places;
    for (guint i = 0; i < places.n; i++) {
        if (pl_keeps_routing(ledger->system, ledger->services, places.at[i]))
            continue;
        g_auto(PlWitness) why = {0};
        pl_explain_routing(ledger->system, places.at[i], &why);
        g_autofree char *cause = g_steal_pointer(&why.text);
        pl_witness_say(&why, "%s, so the slowest subnet on its own would route its tokens otherwise", cause);
        pl_proven_ranges_note(ledger, PL_BOUND_COMPONENT, &why);
        return;
    }
}

gboolean pl_bound_by_components(PlProvenRanges *ledger, PlSeed *seed, GError **error)
{
    note_lost_routing(ledger);
    g_autoptr(GArray) candidates = pl_place_sets_new();
    g_autoptr(GArray) rings = pl_place_sets_new();
    seed->system = pl_add_implicit_places(ledger, rings, error);
    if (!seed->system || !pl_add_candidates(ledger, ledger->system, 0, candidates, error))
        return FALSE;
    for (guint i = 0; i < rings->len; i++) {
        const PlNodes ring = pl_nodes_copy(g_array_index(rings, PlNodes, i));
        g_array_append_val(candidates, ring);
    }
    if (seed->system != ledger->system &&
        (!enter_implicit_bound(ledger, seed->system, error) ||
         !pl_add_candidates(ledger, seed->system, ledger->system->n_places, candidates, error)))
        return FALSE;

    g_autoptr(GPtrArray) findings = solve_candidates(ledger, seed->system, candidates);
    for (guint i = 0; i < findings->len; i++)
        if (!pl_proven_ranges_enter(ledger, findings->pdata[i], error))
            return FALSE;
    if (findings->len > 0)
        seed->places = pl_nodes_copy(((const PlFinding *)findings->pdata[0])->places);
    return pl_job_continues(ledger->job, error);
}
