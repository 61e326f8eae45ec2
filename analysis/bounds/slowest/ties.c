#include "analysis/bounds/slowest/ties.h"

#include "analysis/bounds/slowest/lp-bound.h"
#include "analysis/bounds/slowest/sum.h"
#include "analysis/system/node-set.h"

/* The search solves this many nodes in all, which takes a fraction of a second. */
#define SEARCH_WORK 100000

static gpointer find_chain(const PlSystem *system, guint64 reference, PlJob *job, GError **error)
{
    const PlBottleneck *slowest = pl_bottleneck(system, (guint32)reference, job, error), *last = slowest;
    g_autoptr(PlLpBound) lp_bound = slowest ? pl_lp_bound_new(system, (guint32)reference, job, error) : NULL;
    if (!lp_bound)
        return NULL;
    g_autoptr(GPtrArray) chain = g_ptr_array_new_with_free_func((GDestroyNotify)pl_bottleneck_free);
    g_auto(PlNodes) left_out = {0};
    while (last->supplies->len > 0 && chain->len < SEARCH_WORK / (system->n_places + system->n_transitions)) {
        const PlSupply *supply = &g_array_index(last->supplies, PlSupply, 0);
        pl_nodes_add(&left_out, pl_limit_index(system, supply->kind, supply->node));
        pl_nodes_sort(&left_out);
        g_autoptr(PlBottleneck) next = pl_lp_bound_solve(lp_bound, left_out, job, error);
        if (!next)
            return NULL;
        if (next->supplies->len == 0 || !pl_bottleneck_ties(slowest, next->upper))
            break;
        last = next;
        g_ptr_array_add(chain, g_steal_pointer(&next));
    }
    return g_steal_pointer(&chain);
}

static void add_ties(GPtrArray *ties, const PlBottleneck *slowest, const GPtrArray *candidates)
{
    for (guint i = 0; i < candidates->len; i++) {
        PlBottleneck *each = candidates->pdata[i];
        if (pl_bottleneck_ties(slowest, each->upper) && !pl_bottleneck_same(slowest, each) &&
            !g_ptr_array_find_with_equal_func(ties, each, (GEqualFunc)pl_bottleneck_same, NULL))
            g_ptr_array_add(ties, each);
    }
}

GPtrArray *pl_ties(const PlSystem *system, guint32 reference, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_chain, (GDestroyNotify)g_ptr_array_unref};
    const PlBottleneck *slowest = pl_bottleneck(system, reference, job, error);
    const GPtrArray *runners_up = slowest ? pl_runners_up(system, reference, job, error) : NULL;
    if (!runners_up)
        return NULL;
    g_autoptr(GPtrArray) ties = g_ptr_array_new();
    if (slowest->kind == PL_BOTTLENECK_STOPS || slowest->kind == PL_BOTTLENECK_NONE)
        return g_steal_pointer(&ties);
    add_ties(ties, slowest, runners_up);
    if (ties->len == 0)
        return g_steal_pointer(&ties);
    const GPtrArray *chain = pl_system_result(system, &analysis, reference, job, error);
    if (!chain)
        return NULL;
    add_ties(ties, slowest, chain);
    return g_steal_pointer(&ties);
}
