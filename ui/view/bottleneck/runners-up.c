#include "ui/view/bottleneck/runners-up.h"

#include "analysis/system/node-set.h"

static gint by_sharing(gconstpointer a, gconstpointer b, gpointer data)
{
    const guint *shared = data, first = shared[*(const guint32 *)a], second = shared[*(const guint32 *)b];
    return (first > second) - (first < second);
}

char *pl_runner_up_name(const PlSystem *system, const PlBottleneck *slowest, const GPtrArray *runners_up,
                        guint index)
{
    const PlBottleneck *next = runners_up->pdata[index];
    g_autofree char *name = pl_bottleneck_name(system, next);
    if (next->kind == PL_BOTTLENECK_SERVERS)
        return g_steal_pointer(&name);
    g_autofree guint *shared = g_new0(guint, system->n_places + 1);
    for (guint i = 0; i < runners_up->len; i++) {
        const PlBottleneck *other = i == index ? slowest : runners_up->pdata[i];
        g_autofree char *other_name = pl_bottleneck_name(system, other);
        for (guint k = 0; g_str_equal(name, other_name) && k < other->where.places.n; k++)
            shared[other->where.places.at[k]]++;
    }
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(guint32));
    g_array_append_vals(places, next->where.places.at, next->where.places.n);
    g_array_sort_with_data(places, by_sharing, shared);
    return pl_nodes_names(system, PL_PLACE, (PlNodes){(guint32 *)(gpointer)places->data, places->len});
}
