/* A layer of the picture, kept as square images. A frame paints only the pixels that have come into view or
 * have changed, so panning and dragging cost little however large the net is. */
#pragma once

#include <gtk/gtk.h>

#include "ui/widgets/canvas/viewport.h"

typedef struct PlTiles PlTiles;

#define PL_WHOLE_PLANE ((PlBox){-INFINITY, -INFINITY, INFINITY, INFINITY})

/* Paints what meets the clip, in net coordinates, on a transparent background. */
typedef void (*PlTilePaintFunc)(cairo_t *cr, gpointer data);

PlTiles *pl_tiles_new(PlTilePaintFunc paint, gpointer data);
void pl_tiles_free(PlTiles *tiles);

/* Says that the picture has changed in a box of the net, and up to a few pixels outside it. */
void pl_tiles_invalidate(PlTiles *tiles, PlBox box);

/* How a widget lies on the pixels of the screen. */
typedef struct {
    double scale;   /* device pixels to the widget's pixel; fractional on Wayland from GTK 4.12 */
    PlPoint offset; /* of the widget in its surface, in the widget's pixels */
} PlDeviceGrid;

PlDeviceGrid pl_device_grid(GtkWidget *widget);

/* Shows the tiles that are in view and meet `extent`. Their edges lie on device pixels: anywhere else the
 * renderer would blend each with the background, and leave a seam. */
void pl_tiles_snapshot(PlTiles *tiles, GtkSnapshot *snapshot, const PlViewport *view, PlDeviceGrid grid,
                       PlBox extent);

/* Paints nothing anew, and stretches the tiles that there are to the view's zoom. */
void pl_tiles_snapshot_stretched(PlTiles *tiles, GtkSnapshot *snapshot, const PlViewport *view,
                                 PlDeviceGrid grid);
