/* How well a drawing reads. */
#pragma once

#include "analysis/net/net.h"

/* The canvas of a small window with its panel open, in pixels. */
#define PL_VIEW_WIDTH 960.0
#define PL_VIEW_HEIGHT 620.0

/* An arc through a node looks as if it ended there, which is as bad as this many crossings. */
#define PL_CROSSINGS_PER_OVERLAP 4

#define PL_NODE_CLEARANCE 22.0 /* a node's radius and a gap, in pixels */

typedef struct {
    guint crossings; /* of two arcs */
    guint overlaps;  /* of an arc and a node that is not one of its ends */
    double zoom;     /* at which the whole drawing is in the view; at most 1 */
} PlLegibility;

/* Takes time quadratic in the size of the net. */
PlLegibility pl_legibility(const PlNet *net);

/* Twice the signed area of a triangle. */
static inline double pl_layout_area(PlPoint a, PlPoint b, PlPoint c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* 1 when the segments from a to b and from c to d cross at a point inside both, and otherwise 0. */
static inline guint pl_layout_crossings(PlPoint a, PlPoint b, PlPoint c, PlPoint d)
{
    return pl_layout_area(a, b, c) * pl_layout_area(a, b, d) < 0 &&
           pl_layout_area(c, d, a) * pl_layout_area(c, d, b) < 0;
}

/* Whether the segment from a to b touches a node with this centre. */
static inline gboolean pl_layout_touches_node(PlPoint a, PlPoint b, PlPoint centre)
{
    const double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
    const double along = dx * (centre.x - a.x) + dy * (centre.y - a.y), across = pl_layout_area(a, b, centre);
    return along >= 0 && along <= square && across * across < PL_NODE_CLEARANCE * PL_NODE_CLEARANCE * square;
}

/* Turns a net with straight arcs about the origin, to the angle at which it is largest in the view. */
void pl_turn_to_fill_view(PlNet *net);
