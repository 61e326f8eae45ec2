/* The averages over time, as curves and at a chosen moment. */
#include "analysis/markov/transient.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/markov/accumulated.h"
#include "analysis/passage/curves.h"
#include "analysis/study/budgets.h"
#include "analysis/system/node-set.h"
#include "ui/lenses/lenses.h"
#include "ui/view/averages.h"
#include "ui/view/projection.h"
#include "ui/view/state-space.h"
#include <glib/gi18n.h>
#include <string.h>

enum { SIMULATED_INTERVALS = 50, MAX_CURVES = 5, EXPORT_WIDTH = 640, EXPORT_HEIGHT = 400 };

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

/* The figures over time: either `exact` and its `averages`, or `simulated`. */
typedef struct {
    const PlTransient *exact;
    const PlFigures *averages;
    const PlCurves *simulated;
    guint last; /* the instant at the horizon */
    double horizon;
} Course;

static PlEstimate exact_value(const PlFigures *figures, double dead, Quantity quantity, guint32 index)
{
    const double *const values[N_QUANTITIES] = {figures->throughput, figures->mean_marking, figures->measures,
                                                &dead};
    return (PlEstimate){values[quantity][index], values[quantity][index], values[quantity][index]};
}

static PlEstimate simulated_value(const PlEstimates *figures, Quantity quantity, guint32 index)
{
    const PlEstimate *const values[N_QUANTITIES] = {figures->throughput, figures->mean_marking,
                                                    figures->measures, figures->dead};
    return values[quantity][index];
}

static PlEstimate value_of(const Course *course, guint instant, Quantity quantity, guint32 index)
{
    if (course->simulated)
        return simulated_value(&course->simulated->instants[instant], quantity, index);
    const PlInstant *at = &course->exact->instants[instant];
    return exact_value(&at->figures, at->deadlock_probability, quantity, index);
}

static PlEstimate accumulated(const Course *course, Quantity quantity, guint32 index)
{
    const PlEstimate mean = course->simulated ? simulated_value(&course->simulated->averages, quantity, index)
                                              : exact_value(course->averages, NAN, quantity, index);
    return (PlEstimate){mean.mean * course->horizon, mean.low * course->horizon, mean.high * course->horizon};
}

static double time_of(const Course *course, guint instant)
{
    return course->horizon * instant / course->last;
}

static PlKind kind_of(Quantity quantity)
{
    return quantity == TOKENS ? PL_PLACE : PL_TRANSITION;
}

/* In place of an instant. */
#define LONG_RUN G_MAXUINT
#define ACCUMULATED (G_MAXUINT - 1)

/* The curve of a node is the sum over all the instances of its drawn node. */
static PlEstimate curve_at(const PlLensCall *call, const Course *course, guint instant, Quantity quantity,
                           guint32 index)
{
    const PlInstances all =
        quantity <= TOKENS ? pl_siblings(call->system, kind_of(quantity), &index) : (PlInstances){&index, 1};
    const PlSolution *limit = course->exact ? course->exact->limit : NULL;
    PlEstimate sum = {0};
    for (guint i = 0; i < all.n; i++) {
        const PlEstimate each =
            limit && instant == LONG_RUN
                ? exact_value(&limit->figures, limit->deadlock_probability, quantity, all.at[i])
            : instant == ACCUMULATED ? accumulated(course, quantity, all.at[i])
                                     : value_of(course, instant, quantity, all.at[i]);
        sum = (PlEstimate){sum.mean + each.mean, sum.low + each.low, sum.high + each.high};
    }
    return sum;
}

/* Leaves one instance of each drawn node. */
static void keep_first_instances(const PlSystem *system, PlKind kind, PlNodes *nodes)
{
    g_auto(PlProjection) drawn = pl_project(system, kind, *nodes);
    for (nodes->n = 0; nodes->n < drawn.n; nodes->n++)
        nodes->at[nodes->n] = drawn.at[nodes->n].instances.at[0];
}

