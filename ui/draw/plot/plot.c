#include "ui/draw/plot/plot-private.h"

#include <math.h>

#include "analysis/base/unconst.h"

static void clear_series(gpointer data)
{
    PlSeries *series = data;
    g_free(series->name);
    g_array_unref(series->samples);
}

static void clear_mark(gpointer data)
{
    g_free(((PlPlotMark *)data)->label);
}

static void clear_plot(gpointer data)
{
    PlPlot *plot = data;
    g_free(plot->x_title);
    g_free(plot->y_title);
    g_array_unref(plot->series);
    g_array_unref(plot->marks);
}

PlPlot *pl_plot_new(const char *x_title, const char *y_title)
{
    PlPlot *plot = g_atomic_rc_box_new0(PlPlot);
    plot->x_title = g_strdup(x_title ? x_title : "");
    plot->y_title = g_strdup(y_title ? y_title : "");
    plot->series = g_array_new(FALSE, FALSE, sizeof(PlSeries));
    plot->marks = g_array_new(FALSE, FALSE, sizeof(PlPlotMark));
    plot->cursor = NAN;
    g_array_set_clear_func(plot->series, clear_series);
    g_array_set_clear_func(plot->marks, clear_mark);
    return plot;
}

PlPlot *pl_plot_ref(const PlPlot *plot)
{
    return g_atomic_rc_box_acquire(pl_unconst(plot));
}

void pl_plot_unref(PlPlot *plot)
{
    g_atomic_rc_box_release_full(plot, clear_plot);
}

void pl_plot_set_axes(PlPlot *plot, PlAxisFlags x, PlAxisFlags y)
{
    plot->x_flags = x;
    plot->y_flags = y;
}

guint pl_plot_add_series(PlPlot *plot, const char *name, PlSeriesStyle style, PlRole role)
{
    const PlSeries series = {g_strdup(name), style, role, plot->series->len,
                             g_array_new(FALSE, FALSE, sizeof(PlSample))};
    g_array_append_val(plot->series, series);
    return plot->series->len - 1;
}

void pl_plot_set_look(PlPlot *plot, guint series, guint look)
{
    g_array_index(plot->series, PlSeries, series).look = look;
}

void pl_plot_add_point(PlPlot *plot, guint series, double x, double y)
{
    pl_plot_add_range(plot, series, x, y, y);
}

void pl_plot_add_range(PlPlot *plot, guint series, double x, double low, double high)
{
    const PlSample sample = {x, low, high};
    g_array_append_val(pl_plot_series(plot, series)->samples, sample);
}

void pl_plot_add_mark(PlPlot *plot, double x, const char *label)
{
    const PlPlotMark mark = {x, g_strdup(label)};
    g_array_append_val(plot->marks, mark);
}

void pl_plot_set_cursor(PlPlot *plot, double x)
{
    plot->cursor = x;
}
