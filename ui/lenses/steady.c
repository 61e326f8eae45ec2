#include <math.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"
#include "ui/lenses/lenses.h"
#include "ui/view/averages.h"
#include "ui/view/node-list.h"
#include "ui/view/state-space.h"

enum { AT_ONCE = 100000, MAX_BADGES = 40, MAX_PLOTTED = 4, MAX_LEVELS_PLOTTED = 2000 };

static char *describe_transition(const PlSolution *solution, guint32 t)
{
    const PlFigures *figures = &solution->figures;
    const PlTransition *transition = &pl_space_system(solution->space)->transitions[t];
    if (transition->timing == PL_IMMEDIATE)
        return g_strdup("Immediate");
    if (transition->servers > 1 && transition->servers != PL_INFINITE && !transition->rate_expr &&
        transition->rate > 0)
        return g_strdup_printf(
            "Each server busy %s%% of the time, at least one %s%%; mean enabling %s",
            pl_number_digits(100 * figures->throughput[t] / transition->rate / transition->servers, 3).text,
            pl_number_digits(100 * figures->utilisation[t], 3).text,
            pl_number_digits(figures->mean_enabling[t], 3).text);
    return g_strdup_printf("Busy %s%% of the time, mean enabling %s",
                           pl_number_digits(100 * figures->utilisation[t], 3).text,
                           pl_number_digits(figures->mean_enabling[t], 3).text);
}

static char *describe_place(const PlSolution *solution, guint32 p)
{
    const double stay = solution->figures.residence_time[p];
    if (isfinite(stay))
        return stay > 0 ? g_strdup_printf("A token stays for %s", pl_number(stay).text)
                        : g_strdup("Tokens pass at once");
    return g_strdup(isnan(stay) ? "Empty in the long run" : "Its tokens never leave");
}

static void fill_transition(gconstpointer solution, guint32 t, PlListRow *row)
{
    row->value = g_strdup(pl_number_digits(((const PlSolution *)solution)->figures.throughput[t], 5).text);
    row->subtitle = describe_transition(solution, t);
}

static void fill_cycle_time(gconstpointer solution, guint32 t, PlListRow *row)
{
    row->value =
        g_strdup(pl_number_digits(1 / ((const PlSolution *)solution)->figures.throughput[t], 5).text);
    row->subtitle = describe_transition(solution, t);
}

static void fill_place(gconstpointer data, guint32 p, PlListRow *row)
{
    const PlSolution *solution = data;
    row->value = g_strdup(pl_number_digits(solution->figures.mean_marking[p], 5).text);
    row->subtitle = describe_place(solution, p);
    row->action = pl_action_select(&pl_space_system(solution->space)->places[p].id, 1);
}

static void draw(const PlLensCall *call, PlView *view, const PlSolution *solution, const char *tab)
{
    const PlSystem *system = view->system;
    const PlFigures *figures = &solution->figures;
    const gboolean on_transitions = g_str_equal(tab, "transitions") && system->n_transitions <= MAX_BADGES;
    const gboolean on_places = g_str_equal(tab, "places") && system->n_places <= MAX_BADGES;
    pl_view_averages(view, figures->throughput, figures->mean_marking);
    for (guint t = 0; t < system->n_transitions; t++) {
        const PlId id = system->transitions[t].id;
        g_autofree char *more = describe_transition(solution, t);
        const double value = pl_as_preferred(call, figures->throughput[t]);
        pl_overlay_hover(view->overlay, id, "%s %s (exact)\n%s", pl_lens_quantity(call),
                         pl_number_digits(value, 6).text, more);
        if (on_transitions)
            pl_overlay_badge(view->overlay, id, PL_ROLE_SECOND, "%s", pl_number_digits(value, 3).text);
    }
    for (guint p = 0; p < system->n_places; p++) {
        const PlId id = system->places[p].id;
        g_autofree char *more = describe_place(solution, p);
        pl_overlay_hover(view->overlay, id, "Mean tokens %s (exact)\n%s",
                         pl_number_digits(figures->mean_marking[p], 6).text, more);
        if (on_places)
            pl_overlay_badge(view->overlay, id, PL_ROLE_FOCUS, "%s",
                             pl_number_digits(figures->mean_marking[p], 3).text);
    }
    if (on_transitions || on_places)
        pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, on_places ? PL_ROLE_FOCUS : PL_ROLE_SECOND, "%s",
                          on_places ? "Mean tokens" : pl_lens_quantity(call));
}

static void add_distributions(const PlLensCall *call, PlView *view, const PlFigures *figures)
{
    g_autoptr(PlPlot) plot = pl_plot_new("Tokens", "Probability");
    pl_plot_set_axes(plot, PL_AXIS_WHOLE, PL_AXIS_FROM_ZERO);
    guint count = 0;
    for (guint p = 0; p < call->system->n_places && count < MAX_PLOTTED; p++) {
        if (!pl_lens_is_selected(call, call->system->places[p].id) ||
            figures->n_levels[p] > MAX_LEVELS_PLOTTED)
            continue;
        const guint series =
            pl_plot_add_series(plot, call->system->places[p].name, PL_SERIES_LINE, PL_ROLE_SERIES + count++);
        for (guint tokens = 0; tokens < figures->n_levels[p]; tokens++)
            pl_plot_add_point(plot, series, tokens, figures->distribution[p][tokens]);
    }
    if (count > 0)
        pl_view_plot(view, "Distribution of tokens", plot, NULL);
    else
        pl_view_text(view, PL_TEXT_HINT, "Select a place to see how often it holds each number of tokens.");
}