static const char *name_of(const PlLensCall *call, Quantity quantity, guint32 index)
{
    if (quantity <= TOKENS)
        return pl_net_node(call->net, pl_project_node(call->system, kind_of(quantity), index))->name;
    return quantity == MEASURES ? call->system->measures[index].name : _("Dead by then");
}

static Quantity add_tabs(const PlLensCall *call, PlView *view, const Course *course)
{
    const gboolean offered[N_QUANTITIES] = {TRUE, TRUE, call->system->n_measures > 0,
                                            course->exact ? course->exact->limit->deadlock_probability > 0
                                                          : course->simulated->averages.dead->mean > 0};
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
static double variation(const Course *course, guint32 place)
{
    double least = INFINITY, most = 0;
    for (guint i = 0; i <= course->last; i++) {
        least = fmin(least, value_of(course, i, TOKENS, place).mean);
        most = fmax(most, value_of(course, i, TOKENS, place).mean);
    }
    return most - least;
}

static int compare_variations(gconstpointer a, gconstpointer b, gpointer variations)
{
    const double x = ((const double *)variations)[*(const guint32 *)a];
    const double y = ((const double *)variations)[*(const guint32 *)b];
    return (x < y) - (x > y);
}

static PlNodes choose_places(const PlLensCall *call, const Course *course)
{
    PlNodes places = pl_lens_selection(call, PL_PLACE);
    if (places.n == 0) {
        pl_nodes_clear(&places);
        places = pl_nodes_all(call->system->n_places);
    }
    keep_first_instances(call->system, PL_PLACE, &places);
    if (places.n > MAX_CURVES) {
        g_autofree double *variations = g_new(double, call->system->n_places);
        for (guint32 p = 0; p < call->system->n_places; p++)
            variations[p] = variation(course, p);
        g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint32));
        g_array_sort_with_data(g_array_append_vals(order, places.at, places.n), compare_variations,
                               variations);
        memcpy(places.at, order->data, places.n * sizeof *places.at);
    }
    return places;
}

/* The selected nodes; or else the reference transition, or the places that change most. */
static PlNodes choose_curves(const PlLensCall *call, const Course *course, Quantity quantity)
{
    PlNodes curves;
    if (quantity == THROUGHPUT) {
        curves = pl_lens_selection(call, PL_TRANSITION);
        keep_first_instances(call->system, PL_TRANSITION, &curves);
        if (curves.n == 0)
            pl_nodes_add(&curves, call->reference);
    } else if (quantity == TOKENS) {
        curves = choose_places(call, course);
    } else {
        curves = pl_nodes_all(quantity == MEASURES ? call->system->n_measures : 1);
    }
    curves.n = MIN(curves.n, MAX_CURVES);
    return curves;
}

static guint chosen_instant(const PlLensCall *call, const Course *course)
{
    const double share = pl_lens_number(call, "at", INFINITY) / course->horizon;
    return (guint)lround(CLAMP(share, 0, 1) * course->last);
}

static GBytes *export_plot(gpointer plot, const char *path, GError **error)
{
    return pl_plot_export(plot, path, EXPORT_WIDTH, EXPORT_HEIGHT, pl_theme(FALSE), error);
}

