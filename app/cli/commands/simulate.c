/* simulate: long-run estimates with confidence intervals. */
#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/simulation/simulation.h"
#include "app/cli/commands/commands.h"
#include "app/cli/instances.h"
#include "app/cli/output.h"
#include "app/cli/results-output.h"

static void write_estimate(PlJson *json, const char *key, PlEstimate estimate)
{
    pl_json_object(json, key);
    pl_json_number(json, "mean", estimate.mean);
    pl_json_number(json, "low", estimate.low);
    pl_json_number(json, "high", estimate.high);
    pl_json_end(json);
}

static void write_sum(PlJson *json, const char *name, PlNodes nodes, gconstpointer estimates)
{
    write_estimate(json, name, pl_sum_of_estimates(estimates, nodes, 1));
}

static void write_mean(PlJson *json, const char *name, PlNodes nodes, gconstpointer estimates)
{
    write_estimate(json, name, pl_sum_of_estimates(estimates, nodes, 1.0 / nodes.n));
}

static void write_estimates(PlJson *json, const PlNet *net, const PlSystem *system,
                            const PlSimulation *simulation)
{
    pl_json_per_node(json, "throughput", net, system, PL_TRANSITION, write_sum, simulation->throughput);
    pl_json_per_node(json, "utilisation", net, system, PL_TRANSITION, write_mean, simulation->utilisation);
    pl_json_per_node(json, "mean_marking", net, system, PL_PLACE, write_sum, simulation->mean_marking);
    pl_json_object(json, "measures");
    for (guint m = 0; m < system->n_measures; m++)
        write_estimate(json, system->measures[m].name, simulation->measures[m]);
    pl_json_end(json);
}

static void write_json(PlJson *json, const PlNet *net, const PlSystem *system, const PlSimulation *simulation,
                       GStrv remarks)
{
    write_estimates(json, net, system, simulation);
    pl_json_string(json, "kind", "estimate");
    pl_json_integer(json, "seed", (gint64)simulation->options.seed);
    pl_json_number(json, "confidence", simulation->options.confidence);
    pl_json_number(json, "precision", simulation->options.precision);
    pl_json_boolean(json, "precise", simulation->precise);
    pl_json_boolean(json, "settled", simulation->settled);
    pl_json_integer(json, "events", (gint64)simulation->events);
    pl_json_integer(json, "runs", simulation->runs);
    pl_json_number(json, "run_length", simulation->run_length);
    pl_json_number(json, "warm_up", simulation->warm_up);
    pl_json_integer(json, "dead_runs", simulation->dead_runs);
    if (simulation->dead_runs > 0)
        write_estimate(json, "time_to_deadlock", simulation->time_to_deadlock);
    else
        pl_json_null(json, "time_to_deadlock");
    pl_json_boolean(json, "runs_disagree", simulation->runs_disagree);
    pl_json_names(json, "growing", system, PL_PLACE, (PlNodes){simulation->growing, simulation->n_growing});
    pl_json_strings(json, "warnings", (const char *const *)remarks, g_strv_length(remarks));
}

static void print_source(const PlSimulation *simulation)
{
    pl_print(
        ngettext(
            "Estimates with %s%% confidence intervals, from %s run of length %s (%s firings, seed %s).\n",
            "Estimates with %s%% confidence intervals, from %s runs of length %s (%s firings, seed %s).\n",
            simulation->runs),
        pl_number_digits(100 * simulation->options.confidence, 8).text, pl_count(simulation->runs).text,
        pl_number(simulation->run_length).text, pl_count(simulation->events).text,
        pl_number_exact((double)simulation->options.seed).text);
}

static gboolean fail_imprecise(const PlSimulation *simulation, GStrv remarks, GError **error)
{
    g_autofree char *why = g_strjoinv(" ", remarks);
    return pl_fail(error, simulation->n_growing ? PL_ERROR_UNBOUNDED : PL_ERROR_LIMIT,
                   _("the simulation did not converge. %s Set --max-events to run longer, or to see the "
                     "figures as they stand"),
                   why);
}

static gboolean run(const PlCall *call, GError **error)
{
    /* Seeds end where JSON numbers stop being exact. */
    const guint64 most = G_GUINT64_CONSTANT(1) << 53;
    PlSimulationOptions options = pl_simulation_defaults(call->reference);
    if (!pl_call_count(call, "seed", 0, most, &options.seed, error) ||
        !pl_call_number(call, "precision", 1e-6, 0.5, &options.precision, error) ||
        !pl_call_number(call, "confidence", 0.5, 0.999999, &options.confidence, error) ||
        !pl_call_count(call, "max-events", 100000, most, &options.max_events, error))
        return FALSE;
    g_autoptr(PlSystem) system = pl_call_results_system(call, error);
    const PlSimulation *simulation = system ? pl_simulate(system, &options, call->job, error) : NULL;
    if (!simulation)
        return FALSE;
    g_auto(GStrv) remarks = pl_simulation_remarks(system, simulation);
    if (!simulation->precise && !pl_call_option(call, "max-events"))
        return fail_imprecise(simulation, remarks, error);

    if (!call->json && !pl_call_option(call, "csv"))
        print_source(simulation);
    if (call->json)
        write_json(call->json, call->net, system, simulation, remarks);
    else
        pl_print_results(call, &(PlLongRun){call->net, system, NULL, simulation});
    for (guint i = 0; remarks[i]; i++)
        pl_call_warn(call, "%s", remarks[i]);
    return TRUE;
}

const PlCommand pl_command_simulate = {
    .name = "simulate",
    .summary = N_("Estimate throughputs, mean markings and measures by simulation"),
    .options =
        (const PlOption[]){
            {"seed", 0, "N", N_("The same seed gives the same result (default 1)")},
            {"precision", 0, "R", N_("Stop when the half-width is at most R times the mean (default 0.01)")},
            {"confidence", 0, "C", N_("The confidence of the intervals (default 0.95)")},
            {"max-events", 0, "N", N_("Stop after about N firings, and give the figures as they stand")},
            {"distribution", 0, NULL, N_("Print each place's distribution of tokens")},
            {"measure", 0, "FORMULA", N_("One more measure to evaluate; may be repeated")},
            {"csv", 0, NULL, N_("Print the tables as CSV")},
            {0},
        },
    .run = run,
};
