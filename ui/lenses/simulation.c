/* Estimates by simulation, with their confidence intervals. */
#include "analysis/simulation/simulation.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/markov/steady.h"
#include "analysis/study/budgets.h"
#include "ui/lenses/lenses.h"
#include "ui/view/averages.h"
#include "ui/view/figure-text.h"
#include "ui/view/marks.h"
#include "ui/view/node-list.h"
#include <glib/gi18n.h>

#define MAX_SEED 1e15 /* settings pass through a double, which holds every whole number up to this */

static void fill_cycle_time(gconstpointer estimates, guint32 node, PlListRow *row)
{
    row->value = pl_throughput_estimate_text(((const PlEstimate *)estimates)[node], TRUE);
}

static void fill_row(gconstpointer estimates, guint32 node, PlListRow *row)
{
    row->value = pl_estimate_text(((const PlEstimate *)estimates)[node]);
}

static void add_details(const PlLensCall *call, PlView *view, const PlSimulation *simulation)
{
    const char *tab = pl_lens_setting(call, "list", "transitions");
    if (call->system->n_measures == 0 && g_str_equal(tab, "measures"))
        tab = "transitions";
    pl_view_choice(view, NULL, "list", tab);
    pl_view_option(view, "transitions", pl_lens_quantity(call));
    pl_view_option(view, "places", _("Tokens"));
    if (call->system->n_measures > 0)
        pl_view_option(view, "measures", _("Measures"));
    if (g_str_equal(tab, "places")) {
        pl_view_nodes(call, view, PL_PLACE, _("Mean tokens"), fill_row, simulation->mean_marking);
    } else if (g_str_equal(tab, "measures")) {
        for (guint m = 0; m < call->system->n_measures; m++)
            pl_view_row(view, (PlListRow){.title = g_strdup(call->system->measures[m].name),
                                          .value = pl_estimate_text(simulation->measures[m])});
    } else if (call->as_cycle_time) {
        pl_view_nodes(call, view, PL_TRANSITION, _("Cycle times"), fill_cycle_time, simulation->throughput);
    } else {
        pl_view_nodes(call, view, PL_TRANSITION, _("Throughputs"), fill_row, simulation->throughput);
    }
}

static void draw_result(const PlLensCall *call, PlView *view, const PlSimulation *simulation)
{
    const PlSystem *system = view->system;
    g_autofree double *throughput = g_new(double, system->n_transitions);
    g_autofree double *tokens = g_new(double, system->n_places);
    for (guint t = 0; t < system->n_transitions; t++) {
        g_autofree char *text = pl_throughput_estimate_text(simulation->throughput[t], call->as_cycle_time);
        pl_project_hover(view->overlay, system, PL_TRANSITION, t,
                         call->as_cycle_time ? _("Cycle time %s (estimate)") : _("Throughput %s (estimate)"),
                         text);
        throughput[t] = simulation->throughput[t].mean;
    }
    for (guint p = 0; p < system->n_places; p++) {
        g_autofree char *text = pl_estimate_text(simulation->mean_marking[p]);
        pl_project_hover(view->overlay, system, PL_PLACE, p, _("Mean tokens %s (estimate)"), text);
        tokens[p] = simulation->mean_marking[p].mean;
    }
    pl_view_averages(view, throughput, tokens);
    g_auto(PlNodes) growing = {0};
    for (guint i = 0; i < simulation->n_growing; i++)
        pl_nodes_add(&growing, simulation->growing[i]);
    pl_badge_nodes(view->overlay, system, PL_ROLE_FAULT, PL_PLACE, growing, _("grows"));
}

/* The strip shows the exact value beside the interval when it has one, so a miss needs a word. */
static void explain_miss(const PlLensCall *call, PlView *view, const PlSimulation *simulation)
{
    const PlSolution *solution = pl_steady_state_peek(call->system);
    if (!solution)
        return;
    const PlEstimate estimate = simulation->throughput[call->reference];
    const double exact = solution->figures.throughput[call->reference];
    const double margin = exact * solution->error_estimate;
    if (exact < estimate.low - margin || exact > estimate.high + margin)
        pl_view_text(view, PL_TEXT_WARNING,
                     _("The exact value, %s, is outside this interval. At this confidence, about %s%% of "
                       "intervals miss it by chance."),
                     pl_number_digits(pl_as_preferred(call, exact), 6).text,
                     pl_percentage(1 - simulation->options.confidence).text);
}

static void show_result(const PlLensCall *call, PlView *view, const PlSimulation *simulation)
{
    g_autofree char *label = pl_lens_quantity_of_reference(call);
    g_autofree char *value =
        pl_throughput_estimate_text(simulation->throughput[call->reference], call->as_cycle_time);
    pl_view_figure(view, label, PL_ESTIMATE, "%s", value);
    explain_miss(call, view, simulation);
    g_auto(GStrv) remarks = pl_simulation_remarks(call->system, simulation);
    for (guint i = 0; remarks[i]; i++)
        pl_view_text(view, PL_TEXT_WARNING, "%s", remarks[i]);
    pl_view_text(view, PL_TEXT_NOTE,
                 ngettext("%s%% confidence, from %s run of %s time units and %s firings in all.",
                          "%s%% confidence, from %s runs of %s time units and %s firings in all.",
                          simulation->runs),
                 pl_percentage(simulation->options.confidence).text, pl_count(simulation->runs).text,
                 pl_number_digits(simulation->run_length, 3).text, pl_count(simulation->events).text);
    draw_result(call, view, simulation);
}

static void add_controls(const PlLensCall *call, PlView *view)
{
    pl_view_choice(view, _("Precision"), "precision", pl_lens_setting(call, "precision", "0.01"));
    pl_view_option(view, "0.05", "5%");
    pl_view_option(view, "0.01", "1%");
    pl_view_option(view, "0.002", "0.2%");
    pl_view_option(view, "0.0005", "0.05%");
    pl_view_choice(view, _("Confidence"), "confidence", pl_lens_setting(call, "confidence", "0.95"));
    pl_view_option(view, "0.9", "90%");
    pl_view_option(view, "0.95", "95%");
    pl_view_option(view, "0.99", "99%");
    pl_view_option(view, "0.999", "99.9%");
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    PlSimulationOptions options = pl_simulation_defaults(call->reference);
    options.precision = pl_lens_number(call, "precision", options.precision);
    options.confidence = pl_lens_number(call, "confidence", options.confidence);
    options.seed = (guint64)fmin(fabs(pl_lens_number(call, "seed", (double)options.seed)), MAX_SEED);
    if (call->on_paper)
        options.max_events = PL_BUDGET_REPORT_EVENTS;

    const gboolean requested = pl_lens_requested(call, "simulate");
    const PlSimulation *simulation =
        requested ? pl_simulate(call->system, &options, call->job, error) : pl_simulation_peek(call->system);
    if (simulation)
        show_result(call, view, simulation);
    add_controls(call, view);
    if (!requested)
        pl_view_button(view, _("Simulate"), pl_action_request("simulate"));
    else if (simulation)
        pl_view_button(view, _("Simulate Again"), pl_action_set_number("seed", (double)options.seed + 1));
    if (simulation)
        add_details(call, view, simulation);
    return simulation || !requested;
}

const PlLens pl_lens_simulation = {
    .id = "simulation",
    .title = N_("Simulation"),
    .about = N_("Plays the net at random many times and averages what happens. It works for deterministic "
                "delays and for nets too large to solve, and says how far each estimate can be trusted."),
    .show = show,
};
