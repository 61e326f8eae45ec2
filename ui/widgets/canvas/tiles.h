/* A layer of the picture, kept as square images. A frame paints only the pixels that have come into view or
 * have changed, so panning and dragging cost little however large the net is. */
#pragma once

#include <gtk/gtk.h>

#include "ui/widgets/canvas/viewport.h"

typedef struct PlTiles PlTiles;

#define PL_WHOLE_PLANE ((PlBox){-INFINITY, -INFINITY, INFINITY, INFINITY})

/* Paints what meets the clip, in net coordinates, on a clear ground. */
typedef void (*PlTilePaintFunc)(cairo_t *cr, gpointer data);

PlTiles *pl_tiles_new(PlTilePaintFunc paint, gpointer data);
void pl_tiles_free(PlTiles *tiles);

/* Says that the picture has changed in a box of the net, and up to a few pixels outside it. */
void pl_tiles_invalidate(PlTiles *tiles, PlBox box);

/* Shows the tiles that are in view and meet `extent`, at `density` device pixels to the pixel. */
void pl_tiles_snapshot(PlTiles *tiles, GtkSnapshot *snapshot, const PlViewport *view, int density,
                       PlBox extent);

/* Paints nothing anew, and stretches the tiles that there are to the view's zoom. */
void pl_tiles_snapshot_stretched(PlTiles *tiles, GtkSnapshot *snapshot, const PlViewport *view);