static PlPlot *plot_curves(const PlLensCall *call, const Course *course, Quantity quantity, PlNodes curves,
                           gboolean logarithmic)
{
    PlPlot *plot = pl_plot_new(_("Time"), _(quantities[quantity].axis));
    pl_plot_set_axes(plot, PL_AXIS_FROM_ZERO, logarithmic ? PL_AXIS_LOGARITHMIC : PL_AXIS_FROM_ZERO);
    pl_plot_set_cursor(plot, time_of(course, chosen_instant(call, course)));
    for (guint c = 0; c < curves.n; c++) {
        const guint series = pl_plot_add_series(plot, name_of(call, quantity, curves.at[c]), PL_SERIES_LINE,
                                                PL_ROLE_SERIES + c);
        for (guint i = 0; i <= course->last; i++)
            pl_plot_add_point(plot, series, time_of(course, i),
                              curve_at(call, course, i, quantity, curves.at[c]).mean);
    }
    for (guint c = 0; course->simulated && c < curves.n; c++) {
        const guint band = pl_plot_add_series(plot, NULL, PL_SERIES_BAND, PL_ROLE_SERIES + c);
        for (guint i = 0; i <= course->last; i++) {
            const PlEstimate value = curve_at(call, course, i, quantity, curves.at[c]);
            pl_plot_add_range(plot, band, time_of(course, i), value.low, value.high);
        }
    }
    if (quantity == DEADLOCK && course->exact && isfinite(course->exact->limit->time_to_deadlock))
        pl_plot_add_mark(plot, course->exact->limit->time_to_deadlock, _("mean"));
    return plot;
}

static void add_cell(PlView *view, const Course *course, PlEstimate value)
{
    g_autofree char *text = isnan(value.mean) ? pl_measure_text(value.mean)
                            : course->exact   ? g_strdup(pl_number(value.mean).text)
                                              : pl_estimate_text(value);
    pl_view_cell(view, "%s", text);
}

static void add_tables(const PlLensCall *call, PlView *view, const Course *course, Quantity quantity,
                       PlNodes curves)
{
    const guint now = chosen_instant(call, course);
    const PlSolution *limit = course->exact ? course->exact->limit : NULL;
    g_autofree char *heading = g_strdup_printf(_("At %s"), pl_number(time_of(course, now)).text);
    pl_view_table(view, limit ? _("Exact") : _("Estimate"), heading, limit ? _("Long run") : NULL, NULL);
    for (guint c = 0; c < curves.n; c++) {
        pl_view_cell(view, "%s", name_of(call, quantity, curves.at[c]));
        add_cell(view, course, curve_at(call, course, now, quantity, curves.at[c]));
        if (limit)
            add_cell(view, course, curve_at(call, course, LONG_RUN, quantity, curves.at[c]));
    }
    if (quantity == DEADLOCK || (course->exact && !course->averages))
        return;
    g_autofree char *period = g_strdup_printf(_("From 0 to %s"), pl_number(course->horizon).text);
    pl_view_table(view, _("Accumulated"), period, NULL);
    for (guint c = 0; c < curves.n; c++) {
        pl_view_cell(view, "%s", name_of(call, quantity, curves.at[c]));
        add_cell(view, course, curve_at(call, course, ACCUMULATED, quantity, curves.at[c]));
    }
}

static void add_curves(const PlLensCall *call, PlView *view, const Course *course, Quantity quantity)
{
    const gboolean logarithmic = g_str_equal(pl_lens_setting(call, "scale", ""), "log");
    g_auto(PlNodes) curves = choose_curves(call, course, quantity);
    g_autoptr(PlPlot) plot = plot_curves(call, course, quantity, curves, logarithmic);
    pl_view_plot(view, _("The figures over time"), plot, "at");
    pl_view_choice(view, _("Scale"), "scale", logarithmic ? "log" : "linear");
    pl_view_option(view, "linear", _("Linear"));
    pl_view_option(view, "log", _("Logarithmic"));
    add_tables(call, view, course, quantity, curves);
    if (course->simulated)
        pl_view_text(view, PL_TEXT_NOTE, _("From %s simulated runs, with 95%% confidence intervals."),
                     pl_count(course->simulated->runs).text);
    pl_view_text(view, PL_TEXT_HINT, "%s",
                 quantity > TOKENS
                     ? _("Click the plot to see that moment on the net.")
                     : _("Click the plot to see that moment on the net. Select nodes to plot them."));
    pl_view_button(
        view, _("Save Plot…"),
        pl_action_save("transient.svg", export_plot, pl_plot_ref(plot), (GDestroyNotify)pl_plot_unref));
}

