/* compare: the net and its scenarios side by side, with paired intervals of their differences. */
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"
#include "analysis/net/scenarios.h"
#include "app/cli/aim-options.h"
#include "app/cli/commands/commands.h"
#include "app/cli/table.h"
#include "ui/view/studies/change-text.h"
#include "ui/view/studies/differences.h"

#define MIN_PRECISION 1e-6

/* "big: N=4; mu=2", or "N=4", which is its own name. */
static gboolean add_scenario(PlNet *net, const char *text, GError **error)
{
    const char *colon = strchr(text, ':'), *sign = strchr(text, '=');
    const gboolean named = colon && (!sign || colon < sign);
    g_autofree char *name = g_strstrip(named ? g_strndup(text, (gsize)(colon - text)) : g_strdup(text));
    g_auto(GStrv) assignments = g_strsplit(named ? colon + 1 : text, ";", -1);
    g_autoptr(PlNet) values = pl_net_copy(net);
    for (guint i = 0; assignments[i]; i++) {
        g_auto(GStrv) sides = g_strsplit(g_strstrip(assignments[i]), "=", 2);
        if (sides[0] && !sides[1])
            return pl_fail(error, PL_ERROR_USAGE,
                           _("write a scenario like this: --scenario 'big: N=4; mu=2'"));
        if (sides[0] && !pl_net_assign(values, g_strstrip(sides[0]), g_strstrip(sides[1]), error))
            return FALSE;
    }
    if (!*name)
        return pl_fail(error, PL_ERROR_USAGE, _("a name cannot be blank"));
    pl_net_keep_scenario(net, name, values);
    return TRUE;
}

/* NULL for the net itself. */
static const char *name_of(const PlNet *net, guint variant)
{
    return variant == 0 ? NULL : pl_net_scenario_name(net, variant - 1);
}

static gboolean read_request(const PlCall *call, PlNet *net, PlComparisonRequest *request, GError **error)
{
    const char *const *given = pl_call_options(call, "scenario"), *base = pl_call_option(call, "base");
    for (guint i = 0; given && given[i]; i++)
        if (!add_scenario(net, given[i], error))
            return FALSE;
    if (pl_net_n_scenarios(net) == 0)
        return pl_fail(error, PL_ERROR_USAGE,
                       _("the net has no scenarios; give one like this: --scenario 'big: N=4; mu=2'"));
    request->base = base ? pl_net_find_scenario(net, base) + 1 : 0;
    if (request->base > pl_net_n_scenarios(net))
        return pl_fail(error, PL_ERROR_USAGE, _("the net has no scenario named “%s”"), base);
    return pl_call_quantity(call, &request->quantity, error) &&
           pl_call_experiment_options(call, &request->options, error) &&
           pl_call_number(call, "precision", MIN_PRECISION, 1, &request->precision, error);
}

static void write_nodes(PlJson *json, const char *key, const PlComparedVariant *variant, PlKind kind)
{
    pl_json_object(json, key);
    for (guint i = 0; i < pl_net_n_nodes(variant->net); i++)
        if (pl_net_node_at(variant->net, i)->element.kind == kind)
            pl_json_figure(json, pl_net_node_at(variant->net, i)->name, &variant->nodes[i].difference);
    pl_json_end(json);
}

static void write_json(PlJson *json, const PlNet *net, const PlComparison *comparison, guint base)
{
    pl_json_string(json, "base", name_of(net, base));
    pl_json_array(json, "scenarios");
    for (guint v = 0; v < comparison->n_variants; v++) {
        const PlComparedVariant *variant = &comparison->variants[v];
        pl_json_object(json, NULL);
        pl_json_string(json, "name", name_of(net, v));
        pl_json_figure(json, "figure", &variant->aim.figure);
        pl_json_figure(json, "difference", &variant->aim.difference);
        pl_json_figure(json, "change", &variant->aim.change);
        write_nodes(json, "mean_marking_difference", variant, PL_PLACE);
        write_nodes(json, "throughput_difference", variant, PL_TRANSITION);
        pl_json_string(json, "reason", variant->failure ? variant->failure->message : NULL);
        pl_json_string(json, "reason_code", variant->failure ? pl_error_reason(variant->failure) : NULL);
        pl_json_end(json);
    }
    pl_json_end(json);
    pl_json_integer(json, "events", (gint64)comparison->events);
    pl_json_boolean(json, "settled", comparison->settled);
}

