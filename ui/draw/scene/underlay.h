/* What lies under the net: regions, bands and the cut, as plain strokes that any painter can draw. They are
 * opaque, so that where they overlap they merge. */
#pragma once

#include "ui/draw/scene/style.h"

#define PL_REGION_MARGIN 12.0 /* from a place to the edge of its region */

/* A line with round ends and joins; a disc when it has one point. */
typedef struct {
    PlLine line;
    double width;
    PlColor color;
    gboolean filled; /* closed, with its inside painted too */
    gboolean dashed;
} PlStroke;

typedef void (*PlStrokeFunc)(const PlStroke *stroke, gpointer data);

/* These call `draw` for each stroke that may meet `view`, from the bottom up. The cut comes after the bands.
 */
void pl_visit_regions(const PlScene *scene, const PlStyle *style, PlBox view, PlStrokeFunc draw,
                      gpointer data);
void pl_visit_bands(const PlScene *scene, const PlStyle *style, PlBox view, PlStrokeFunc draw, gpointer data);

/* The same for the bands and rings of another overlay, in full colour. */
void pl_visit_highlight(const PlScene *scene, const PlStyle *style, const PlOverlay *highlight, PlBox view,
                        PlStrokeFunc draw, gpointer data);

/* How far so many bands reach round a node. */
double pl_halo_margin(const PlScene *scene, guint lanes);
