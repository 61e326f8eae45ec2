/* The exact steady state: throughputs, mean markings and measures. */
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"
#include "analysis/study/budgets.h"
#include "analysis/system/timing.h"
#include "ui/lenses/lenses.h"
#include "ui/view/averages.h"
#include "ui/view/figure-text.h"
#include "ui/view/marks.h"
#include "ui/view/node-list.h"
#include "ui/view/state-space.h"
#include <glib/gi18n.h>

enum { MAX_BADGES = 40, MAX_PLOTTED = 4, MAX_LEVELS_PLOTTED = 2000 };

static char *describe_transition(const PlSolution *solution, guint32 t)
{
    const PlFigures *figures = &solution->figures;
    const PlTransition *transition = &pl_space_system(solution->space)->transitions[t];
    if (!pl_is_timed(transition))
        return g_strdup(_("Immediate"));
    if (transition->servers > 1 && transition->servers != PL_INFINITE && !transition->rate_expr &&
        transition->rate > 0)
        return g_strdup_printf(
            _("Each server busy %s%% of the time, at least one %s%%; mean enabling %s"),
            pl_percentage(figures->throughput[t] / transition->rate / transition->servers).text,
            pl_percentage(figures->utilisation[t]).text, pl_number_digits(figures->mean_enabling[t], 3).text);
    return g_strdup_printf(_("Busy %s%% of the time, mean enabling %s"),
                           pl_percentage(figures->utilisation[t]).text,
                           pl_number_digits(figures->mean_enabling[t], 3).text);
}

static char *describe_place(const PlSolution *solution, guint32 p)
{
    const double stay = solution->figures.residence_time[p];
    if (isfinite(stay))
        return stay > 0 ? g_strdup_printf(_("A token stays for %s"), pl_number(stay).text)
                        : g_strdup(_("Tokens pass at once"));
    return g_strdup(isnan(stay) ? _("Empty in the long run") : _("Its tokens never leave"));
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
    row->action = pl_select_nodes(pl_space_system(solution->space), PL_PLACE, (PlNodes){&p, 1});
}

static void draw_transitions(const PlLensCall *call, PlView *view, const PlSolution *solution,
                             gboolean with_badges)
{
    const double *throughput = solution->figures.throughput;
    for (guint32 t = 0; t < call->system->n_transitions; t++) {
        g_autofree char *more = describe_transition(solution, t);
        pl_project_hover(view->overlay, call->system, PL_TRANSITION, t,
                         call->as_cycle_time ? _("Cycle time %s (exact)\n%s")
                                             : _("Throughput %s (exact)\n%s"),
                         pl_number_digits(pl_as_preferred(call, throughput[t]), 6).text, more);
    }
    g_auto(PlProjection) drawn = pl_project_all(call->system, PL_TRANSITION);
    if (!with_badges || drawn.n > MAX_BADGES)
        return;
    for (guint i = 0; i < drawn.n; i++)
        pl_overlay_badge(
            view->overlay, drawn.at[i].id, PL_ROLE_SECOND, "%s",
            pl_number_digits(pl_as_preferred(call, pl_drawn_sum(drawn.at[i], throughput)), 3).text);
    pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_SECOND, "%s", pl_lens_quantity(call));
}

static void draw_places(PlView *view, const PlSolution *solution, gboolean with_badges)
{
    const double *tokens = solution->figures.mean_marking;
    for (guint32 p = 0; p < view->system->n_places; p++) {
        g_autofree char *more = describe_place(solution, p);
        pl_project_hover(view->overlay, view->system, PL_PLACE, p, _("Mean tokens %s (exact)\n%s"),
                         pl_number_digits(tokens[p], 6).text, more);
    }
    g_auto(PlProjection) drawn = pl_project_all(view->system, PL_PLACE);
    if (!with_badges || drawn.n > MAX_BADGES)
        return;
    for (guint i = 0; i < drawn.n; i++)
        pl_overlay_badge(view->overlay, drawn.at[i].id, PL_ROLE_FOCUS, "%s",
                         pl_number_digits(pl_drawn_sum(drawn.at[i], tokens), 3).text);
    pl_overlay_legend(view->overlay, PL_SWATCH_BADGE, PL_ROLE_FOCUS, _("Mean tokens"));
}

