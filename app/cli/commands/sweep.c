/* sweep: the throughput or a measure by several methods, as one or two values vary. */
#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/study/sweep-range.h"
#include "app/cli/aim-options.h"
#include "app/cli/commands/commands.h"
#include "app/cli/output.h"
#include "ui/draw/export/export.h"
#include "ui/view/sweep-plot.h"

static gboolean read_methods(const char *list, guint usual, guint *methods, GError **error)
{
    g_auto(GStrv) names = g_strsplit(list ? list : "", ",", -1);
    *methods = names[0] ? 0 : usual;
    for (guint i = 0; names[i]; i++) {
        PlSweepMethod method = 0;
        while (method < PL_N_SWEEP_METHODS &&
               !g_str_equal(g_strstrip(names[i]), pl_sweep_method_names[method]))
            method++;
        if (method == PL_N_SWEEP_METHODS)
            return pl_fail(error, PL_ERROR_USAGE,
                           _("there is no method “%s”; choose from lower, lp, components, grow, approx, "
                             "exact and simulation"),
                           names[i]);
        *methods |= PL_SWEEP_BIT(method);
    }
    return TRUE;
}

static GArray *read_variable(const char *text, char **name, GError **error)
{
    const char *values = NULL;
    *name = pl_split_variable(text, &values, error);
    return *name ? pl_range_parse(values, error) : NULL;
}

/* The net may compile only once the varied parameter has a value, so the call has no reference yet. */
static gboolean read_request(const PlCall *call, PlSweepRequest *request, GError **error)
{
    const PlNode *reference = pl_call_drawn_reference(call, error);
    if (!reference)
        return FALSE;
    request->reference = reference->element.id;
    request->measure = pl_call_option(call, "measure");
    if (pl_call_option(call, "max-states"))
        request->max_states = call->job->limits.max_states;
    const guint usual = request->measure ? PL_SWEEP_MEASURE_METHODS : PL_SWEEP_DEFAULT_METHODS;
    return read_methods(pl_call_option(call, "methods"), usual, &request->methods, error);
}

static void write_case(PlJson *json, const PlNet *net, const PlSweep *sweep, const PlSweepCase *item,
                       gboolean cycle_time)
{
    pl_json_object(json, NULL);
    pl_json_number(json, "value", item->value);
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
        if (sweep->methods & PL_SWEEP_BIT(method))
            pl_json_number(json, pl_sweep_heading(method, cycle_time),
                           pl_sweep_figure(item, method, cycle_time));
    if (sweep->methods & PL_SWEEP_BIT(PL_SWEEP_SIMULATION)) {
        double low, high;
        pl_sweep_interval(item, cycle_time, &low, &high);
        pl_json_number(json, "simulation_low", low);
        pl_json_number(json, "simulation_high", high);
    }
    pl_json_string(json, "slowest", item->slowest);
    pl_json_array(json, "slowest_nodes");
    for (guint i = 0; i < item->subnet->len; i++)
        pl_json_string(json, NULL, pl_net_node(net, g_array_index(item->subnet, PlId, i))->name);
    pl_json_end(json);
    pl_json_boolean(json, "slowest_changes", item->changes);
    pl_json_object(json, "missing");
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
        if (item->why_not[method])
            pl_json_string(json, pl_sweep_heading(method, cycle_time), item->why_not[method]);
    pl_json_end(json);
    pl_json_object(json, "missing_codes");
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
        if (item->reason_code[method])
            pl_json_string(json, pl_sweep_heading(method, cycle_time), item->reason_code[method]);
    pl_json_end(json);
    pl_json_end(json);
}

static void write_json(PlJson *json, const PlNet *net, const PlSweep *sweep, gboolean cycle_time)
{
    pl_json_string(json, "vary", sweep->name);
    pl_json_string(json, "transition", sweep->reference);
    pl_json_string(json, "quantity", sweep->measure ? "measure" : cycle_time ? "cycle_time" : "throughput");
    if (sweep->measure)
        pl_json_string(json, "measure", sweep->measure);
    pl_json_array(json, "cases");
    for (guint i = 0; i < sweep->n_cases; i++)
        write_case(json, net, sweep, &sweep->cases[i], cycle_time);
    pl_json_end(json);
}

static void warn_of_gaps(const PlCall *call, const PlSweep *sweep, const char *prefix, gboolean cycle_time)
{
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++) {
        g_autofree char *gap = pl_sweep_describe_gap(sweep, method, pl_sweep_heading(method, cycle_time));
        if (gap)
            pl_call_warn(call, "%s%s", prefix, gap);
    }
}

