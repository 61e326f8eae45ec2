/* Finding one's way about a net: by position, by direction, by arcs and by name. All take linear time, and
 * give PL_NO_ID when there is nothing to find. */
#pragma once

#include "ui/draw/geometry.h"

/* The node whose outline is nearest to a point, if that is within `reach`. */
PlId pl_nearest_node(const PlNet *net, PlPoint point, double reach);

/* The node to go to from a point in the direction of a unit vector. One in line beats a nearer one aside. */
PlId pl_node_towards(const PlNet *net, PlPoint from, PlPoint direction);

/* The node or note after `id` in the net's order, or before it, going round at the ends. For any other id,
 * the first or the last. */
PlId pl_next_element(const PlNet *net, PlId id, gboolean backwards);

/* The same among the arcs of a node. */
PlId pl_next_arc(const PlNet *net, PlId node, PlId arc, gboolean backwards);

/* PlId: the nodes whose names, and the notes whose texts, hold `query`, whatever their case and accents.
 * Whole names come first, then those that start with it. */
GArray *pl_find_by_name(const PlNet *net, const char *query);

/* A node, arc or note in words, for a screen reader: "Place idle, tokens 2". */
char *pl_describe(const PlNet *net, PlId id);