static void draw(PlView *view, const Course *course, guint instant)
{
    const PlSystem *system = view->system;
    const PlNumber time = pl_number(time_of(course, instant));
    g_autofree double *throughput = g_new(double, system->n_transitions);
    g_autofree double *tokens = g_new(double, system->n_places);
    for (guint t = 0; t < system->n_transitions; t++)
        throughput[t] = value_of(course, instant, THROUGHPUT, t).mean;
    for (guint p = 0; p < system->n_places; p++)
        tokens[p] = value_of(course, instant, TOKENS, p).mean;
    pl_view_averages(view, throughput, tokens);
    for (guint t = 0; t < system->n_transitions; t++)
        pl_project_hover(view->overlay, system, PL_TRANSITION, t,
                         course->exact ? _("Throughput %s at time %s (exact)")
                                       : _("Throughput %s at time %s (estimate)"),
                         pl_number(throughput[t]).text, time.text);
    for (guint p = 0; p < system->n_places; p++)
        pl_project_hover(view->overlay, system, PL_PLACE, p,
                         course->exact ? _("Mean tokens %s at time %s (exact)")
                                       : _("Mean tokens %s at time %s (estimate)"),
                         pl_number(tokens[p]).text, time.text);
}

/* Leaves the course empty, with a button in the view or an error, when there is no exact answer at hand. */
static void solve(const PlLensCall *call, PlView *view, double horizon, Course *course, GError **error)
{
    if (!pl_exact_chain(call, view, PL_BUDGET_TRANSIENT_STATES, error))
        return;
    PlJob job = pl_exact_job(call);
    const PlTransient *exact = pl_transient_cached(call->system, horizon, &job, error);
    if (!exact)
        return;
    *course = (Course){.exact = exact, .last = exact->n_instants - 1};
    course->horizon = exact->instants[course->last].time;
    course->averages = pl_period_averages(call->system, course->horizon, &job, NULL);
}

static void simulate(const PlLensCall *call, double horizon, Course *course, GError **error)
{
    const PlCurvesRequest request = {horizon, SIMULATED_INTERVALS, 1, PL_BUDGET_PASSAGE_EVENTS};
    const PlCurves *curves = pl_simulated_curves(call->system, &request, call->job, error);
    if (curves)
        *course = (Course){.simulated = curves, .last = curves->n_instants - 1, .horizon = curves->horizon};
}

static gboolean show(const PlLensCall *call, PlView *view, G_GNUC_UNUSED GError **error)
{
    const double typed = pl_lens_number(call, "time", 0), horizon = typed >= MIN_HORIZON ? typed : 0;
    g_autoptr(GError) no_solution = NULL, no_simulation = NULL;
    Course course = {0};
    solve(call, view, horizon, &course, &no_solution);
    if (!course.exact)
        simulate(call, horizon, &course, &no_simulation);
    if (course.exact)
        pl_view_long_run(view, course.exact->limit);
    else if (!course.simulated || (no_solution && no_solution->code == PL_ERROR_LIMIT))
        pl_view_exact_error(call, view, no_solution ? no_solution : no_simulation);
    if (course.last > 0 || g_error_matches(no_simulation, PL_ERROR, PL_ERROR_LIMIT))
        pl_view_entry(view, _("Until time"), "time",
                      course.last > 0 ? pl_number_digits(course.horizon, 6).text
                                      : pl_lens_setting(call, "time", ""));
    if (course.last > 0) {
        add_curves(call, view, &course, add_tabs(call, view, &course));
        draw(view, &course, chosen_instant(call, &course));
    }
    if (course.simulated && no_solution && no_solution->code != PL_ERROR_LIMIT)
        pl_view_text(view, PL_TEXT_NOTE, _("No exact answer: %s."), no_solution->message);
    return TRUE;
}

const PlLens pl_lens_transient = {
    .id = "transient",
    .title = N_("Transient"),
    .about = N_("The averages at each moment after the start, over all the ways that the net can run. "
                "They show how long it takes to settle, or to end dead."),
    .show = show,
};
