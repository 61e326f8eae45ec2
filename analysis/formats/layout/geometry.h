/* Fits the coordinates of other tools to our canvas. */
#pragma once

#include "analysis/net/net.h"

/* Pixels in a unit of a GreatSPN project, and in an inch of a .net file. */
#define PL_PNPRO_UNIT 16.0
#define PL_NET_INCH (6 * PL_PNPRO_UNIT)

/* From the top left corner of a node's box in a GreatSPN project to its centre, in units. */
PlPoint pl_geometry_pnpro_centre(const PlNode *node);

/* (x, y) times `scale`, to a hundredth of a pixel and within the canvas. NaN stays NaN. */
PlPoint pl_geometry_point(double x, double y, double scale);

/* From 0 up to 180 degrees, since a bar looks the same upside down. */
double pl_geometry_angle(double degrees);

/* Enlarges a drawing whose arcs would be too short between nodes of our size. */
void pl_geometry_enlarge(PlNet *net);

/* Enlarges a drawing until the functions of a coloured net fit along its arcs, and leaves the names to be
 * placed by the canvas, which knows where the stacks and domains are. */
void pl_geometry_make_room_for_colours(PlNet *net);

/* Lays each bar across the general direction of its arcs. */
void pl_geometry_turn_transitions(PlNet *net);

void pl_geometry_reverse_bends(PlArc *arc);

/* Reverses bends that plainly run from the head to the tail, as some tools write them. */
void pl_geometry_orient_bends(const PlNet *net, PlArc *arc);

/* Puts the nodes whose coordinates are NaN in rows below the others. When that is most of them or, unless the
 * positions are `trusted`, most nodes lie on one another, puts all on a grid and returns TRUE. */
gboolean pl_geometry_complete(PlNet *net, gboolean trusted);

/* About half the width of the node's name on the canvas. */
double pl_geometry_half_name_width(const PlNode *node);

/* Puts the centre of the name at this offset, nudged clear of the node, unless it is NaN, on the node or far
 * from it: other tools have other sizes and fonts. */
void pl_geometry_keep_label(PlNode *node, PlPoint offset);

typedef struct {
    PlPoint least, most;
} PlExtent;

/* Of the centres of the nodes and the bends of the arcs; a point at the origin for an empty net. */
PlExtent pl_geometry_extent(const PlNet *net);

/* The corner of a page without negative coordinates: (0, 0) unless the net reaches beyond that. */
PlPoint pl_geometry_origin(const PlNet *net);
