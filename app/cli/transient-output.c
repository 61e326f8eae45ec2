#include "app/cli/transient-output.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/passage/curves.h"
#include "app/cli/instances.h"
#include "app/cli/study-options.h"
#include "app/cli/table.h"
#include "ui/view/figure-text.h"

enum { DEFAULT_EVENTS = 20000000 }; /* a few seconds */

typedef enum { THROUGHPUT, TOKENS, MEASURE, N_KINDS } Kind;

static const struct {
    const char *key, *at_instant, *accumulated;
} kinds[N_KINDS] = {
    {"throughput", N_("throughput"), N_("firings")},
    {"mean_marking", N_("mean tokens"), N_("tokens × time")},
    {"measures", N_("measure"), N_("measure × time")},
};

/* Exact figures or estimates, to be multiplied by `factor`. */
typedef struct {
    const PlFigures *exact;
    const PlEstimates *simulated;
    double factor;
} Figures;

static guint count_of(const PlSystem *system, Kind kind)
{
    return kind == THROUGHPUT ? system->n_transitions
           : kind == TOKENS   ? system->n_places
                              : system->n_measures;
}

static const char *name_of(const PlSystem *system, Kind kind, guint32 index)
{
    return kind == MEASURE ? system->measures[index].name
                           : pl_system_node_name(system, kind == TOKENS ? PL_PLACE : PL_TRANSITION, index);
}

static PlEstimate value_of(Figures figures, Kind kind, guint32 index)
{
    if (figures.exact) {
        const double *const values[] = {figures.exact->throughput, figures.exact->mean_marking,
                                        figures.exact->measures};
        const double value = values[kind][index] * figures.factor;
        return (PlEstimate){value, value, value};
    }
    const PlEstimate *const values[] = {figures.simulated->throughput, figures.simulated->mean_marking,
                                        figures.simulated->measures};
    const PlEstimate value = values[kind][index];
    return (PlEstimate){value.mean * figures.factor, value.low * figures.factor, value.high * figures.factor};
}

static void write_figure(PlJson *json, const char *key, PlEstimate value, gboolean exact)
{
    pl_json_figure(json, key,
                   &(PlFigure){value.mean, value.low, value.high, exact ? PL_EXACT : PL_ESTIMATE,
                               exact ? PL_BY_SOLUTION : PL_BY_SIMULATION, NULL});
}

typedef struct {
    Figures figures;
    Kind kind;
} Column;

static void write_sum(PlJson *json, const char *name, PlNodes nodes, gconstpointer data)
{
    const Column *column = data;
    PlEstimate sum = {0};
    for (guint i = 0; i < nodes.n; i++) {
        const PlEstimate each = value_of(column->figures, column->kind, nodes.at[i]);
        sum = (PlEstimate){sum.mean + each.mean, sum.low + each.low, sum.high + each.high};
    }
    write_figure(json, name, sum, column->figures.exact != NULL);
}

static void write_figures(PlJson *json, const PlNet *net, const PlSystem *system, Figures figures)
{
    pl_json_per_node(json, kinds[THROUGHPUT].key, net, system, PL_TRANSITION, write_sum,
                     &(Column){figures, THROUGHPUT});
    pl_json_per_node(json, kinds[TOKENS].key, net, system, PL_PLACE, write_sum, &(Column){figures, TOKENS});
    pl_json_object(json, kinds[MEASURE].key);
    for (guint32 i = 0; i < system->n_measures; i++)
        write_figure(json, name_of(system, MEASURE, i), value_of(figures, MEASURE, i), figures.exact != NULL);
    pl_json_end(json);
}

static void add_estimate(PlTable *table, PlEstimate value)
{
    g_autofree char *text = pl_estimate_text(value);
    pl_table_text(table, text);
}

