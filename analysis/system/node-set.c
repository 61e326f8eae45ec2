#include "analysis/system/node-set.h"

#include <stdlib.h>
#include <string.h>

static int compare_nodes(const void *first, const void *second)
{
    const guint32 a = *(const guint32 *)first, b = *(const guint32 *)second;
    return (a > b) - (a < b);
}

guint32 pl_nodes_position(PlNodes set, guint32 node)
{
    const guint32 *found = set.n ? bsearch(&node, set.at, set.n, sizeof(guint32), compare_nodes) : NULL;
    return found ? (guint32)(found - set.at) : PL_NONE;
}

gboolean pl_nodes_same(PlNodes a, PlNodes b)
{
    return a.n == b.n && (a.n == 0 || memcmp(a.at, b.at, a.n * sizeof(guint32)) == 0);
}

PlNodes pl_nodes_union(PlNodes a, PlNodes b)
{
    PlNodes both = {0};
    for (guint i = 0; i < a.n + b.n; i++)
        pl_nodes_add(&both, i < a.n ? a.at[i] : b.at[i - a.n]);
    pl_nodes_sort(&both);
    return both;
}

PlNodes pl_nodes_all(guint count)
{
    PlNodes all = {0};
    for (guint32 node = 0; node < count; node++)
        pl_nodes_add(&all, node);
    return all;
}

PlNodes pl_nodes_positive(const double *values, guint count)
{
    PlNodes support = {0};
    for (guint32 node = 0; node < count; node++)
        if (values[node] > 0)
            pl_nodes_add(&support, node);
    return support;
}

PlNodes pl_nodes_next_to(const PlSystem *system, PlNodes places)
{
    PlNodes transitions = {0};
    for (guint i = 0; i < places.n; i++) {
        pl_nodes_add_row(&transitions, system->places[places.at[i]].consumers);
        pl_nodes_add_row(&transitions, system->places[places.at[i]].producers);
    }
    pl_nodes_sort(&transitions);
    return transitions;
}
