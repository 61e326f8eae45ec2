/* What the files of the plot share. */
#pragma once

#include "ui/draw/plot/plot.h"

typedef struct {
    double x, y;
    double high; /* the top of a range that starts at `y`, or else `y` again */
} PlSample;

typedef struct {
    char *name;
    PlSeriesStyle style;
    PlRole role;
    guint look;      /* its dash and marker */
    GArray *samples; /* PlSample */
} PlSeries;

typedef struct {
    double x;
    char *label;
} PlPlotMark;

struct PlPlot {
    char *x_title, *y_title;
    PlAxisFlags x_flags, y_flags;
    GArray *series; /* PlSeries */
    GArray *marks;  /* PlPlotMark */
    double cursor;  /* NaN for none */
};

static inline const PlSeries *pl_plot_series(const PlPlot *plot, guint index)
{
    return &g_array_index(plot->series, PlSeries, index);
}

static inline const PlSample *pl_series_sample(const PlSeries *series, guint index)
{
    return &g_array_index(series->samples, PlSample, index);
}
