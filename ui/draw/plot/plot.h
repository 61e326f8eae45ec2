/* A plot as plain data, and its picture. It is filled in by its sole owner, on any thread, and is immutable
 * once shared. All text is plain text. */
#pragma once

#include "analysis/net/net.h"
#include "ui/draw/theme.h"

typedef struct PlPlot PlPlot;

typedef enum {
    PL_SERIES_LINE,    /* joins the points, and marks them while they are few */
    PL_SERIES_STEPS,   /* holds each value until the next point */
    PL_SERIES_MARKERS, /* the points alone */
    PL_SERIES_BAND,    /* shades the ranges of pl_plot_add_range() */
    PL_SERIES_BARS,    /* a bar from 0 at each whole x; those of several series stand side by side */
} PlSeriesStyle;

typedef enum {
    PL_AXIS_LINEAR = 0,
    PL_AXIS_FROM_ZERO = 1 << 0,   /* shows 0 however far the points are from it */
    PL_AXIS_WHOLE = 1 << 1,       /* has ticks at whole numbers only */
    PL_AXIS_LOGARITHMIC = 1 << 2, /* leaves out the points that are not positive */
} PlAxisFlags;

PlPlot *pl_plot_new(const char *x_title, const char *y_title);
PlPlot *pl_plot_ref(const PlPlot *plot);
void pl_plot_unref(PlPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlPlot, pl_plot_unref)

/* Both axes are linear, and as long as the points need, until this says otherwise. */
void pl_plot_set_axes(PlPlot *plot, PlAxisFlags x, PlAxisFlags y);

/* Starts a series and returns its index. The role gives its colour, and the index its look. A
 * NULL name keeps it out of the legend. */
guint pl_plot_add_series(PlPlot *plot, const char *name, PlSeriesStyle style, PlRole role);

/* Gives a series the dash and marker of the one at index `look`. Seven looks differ; look 0 is solid and
 * filled. */
void pl_plot_set_look(PlPlot *plot, guint series, guint look);

/* Add to a series, from left to right. A value that is not finite leaves a gap. */
void pl_plot_add_point(PlPlot *plot, guint series, double x, double y);
void pl_plot_add_range(PlPlot *plot, guint series, double x, double low, double high);

/* A vertical line at `x`, with a short label that may be NULL. */
void pl_plot_add_mark(PlPlot *plot, double x, const char *label);

/* Shades the plot at `x`, to show which point was chosen. */
void pl_plot_set_cursor(PlPlot *plot, double x);

/* Paints the rectangle from (0, 0), legend included, leaving its background alone. Text grows with the size;
 * 320 by 220 is the least that is legible. */
void pl_plot_paint(const PlPlot *plot, cairo_t *cr, double width, double height, const PlTheme *theme);

typedef struct {
    guint series, index; /* `index` counts the points of the series, gaps included */
    const char *name;    /* of the series; may be NULL */
    double x, y;
    PlPoint at; /* where it is painted */
} PlPlotPoint;

/* The point nearest to a position in a plot painted at this size: nearest across, and then nearest in height.
 * FALSE when it shows none. */
gboolean pl_plot_nearest(const PlPlot *plot, double width, double height, PlPoint position,
                         PlPlotPoint *point);

/* The plot as the content of an SVG, PDF or PNG file, by the extension of `path`; a PNG has two pixels to
 * the unit. Fails with PL_ERROR_USAGE on any other extension. */
GBytes *pl_plot_export(const PlPlot *plot, const char *path, double width, double height,
                       const PlTheme *theme, GError **error);
