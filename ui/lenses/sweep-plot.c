#include "ui/lenses/sweep-plot.h"

#include <math.h>

#define FIGURE_WIDTH 640
#define FIGURE_HEIGHT 420

static const struct {
    const char *as_throughput, *as_cycle_time;
    PlRole role;
} looks[PL_N_SWEEP_METHODS] = {
    [PL_SWEEP_LOWER] = {"Lower bound", "Upper bound", PL_ROLE_PLAIN},
    [PL_SWEEP_LP] = {"LP bound", "LP bound", PL_ROLE_SERIES + 1},
    [PL_SWEEP_COMPONENTS] = {"Component bound", "Component bound", PL_ROLE_SERIES + 2},
    [PL_SWEEP_GROW] = {"Grown bound", "Grown bound", PL_ROLE_SERIES + 3},
    [PL_SWEEP_APPROX] = {"Approximation", "Approximation", PL_ROLE_SERIES + 4},
    [PL_SWEEP_EXACT] = {"Exact", "Exact", PL_ROLE_SERIES},
    [PL_SWEEP_SIMULATION] = {"Simulation", "Simulation", PL_ROLE_SERIES + 5},
};

const char *pl_sweep_label(PlSweepMethod method, gboolean cycle_time)
{
    return cycle_time ? looks[method].as_cycle_time : looks[method].as_throughput;
}

static void add_method(PlPlot *plot, const PlSweep *sweep, PlSweepMethod method, gboolean cycle_time)
{
    gboolean any = FALSE;
    for (guint i = 0; i < sweep->n_cases; i++)
        any |= isfinite(pl_sweep_figure(&sweep->cases[i], method, cycle_time)) != 0;
    if (!any)
        return;
    const gboolean simulated = method == PL_SWEEP_SIMULATION;
    const guint series =
        pl_plot_add_series(plot, pl_sweep_label(method, cycle_time),
                           simulated ? PL_SERIES_MARKERS : PL_SERIES_LINE, looks[method].role);
    for (guint i = 0; i < sweep->n_cases; i++)
        pl_plot_add_point(plot, series, sweep->cases[i].value,
                          pl_sweep_figure(&sweep->cases[i], method, cycle_time));
    if (!simulated)
        return;
    const guint band = pl_plot_add_series(plot, NULL, PL_SERIES_BAND, looks[method].role);
    for (guint i = 0; i < sweep->n_cases; i++) {
        double low, high;
        pl_sweep_interval(&sweep->cases[i], cycle_time, &low, &high);
        pl_plot_add_range(plot, band, sweep->cases[i].value, low, high);
    }
}

/* Values that crowd at the low end of several decades were meant as factors. */
static PlAxisFlags axis_of(const PlSweep *sweep)
{
    const double first = sweep->cases[0].value, last = sweep->cases[sweep->n_cases - 1].value;
    if (first > 0 && last >= 100 * first && sweep->cases[sweep->n_cases / 2].value < last / 4)
        return PL_AXIS_LOGARITHMIC;
    for (guint i = 0; i < sweep->n_cases; i++)
        if (sweep->cases[i].value != floor(sweep->cases[i].value))
            return PL_AXIS_LINEAR;
    return PL_AXIS_WHOLE;
}

PlPlot *pl_sweep_plot(const PlSweep *sweep, gboolean cycle_time)
{
    static const PlSweepMethod order[] = {PL_SWEEP_EXACT,  PL_SWEEP_LP,    PL_SWEEP_COMPONENTS, PL_SWEEP_GROW,
                                          PL_SWEEP_APPROX, PL_SWEEP_LOWER, PL_SWEEP_SIMULATION};
    g_autofree char *y_title =
        g_strdup_printf("%s of %s", cycle_time ? "Cycle time" : "Throughput", sweep->reference);
    PlPlot *plot = pl_plot_new(sweep->title, y_title);
    const PlAxisFlags x_axis = axis_of(sweep);
    pl_plot_set_axes(plot, x_axis, PL_AXIS_LINEAR);
    for (guint i = 0; i < G_N_ELEMENTS(order); i++)
        add_method(plot, sweep, order[i], cycle_time);
    for (guint i = 1; i < sweep->n_cases; i++) {
        const PlSweepCase *item = &sweep->cases[i];
        const double before = item[-1].value;
        g_autofree char *label = g_strdup_printf("slowest: %s", item->slowest ? item->slowest : "none");
        if (item->changes)
            pl_plot_add_mark(
                plot, x_axis == PL_AXIS_LOGARITHMIC ? sqrt(before * item->value) : (before + item->value) / 2,
                label);
    }
    return plot;
}

GBytes *pl_sweep_figure_file(const PlSweep *sweep, gboolean cycle_time, const char *path, GError **error)
{
    g_autoptr(PlPlot) plot = pl_sweep_plot(sweep, cycle_time);
    return pl_plot_export(plot, path, FIGURE_WIDTH, FIGURE_HEIGHT, pl_theme(FALSE), error);
}
