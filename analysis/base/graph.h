/* Plain directed graphs, their components, and the two small tools that graph algorithms share. */
#pragma once

#include "analysis/system/system.h"

typedef struct {
    guint32 tail, head;
} PlEdge;

/* The edges that leave vertex v are at first[v] ... first[v + 1] - 1, in the order given. */
typedef struct {
    guint n_vertices;
    guint32 *first;
    guint32 *head; /* where the edge ends */
    guint32 *edge; /* its index in the list given to pl_graph_new() */
} PlGraph;

PlGraph *pl_graph_new(guint n_vertices, const PlEdge *edges, guint n_edges);

/* The graph of the input and output arcs: place p is vertex p, and transition t is vertex n_places + t. */
PlGraph *pl_graph_of_net(const PlSystem *system);
void pl_graph_free(PlGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlGraph, pl_graph_free)

/* The strongly connected component of each vertex, in a new array (Tarjan 1972). No edge leads to a component
 * with a higher number, so component 0 has no way out. Linear time, without recursion. */
guint32 *pl_graph_components(const PlGraph *graph, guint *n_components);

/* Disjoint sets of 0 ... n - 1, as a new array of parents. */
guint32 *pl_sets_new(guint n);
guint32 pl_sets_find(guint32 *sets, guint32 member);

/* Joins two sets under the lesser of their roots. FALSE when they were one already. */
gboolean pl_sets_join(guint32 *sets, guint32 a, guint32 b);

/* A binary heap that gives the least key first. Start it as {0}. */
typedef struct {
    gint64 key;
    guint32 item;
} PlHeapEntry;

typedef struct {
    PlHeapEntry *at;
    guint n, room;
} PlHeap;

void pl_heap_push(PlHeap *heap, gint64 key, guint32 item);
PlHeapEntry pl_heap_pop(PlHeap *heap);
void pl_heap_clear(PlHeap *heap);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlHeap, pl_heap_clear)