static void print_figures(const PlSystem *system, Figures figures, gboolean accumulated, double horizon)
{
    g_autofree char *heading = g_strdup_printf(accumulated ? _("Accumulated to time %s") : _("At time %s"),
                                               pl_number_digits(horizon, PL_PRINTED_DIGITS).text);
    g_autoptr(PlTable) table = pl_table_new(_("Figure"), _("Of"), heading, NULL);
    for (Kind kind = 0; kind < N_KINDS; kind++)
        for (guint32 i = 0; i < count_of(system, kind); i++) {
            pl_table_text(table, _(accumulated ? kinds[kind].accumulated : kinds[kind].at_instant));
            pl_table_text(table, name_of(system, kind, i));
            if (figures.exact)
                pl_table_number(table, value_of(figures, kind, i).mean);
            else
                add_estimate(table, value_of(figures, kind, i));
        }
    pl_print("\n");
    pl_table_print(table);
}

static void put_accumulated(const PlCall *call, Figures totals)
{
    if (!call->json) {
        print_figures(call->system, totals, TRUE, totals.factor);
        return;
    }
    pl_json_object(call->json, "accumulated");
    write_figures(call->json, call->net, call->system, totals);
    pl_json_end(call->json);
}

void pl_print_accumulated(const PlCall *call, const PlFigures *averages, double horizon)
{
    if (averages)
        put_accumulated(call, (Figures){averages, NULL, horizon});
}

static double time_of(const PlCurves *curves, guint instant)
{
    return curves->horizon * instant / (curves->n_instants - 1);
}

static void write_curves(PlJson *json, const PlNet *net, const PlSystem *system, const PlCurves *curves)
{
    pl_json_integer(json, "runs", (gint64)curves->runs);
    pl_json_integer(json, "events", (gint64)curves->events);
    pl_json_array(json, "instants");
    for (guint i = 0; i < curves->n_instants; i++) {
        pl_json_object(json, NULL);
        pl_json_number(json, "time", time_of(curves, i));
        write_figure(json, "deadlock_probability", *curves->instants[i].dead, FALSE);
        write_figures(json, net, system, (Figures){NULL, &curves->instants[i], 1});
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void print_curves(const PlCall *call, const PlCurves *curves)
{
    const gboolean dies = curves->averages.dead->mean > 0;
    pl_print(_("Estimates from %s runs, with 95%% confidence intervals. A throughput is that over the step "
               "before.\n"),
             pl_count(curves->runs).text);
    if (call->reference != PL_NONE) {
        g_autofree char *heading = g_strdup_printf(_("Throughput of %s"), pl_call_reference_name(call));
        g_autoptr(PlTable) table = pl_table_new(_("Time"), heading, dies ? _("Dead by then") : NULL, NULL);
        for (guint i = 1; i < curves->n_instants; i++) {
            pl_table_number(table, time_of(curves, i));
            add_estimate(table, pl_sum_of_estimates(curves->instants[i].throughput,
                                                    pl_call_reference_instances(call), 1));
            if (dies)
                add_estimate(table, *curves->instants[i].dead);
        }
        pl_print("\n");
        pl_table_print(table);
    }
    print_figures(call->system, (Figures){NULL, &curves->instants[curves->n_instants - 1], 1}, FALSE,
                  curves->horizon);
}

gboolean pl_print_simulated_curves(const PlCall *call, double horizon, guint steps, GError **error)
{
    PlCurvesRequest request = {horizon, steps, 1, DEFAULT_EVENTS};
    if (!pl_call_seed(call, &request.seed, error) ||
        !pl_call_count(call, "max-events", 1, G_MAXINT64, &request.max_events, error))
        return FALSE;
    const PlCurves *curves = pl_simulated_curves(call->system, &request, call->job, error);
    if (!curves)
        return FALSE;
    if (call->json)
        write_curves(call->json, call->net, call->system, curves);
    else
        print_curves(call, curves);
    if (pl_call_option(call, "accumulate"))
        put_accumulated(call, (Figures){NULL, &curves->averages, curves->horizon});
    return TRUE;
}
