/* The curves of a sweep, for its lens and its command. */
#pragma once

#include "analysis/study/sweep-family.h"
#include "ui/draw/plot/plot.h"

/* Whether a method gave any value that can be plotted. */
gboolean pl_sweep_has_curve(const PlSweep *sweep, PlSweepMethod method, gboolean cycle_time);

/* A series for each such method, which always has the same look, or one series named for all that coincide;
 * and a mark between cases whose slowest subnets differ. */
PlPlot *pl_sweep_plot(const PlSweep *sweep, gboolean cycle_time);

/* That plot as a figure for a paper, in the format of the path's extension. */
GBytes *pl_sweep_figure_file(const PlSweep *sweep, gboolean cycle_time, const char *path, GError **error);

/* A method's name for people, which says on which side a bound lies. */
const char *pl_sweep_label(PlSweepMethod method, gboolean cycle_time);

/* A curve for each member, of the exact or else the simulated values. Where no case has either, the curves
 * are of the LP bound, and the axis says so. */
PlPlot *pl_sweep_family_plot(const PlSweepFamily *family, gboolean cycle_time);
GBytes *pl_sweep_family_figure_file(const PlSweepFamily *family, gboolean cycle_time, const char *path,
                                    GError **error);
