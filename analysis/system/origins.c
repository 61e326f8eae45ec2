#include "analysis/system/origins.h"

#include "analysis/base/counting-sort.h"
#include "analysis/system/store.h"

static const PlOriginMap *map_of(const PlSystem *system, PlKind kind)
{
    return &((const PlStore *)system)->origins[kind];
}

void pl_origin_map_index(PlOriginMap *map)
{
    const PlOrigin *origins = (const PlOrigin *)map->origins->data;
    const guint n = map->origins->len;
    for (guint i = 0; i < n; i++)
        map->id_limit = MAX(map->id_limit, origins[i].id + 1);
    map->first = g_new0(guint32, (gsize)map->id_limit + 1);
    map->instances = g_new(guint32, (gsize)n + 1);
    if (n > 0)
        pl_counting_sort(&origins->id, sizeof *origins, n, map->id_limit, map->first, map->instances);
}

PlOrigin pl_origin(const PlSystem *system, PlKind kind, guint32 index)
{
    return g_array_index(map_of(system, kind)->origins, PlOrigin, index);
}

PlInstances pl_instances(const PlSystem *system, PlKind kind, PlId id)
{
    const PlOriginMap *map = map_of(system, kind);
    if (id == PL_NO_ID || id >= map->id_limit)
        return (PlInstances){0};
    return (PlInstances){map->instances + map->first[id], map->first[id + 1] - map->first[id]};
}

const char *pl_instance_label(const PlSystem *system, PlKind kind, guint32 index)
{
    return pl_origin(system, kind, index).label;
}

PlInstances pl_siblings(const PlSystem *system, PlKind kind, const guint32 *index)
{
    const PlInstances instances = pl_instances(system, kind, pl_origin(system, kind, *index).id);
    return instances.n > 0 ? instances : (PlInstances){index, 1};
}

guint32 pl_first_instance(const PlSystem *system, PlKind kind, PlId id)
{
    const PlInstances instances = pl_instances(system, kind, id);
    return instances.n > 0 ? instances.at[0] : PL_NONE;
}

void pl_error_blame_node(GError **error, const PlSystem *system, PlKind kind, guint32 index)
{
    pl_error_blame(error, pl_origin(system, kind, index).id);
}

void pl_error_blame_nodes(GError **error, const PlSystem *system, PlKind kind, PlNodes nodes)
{
    g_autoptr(GHashTable) blamed = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < nodes.n; i++) {
        const PlId id = pl_origin(system, kind, nodes.at[i]).id;
        if (g_hash_table_add(blamed, GUINT_TO_POINTER(id)))
            pl_error_blame(error, id);
    }
}
