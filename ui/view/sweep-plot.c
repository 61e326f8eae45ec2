#include "ui/view/sweep-plot.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"

#define FIGURE_WIDTH 640
#define FIGURE_HEIGHT 420

#define COINCIDENCE_TOLERANCE 1e-6 /* figures that differ by less than this share coincide */

/* The order of the legend. A method's place in it also gives its dash and marker. */
static const PlSweepMethod order[PL_N_SWEEP_METHODS] = {
    PL_SWEEP_EXACT,  PL_SWEEP_LP,    PL_SWEEP_COMPONENTS, PL_SWEEP_GROW,
    PL_SWEEP_APPROX, PL_SWEEP_LOWER, PL_SWEEP_SIMULATION};

static const struct {
    const char *label, *brief;
    PlRole role;
} looks[PL_N_SWEEP_METHODS] = {
    [PL_SWEEP_LOWER] = {N_("Lower bound"), N_("lower"), PL_ROLE_PLAIN},
    [PL_SWEEP_LP] = {N_("LP bound"), N_("LP"), PL_ROLE_SERIES + 1},
    [PL_SWEEP_COMPONENTS] = {N_("Component bound"), N_("component"), PL_ROLE_SERIES + 2},
    [PL_SWEEP_GROW] = {N_("Grown bound"), N_("grown"), PL_ROLE_SERIES + 3},
    [PL_SWEEP_APPROX] = {N_("Approximation"), N_("approx."), PL_ROLE_SERIES + 4},
    [PL_SWEEP_EXACT] = {N_("Exact"), N_("exact"), PL_ROLE_SERIES},
    [PL_SWEEP_SIMULATION] = {N_("Simulation"), N_("simulation"), PL_ROLE_SERIES + 5},
};

const char *pl_sweep_label(PlSweepMethod method, gboolean cycle_time)
{
    return cycle_time && method == PL_SWEEP_LOWER ? _("Upper bound") : _(looks[method].label);
}

gboolean pl_sweep_has_curve(const PlSweep *sweep, PlSweepMethod method, gboolean cycle_time)
{
    for (guint i = 0; i < sweep->n_cases; i++)
        if (isfinite(pl_sweep_figure(&sweep->cases[i], method, cycle_time)))
            return TRUE;
    return FALSE;
}

/* A simulation keeps its own series, for the sake of its interval. */
static gboolean coincide(const PlSweep *sweep, PlSweepMethod one, PlSweepMethod other, gboolean cycle_time)
{
    for (guint i = 0; i < sweep->n_cases; i++) {
        const double a = pl_sweep_figure(&sweep->cases[i], one, cycle_time),
                     b = pl_sweep_figure(&sweep->cases[i], other, cycle_time);
        if ((isfinite(a) || isfinite(b)) && !(fabs(a - b) <= COINCIDENCE_TOLERANCE * fmin(fabs(a), fabs(b))))
            return FALSE;
    }
    return other != PL_SWEEP_SIMULATION;
}

/* "Exact = grown": the method at a place of the order, and the later ones that it covers. Adds them to
 * `drawn`. */
static char *name_curve(const PlSweep *sweep, guint place, gboolean cycle_time, guint *drawn)
{
    GString *name = g_string_new(pl_sweep_label(order[place], cycle_time));
    for (guint i = place + 1; i < PL_N_SWEEP_METHODS; i++) {
        if ((*drawn & PL_SWEEP_BIT(order[i])) || !coincide(sweep, order[place], order[i], cycle_time))
            continue;
        *drawn |= PL_SWEEP_BIT(order[i]);
        g_string_append_printf(
            name, " = %s", cycle_time && order[i] == PL_SWEEP_LOWER ? _("upper") : _(looks[order[i]].brief));
    }
    return g_string_free(name, FALSE);
}

