/* The exact averages over time, as curves and at a chosen moment. */
#include "analysis/markov/transient.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/study/budgets.h"
#include "analysis/system/node-set.h"
#include "ui/lenses/lenses.h"
#include "ui/view/averages.h"
#include "ui/view/projection.h"
#include "ui/view/state-space.h"
#include <glib/gi18n.h>
#include <string.h>

enum { MAX_CURVES = 5, EXPORT_WIDTH = 640, EXPORT_HEIGHT = 400 };

/* A shorter time cannot be divided into instants without underflow, and stands for the default. */
#define MIN_HORIZON 1e-100

typedef enum { THROUGHPUT, TOKENS, MEASURES, DEADLOCK, N_QUANTITIES } Quantity;

static const struct {
    const char *id, *tab, *axis;
} quantities[N_QUANTITIES] = {
    {"throughput", N_("Throughput"), N_("Firings a unit of time")},
    {"tokens", N_("Tokens"), N_("Mean tokens")},
    {"measures", N_("Measures"), N_("Value")},
    {"deadlock", N_("Deadlock"), N_("Probability")},
};

static double value_of(const PlInstant *instant, Quantity quantity, guint32 index)
{
    const double *const values[N_QUANTITIES] = {instant->figures.throughput, instant->figures.mean_marking,
                                                instant->figures.measures, &instant->deadlock_probability};
    return values[quantity][index];
}

static const char *name_of(const PlSystem *system, Quantity quantity, guint32 index)
{
    if (quantity == THROUGHPUT)
        return system->transitions[index].name;
    if (quantity == TOKENS)
        return system->places[index].name;
    return quantity == MEASURES ? system->measures[index].name : _("Dead by then");
}

static Quantity add_tabs(const PlLensCall *call, PlView *view, const PlTransient *transient)
{
    const gboolean offered[N_QUANTITIES] = {TRUE, TRUE, call->system->n_measures > 0,
                                            transient->limit->deadlock_probability > 0};
    Quantity chosen = offered[DEADLOCK] ? DEADLOCK : THROUGHPUT;
    for (Quantity q = 0; q < N_QUANTITIES; q++)
        if (offered[q] && g_str_equal(pl_lens_setting(call, "tab", ""), quantities[q].id))
            chosen = q;
    pl_view_choice(view, NULL, "tab", quantities[chosen].id);
    for (Quantity q = 0; q < N_QUANTITIES; q++)
        if (offered[q])
            pl_view_option(view, quantities[q].id, _(quantities[q].tab));
    return chosen;
}

/* How far a place's mean marking moves. */
static double variation(const PlTransient *transient, guint32 place)
{
    double least = INFINITY, most = 0;
    for (guint i = 0; i < transient->n_instants; i++) {
        least = fmin(least, transient->instants[i].figures.mean_marking[place]);
        most = fmax(most, transient->instants[i].figures.mean_marking[place]);
    }
    return most - least;
}

static int compare_variations(gconstpointer a, gconstpointer b, gpointer variations)
{
    const double x = ((const double *)variations)[*(const guint32 *)a];
    const double y = ((const double *)variations)[*(const guint32 *)b];
    return (x < y) - (x > y);
}

static PlNodes choose_places(const PlLensCall *call, const PlTransient *transient)
{
    PlNodes places = pl_lens_selection(call, PL_PLACE);
    if (places.n == 0) {
        pl_nodes_clear(&places);
        places = pl_nodes_all(call->system->n_places);
    }
    if (places.n > MAX_CURVES) {
        g_autofree double *variations = g_new(double, call->system->n_places);
        for (guint32 p = 0; p < call->system->n_places; p++)
            variations[p] = variation(transient, p);
        g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint32));
        g_array_sort_with_data(g_array_append_vals(order, places.at, places.n), compare_variations,
                               variations);
        memcpy(places.at, order->data, places.n * sizeof *places.at);
    }
    return places;
}

/* The selected nodes; or else the reference transition, or the places that change most. */
static PlNodes choose_curves(const PlLensCall *call, const PlTransient *transient, Quantity quantity)
{
    PlNodes curves;
    if (quantity == THROUGHPUT) {
        curves = pl_lens_selection(call, PL_TRANSITION);
        if (curves.n == 0)
            pl_nodes_add(&curves, call->reference);
    } else if (quantity == TOKENS) {
        curves = choose_places(call, transient);
    } else {
        curves = pl_nodes_all(quantity == MEASURES ? call->system->n_measures : 1);
    }
    curves.n = MIN(curves.n, MAX_CURVES);
    return curves;
}

static const PlInstant *chosen_instant(const PlLensCall *call, const PlTransient *transient)
{
    const guint last = transient->n_instants - 1;
    const double share = pl_lens_number(call, "at", INFINITY) / transient->instants[last].time;
    return &transient->instants[lround(CLAMP(share, 0, 1) * last)];
}

