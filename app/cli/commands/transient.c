/* transient: the exact figures over time, from the initial marking. */
#include "analysis/markov/transient.h"
#include "analysis/base/text.h"
#include "app/cli/commands/commands.h"
#include "app/cli/solution-output.h"
#include "app/cli/table.h"

static void write_json(PlJson *json, const PlSystem *system, const PlTransient *transient)
{
    pl_json_long_run(json, transient->limit);
    pl_json_number(json, "error_estimate", transient->error_estimate);
    pl_json_array(json, "instants");
    for (guint i = 0; i < transient->n_instants; i++) {
        pl_json_object(json, NULL);
        pl_json_number(json, "time", transient->instants[i].time);
        pl_json_number(json, "deadlock_probability", transient->instants[i].deadlock_probability);
        pl_json_figures(json, system, &transient->instants[i].figures);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void print_course(const PlCall *call, const PlTransient *transient)
{
    const PlSystem *system = call->system;
    const gboolean dies = pl_space_n_deadlocks(transient->limit->space) > 0;
    g_autofree char *heading =
        call->reference == PL_NONE
            ? NULL
            : g_strconcat("Throughput of ", system->transitions[call->reference].name, NULL);
    g_autoptr(PlTable) table =
        pl_table_new("Time", heading ? heading : "Throughput", dies ? "Dead by then" : NULL, NULL);
    for (guint i = 0; i < transient->n_instants; i++) {
        const PlInstant *instant = &transient->instants[i];
        pl_table_number(table, instant->time);
        pl_table_number(table, heading ? instant->figures.throughput[call->reference] : 0);
        if (dies)
            pl_table_number(table, instant->deadlock_probability);
    }
    pl_table_print(table);
}

static void add_row(PlTable *table, const char *kind, const char *name, double last, double limit)
{
    pl_table_text(table, kind);
    pl_table_text(table, name);
    pl_table_number(table, last);
    pl_table_number(table, limit);
}

static void print_end(const PlSystem *system, const PlTransient *transient)
{
    const PlInstant *end = &transient->instants[transient->n_instants - 1];
    const PlFigures *last = &end->figures, *limit = &transient->limit->figures;
    g_autofree char *heading = g_strconcat("At time ", pl_number_digits(end->time, 6).text, NULL);
    g_autoptr(PlTable) table = pl_table_new("Figure", "Of", heading, "In the long run", NULL);
    for (guint t = 0; t < system->n_transitions; t++)
        add_row(table, "throughput", system->transitions[t].name, last->throughput[t], limit->throughput[t]);
    for (guint p = 0; p < system->n_places; p++)
        add_row(table, "mean tokens", system->places[p].name, last->mean_marking[p], limit->mean_marking[p]);
    for (guint m = 0; m < system->n_measures; m++)
        add_row(table, "measure", system->measures[m].name, last->measures[m], limit->measures[m]);
    pl_table_print(table);
}

static gboolean run(const PlCall *call, GError **error)
{
    double horizon = 0;
    guint64 steps = 10;
    if (!pl_call_number(call, "time", 1e-100, 1e100, &horizon, error) ||
        !pl_call_count(call, "steps", 1, 10000, &steps, error))
        return FALSE;
    g_autoptr(PlTransient) transient = pl_transient(call->system, horizon, (guint)steps, call->job, error);
    if (!transient)
        return FALSE;
    if (call->json) {
        write_json(call->json, call->system, transient);
        return TRUE;
    }
    pl_print("Exact figures from the initial marking; probabilities are right to about %s.\n",
             pl_number_above(transient->error_estimate, 1).text);
    pl_print_long_run(transient->limit);
    pl_print("\n");
    print_course(call, transient);
    pl_print("\n");
    print_end(call->system, transient);
    return TRUE;
}

const PlCommand pl_command_transient = {
    .name = "transient",
    .summary = "Follow the exact figures over time, and give the mean time to deadlock",
    .options =
        (const PlOption[]){{"time", 0, "T", "The last time (default: until the net has nearly settled)"},
                           {"steps", 0, "N", "The number of equal steps to it (default 10)"},
                           {0}},
    .run = run,
};