static void add_distributions(const PlLensCall *call, PlView *view, const PlFigures *figures)
{
    g_autoptr(PlPlot) plot = pl_plot_new(_("Tokens"), _("Probability"));
    pl_plot_set_axes(plot, PL_AXIS_WHOLE, PL_AXIS_FROM_ZERO);
    guint count = 0;
    g_auto(PlNodes) selected = pl_lens_selection(call, PL_PLACE);
    for (guint i = 0; i < selected.n && count < MAX_PLOTTED; i++) {
        const guint32 p = selected.at[i];
        if (figures->n_levels[p] > MAX_LEVELS_PLOTTED)
            continue;
        const guint series =
            pl_plot_add_series(plot, call->system->places[p].name, PL_SERIES_LINE, PL_ROLE_SERIES + count++);
        for (guint tokens = 0; tokens < figures->n_levels[p]; tokens++)
            pl_plot_add_point(plot, series, tokens, figures->distribution[p][tokens]);
    }
    if (count > 0)
        pl_view_plot(view, _("Distribution of tokens"), plot, NULL);
    else
        pl_view_text(view, PL_TEXT_HINT,
                     _("Select a place to see how often it holds each number of tokens."));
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
                row.button = g_strdup(_("Remove"));
                row.button_action = pl_action_edit(_("Remove Measure"), without);
            }
        }
        pl_view_row(view, row);
    }
}

/* Shows the value of the measure that is being typed, with a button that saves it with the net. */
static void add_new_measure(const PlLensCall *call, PlView *view, const PlSolution *solution)
{
    g_autofree char *text = g_strstrip(g_strdup(pl_lens_setting(call, "measure", "")));
    pl_view_entry(view, _("New measure"), "measure", text);
    if (!*text) {
        g_autofree char *place = pl_expr_quote(call->system->places[0].name);
        g_autofree char *transition = pl_expr_quote(call->system->transitions[0].name);
        pl_view_text(view, PL_TEXT_HINT,
                     _("E{#%s} is a mean, P{#%s > 0} a probability and X{%s} a throughput. Combine them with "
                       "+ - * /."),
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
    pl_view_button(view, _("Save with the Net"),
                   pl_action_then(pl_action_edit(_("Add Measure"), with), pl_action_set("measure", NULL)));
}

static void add_headline(const PlLensCall *call, PlView *view, const PlSolution *solution)
{
    const double throughput = solution->figures.throughput[call->reference];
    g_autofree char *label = pl_lens_quantity_of_reference(call);
    const guint32 n = pl_space_n_tangible(solution->space);
    pl_view_figure(view, label, PL_EXACT, "%s", pl_number_digits(pl_as_preferred(call, throughput), 6).text);
    pl_view_text(view, PL_TEXT_NOTE,
                 ngettext("From %s tangible marking, to about %d digits.",
                          "From %s tangible markings, to about %d digits.", n),
                 pl_count(n).text, (int)-log10(solution->error_estimate));
    pl_view_long_run(view, solution);
}

static const PlSolution *solve(const PlLensCall *call, PlView *view, GError **error)
{
    const PlSolution *known = pl_steady_state_peek(call->system);
    if (known || !pl_check_markovian(call->system, error) ||
        !pl_exact_space(call, view, PL_BUDGET_LENS_STATES, _("Solve"), error))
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
    pl_view_averages(view, solution->figures.throughput, solution->figures.mean_marking);
    draw_transitions(call, view, solution, g_str_equal(tab, "transitions"));
    draw_places(view, solution, g_str_equal(tab, "places"));
    add_headline(call, view, solution);
    pl_view_choice(view, NULL, "tab", tab);
    pl_view_option(view, "transitions", pl_lens_quantity(call));
    pl_view_option(view, "places", _("Tokens"));
    pl_view_option(view, "measures", _("Measures"));
    if (g_str_equal(tab, "measures")) {
        add_saved_measures(call, view, &solution->figures);
        add_new_measure(call, view, solution);
    } else if (g_str_equal(tab, "places")) {
        add_distributions(call, view, &solution->figures);
        pl_view_nodes(call, view, PL_PLACE, _("Mean tokens"), fill_place, solution);
    } else if (call->as_cycle_time) {
        pl_view_nodes(call, view, PL_TRANSITION, _("Cycle times"), fill_cycle_time, solution);
    } else {
        pl_view_nodes(call, view, PL_TRANSITION, _("Throughputs"), fill_transition, solution);
    }
    return TRUE;
}

const PlLens pl_lens_steady = {
    .id = "steady",
    .title = N_("Steady state"),
    .about = N_("The exact averages of a very long run, from the net's Markov chain. A stronger shade means "
                "more tokens, and a thicker arc more flow."),
    .show = show,
};
