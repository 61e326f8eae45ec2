/* Boxes, and the shapes of nodes, in the net's coordinates. */
#pragma once

#include <math.h>

#include "analysis/net/net.h"
#include "ui/draw/timing-look.h"

/* Points closer than this many pixels are one point, with no direction between them. */
#define PL_SAME_POINT 1e-6

/* Below this a drawing has no size, and Cairo could not invert its matrix. */
#define PL_MIN_ZOOM 1e-9

#define PL_GRID 8.0
#define PL_PLACE_RADIUS 16.0
#define PL_TRANSITION_LENGTH 32.0
#define PL_TOKEN_RADIUS 3.2

typedef struct {
    double left, top, right, bottom;
} PlBox;

/* Holds nothing, meets nothing, and adds nothing to a union. */
#define PL_EMPTY_BOX ((PlBox){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline gboolean pl_box_is_empty(PlBox box)
{
    return box.left > box.right;
}

/* The box with these opposite corners. */
static inline PlBox pl_box_between(PlPoint a, PlPoint b)
{
    return (PlBox){MIN(a.x, b.x), MIN(a.y, b.y), MAX(a.x, b.x), MAX(a.y, b.y)};
}

static inline PlBox pl_box_around(PlPoint centre, double width, double height)
{
    return (PlBox){centre.x - width / 2, centre.y - height / 2, centre.x + width / 2, centre.y + height / 2};
}

static inline PlBox pl_box_union(PlBox a, PlBox b)
{
    return (PlBox){MIN(a.left, b.left), MIN(a.top, b.top), MAX(a.right, b.right), MAX(a.bottom, b.bottom)};
}

static inline PlBox pl_box_grow(PlBox box, double margin)
{
    return (PlBox){box.left - margin, box.top - margin, box.right + margin, box.bottom + margin};
}

static inline PlBox pl_box_shift(PlBox box, PlPoint by)
{
    return (PlBox){box.left + by.x, box.top + by.y, box.right + by.x, box.bottom + by.y};
}

/* Without branches, which a search among near boxes would often mispredict. */
static inline gboolean pl_box_meets(PlBox a, PlBox b)
{
    return (a.left < b.right) & (b.left < a.right) & (a.top < b.bottom) & (b.top < a.bottom);
}

static inline gboolean pl_box_holds(PlBox box, PlPoint point)
{
    return box.left <= point.x && point.x <= box.right && box.top <= point.y && point.y <= box.bottom;
}

static inline PlPoint pl_box_centre(PlBox box)
{
    return (PlPoint){(box.left + box.right) / 2, (box.top + box.bottom) / 2};
}

static inline PlPoint pl_box_nearest(PlBox box, PlPoint point)
{
    return (PlPoint){CLAMP(point.x, box.left, box.right), CLAMP(point.y, box.top, box.bottom)};
}

static inline double pl_box_width(PlBox box)
{
    return box.right - box.left;
}

static inline double pl_box_height(PlBox box)
{
    return box.bottom - box.top;
}

static inline double pl_distance(PlPoint a, PlPoint b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* `from` at 0, `to` at 1. */
static inline PlPoint pl_point_mix(PlPoint from, PlPoint to, double fraction)
{
    return (PlPoint){from.x + (to.x - from.x) * fraction, from.y + (to.y - from.y) * fraction};
}

/* The point at `distance` from `from` on the way to `to`; to its right when the two coincide. */
PlPoint pl_point_towards(PlPoint from, PlPoint to, double distance);

double pl_segment_distance(PlPoint a, PlPoint b, PlPoint point);

/* The length of the part of a segment that lies in a box. */
double pl_segment_inside(PlPoint a, PlPoint b, PlBox box);

/* Positive when a, b, c turn clockwise on the screen, 0 when they are in line. */
double pl_turn(PlPoint a, PlPoint b, PlPoint c);

/* Whether the segments ab and cd cross. */
gboolean pl_segments_cross(PlPoint a, PlPoint b, PlPoint c, PlPoint d);

double pl_transition_width(const PlNode *transition);

/* The point at these distances from a transition's centre, across its bar and along it. */
PlPoint pl_transition_point(const PlNode *transition, double across, double along);

PlBox pl_node_box(const PlNode *node);

/* The corners of a transition grown by `margin`, in order round it. */
void pl_transition_corners(const PlNode *transition, double margin, PlPoint corners[4]);

/* Where an arc from `towards` meets the node's outline. */
PlPoint pl_node_anchor(const PlNode *node, PlPoint towards);

/* From the outline to a point; 0 inside. */
double pl_node_distance(const PlNode *node, PlPoint point);