static void add_curve(PlPlot *plot, const PlSweep *sweep, guint place, const char *name, gboolean cycle_time)
{
    const PlSweepMethod method = order[place];
    const gboolean simulated = method == PL_SWEEP_SIMULATION;
    const guint series =
        pl_plot_add_series(plot, simulated ? _("Simulation (estimate)") : name,
                           simulated ? PL_SERIES_MARKERS : PL_SERIES_LINE, looks[method].role);
    pl_plot_set_look(plot, series, place);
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

/* Logarithmic when the values span two decades or more and half of them lie in the first quarter. */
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

static char *title_of_quantity(const PlSweep *sweep, gboolean cycle_time)
{
    return sweep->measure ? g_strdup(sweep->measure)
                          : g_strdup_printf(cycle_time ? _("Cycle time of %s") : _("Throughput of %s"),
                                            sweep->reference);
}

PlPlot *pl_sweep_plot(const PlSweep *sweep, gboolean cycle_time)
{
    g_autofree char *y_title = title_of_quantity(sweep, cycle_time);
    PlPlot *plot = pl_plot_new(sweep->title, y_title);
    const PlAxisFlags x_axis = axis_of(sweep);
    pl_plot_set_axes(plot, x_axis, PL_AXIS_LINEAR);
    for (guint i = 0, drawn = 0; i < PL_N_SWEEP_METHODS; i++) {
        if ((drawn & PL_SWEEP_BIT(order[i])) || !pl_sweep_has_curve(sweep, order[i], cycle_time))
            continue;
        g_autofree char *name = name_curve(sweep, i, cycle_time, &drawn);
        add_curve(plot, sweep, i, name, cycle_time);
    }
    for (guint i = 1; i < sweep->n_cases; i++) {
        const PlSweepCase *item = &sweep->cases[i];
        const double before = item[-1].value;
        g_autofree char *label =
            item->slowest ? g_strdup_printf(_("slowest: %s"), item->slowest) : g_strdup(_("slowest: none"));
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

static void add_member(PlPlot *plot, const PlSweepFamily *family, guint index, gboolean of_bound,
                       gboolean cycle_time)
{
    const PlSweep *sweep = family->sweeps->pdata[index];
    g_autofree char *name = g_strdup_printf("%s = %s", family->name,
                                            pl_number(g_array_index(family->values, double, index)).text);
    const guint line = pl_plot_add_series(plot, name, PL_SERIES_LINE, PL_ROLE_SERIES + index);
    const guint band = pl_plot_add_series(plot, NULL, PL_SERIES_BAND, PL_ROLE_SERIES + index);
    pl_plot_set_look(plot, line, index);
    for (const PlSweepCase *item = sweep->cases; item < sweep->cases + sweep->n_cases; item++) {
        const PlSweepMethod method = of_bound                              ? PL_SWEEP_LP
                                     : isnan(item->figure[PL_SWEEP_EXACT]) ? PL_SWEEP_SIMULATION
                                                                           : PL_SWEEP_EXACT;
        double low = NAN, high = NAN;
        if (method == PL_SWEEP_SIMULATION)
            pl_sweep_interval(item, cycle_time, &low, &high);
        pl_plot_add_point(plot, line, item->value, pl_sweep_figure(item, method, cycle_time));
        pl_plot_add_range(plot, band, item->value, low, high);
    }
}

PlPlot *pl_sweep_family_plot(const PlSweepFamily *family, gboolean cycle_time)
{
    const PlSweep *first = family->sweeps->pdata[0];
    gboolean of_bound = !first->measure;
    for (guint i = 0; i < family->sweeps->len; i++)
        of_bound &= !pl_sweep_has_curve(family->sweeps->pdata[i], PL_SWEEP_EXACT, cycle_time) &&
                    !pl_sweep_has_curve(family->sweeps->pdata[i], PL_SWEEP_SIMULATION, cycle_time);
    g_autofree char *quantity = title_of_quantity(first, cycle_time);
    g_autofree char *y_title = of_bound ? g_strdup_printf(_("%s (LP bound)"), quantity) : g_strdup(quantity);
    PlPlot *plot = pl_plot_new(first->title, y_title);
    pl_plot_set_axes(plot, axis_of(first), PL_AXIS_LINEAR);
    for (guint i = 0; i < family->sweeps->len; i++)
        add_member(plot, family, i, of_bound, cycle_time);
    return plot;
}

GBytes *pl_sweep_family_figure_file(const PlSweepFamily *family, gboolean cycle_time, const char *path,
                                    GError **error)
{
    g_autoptr(PlPlot) plot = pl_sweep_family_plot(family, cycle_time);
    return pl_plot_export(plot, path, FIGURE_WIDTH, FIGURE_HEIGHT, pl_theme(FALSE), error);
}
