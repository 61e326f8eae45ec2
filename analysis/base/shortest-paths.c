#include "analysis/base/shortest-paths.h"

PlShortestPaths pl_shortest_paths_new(const PlDigraph *graph, const gint64 *length)
{
    const guint n = graph->n_vertices;
    const PlShortestPaths paths = {.graph = graph,
                                   .length = length,
                                   .distance = g_new(gint64, n),
                                   .via = g_new(guint32, n),
                                   .reached = g_new(guint32, n)};
    for (guint v = 0; v < n; v++)
        paths.distance[v] = PL_UNREACHED;
    return paths;
}

void pl_shortest_paths_clear(PlShortestPaths *paths)
{
    g_free(paths->distance);
    g_free(paths->via);
    g_free(paths->reached);
    pl_heap_clear(&paths->frontier);
}

static void relax(PlShortestPaths *paths, guint32 vertex, gint64 distance, guint32 via)
{
    if (distance >= paths->distance[vertex])
        return;
    if (paths->distance[vertex] == PL_UNREACHED)
        paths->reached[paths->n_reached++] = vertex;
    paths->distance[vertex] = distance;
    paths->via[vertex] = via;
    pl_heap_push(&paths->frontier, distance, vertex);
}

void pl_shortest_paths_add_source(PlShortestPaths *paths, guint32 source)
{
    relax(paths, source, 0, PL_NONE);
}

void pl_shortest_paths_search(PlShortestPaths *paths, guint32 target)
{
    const PlDigraph *graph = paths->graph;
    while (paths->frontier.n && (target == PL_NONE || paths->frontier.at[0].key < paths->distance[target])) {
        const PlHeapEntry next = pl_heap_pop(&paths->frontier);
        if (next.key > paths->distance[next.item])
            continue; /* a shorter path was found after this entry was pushed */
        for (guint32 slot = graph->first[next.item]; slot < graph->first[next.item + 1]; slot++)
            relax(paths, graph->head[slot], next.key + paths->length[graph->edge[slot]], graph->edge[slot]);
    }
}

void pl_shortest_paths_reset(PlShortestPaths *paths)
{
    while (paths->n_reached)
        paths->distance[paths->reached[--paths->n_reached]] = PL_UNREACHED;
    paths->frontier.n = 0;
}
