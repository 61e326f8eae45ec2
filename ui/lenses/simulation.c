#include "analysis/simulation/simulation.h"

#include <math.h>

#include "analysis/base/text.h"
#include "ui/lenses/lenses.h"
#include "ui/view/averages.h"
#include "ui/view/node-list.h"
#include "ui/view/state-space.h"

#define EVENTS_ON_PAPER 50000000 /* so that a report ends soon */

/* "0.0812 ± 0.0007": the mean, to the last digit of the half-width. */
static char *describe(PlEstimate estimate)
{
    const double half_width = estimate.high - estimate.mean;
    if (estimate.mean == 0 && half_width > 0)
        return g_strdup_printf("below %s", pl_number_above(estimate.high, 2).text);
    if (!isfinite(estimate.mean) || !(half_width > 1e-9 * fabs(estimate.mean)))
        return g_strdup(pl_number_digits(estimate.mean, 6).text);
    const int digits = (int)(floor(log10(fabs(estimate.mean))) - floor(log10(half_width))) + 2;
    return g_strdup_printf("%s ± %s", pl_number_digits(estimate.mean, CLAMP(digits, 2, 8)).text,
                           pl_number_above(half_width, 2).text);
}

/* An interval of throughputs that reaches 0 sets no limit on the cycle time. */
static char *describe_throughput(PlEstimate estimate, gboolean as_cycle_time)
{
    if (!as_cycle_time)
        return describe(estimate);
    if (estimate.low <= 0 && estimate.high > 0)
        return g_strdup_printf("above %s", pl_number_below(1 / estimate.high, 2).text);
    return describe((PlEstimate){1 / estimate.mean, 1 / estimate.high, 1 / estimate.low});
}

static void fill_cycle_time(gconstpointer estimates, guint32 node, PlListRow *row)
{
    row->value = describe_throughput(((const PlEstimate *)estimates)[node], TRUE);
}

static void fill_row(gconstpointer estimates, guint32 node, PlListRow *row)
{
    row->value = describe(((const PlEstimate *)estimates)[node]);
}

static void add_details(const PlLensCall *call, PlView *view, const PlSimulation *simulation)
{
    const char *tab = pl_lens_setting(call, "list", "transitions");
    if (call->system->n_measures == 0 && g_str_equal(tab, "measures"))
        tab = "transitions";
    pl_view_choice(view, NULL, "list", tab);
    pl_view_option(view, "transitions", pl_lens_quantity(call));
    pl_view_option(view, "places", "Tokens");
    if (call->system->n_measures > 0)
        pl_view_option(view, "measures", "Measures");
    if (g_str_equal(tab, "places")) {
        pl_view_nodes(call, view, PL_PLACE, "Mean tokens", fill_row, simulation->mean_marking);
    } else if (g_str_equal(tab, "measures")) {
        for (guint m = 0; m < call->system->n_measures; m++)
            pl_view_row(view, (PlListRow){.title = g_strdup(call->system->measures[m].name),
                                          .value = describe(simulation->measures[m])});
    } else if (call->as_cycle_time) {
        pl_view_nodes(call, view, PL_TRANSITION, "Cycle times", fill_cycle_time, simulation->throughput);
    } else {
        pl_view_nodes(call, view, PL_TRANSITION, "Throughputs", fill_row, simulation->throughput);
    }
}

static void draw_result(const PlLensCall *call, PlView *view, const PlSimulation *simulation)
{
    const PlSystem *system = view->system;
    g_autofree double *throughput = g_new(double, system->n_transitions);
    g_autofree double *tokens = g_new(double, system->n_places);
    for (guint t = 0; t < system->n_transitions; t++) {
        g_autofree char *text = describe_throughput(simulation->throughput[t], call->as_cycle_time);
        pl_overlay_hover(view->overlay, system->transitions[t].id, "%s %s (estimate)", pl_lens_quantity(call),
                         text);
        throughput[t] = simulation->throughput[t].mean;
    }
    for (guint p = 0; p < system->n_places; p++) {
        g_autofree char *text = describe(simulation->mean_marking[p]);
        pl_overlay_hover(view->overlay, system->places[p].id, "Mean tokens %s (estimate)", text);
        tokens[p] = simulation->mean_marking[p].mean;
    }
    pl_view_averages(view, throughput, tokens);
    for (guint i = 0; i < simulation->n_growing; i++)
        pl_overlay_badge(view->overlay, system->places[simulation->growing[i]].id, PL_ROLE_FAULT, "grows");
}

static void show_result(const PlLensCall *call, PlView *view, const PlSimulation *simulation)
{
    g_autofree char *label = pl_lens_quantity_of_reference(call);
    g_autofree char *value =
        describe_throughput(simulation->throughput[call->reference], call->as_cycle_time);
    pl_view_figure(view, label, PL_ESTIMATE, "%s", value);
    g_auto(GStrv) remarks = pl_simulation_remarks(call->system, simulation);
    for (guint i = 0; remarks[i]; i++)
        pl_view_text(view, PL_TEXT_WARNING, "%s", remarks[i]);
    pl_view_text(view, PL_TEXT_NOTE, "%s%% confidence, from %s runs of %s time units and %s firings in all.",
                 pl_number(100 * simulation->options.confidence).text, pl_count(simulation->runs).text,
                 pl_number_digits(simulation->run_length, 3).text, pl_count(simulation->events).text);
    draw_result(call, view, simulation);
}

static void add_controls(const PlLensCall *call, PlView *view)
{
    pl_view_choice(view, "Precision", "precision", pl_lens_setting(call, "precision", "0.01"));
    pl_view_option(view, "0.05", "5%");
    pl_view_option(view, "0.01", "1%");
    pl_view_option(view, "0.002", "0.2%");
    pl_view_option(view, "0.0005", "0.05%");
    pl_view_choice(view, "Confidence", "confidence", pl_lens_setting(call, "confidence", "0.95"));
    pl_view_option(view, "0.9", "90%");
    pl_view_option(view, "0.95", "95%");
    pl_view_option(view, "0.99", "99%");
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    PlSimulationOptions options = pl_simulation_defaults(call->reference);
    options.precision = pl_lens_number(call, "precision", options.precision);
    options.confidence = pl_lens_number(call, "confidence", options.confidence);
    options.seed = (guint64)fmin(fabs(pl_lens_number(call, "seed", (double)options.seed)), 1e15);
    options.max_events = call->on_paper ? EVENTS_ON_PAPER : options.max_events;

    const gboolean requested = pl_lens_requested(call, "simulate");
    const PlSimulation *simulation =
        requested ? pl_simulate(call->system, &options, call->job, error) : pl_simulation_peek(call->system);
    if (simulation)
        show_result(call, view, simulation);
    add_controls(call, view);
    if (!requested)
        pl_view_button(view, "Simulate", pl_action_request("simulate"));
    else if (simulation)
        pl_view_button(view, "Simulate Again", pl_action_set_number("seed", (double)options.seed + 1));
    if (simulation)
        add_details(call, view, simulation);
    return simulation || !requested;
}

const PlLens pl_lens_simulation = {
    .id = "simulation",
    .title = "Simulation",
    .about = "Plays the net at random many times and averages what happens. It works for deterministic "
             "delays and for nets too large to solve, and says how far each estimate can be trusted.",
    .show = show,
};
