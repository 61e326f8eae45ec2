/* solve: the exact steady state. */
#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/markov/exact.h"
#include "app/cli/commands/commands.h"
#include "app/cli/output.h"
#include "app/cli/results-output.h"
#include "app/cli/solution-output.h"

static void write_residence_time(PlJson *json, const char *name, PlNodes places, gconstpointer run)
{
    pl_json_number(json, name, pl_long_run_response_time(run, places, FALSE).mean);
}

static void write_json(PlJson *json, const PlNet *net, const PlSystem *system, const PlSolution *solution)
{
    const PlFigures *figures = &solution->figures;
    const PlSpace *space = (solution->expanded ? solution->expanded : solution)->space;
    pl_json_long_run(json, solution);
    pl_json_string(json, "process", pl_process_name(solution->process));
    pl_json_integer(json, "expanded_states", space ? pl_space_n_tangible(space) : 0);
    pl_json_string(json, "method",
                   space ? pl_method_name(solution->method) : pl_process_name(solution->process));
    pl_json_integer(json, "iterations", solution->iterations);
    pl_json_number(json, "error_estimate", solution->error_estimate);
    pl_json_figures(json, net, system, figures);
    pl_json_per_node(json, "residence_time", net, system, PL_PLACE, write_residence_time,
                     &(PlLongRun){net, system, solution, NULL});
    pl_json_object(json, "distribution");
    for (guint p = 0; p < system->n_places; p++) {
        pl_json_array(json, system->places[p].name);
        for (guint tokens = 0; figures->distribution[p] && tokens < figures->n_levels[p]; tokens++)
            pl_json_number(json, NULL, figures->distribution[p][tokens]);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void print_source(const PlSolution *solution)
{
    if (!solution->space) {
        pl_print(
            _("Exact steady state of a product-form queueing network, with a relative error of about %s.\n"),
            pl_number_above(solution->error_estimate, 1).text);
        return;
    }
    const guint32 n = pl_space_n_tangible(solution->space);
    pl_print(ngettext("Exact steady state of %s tangible marking, with a relative error of about %s.\n",
                      "Exact steady state of %s tangible markings, with a relative error of about %s.\n", n),
             pl_count(n).text, pl_number_above(solution->error_estimate, 1).text);
    pl_print_long_run(solution);
}

static gboolean run(const PlCall *call, GError **error)
{
    g_autoptr(PlSystem) system = pl_call_results_system(call, error);
    double accuracy = 0;
    if (!system || !pl_call_number(call, "accuracy", 1e-12, 0.01, &accuracy, error))
        return FALSE;
    const PlSolution *solution = pl_call_option(call, "chain")
                                     ? pl_steady_state_within(system, accuracy, call->job, error)
                                     : pl_exact_solution(system, system, accuracy, call->job, error);
    if (!solution)
        return FALSE;
    if (call->json) {
        write_json(call->json, call->net, system, solution);
        return TRUE;
    }
    if (!pl_call_option(call, "csv"))
        print_source(solution);
    pl_print_results(call, &(PlLongRun){call->net, system, solution, NULL});
    return TRUE;
}

const PlCommand pl_command_solve = {
    .name = "solve",
    .summary = N_("Solve the Markov chain for exact throughputs, markings and measures"),
    .options =
        (const PlOption[]){
            {"accuracy", 0, "R", N_("The relative error to reach (default 1e-8)")},
            {"chain", 0, NULL, N_("Solve the Markov chain even where the net has a product form")},
            {"distribution", 0, NULL, N_("Print each place's distribution of tokens")},
            {"measure", 0, "FORMULA", N_("One more measure to evaluate; may be repeated")},
            {"csv", 0, NULL, N_("Print the tables as CSV")},
            {0}},
    .run = run,
};
