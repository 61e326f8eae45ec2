/* Where the parts of a plot lie at one size. */
#pragma once

#include <pango/pangocairo.h>

#include "ui/draw/plot/plot-axis.h"
#include "ui/draw/plot/plot-private.h"

/* The length of the sample of a series in the legend, with the gap after it, in ems. */
#define PL_LEGEND_SAMPLE 2.7

typedef struct {
    const PlPlot *plot;
    double width, height;
    double em, line;                 /* the size of the text, and the height of a line of it */
    double left, right, top, bottom; /* of the area that holds the points */
    PlPlotAxis x, y;
    PlPoint *legend; /* by series: the top left corner of its entry, or NaN when it has none */
    guint unlisted;  /* named series that the legend has no room for */
    PlPoint after_legend;
    PangoLayout *text;
} PlPlotFrame;

PlPlotFrame pl_plot_frame(const PlPlot *plot, double width, double height);
void pl_plot_frame_clear(PlPlotFrame *frame);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlPlotFrame, pl_plot_frame_clear)

/* Puts one line in `frame->text`, shortened to `room`, and returns its width. */
double pl_plot_frame_set_text(const PlPlotFrame *frame, const char *text, double room);

/* The room for a name in the legend. */
double pl_plot_frame_name_room(const PlPlotFrame *frame);

double pl_plot_frame_x(const PlPlotFrame *frame, double x);
double pl_plot_frame_y(const PlPlotFrame *frame, double y);

/* Whether a sample is painted, and is not a gap. */
gboolean pl_plot_shows(const PlPlot *plot, const PlSample *sample);
