/* Where something new can stand without covering what is drawn. */
#pragma once

#include "ui/draw/geometry.h"

/* An offset, on the grid, by which all of `clip` lands clear of the nodes, arcs and notes of `net`: as near
 * to its own position as is free, to the right or below for choice. */
PlPoint pl_free_offset(const PlNet *net, const PlNet *clip);

/* A free spot for a place near a point, as nearly towards another point as can be. */
PlPoint pl_free_spot_near(const PlNet *net, PlPoint near, PlPoint towards);
