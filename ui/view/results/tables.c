#include "ui/view/results/tables.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/structure/resources.h"
#include "analysis/system/node-set.h"
#include "ui/view/projection.h"

static void clear_row(gpointer row)
{
    g_free(((PlResultRow *)row)->name);
}

static PlResultTable *table_new(const PlLongRun *run, const char *kind, const char *heading, guint columns)
{
    PlResultTable *table = g_atomic_rc_box_new(PlResultTable);
    *table = (PlResultTable){kind, heading, columns, run->solution != NULL,
                             g_array_new(FALSE, FALSE, sizeof(PlResultRow))};
    g_array_set_clear_func(table->rows, clear_row);
    return table;
}

PlResultTable *pl_result_table_ref(PlResultTable *table)
{
    return g_atomic_rc_box_acquire(table);
}

static void clear_table(gpointer table)
{
    g_array_unref(((PlResultTable *)table)->rows);
}

void pl_result_table_unref(PlResultTable *table)
{
    g_atomic_rc_box_release_full(table, clear_table);
}

/* Returns the new row's values, all NaN. */
static PlEstimate *add_row(PlResultTable *table, const char *name, PlId id)
{
    PlResultRow row = {.name = g_strdup(name), .id = id};
    for (PlColumn column = 0; column < PL_N_COLUMNS; column++)
        row.values[column] = pl_point_estimate(NAN);
    g_array_append_val(table->rows, row);
    return g_array_index(table->rows, PlResultRow, table->rows->len - 1).values;
}

typedef void (*FillFunc)(const PlLongRun *run, PlNodes nodes, PlEstimate *values);

/* Returns the number of drawn nodes. */
static guint add_nodes(PlResultTable *table, const PlLongRun *run, PlKind kind, PlRowChoice rows,
                       FillFunc fill)
{
    g_auto(PlProjection) drawn =
        rows.only.n > 0 ? pl_project(run->system, kind, rows.only) : pl_project_all(run->system, kind);
    for (guint i = 0; i < drawn.n; i++) {
        const PlDrawnNode node = drawn.at[i];
        fill(run, node.instances, add_row(table, pl_net_node(run->net, node.id)->name, node.id));
        for (guint j = 0; rows.with_instances && node.instances.n > 1 && j < node.instances.n; j++)
            fill(run, (PlNodes){&node.instances.at[j], 1},
                 add_row(table, pl_system_node_name(run->system, kind, node.instances.at[j]), node.id));
    }
    return drawn.n;
}

static void fill_transition(const PlLongRun *run, PlNodes transitions, PlEstimate *values)
{
    const PlEstimate throughput = pl_long_run_throughput(run, transitions);
    values[PL_COLUMN_THROUGHPUT] = throughput;
    values[PL_COLUMN_CYCLE_TIME] = (PlEstimate){1 / fabs(throughput.mean), 1 / fabs(throughput.high),
                                                throughput.low > 0 ? 1 / throughput.low : INFINITY};
    values[PL_COLUMN_UTILISATION] = pl_long_run_utilisation(run, transitions);
    values[PL_COLUMN_SERVER_UTILISATION] = pl_long_run_server_utilisation(run, transitions);
    values[PL_COLUMN_MEAN_ENABLING] = pl_long_run_enabling(run, transitions);
}

static gboolean has_several_servers(const PlSystem *system)
{
    for (guint t = 0; t < system->n_transitions; t++)
        if (system->transitions[t].servers > 1 && system->transitions[t].servers != PL_INFINITE)
            return TRUE;
    return FALSE;
}

PlResultTable *pl_transitions_table(const PlLongRun *run, PlRowChoice rows, gboolean as_cycle_time)
{
    const guint columns = PL_COLUMN(as_cycle_time ? PL_COLUMN_CYCLE_TIME : PL_COLUMN_THROUGHPUT) |
                          PL_COLUMN(PL_COLUMN_UTILISATION) |
                          (has_several_servers(run->system) ? PL_COLUMN(PL_COLUMN_SERVER_UTILISATION) : 0) |
                          (run->solution ? PL_COLUMN(PL_COLUMN_MEAN_ENABLING) : 0);
    PlResultTable *table = table_new(run, "transition", _("Transition"), columns);
    add_nodes(table, run, PL_TRANSITION, rows, fill_transition);
    return table;
}

static void fill_place(const PlLongRun *run, PlNodes places, PlEstimate *values)
{
    values[PL_COLUMN_MEAN_TOKENS] = pl_long_run_tokens(run, places);
    values[PL_COLUMN_RESPONSE_TIME] = pl_long_run_response_time(run, places, FALSE);
}

