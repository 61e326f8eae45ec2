/* Shortest paths by Dijkstra's method. In a marked graph, with transitions for vertices and each place an
 * edge as long as its tokens, they are the token distances. */
#pragma once

#include "analysis/base/digraph.h"
#include "analysis/base/heap.h"

#define PL_UNREACHED G_MAXINT64

/* A search that can be paused at a target, continued, and reset in time proportional to what it reached. */
typedef struct {
    const PlDigraph *graph;
    const gint64 *length; /* by edge, as numbered for pl_digraph_new(); none is negative */
    gint64 *distance;     /* by vertex, from the nearest source; PL_UNREACHED until it is reached */
    guint32 *via;         /* by reached vertex: the last edge of its path; PL_NONE for a source */
    guint32 *reached;
    guint n_reached;
    PlHeap frontier;
} PlShortestPaths;

/* A search with no source yet. It borrows `graph` and `length`. */
PlShortestPaths pl_shortest_paths_new(const PlDigraph *graph, const gint64 *length);
void pl_shortest_paths_clear(PlShortestPaths *paths);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlShortestPaths, pl_shortest_paths_clear)

/* Puts `source` at distance 0. */
void pl_shortest_paths_add_source(PlShortestPaths *paths, guint32 source);

/* Searches until the distance of `target` is final, or until all distances are for PL_NONE. */
void pl_shortest_paths_search(PlShortestPaths *paths, guint32 target);

/* Forgets the sources and the distances. */
void pl_shortest_paths_reset(PlShortestPaths *paths);