static GBytes *export_plot(gpointer plot, const char *path, GError **error)
{
    return pl_plot_export(plot, path, EXPORT_WIDTH, EXPORT_HEIGHT, pl_theme(FALSE), error);
}

static void add_curves(const PlLensCall *call, PlView *view, const PlTransient *transient, Quantity quantity)
{
    const PlInstant *now = chosen_instant(call, transient);
    const PlInstant limit = {INFINITY, transient->limit->figures, transient->limit->deadlock_probability};
    g_auto(PlNodes) curves = choose_curves(call, transient, quantity);
    g_autoptr(PlPlot) plot = pl_plot_new(_("Time"), _(quantities[quantity].axis));
    pl_plot_set_axes(plot, PL_AXIS_FROM_ZERO, PL_AXIS_FROM_ZERO);
    pl_plot_set_cursor(plot, now->time);
    for (guint c = 0; c < curves.n; c++) {
        const guint32 index = curves.at[c];
        const guint series = pl_plot_add_series(plot, name_of(call->system, quantity, index), PL_SERIES_LINE,
                                                PL_ROLE_SERIES + c);
        for (guint i = 0; i < transient->n_instants; i++)
            pl_plot_add_point(plot, series, transient->instants[i].time,
                              value_of(&transient->instants[i], quantity, index));
    }
    if (quantity == DEADLOCK && isfinite(transient->limit->time_to_deadlock))
        pl_plot_add_mark(plot, transient->limit->time_to_deadlock, _("mean"));
    pl_view_plot(view, _("The figures over time"), plot, "at");

    g_autofree char *heading = g_strdup_printf(_("At %s"), pl_number(now->time).text);
    pl_view_table(view, _("Exact"), heading, _("Long run"), NULL);
    for (guint c = 0; c < curves.n; c++) {
        const guint32 index = curves.at[c];
        pl_view_cell(view, "%s", name_of(call->system, quantity, index));
        pl_view_cell(view, "%s", pl_number(value_of(now, quantity, index)).text);
        pl_view_cell(view, "%s", pl_number(value_of(&limit, quantity, index)).text);
    }
    pl_view_text(view, PL_TEXT_HINT, "%s",
                 quantity > TOKENS
                     ? _("Click the plot to see that moment on the net.")
                     : _("Click the plot to see that moment on the net. Select nodes to plot them."));
    pl_view_button(
        view, _("Save Plot…"),
        pl_action_save("transient.svg", export_plot, pl_plot_ref(plot), (GDestroyNotify)pl_plot_unref));
}

static void draw(PlView *view, const PlInstant *instant)
{
    const PlSystem *system = view->system;
    pl_view_averages(view, instant->figures.throughput, instant->figures.mean_marking);
    for (guint t = 0; t < system->n_transitions; t++)
        pl_project_hover(view->overlay, system, PL_TRANSITION, t, _("Throughput %s at time %s (exact)"),
                         pl_number(instant->figures.throughput[t]).text, pl_number(instant->time).text);
    for (guint p = 0; p < system->n_places; p++)
        pl_project_hover(view->overlay, system, PL_PLACE, p, _("Mean tokens %s at time %s (exact)"),
                         pl_number(instant->figures.mean_marking[p]).text, pl_number(instant->time).text);
}

static gboolean show(const PlLensCall *call, PlView *view, G_GNUC_UNUSED GError **error)
{
    g_autoptr(GError) failure = NULL;
    if (!pl_check_markovian(call->system, &failure) ||
        !pl_exact_space(call, view, PL_BUDGET_TRANSIENT_STATES, _("Solve"), &failure)) {
        pl_view_exact_error(call, view, failure);
        return TRUE;
    }
    PlJob job = pl_exact_job(call);
    const double typed = pl_lens_number(call, "time", 0);
    const PlTransient *transient =
        pl_transient_cached(call->system, typed >= MIN_HORIZON ? typed : 0, &job, &failure);
    pl_view_exact_error(call, view, failure);
    if (transient)
        pl_view_long_run(view, transient->limit);
    if (transient || pl_steady_state_peek(call->system))
        pl_view_entry(view, _("Until time"), "time",
                      transient
                          ? pl_number_digits(transient->instants[transient->n_instants - 1].time, 6).text
                          : pl_lens_setting(call, "time", ""));
    if (transient) {
        add_curves(call, view, transient, add_tabs(call, view, transient));
        draw(view, chosen_instant(call, transient));
    }
    return TRUE;
}

const PlLens pl_lens_transient = {
    .id = "transient",
    .title = N_("Transient"),
    .about = N_("The exact averages at each moment after the start, over all the ways that the net can run. "
                "They show how long it takes to settle, or to end dead."),
    .show = show,
};
