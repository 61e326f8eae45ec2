/* sweep: the throughput or a measure by several methods, as one value varies. */
#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/study/sweep-range.h"
#include "analysis/study/sweep.h"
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

/* The net may compile only once the varied parameter has a value, so the call has no reference yet. */
static const PlNode *find_reference(const PlCall *call, GError **error)
{
    const char *name = pl_call_option(call, "transition");
    if (pl_net_count(call->net, PL_TRANSITION) == 0) {
        pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("the net has no transition to measure; add one"));
        return NULL;
    }
    const PlNode *node = name ? pl_net_find_node(call->net, name) : pl_net_transition_at(call->net, 0);
    if (node && node->element.kind == PL_TRANSITION)
        return node;
    pl_fail(error, PL_ERROR_USAGE, _("the net has no transition named “%s”"), name);
    return NULL;
}

static PlSweep *compute(const PlCall *call, const PlNode *reference, GError **error)
{
    const char *const *vary = pl_call_options(call, "vary");
    const char *equals = vary && !vary[1] ? strrchr(vary[0], '=') : NULL;
    if (!equals) {
        pl_fail(error, PL_ERROR_USAGE, _("say what to vary, once and like this: --vary N=1..15"));
        return NULL;
    }
    g_autofree char *name = g_strndup(vary[0], (gsize)(equals - vary[0]));
    g_autoptr(GArray) values = pl_range_parse(equals + 1, error);
    PlSweepRequest request = {.name = name,
                              .values = values,
                              .reference = reference->element.id,
                              .measure = pl_call_option(call, "measure")};
    const guint usual = request.measure ? PL_SWEEP_MEASURE_METHODS : PL_SWEEP_DEFAULT_METHODS;
    if (pl_call_option(call, "max-states"))
        request.max_states = call->job->limits.max_states;
    if (!values || !read_methods(pl_call_option(call, "methods"), usual, &request.methods, error))
        return NULL;
    return pl_sweep_run(call->net, &request, call->job, error);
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

static gboolean run(const PlCall *call, GError **error)
{
    const gboolean cycle_time = pl_call_option(call, "cycle-time") != NULL;
    if (cycle_time && pl_call_option(call, "measure"))
        return pl_fail(error, PL_ERROR_USAGE,
                       _("a measure has no cycle time; give --measure or --cycle-time"));
    const PlNode *reference = find_reference(call, error);
    g_autoptr(PlSweep) sweep = reference ? compute(call, reference, error) : NULL;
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
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++) {
        g_autofree char *gap = pl_sweep_describe_gap(sweep, method, pl_sweep_heading(method, cycle_time));
        if (gap)
            pl_call_warn(call, "%s", gap);
    }
    return TRUE;
}

const PlCommand pl_command_sweep = {
    .name = "sweep",
    .summary = N_("Tabulate bounds and throughput as a parameter, marking or rate varies"),
    .options =
        (const PlOption[]){
            {"vary", 0, "NAME=VALUES",
             N_("A parameter, place or transition, and 1..15, 0.5..2:0.25 or 1,2,5")},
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
