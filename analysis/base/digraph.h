/* Directed graphs as adjacency lists. */
#pragma once

#include "analysis/base/index.h"

typedef struct {
    guint32 tail, head;
} PlEdge;

/* The edges that leave vertex v are at first[v] ... first[v + 1] - 1, in the order given. */
typedef struct {
    guint n_vertices;
    guint32 *first;
    guint32 *head; /* where the edge ends */
    guint32 *edge; /* its index in the list given to pl_digraph_new() */
} PlDigraph;

/* The graph of the edges, without those whose tail is PL_NONE. Linear time. */
PlDigraph *pl_digraph_new(guint n_vertices, const PlEdge *edges, guint n_edges);
void pl_digraph_free(PlDigraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlDigraph, pl_digraph_free)

/* The strongly connected component of each vertex, in a new array, numbered as by pl_strong_components(): no
 * edge leads to a component with a higher number. */
guint32 *pl_digraph_components(const PlDigraph *graph, guint *n_components);