PlResultTable *pl_places_table(const PlLongRun *run, PlRowChoice rows)
{
    PlResultTable *table = table_new(run, "place", _("Place"),
                                     PL_COLUMN(PL_COLUMN_MEAN_TOKENS) | PL_COLUMN(PL_COLUMN_RESPONSE_TIME));
    if (add_nodes(table, run, PL_PLACE, rows, fill_place) > 1 && rows.only.n > 0) {
        PlEstimate *total = add_row(table, _("Total"), PL_NO_ID);
        total[PL_COLUMN_MEAN_TOKENS] = pl_long_run_tokens(run, rows.only);
        total[PL_COLUMN_RESPONSE_TIME] = pl_long_run_response_time(run, rows.only, TRUE);
    }
    return table;
}

static void fill_resource(const PlLongRun *run, PlNodes places, PlEstimate *values)
{
    double units = 0;
    for (guint i = 0; i < places.n; i++)
        units += run->system->marking[places.at[i]];
    const PlEstimate idle = pl_long_run_tokens(run, places);
    const PlEstimate used = {fmax(units - idle.mean, 0), fmax(units - idle.high, 0),
                             CLAMP(units - idle.low, 0, units)};
    values[PL_COLUMN_UNITS] = pl_point_estimate(units);
    values[PL_COLUMN_IN_USE] = used;
    values[PL_COLUMN_UTILISATION] = (PlEstimate){used.mean / units, used.low / units, used.high / units};
}

static int busier_first(gconstpointer left, gconstpointer right)
{
    const double a = ((const PlResultRow *)left)->values[PL_COLUMN_UTILISATION].mean,
                 b = ((const PlResultRow *)right)->values[PL_COLUMN_UTILISATION].mean;
    return (a < b) - (a > b);
}

PlResultTable *pl_resources_table(const PlLongRun *run, PlJob *job)
{
    PlResultTable *table = table_new(run, "resource", _("Resource"),
                                     PL_COLUMN(PL_COLUMN_UNITS) | PL_COLUMN(PL_COLUMN_IN_USE) |
                                         PL_COLUMN(PL_COLUMN_UTILISATION));
    const PlNodes *resources = pl_resources(run->system, job, NULL);
    if (resources && resources->n > 0)
        add_nodes(table, run, PL_PLACE, (PlRowChoice){*resources, FALSE}, fill_resource);
    g_array_sort(table->rows, busier_first);
    return table;
}

PlResultTable *pl_measures_table(const PlLongRun *run)
{
    PlResultTable *table = table_new(run, "measure", _("Measure"), PL_COLUMN(PL_COLUMN_VALUE));
    for (guint32 m = 0; m < run->system->n_measures; m++)
        add_row(table, run->system->measures[m].name, PL_NO_ID)[PL_COLUMN_VALUE] =
            pl_long_run_measure(run, m);
    return table;
}

PlResultTable *pl_distributions_table(const PlLongRun *run, PlNodes only)
{
    PlResultTable *table = table_new(run, "distribution", _("Place"),
                                     PL_COLUMN(PL_COLUMN_TOKENS) | PL_COLUMN(PL_COLUMN_PROBABILITY));
    g_auto(PlNodes) places = only.n > 0 ? pl_nodes_copy(only) : pl_nodes_all(run->system->n_places);
    for (guint i = 0; i < places.n; i++) {
        guint n_levels;
        const double *probability = pl_long_run_distribution(run, places.at[i], &n_levels);
        for (guint tokens = 0; probability && tokens < n_levels; tokens++) {
            if (!(probability[tokens] > 0))
                continue;
            PlEstimate *values = add_row(table, run->system->places[places.at[i]].name, PL_NO_ID);
            values[PL_COLUMN_TOKENS] = pl_point_estimate(tokens);
            values[PL_COLUMN_PROBABILITY] = pl_point_estimate(probability[tokens]);
        }
    }
    return table;
}

GPtrArray *pl_result_tables(const PlLongRun *run, gboolean as_cycle_time, PlJob *job)
{
    const PlRowChoice all = {.with_instances = TRUE};
    PlResultTable *each[] = {pl_transitions_table(run, all, as_cycle_time), pl_places_table(run, all),
                             pl_resources_table(run, job), pl_measures_table(run)};
    GPtrArray *tables = g_ptr_array_new_with_free_func((GDestroyNotify)pl_result_table_unref);
    for (gsize i = 0; i < G_N_ELEMENTS(each); i++) {
        if (each[i]->rows->len > 0)
            g_ptr_array_add(tables, each[i]);
        else
            pl_result_table_unref(each[i]);
    }
    return tables;
}
