#include "analysis/base/digraph.h"

#include "analysis/base/counting-sort.h"
#include "analysis/base/strong-components.h"

PlDigraph *pl_digraph_new(guint n_vertices, const PlEdge *edges, guint n_edges)
{
    PlDigraph *graph = g_new(PlDigraph, 1);
    graph->n_vertices = n_vertices;
    graph->first = g_new(guint32, n_vertices + 1);
    graph->head = g_new(guint32, n_edges);
    graph->edge = g_new(guint32, n_edges);
    pl_counting_sort(n_edges ? &edges->tail : NULL, sizeof *edges, n_edges, n_vertices, graph->first,
                     graph->edge);
    for (guint32 slot = 0; slot < n_edges && slot < graph->first[n_vertices]; slot++)
        graph->head[slot] = edges[graph->edge[slot]].head;
    return graph;
}

void pl_digraph_free(PlDigraph *graph)
{
    g_free(graph->first);
    g_free(graph->head);
    g_free(graph->edge);
    g_free(graph);
}

guint32 *pl_digraph_components(const PlDigraph *graph, guint *n_components)
{
    guint32 *component = g_new(guint32, graph->n_vertices);
    g_autofree gpointer workspace = g_malloc_n(graph->n_vertices, PL_STRONG_COMPONENTS_WORKSPACE);
    pl_strong_components(graph->n_vertices, graph->first, graph->head, workspace, component, n_components,
                         NULL, NULL);
    return component;
}
