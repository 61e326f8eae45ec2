/* The edits with which the user draws a decomposition's cut. */
#pragma once

#include "analysis/net/net.h"

/* Adds to the cut the places that a stroke parts from a neighbour, and one in which it starts or ends. A
 * place with two arcs that are both crossed stays out, since its transitions are still on one side. */
void pl_knife_stroke(PlNet *net, const PlPoint *stroke, guint count);

/* Puts a place into the cut, or takes it out. Does nothing to any other element. */
void pl_knife_tap(PlNet *net, PlId node);
