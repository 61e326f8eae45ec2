/* The line of an arc: from outline to outline, with its bends rounded or bowed to one side. */
#pragma once

#include "ui/draw/geometry.h"

#define PL_BEND_RADIUS 12.0

/* A polyline. Curves are cut finely enough to look smooth. */
typedef struct {
    PlPoint *points;
    guint count;
} PlLine;

/* From tail to head, with at least two points, which the caller frees. An arc with no bends passes `bow` to
 * the right of the straight way from its place to its transition. */
PlLine pl_route_arc(const PlArc *arc, const PlNode *place, const PlNode *transition, double bow);

/* Sets the bow of each arc in an array indexed by id, so that straight arcs between the same two nodes stand
 * apart. Linear time. */
void pl_route_bows(const PlNet *net, double *bows);

double pl_line_length(PlLine line);
PlBox pl_line_box(PlLine line);
double pl_line_distance(PlLine line, PlPoint point);

/* The point at a distance along the line, clamped to its ends. `segment` may be NULL; it gets the index of
 * the last of the line's points before that one. */
PlPoint pl_line_point(PlLine line, double distance, guint *segment);

/* Writes the `line.count` points of a parallel line, `offset` to the right. */
void pl_line_offset(PlLine line, double offset, PlPoint *points);
