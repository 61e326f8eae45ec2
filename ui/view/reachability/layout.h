/* Lays out a reachability graph in layers, by distance from a marking. The
 * name of each firing has a box of its own between the layers, so no text covers any other. */
#pragma once

#include "analysis/markov/steady.h"
#include "ui/draw/geometry.h"

/* A marking, the name of a firing, or a dummy vertex on an edge that spans several ranks. */
typedef struct {
    PlBox box;
    guint rank;    /* even for the layers of markings */
    guint32 state; /* PL_NONE unless it is a marking */
    char *text;    /* NULL for a dummy vertex */
    char *detail;  /* under a marking's name; may be NULL */
} PlLayoutVertex;

/* A piece of a firing, between vertices of adjacent ranks. */
typedef struct {
    guint from, to;
    guint32 source; /* the state that the firing leaves */
} PlLink;

typedef struct {
    GArray *vertices; /* PlLayoutVertex, the markings first */
    GArray *links;    /* PlLink */
    PlBox box;
    gboolean in_full;
    guint with_next_layer; /* how many markings one more layer would make; 0 when there is none */
} PlGraphLayout;

/* The markings nearest to `root`, in whole layers while they number at most `most`, though never fewer than
 * its successors. `solution` may be NULL. `in_full` writes out the markings, and the rate of each firing. */
PlGraphLayout *pl_graph_layout_new(const PlSpace *space, const PlSolution *solution, guint32 root, guint most,
                                   gboolean in_full);
void pl_graph_layout_free(PlGraphLayout *layout);

static inline PlLayoutVertex *pl_graph_vertex(const PlGraphLayout *layout, guint index)
{
    return &g_array_index(layout->vertices, PlLayoutVertex, index);
}