static void print_table(const char *title, const PlNet *net, const PlComparison *comparison, guint base)
{
    g_autoptr(PlTable) table = pl_table_new(_("Scenario"), title, _("Change"), _("Values"), NULL);
    for (guint v = 0; v < comparison->n_variants; v++) {
        const PlComparedVariant *variant = &comparison->variants[v];
        g_autofree char *figure = pl_compared_figure_text(variant->aim.figure, FALSE);
        g_autofree char *change = pl_relative_change_text(variant->aim.change);
        g_autofree char *values = pl_describe_differences(comparison->variants[base].net, variant->net);
        pl_table_text(table, v == 0 ? _("As drawn") : name_of(net, v));
        pl_table_text(table, figure);
        pl_table_text(table, v == base ? "" : change);
        pl_table_text(table, values ? values : "");
    }
    pl_table_print(table);
    pl_print("\n%s\n",
             comparison->events > 0 ? _("By paired simulation, with 95% intervals.") : _("Solved exactly."));
}

static gboolean save(const PlNet *net, const char *path, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    if (pl_format_of_path(path) != PL_FORMAT_NATIVE)
        return pl_fail(error, PL_ERROR_USAGE,
                       _("only the native format holds scenarios; end the name in .pnml"));
    return pl_write_file(net, path, warnings, error);
}

static gboolean run(const PlCall *call, GError **error)
{
    g_autoptr(PlNet) net = pl_net_copy(call->net);
    g_autoptr(GPtrArray) others = g_ptr_array_new_with_free_func((GDestroyNotify)pl_net_unref);
    PlComparisonRequest request = {.others = others};
    if (!read_request(call, net, &request, error))
        return FALSE;
    for (guint s = 0; s < pl_net_n_scenarios(net); s++)
        g_ptr_array_add(others, pl_net_in_scenario(net, s));
    g_autoptr(PlComparison) comparison = pl_compare(call->net, call->system, &request, call->job, error);
    if (!comparison || (pl_call_option(call, "save") && !save(net, pl_call_option(call, "save"), error)))
        return FALSE;
    g_autofree char *title = pl_call_quantity_title(call, &request.quantity);
    if (call->json)
        write_json(call->json, net, comparison, request.base);
    else
        print_table(title, net, comparison, request.base);
    for (guint v = 0; v < comparison->n_variants; v++)
        if (comparison->variants[v].failure)
            pl_call_warn(call, _("“%s” has no figure: %s"), v == 0 ? _("As drawn") : name_of(net, v),
                         comparison->variants[v].failure->message);
    if (!comparison->settled)
        pl_call_warn(call, _("some runs were too short to forget their start, so gains may be biased"));
    return TRUE;
}

const PlCommand pl_command_compare = {
    .name = "compare",
    .summary = N_("Compare the net with its scenarios, solved or by paired simulation"),
    .options =
        (const PlOption[]){
            {"scenario", 0, "NAME:VALUES", N_("One more, such as 'big: N=4; mu=2'; may be repeated")},
            {"base", 0, "NAME", N_("The scenario to compare with (default: the net as drawn)")},
            {"save", 0, "FILE", N_("Also write the net with all these scenarios, as PNML")},
            PL_OPTION_MEASURE,
            {"precision", 0, "R", N_("The half-width of a simulated change to stop at (default 0.005)")},
            PL_OPTION_METHOD,
            PL_OPTION_SEED,
            {0},
        },
    .run = run,
};
