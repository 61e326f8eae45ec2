#include "analysis/system/system.h"

#include <string.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/system/distribution.h"
#include "analysis/system/origins.h"
#include "analysis/system/store.h"

PlStore *pl_store_new(void)
{
    PlStore *store = g_atomic_rc_box_new0(PlStore);
    store->places = g_array_new(FALSE, FALSE, sizeof(PlPlace));
    store->transitions = g_array_new(FALSE, FALSE, sizeof(PlTransition));
    store->measures = g_array_new(FALSE, FALSE, sizeof(PlMeasure));
    store->names = g_string_chunk_new(1024);
    store->expressions = g_ptr_array_new_with_free_func((GDestroyNotify)pl_expr_unref);
    store->distributions = g_ptr_array_new_with_free_func((GDestroyNotify)pl_distribution_unref);
    store->blocks = g_ptr_array_new_with_free_func(g_free);
    for (PlKind kind = PL_PLACE; kind <= PL_TRANSITION; kind++)
        store->origins[kind].origins = g_array_new(FALSE, FALSE, sizeof(PlOrigin));
    return store;
}

PlSystem *pl_system_ref(const PlSystem *system)
{
    return g_atomic_rc_box_acquire((PlSystem *)pl_unconst(system));
}

static void clear(gpointer data)
{
    PlStore *store = data;
    g_clear_pointer(&store->caches[PL_SCOPE_ALL], pl_cache_unref);
    g_clear_pointer(&store->caches[PL_SCOPE_ARCS], pl_cache_unref);
    g_array_unref(store->places);
    g_array_unref(store->transitions);
    g_array_unref(store->measures);
    g_string_chunk_free(store->names);
    g_ptr_array_unref(store->expressions);
    g_ptr_array_unref(store->distributions);
    g_ptr_array_unref(store->blocks);
    for (PlKind kind = PL_PLACE; kind <= PL_TRANSITION; kind++) {
        g_array_unref(store->origins[kind].origins);
        g_free(store->origins[kind].first);
        g_free(store->origins[kind].instances);
    }
}

void pl_system_unref(PlSystem *system)
{
    g_atomic_rc_box_release_full(system, clear);
}

const char *pl_system_node_name(const PlSystem *system, PlKind kind, guint32 index)
{
    return kind == PL_PLACE ? system->places[index].name : system->transitions[index].name;
}

guint32 pl_system_find_place(const PlSystem *system, const char *name)
{
    for (guint32 p = 0; p < system->n_places; p++)
        if (strcmp(system->places[p].name, name) == 0)
            return p;
    return PL_NONE;
}

guint32 pl_system_find_transition(const PlSystem *system, const char *name)
{
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (strcmp(system->transitions[t].name, name) == 0)
            return t;
    return PL_NONE;
}

gint32 pl_row_weight(PlRow row, guint32 node)
{
    guint low = 0, high = row.n;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (row.at[middle].node < node)
            low = middle + 1;
        else
            high = middle;
    }
    return low < row.n && row.at[low].node == node ? row.at[low].weight : 0;
}

gboolean pl_row_equal(PlRow a, PlRow b)
{
    return a.n == b.n && (a.n == 0 || memcmp(a.at, b.at, a.n * sizeof *a.at) == 0);
}

char *pl_system_list_names(const PlSystem *system, PlKind kind, const guint32 *nodes, guint count, guint most)
{
    g_autofree const char **names = g_new(const char *, MIN(count, most));
    for (guint i = 0; i < MIN(count, most); i++)
        names[i] = pl_system_node_name(system, kind, nodes[i]);
    return pl_list_names(names, count, most);
}