static gboolean run_one(const PlCall *call, const PlSweepRequest *request, gboolean cycle_time,
                        GError **error)
{
    g_autoptr(PlSweep) sweep = pl_sweep_run(call->net, request, call->job, error);
    if (!sweep)
        return FALSE;
    const char *path = pl_call_option(call, "plot");
    g_autoptr(GBytes) figure = path ? pl_sweep_figure_file(sweep, cycle_time, path, error) : NULL;
    if (path && !(figure && pl_export_write(figure, path, error)))
        return FALSE;

    g_autofree char *csv = pl_sweep_csv(sweep, cycle_time);
    if (call->json)
        write_json(call->json, call->net, sweep, cycle_time);
    else
        pl_print("%s", csv);
    warn_of_gaps(call, sweep, "", cycle_time);
    return TRUE;
}

static void write_family(PlJson *json, const PlNet *net, const PlSweepFamily *family, gboolean cycle_time)
{
    pl_json_string(json, "second", family->name);
    pl_json_array(json, "curves");
    for (guint i = 0; i < family->sweeps->len; i++) {
        pl_json_object(json, NULL);
        pl_json_number(json, "value", g_array_index(family->values, double, i));
        write_json(json, net, family->sweeps->pdata[i], cycle_time);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static gboolean run_family(const PlCall *call, const PlSweepRequest *request, const char *second,
                           gboolean cycle_time, GError **error)
{
    g_autofree char *name = NULL;
    g_autoptr(GArray) values = read_variable(second, &name, error);
    g_autoptr(PlSweepFamily) family =
        values ? pl_sweep_family_run(call->net, request, name, values, call->job, error) : NULL;
    if (!family)
        return FALSE;
    const char *path = pl_call_option(call, "plot");
    g_autoptr(GBytes) figure = path ? pl_sweep_family_figure_file(family, cycle_time, path, error) : NULL;
    if (path && !(figure && pl_export_write(figure, path, error)))
        return FALSE;

    g_autofree char *csv = pl_sweep_family_csv(family, cycle_time);
    if (call->json)
        write_family(call->json, call->net, family, cycle_time);
    else
        pl_print("%s", csv);
    for (guint i = 0; i < values->len; i++) {
        g_autofree char *prefix =
            g_strdup_printf("%s = %s: ", name, pl_number_exact(g_array_index(values, double, i)).text);
        warn_of_gaps(call, family->sweeps->pdata[i], prefix, cycle_time);
    }
    return TRUE;
}

static gboolean run(const PlCall *call, GError **error)
{
    const gboolean cycle_time = pl_call_option(call, "cycle-time") != NULL;
    if (cycle_time && pl_call_option(call, "measure"))
        return pl_fail(error, PL_ERROR_USAGE,
                       _("a measure has no cycle time; give --measure or --cycle-time"));
    const char *const *vary = pl_call_options(call, "vary"), *second = vary ? vary[1] : NULL;
    if (second && vary[2])
        return pl_fail(error, PL_ERROR_USAGE, _("a sweep varies one or two values; optimise takes more"));
    PlSweepRequest request = {0};
    g_autofree char *name = NULL;
    g_autoptr(GArray) values =
        read_request(call, &request, error) ? read_variable(vary ? vary[0] : NULL, &name, error) : NULL;
    if (!values)
        return FALSE;
    request.name = name;
    request.values = values;
    return second ? run_family(call, &request, second, cycle_time, error)
                  : run_one(call, &request, cycle_time, error);
}

const PlCommand pl_command_sweep = {
    .name = "sweep",
    .summary = N_("Tabulate bounds and throughput as a parameter, marking or rate varies"),
    .options =
        (const PlOption[]){
            {"vary", 0, "NAME=VALUES",
             N_("A parameter, place or transition, and 1..15, 0.5..2:0.25 or 1,2,5; twice for a family")},
            {"methods", 0, "LIST",
             N_("Of lower,lp,components,grow,approx,exact (the default) and simulation")},
            {"measure", 0, "NAME",
             N_("Give this measure or formula, exact and simulated, not the throughput")},
            {"cycle-time", 0, NULL, N_("Give the mean time between firings, not the throughput")},
            {"plot", 0, "FILE", N_("Also draw the curves, as SVG, PDF or PNG")},
            {0},
        },
    .accepts_unfinished = TRUE,
    .run = run,
};
