/* Where a dragged point comes to rest: in line with other nodes, evenly spaced from them, or on the grid. */
#pragma once

#include "ui/draw/geometry.h"

/* A snapped point, with a guide for each axis along which it lined up. */
typedef struct {
    PlPoint at;
    struct {
        gboolean shown;
        PlPoint from, to;
    } guides[2];
} PlSnap;

PlPoint pl_snap_to_grid(PlPoint point);

/* PlPoint: what a point can line up with. These are the centres of the nodes in `view`, but for those among
 * `moving`. */
GArray *pl_snap_targets(const PlNet *net, PlBox view, const PlId *moving, guint count);

/* Each coordinate takes that of the nearest target that has one within `tolerance`. In a row or column of
 * targets, the other coordinate is drawn to where the spacing is even. What is left goes to the grid. Linear
 * time. */
PlSnap pl_snap(const GArray *targets, PlPoint point, double tolerance);
