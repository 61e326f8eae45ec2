/* info: what a file holds, and what was assumed in reading it. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/formats/source.h"
#include "analysis/net/colours.h"
#include "analysis/net/edit.h"
#include "analysis/system/diagnostics.h"
#include "analysis/system/timing.h"
#include "app/cli/commands/commands.h"
#include "app/cli/table.h"

/* NaN for an expression that has no value. */
static double value_of(const PlNet *net, const char *expression)
{
    double value;
    return expression && pl_net_evaluate(net, expression, &value, NULL) ? value : (double)NAN;
}

/* A place whose marking has no value yet counts as empty. */
static gint64 count_tokens(const PlCall *call)
{
    gint64 tokens = 0;
    for (guint p = 0; p < (call->system ? call->system->n_places : pl_net_count(call->net, PL_PLACE)); p++) {
        const double value = call->system ? call->system->marking[p]
                                          : value_of(call->net, pl_net_place_at(call->net, p)->tokens);
        tokens += value >= 0 && value <= PL_MAX_TOKENS ? llround(value) : 0;
    }
    return tokens;
}

static guint count_timing(const PlNet *net, PlTiming timing)
{
    guint count = 0;
    for (guint t = 0; t < pl_net_count(net, PL_TRANSITION); t++)
        count += pl_net_transition_at(net, t)->timing == timing;
    return count;
}

static void write_strings(PlJson *json, const GPtrArray *strings)
{
    for (guint i = 0; i < strings->len; i++)
        pl_json_string(json, NULL, strings->pdata[i]);
}

static void write_json(const PlCall *call)
{
    PlJson *json = call->json;
    const PlNet *net = call->net;
    pl_json_string(json, "name", pl_net_name(net));
    pl_json_string(json, "format", call->import->format);
    pl_json_integer(json, "places", pl_net_count(net, PL_PLACE));
    pl_json_integer(json, "transitions", pl_net_count(net, PL_TRANSITION));
    for (PlTiming timing = 0; timing < PL_N_TIMINGS; timing++)
        pl_json_integer(json, pl_timing_info(timing)->name, count_timing(net, timing));
    pl_json_integer(json, "arcs", pl_net_count(net, PL_ARC));
    pl_json_integer(json, "tokens", count_tokens(call));
    if (call->system && pl_net_is_coloured(net)) {
        pl_json_object(json, "unfolded");
        pl_json_integer(json, "places", call->system->n_places);
        pl_json_integer(json, "transitions", call->system->n_transitions);
        pl_json_end(json);
    }
    pl_json_object(json, "parameters");
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++)
        pl_json_number(json, pl_net_parameter_at(net, i)->name,
                       value_of(net, pl_net_parameter_at(net, i)->expression));
    pl_json_end(json);
    pl_json_array(json, "nets");
    write_strings(json, call->import->net_names);
    pl_json_end(json);
    pl_json_array(json, "warnings");
    write_strings(json, call->import->warnings);
    if (call->unfinished)
        pl_json_string(json, NULL, call->unfinished->message);
    pl_json_end(json);
}

static char *describe_timing_count(PlTiming timing, guint count)
{
    switch (timing) {
    case PL_EXPONENTIAL:
        return g_strdup_printf(ngettext("%u exponential", "%u exponential", count), count);
    case PL_IMMEDIATE:
        return g_strdup_printf(ngettext("%u immediate", "%u immediate", count), count);
    case PL_GENERAL:
        return g_strdup_printf(ngettext("%u general", "%u general", count), count);
    case PL_UNTIMED:
        return g_strdup_printf(ngettext("%u with no timing yet", "%u with no timing yet", count), count);
    case PL_DETERMINISTIC:
        return g_strdup_printf(ngettext("%u deterministic", "%u deterministic", count), count);
    }
    g_return_val_if_reached(NULL);
}

/* "3 exponential, 1 immediate, 0 deterministic". */
static char *describe_timings(const PlNet *net)
{
    g_auto(GStrv) counts = g_new0(char *, PL_N_TIMINGS + 1);
    guint n = 0;
    for (PlTiming timing = 0; timing < PL_N_TIMINGS; timing++)
        if (timing <= PL_DETERMINISTIC || count_timing(net, timing) > 0)
            counts[n++] = describe_timing_count(timing, count_timing(net, timing));
    return g_strjoinv(", ", counts);
}

static void print_summary(const PlCall *call)
{
    const PlNet *net = call->net;
    const PlImport *import = call->import;
    g_autofree char *timings = describe_timings(net);
    g_autoptr(PlTable) table = pl_table_new_properties();
    pl_table_property(table, _("Net"), "%s", pl_net_name(net));
    pl_table_property(table, _("Format"), "%s", import->format);
    pl_table_property(table, _("Places"), "%s", pl_count(pl_net_count(net, PL_PLACE)).text);
    pl_table_property(table, _("Transitions"), "%s (%s)", pl_count(pl_net_count(net, PL_TRANSITION)).text,
                      timings);
    pl_table_property(table, _("Arcs"), "%s", pl_count(pl_net_count(net, PL_ARC)).text);
    pl_table_property(table, _("Tokens"), "%s", pl_count((guint64)count_tokens(call)).text);
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++) {
        const PlDefinition *parameter = pl_net_parameter_at(net, i);
        pl_table_property(table, _("Parameter"), "%s = %s", parameter->name,
                          parameter->expression ? parameter->expression : "?");
    }
    if (call->system && pl_net_is_coloured(net)) {
        pl_table_property(table, _("Unfolded places"), "%s", pl_count(call->system->n_places).text);
        pl_table_property(table, _("Unfolded transitions"), "%s", pl_count(call->system->n_transitions).text);
    }
    for (guint i = 0; import->net_names->len > 1 && i < import->net_names->len; i++)
        pl_table_property(table, _("In the file"), "%s", (const char *)import->net_names->pdata[i]);
    for (guint i = 0; i < import->warnings->len; i++)
        pl_table_property(table, _("Warning"), "%s", (const char *)import->warnings->pdata[i]);
    if (call->unfinished)
        pl_table_property(table, _("Warning"), "%s", call->unfinished->message);
    pl_table_print(table);
}

static gboolean run(const PlCall *call, GError **error)
{
    /* A missing value is for the user to give; any other fault makes the file invalid. */
    const PlDefinition *awaited;
    if (call->unfinished && !pl_net_check(call->net, &awaited, error))
        return FALSE;
    const PlNode *external = pl_net_node(call->import->net, call->import->external);
    if (external)
        return pl_fail_at(
            error, external->element.line,
            _("the rate of %s calls external code or data, so the file alone is not a whole model; "
              "`structure`, `states` and the editor open it with no timing for that transition"),
            external->name);
    if (call->json)
        write_json(call);
    else
        print_summary(call);
    return TRUE;
}

const PlCommand pl_command_info = {
    .name = "info",
    .summary = N_("Count the nodes and tokens, and list what reading the file assumed"),
    .accepts_unfinished = TRUE,
    .prints_import_warnings = TRUE,
    .run = run,
};
