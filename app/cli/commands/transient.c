/* transient: the figures over time, from the initial marking. */
#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/markov/accumulated.h"
#include "analysis/markov/transient.h"
#include "app/cli/commands/commands.h"
#include "app/cli/instances.h"
#include "app/cli/solution-output.h"
#include "app/cli/study-options.h"
#include "app/cli/table.h"
#include "app/cli/transient-output.h"
#include "ui/view/projection.h"

static void write_json(PlJson *json, const PlNet *net, const PlSystem *system, const PlTransient *transient)
{
    pl_json_long_run(json, transient->limit);
    pl_json_number(json, "error_estimate", transient->error_estimate);
    pl_json_array(json, "instants");
    for (guint i = 0; i < transient->n_instants; i++) {
        pl_json_object(json, NULL);
        pl_json_number(json, "time", transient->instants[i].time);
        pl_json_number(json, "deadlock_probability", transient->instants[i].deadlock_probability);
        pl_json_figures(json, net, system, &transient->instants[i].figures);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void print_instants(const PlCall *call, const PlTransient *transient)
{
    const gboolean dies = pl_space_n_deadlocks(transient->limit->space) > 0;
    g_autofree char *heading = call->reference == PL_NONE
                                   ? NULL
                                   : g_strdup_printf(_("Throughput of %s"), pl_call_reference_name(call));
    g_autoptr(PlTable) table =
        pl_table_new(_("Time"), heading ? heading : _("Throughput"), dies ? _("Dead by then") : NULL, NULL);
    for (guint i = 0; i < transient->n_instants; i++) {
        const PlInstant *instant = &transient->instants[i];
        pl_table_number(table, instant->time);
        pl_table_number(table, heading
                                   ? pl_drawn_sum((PlDrawnNode){PL_NO_ID, pl_call_reference_instances(call)},
                                                  instant->figures.throughput)
                                   : 0);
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

/* A row for each drawn node, followed by its instances if it has several. */
static void add_nodes(PlTable *table, const PlCall *call, PlKind kind, const double *last,
                      const double *limit)
{
    const char *figure = kind == PL_PLACE ? _("mean tokens") : _("throughput");
    g_auto(PlProjection) drawn = pl_project_all(call->system, kind);
    for (guint i = 0; i < drawn.n; i++) {
        const PlDrawnNode node = drawn.at[i];
        add_row(table, figure, pl_net_node(call->net, node.id)->name, pl_drawn_sum(node, last),
                pl_drawn_sum(node, limit));
        for (guint j = 0; node.instances.n > 1 && j < node.instances.n; j++) {
            const guint32 index = node.instances.at[j];
            add_row(table, figure, pl_system_node_name(call->system, kind, index), last[index], limit[index]);
        }
    }
}

static void print_end(const PlCall *call, const PlTransient *transient)
{
    const PlSystem *system = call->system;
    const PlInstant *end = &transient->instants[transient->n_instants - 1];
    const PlFigures *last = &end->figures, *limit = &transient->limit->figures;
    g_autofree char *heading =
        g_strdup_printf(_("At time %s"), pl_number_digits(end->time, PL_PRINTED_DIGITS).text);
    g_autoptr(PlTable) table = pl_table_new(_("Figure"), _("Of"), heading, _("In the long run"), NULL);
    add_nodes(table, call, PL_TRANSITION, last->throughput, limit->throughput);
    add_nodes(table, call, PL_PLACE, last->mean_marking, limit->mean_marking);
    for (guint m = 0; m < system->n_measures; m++)
        add_row(table, _("measure"), system->measures[m].name, last->measures[m], limit->measures[m]);
    pl_table_print(table);
}

static gboolean run(const PlCall *call, GError **error)
{
    double horizon = 0;
    guint64 steps = 10;
    if (!pl_call_number(call, "time", 1e-100, 1e100, &horizon, error) ||
        !pl_call_count(call, "steps", 1, 10000, &steps, error))
        return FALSE;
    guint methods = 0;
    if (!pl_call_methods(call, &methods, error))
        return FALSE;
    if (methods & PL_BY(PL_BY_SIMULATION))
        return pl_print_simulated_curves(call, horizon, (guint)steps, error);
    g_autoptr(PlTransient) transient = pl_transient(call->system, horizon, (guint)steps, call->job, error);
    if (!transient)
        return FALSE;
    horizon = transient->instants[transient->n_instants - 1].time;
    const PlFigures *averages = NULL;
    if (pl_call_option(call, "accumulate") &&
        !(averages = pl_period_averages(call->system, horizon, call->job, error)))
        return FALSE;
    if (call->json) {
        write_json(call->json, call->net, call->system, transient);
        pl_print_accumulated(call, averages, horizon);
        return TRUE;
    }
    pl_print(_("Exact figures from the initial marking; probabilities are right to about %s.\n"),
             pl_number_above(transient->error_estimate, 1).text);
    pl_print_long_run(transient->limit);
    pl_print("\n");
    print_instants(call, transient);
    pl_print("\n");
    print_end(call, transient);
    pl_print_accumulated(call, averages, horizon);
    return TRUE;
}

const PlCommand pl_command_transient = {
    .name = "transient",
    .summary = N_("Follow the figures over time, and give the mean time to deadlock"),
    .options =
        (const PlOption[]){
            {"time", 0, "T", N_("The last time (default: until the net has nearly settled)")},
            {"steps", 0, "N", N_("The number of equal steps to it (default 10)")},
            {"accumulate", 0, NULL, N_("Also integrate each figure over the period, as for a downtime")},
            {"method", 0, "NAME", N_("exact (default) or simulate, which takes any net")},
            PL_OPTION_SEED,
            {"max-events", 0, "N", N_("The firings to simulate over all the runs (default 20,000,000)")},
            {0}},
    .run = run,
};
