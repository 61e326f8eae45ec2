/* solve: the exact steady state. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "app/cli/commands/commands.h"
#include "app/cli/solution-output.h"
#include "app/cli/table.h"

static void write_json(PlJson *json, const PlSystem *system, const PlSolution *solution)
{
    const PlFigures *figures = &solution->figures;
    pl_json_long_run(json, solution);
    pl_json_string(json, "method", pl_method_name(solution->method));
    pl_json_integer(json, "iterations", solution->iterations);
    pl_json_number(json, "error_estimate", solution->error_estimate);
    pl_json_figures(json, system, figures);
    pl_json_by_node(json, "residence_time", system, PL_PLACE, figures->residence_time);
    pl_json_object(json, "distribution");
    for (guint p = 0; p < system->n_places; p++) {
        pl_json_array(json, system->places[p].name);
        for (guint tokens = 0; figures->distribution[p] && tokens < figures->n_levels[p]; tokens++)
            pl_json_number(json, NULL, figures->distribution[p][tokens]);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void print_table(const PlTable *table)
{
    pl_print("\n");
    pl_table_print(table);
}

static void print_nodes(const PlSystem *system, const PlFigures *figures)
{
    g_autoptr(PlTable) transitions =
        pl_table_new(_("Transition"), _("Throughput"), _("Utilisation"), _("Mean enabling"), NULL);
    for (guint t = 0; t < system->n_transitions; t++) {
        pl_table_text(transitions, system->transitions[t].name);
        pl_table_number(transitions, figures->throughput[t]);
        pl_table_number(transitions, figures->utilisation[t]);
        pl_table_number(transitions, figures->mean_enabling[t]);
    }
    print_table(transitions);
    g_autoptr(PlTable) places = pl_table_new(_("Place"), _("Mean tokens"), _("Residence time"), NULL);
    for (guint p = 0; p < system->n_places; p++) {
        pl_table_text(places, system->places[p].name);
        pl_table_number(places, figures->mean_marking[p]);
        if (isnan(figures->residence_time[p]))
            pl_table_text(places, "");
        else
            pl_table_number(places, figures->residence_time[p]);
    }
    print_table(places);
}

static void print_measures(const PlSystem *system, const PlFigures *figures)
{
    g_autoptr(PlTable) table = pl_table_new(_("Measure"), _("Value"), NULL);
    for (guint m = 0; m < system->n_measures; m++) {
        pl_table_text(table, system->measures[m].name);
        pl_table_number(table, figures->measures[m]);
    }
    print_table(table);
}

static void print_distributions(const PlSystem *system, const PlFigures *figures)
{
    g_autoptr(PlTable) table = pl_table_new(_("Place"), _("Tokens"), _("Probability"), NULL);
    for (guint p = 0; p < system->n_places; p++) {
        for (guint tokens = 0; figures->distribution[p] && tokens < figures->n_levels[p]; tokens++) {
            if (figures->distribution[p][tokens] > 0) {
                pl_table_text(table, system->places[p].name);
                pl_table_number(table, tokens);
                pl_table_number(table, figures->distribution[p][tokens]);
            }
        }
    }
    print_table(table);
}

static gboolean run(const PlCall *call, GError **error)
{
    const PlSystem *system = call->system;
    double accuracy = 0;
    if (!pl_call_number(call, "accuracy", 1e-12, 0.01, &accuracy, error))
        return FALSE;
    const PlSolution *solution = pl_steady_state_within(system, accuracy, call->job, error);
    if (!solution)
        return FALSE;
    const PlSpace *space = solution->space;
    if (call->json) {
        write_json(call->json, system, solution);
        return TRUE;
    }
    pl_print(ngettext("Exact steady state of %s tangible marking, with a relative error of about %s.\n",
                      "Exact steady state of %s tangible markings, with a relative error of about %s.\n",
                      pl_space_n_tangible(space)),
             pl_count(pl_space_n_tangible(space)).text, pl_number_above(solution->error_estimate, 1).text);
    pl_print_long_run(solution);
    print_nodes(system, &solution->figures);
    if (system->n_measures)
        print_measures(system, &solution->figures);
    if (pl_call_option(call, "distribution"))
        print_distributions(system, &solution->figures);
    return TRUE;
}

const PlCommand pl_command_solve = {
    .name = "solve",
    .summary = N_("Solve the Markov chain for exact throughputs, markings and measures"),
    .options = (const PlOption[]){{"accuracy", 0, "R", N_("The relative error to reach (default 1e-8)")},
                                  {"distribution", 0, NULL, N_("Print each place's distribution of tokens")},
                                  {0}},
    .run = run,
};
