/* Bends that take a new arc round the nodes in its way. */
#pragma once

#include "ui/draw/geometry.h"

/* Finds two bends, in order from `from` to `to`: the nearest way of those that cross fewest arcs. FALSE when
 * the straight way is clear, or no detour nearby is. */
gboolean pl_find_detour(const PlNet *net, PlId from, PlId to, PlPoint bends[2]);
