/* The range and the ticks of one axis of a plot. */
#pragma once

#include "analysis/base/text.h"
#include "ui/draw/plot/plot.h"

#define PL_MAX_TICKS 24

typedef struct {
    gboolean logarithmic;
    double low, high; /* the values at its ends, low < high */
    double ticks[PL_MAX_TICKS];
    guint n_ticks;
    int digits; /* enough to tell the ticks apart */
} PlPlotAxis;

/* An axis over the values from `least` to `most`, which are crossed when there is none, with at most about
 * `intervals` steps between round ticks. When `to_ticks`, it is lengthened to end on ticks. */
PlPlotAxis pl_axis_over(double least, double most, PlAxisFlags flags, guint intervals, gboolean to_ticks);

/* 0 at the low end and 1 at the high end. Not finite for a value that the axis cannot show. */
double pl_axis_fraction(const PlPlotAxis *axis, double value);

PlNumber pl_axis_label(const PlPlotAxis *axis, guint tick);