static void add_saved_measures(const PlLensCall *call, PlView *view, const PlFigures *figures)
{
    for (guint m = 0; m < call->system->n_measures; m++) {
        PlListRow row = {.title = g_strdup(call->system->measures[m].name),
                         .value = pl_measure_text(figures->measures[m])};
        for (guint i = 0; i < pl_net_count(call->net, PL_MEASURE) && !row.subtitle; i++) {
            const PlDefinition *definition = pl_net_measure_at(call->net, i);
            if (g_str_equal(definition->name, row.title)) {
                g_autoptr(PlNet) without = pl_net_copy(call->net);
                pl_net_remove(without, &definition->element.id, 1);
                row.subtitle = g_strdup(definition->expression);
                row.button = g_strdup("Remove");
                row.button_action = pl_action_edit("Remove Measure", without);
            }
        }
        pl_view_row(view, row);
    }
}

/* Shows the value of the measure that is being typed, with a button that saves it with the net. */
static void add_new_measure(const PlLensCall *call, PlView *view, const PlSolution *solution)
{
    g_autofree char *text = g_strstrip(g_strdup(pl_lens_setting(call, "measure", "")));
    pl_view_entry(view, "New measure", "measure", text);
    if (!*text) {
        g_autofree char *place = pl_expr_quote(call->system->places[0].name);
        g_autofree char *transition = pl_expr_quote(call->system->transitions[0].name);
        pl_view_text(
            view, PL_TEXT_HINT,
            "E{#%s} is a mean, P{#%s > 0} a probability and X{%s} a throughput. Combine them with + - * /.",
            place, place, transition);
        return;
    }
    g_autoptr(PlNet) with = pl_net_copy(call->net);
    const char *formula = text;
    g_autofree char *given = pl_net_name_being_defined(with, PL_MEASURE, text, &formula);
    g_autofree char *name = given ? g_strdup(given) : pl_net_fresh_name(with, "measure");
    pl_net_add_definition(with, PL_MEASURE, name, formula);
    g_autoptr(GError) error = NULL;
    g_autoptr(PlSystem) system = pl_system_compile(with, NULL, &error);
    if (!system) {
        pl_view_error(view, error);
        return;
    }
    g_autofree char *value =
        pl_measure_text(pl_solution_measure(solution, system->measures[system->n_measures - 1].expr));
    pl_view_figure(view, text, PL_EXACT, "%s", value);
    pl_view_button(view, "Save with the Net",
                   pl_action_then(pl_action_edit("Add Measure", with), pl_action_set("measure", NULL)));
}

static void add_headline(const PlLensCall *call, PlView *view, const PlSolution *solution)
{
    const double throughput = solution->figures.throughput[call->reference];
    g_autofree char *label = pl_lens_quantity_of_reference(call);
    const guint32 n = pl_space_n_tangible(solution->space);
    pl_view_figure(view, label, PL_EXACT, "%s",
                   pl_number_digits(call->as_cycle_time ? 1 / throughput : throughput, 6).text);
    pl_view_text(view, PL_TEXT_NOTE, "From %s tangible marking%s, to about %d digits.", pl_count(n).text,
                 n == 1 ? "" : "s", (int)-log10(solution->error_estimate));
    pl_view_long_run(view, solution);
}

static const PlSolution *solve(const PlLensCall *call, PlView *view, GError **error)
{
    const PlSolution *known = pl_steady_state_peek(call->system);
    if (known || !pl_check_markovian(call->system, error) ||
        !pl_exact_space(call, view, AT_ONCE, "Solve", error))
        return known;
    PlJob job = pl_exact_job(call);
    return pl_steady_state(call->system, &job, error);
}

static gboolean show(const PlLensCall *call, PlView *view, G_GNUC_UNUSED GError **error)
{
    g_autoptr(GError) failure = NULL;
    const PlSolution *solution = solve(call, view, &failure);
    pl_view_exact_error(call, view, failure);
    if (!solution)
        return TRUE;
    const char *tab = pl_lens_setting(call, "tab", "transitions");
    draw(call, view, solution, tab);
    add_headline(call, view, solution);
    pl_view_choice(view, NULL, "tab", tab);
    pl_view_option(view, "transitions", pl_lens_quantity(call));
    pl_view_option(view, "places", "Tokens");
    pl_view_option(view, "measures", "Measures");
    if (g_str_equal(tab, "measures")) {
        add_saved_measures(call, view, &solution->figures);
        add_new_measure(call, view, solution);
    } else if (g_str_equal(tab, "places")) {
        add_distributions(call, view, &solution->figures);
        pl_view_nodes(call, view, PL_PLACE, "Mean tokens", fill_place, solution);
    } else if (call->as_cycle_time) {
        pl_view_nodes(call, view, PL_TRANSITION, "Cycle times", fill_cycle_time, solution);
    } else {
        pl_view_nodes(call, view, PL_TRANSITION, "Throughputs", fill_transition, solution);
    }
    return TRUE;
}

const PlLens pl_lens_steady = {
    .id = "steady",
    .title = "Steady state",
    .about = "The exact averages of a very long run, from the net's Markov chain. A stronger shade means "
             "more tokens, and a thicker arc more flow.",
    .show = show,
};
