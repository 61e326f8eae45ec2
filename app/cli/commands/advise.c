/* advise: which single changes would help; and what limits the throughput now, and what will limit it next.
 */

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/bounds/overload.h"
#include "analysis/bounds/slowest/advice.h"
#include "analysis/system/unfolding/symmetry.h"
#include "app/cli/aim-options.h"
#include "app/cli/bottleneck-output.h"
#include "app/cli/changes-output.h"
#include "app/cli/commands/commands.h"
#include "app/cli/table.h"
#include "ui/view/bottleneck/runners-up.h"

static void write_advice(PlJson *json, const PlSystem *system, const PlAdvice *advice, double upper)
{
    static const char *const kinds[] = {[PL_CHANGE_TOKEN] = "token",
                                        [PL_CHANGE_ROOM] = "capacity",
                                        [PL_CHANGE_SERVER] = "server",
                                        [PL_CHANGE_FASTER] = "faster"};
    g_autofree char *title = pl_advice_title(system, advice);
    pl_json_object(json, NULL);
    pl_json_string(json, "change", kinds[advice->kind]);
    pl_json_string(json, "node",
                   pl_advice_is_on_place(advice) ? system->places[advice->node].name
                                                 : system->transitions[advice->node].name);
    pl_json_string(json, "text", title);
    pl_json_number(json, "upper", advice->upper);
    pl_json_number(json, "gain", advice->upper / upper - 1);
    g_autofree char *side_effect = pl_advice_side_effect(system, advice);
    pl_json_string(json, "side_effect", side_effect);
    if (advice->successor) {
        pl_json_object(json, "takeover");
        pl_json_number(json, "at", advice->takeover);
        pl_json_number(json, "upper", advice->upper_at_takeover);
        pl_json_bottleneck(json, "by", system, advice->successor);
        pl_json_end(json);
    } else {
        pl_json_null(json, "takeover");
    }
    pl_json_end(json);
}

static void write_json(const PlCall *call, const PlBottleneck *slowest, const GPtrArray *runners_up,
                       const GArray *advice)
{
    PlJson *json = call->json;
    pl_json_string(json, "reference", call->system->transitions[call->reference].name);
    pl_json_bottleneck(json, "bottleneck", call->system, slowest);
    pl_json_array(json, "runners_up");
    for (guint i = 0; i < runners_up->len; i++)
        pl_json_bottleneck(json, NULL, call->system, runners_up->pdata[i]);
    pl_json_end(json);
    pl_json_array(json, "advice");
    for (guint i = 0; i < advice->len; i++)
        write_advice(json, call->system, &g_array_index(advice, PlAdvice, i), slowest->upper);
    pl_json_end(json);
}

static void write_overloads(PlJson *json, const PlSystem *system, const GArray *overloads)
{
    pl_json_array(json, "overloads");
    for (guint i = 0; i < overloads->len; i++) {
        const PlOverload *overload = &g_array_index(overloads, PlOverload, i);
        pl_json_object(json, NULL);
        pl_json_string(json, "place", system->places[overload->place].name);
        pl_json_number(json, "inflow", overload->inflow);
        pl_json_number(json, "outflow", overload->outflow);
        pl_json_names(json, "transitions", system, PL_TRANSITION, overload->behind);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void print_warnings(const PlSystem *system, const GArray *advice, const GArray *overloads)
{
    for (guint i = 0; i < advice->len; i++) {
        const PlAdvice *change = &g_array_index(advice, PlAdvice, i);
        g_autofree char *side_effect = pl_advice_side_effect(system, change);
        if (side_effect)
            pl_print(_("\nA token in %s %s.\n"), system->places[change->node].name, side_effect);
    }
    for (guint i = 0; i < overloads->len; i++) {
        g_autofree char *text = pl_overload_describe(system, &g_array_index(overloads, PlOverload, i));
        pl_print("\n%s.\n", text);
    }
}

static void add_bound(PlTable *table, double upper, const PlBottleneck *slowest)
{
    g_autofree char *gain = pl_bottleneck_slack(slowest, upper, FALSE);
    pl_table_text(table, pl_number_above(upper, PL_PRINTED_DIGITS).text);
    pl_table_text(table, gain);
}

static void print_tables(const PlCall *call, const PlBottleneck *slowest, const GPtrArray *runners_up,
                         const GArray *advice)
{
    const PlSystem *system = call->system;
    pl_print(_("Throughput of %s ≤ %s\n"), system->transitions[call->reference].name,
             pl_number_above(slowest->upper, PL_PRINTED_DIGITS).text);
    pl_print_bottleneck(system, call->reference, slowest);

    g_autoptr(PlTable) next = pl_table_new(_("Next in line"), _("Throughput ≤"), _("Slack"), NULL);
    for (guint i = 0; i < runners_up->len; i++) {
        g_autofree char *name = pl_runner_up_name(system, slowest, runners_up, i);
        pl_table_text(next, name);
        add_bound(next, ((const PlBottleneck *)runners_up->pdata[i])->upper, slowest);
    }
    g_autoptr(PlTable) changes =
        pl_table_new(_("What would raise the bound"), _("Throughput ≤"), _("Gain"), _("How far"), NULL);
    for (guint i = 0; i < advice->len; i++) {
        const PlAdvice *change = &g_array_index(advice, PlAdvice, i);
        g_autofree char *title = pl_advice_title(system, change),
                        *takeover = pl_advice_takeover(system, change);
        pl_table_text(changes, title);
        add_bound(changes, change->upper, slowest);
        pl_table_text(changes, takeover ? takeover : "");
    }
    if (runners_up->len > 0) {
        pl_print("\n");
        pl_table_print(next);
    }
    pl_print("\n");
    if (advice->len > 0)
        pl_table_print(changes);
    else if (!pl_system_has_copies(system))
        pl_print(_("No single change raises the bound.\n"));
}

static gboolean run(const PlCall *call, GError **error)
{
    const PlBottleneck *slowest = pl_bottleneck(call->system, call->reference, call->job, error);
    const GPtrArray *runners_up =
        slowest ? pl_runners_up(call->system, call->reference, call->job, error) : NULL;
    /* The gains in the bound are for changes to single instances, which a coloured net cannot take. */
    g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(PlAdvice));
    const GArray *advice = !runners_up ? NULL
                           : pl_system_has_copies(call->system)
                               ? none
                               : pl_advice(call->system, call->reference, call->job, error);
    const GArray *overloads = advice ? pl_overloads(call->system, call->job, error) : NULL;
    g_auto(PlChangesOutput) changes = {0};
    if (!overloads || !pl_changes_find(call, &changes, error))
        return FALSE;
    pl_changes_write(call, &changes);
    if (call->json) {
        write_json(call, slowest, runners_up, advice);
        write_overloads(call->json, call->system, overloads);
    } else if (!changes.request.quantity.measure) {
        print_tables(call, slowest, runners_up, advice);
        print_warnings(call->system, advice, overloads);
    }
    return TRUE;
}

const PlCommand pl_command_advise = {
    .name = "advise",
    .summary = N_("Rank the single changes that would help, by their real gains"),
    .options =
        (const PlOption[]){
            PL_OPTION_MAXIMISE,
            PL_OPTION_MINIMISE,
            PL_OPTION_MEASURE,
            {"how-far", 0, "N", N_("Also take each of the best N changes further")},
            {"precision", 0, "R", N_("The half-width of a simulated gain to stop at (default 0.005)")},
            PL_OPTION_METHOD,
            PL_OPTION_SEED,
            {0},
        },
    .run = run,
};
