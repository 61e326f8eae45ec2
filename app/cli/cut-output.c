#include "app/cli/cut-output.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/decomposition/cut-range.h"
#include "analysis/study/budgets.h"
#include "app/cli/table.h"

#define MAX_SECONDS 1e6

gboolean pl_find_cut_range(const PlCall *call, PlNodes cut, PlRange *range, GError **error)
{
    double seconds = 0;
    if (!pl_call_number(call, "seconds", 0, MAX_SECONDS, &seconds, error))
        return FALSE;
    g_autoptr(PlCutSides) sides = pl_cut_sides_new(call->system, cut);
    const PlBounds *bounds = pl_cut_range(call->system, sides, call->reference, seconds,
                                          PL_BUDGET_CUT_PATCH_WORK, call->job, error);
    if (bounds)
        *range = bounds->throughput[call->reference];
    return bounds != NULL;
}

void pl_output_cut_range(const PlCall *call, PlRange range)
{
    if (!call->json) {
        pl_print(_("\nProven bounds on %s: %s to %s\n"), call->system->transitions[call->reference].name,
                 pl_number_below(range.lower, PL_PRINTED_DIGITS).text,
                 pl_number_above(range.upper, PL_PRINTED_DIGITS).text);
        return;
    }
    pl_json_object(call->json, "bounds");
    pl_json_number(call->json, "lower", range.lower);
    pl_json_number(call->json, "upper", range.upper);
    pl_json_end(call->json);
}

static void write_sides(const PlCall *call, PlNodes cut, const PlCutSides *sides)
{
    pl_json_string(call->json, "method", "patches");
    pl_json_string(call->json, "quality", "bound");
    pl_json_names(call->json, "cut", call->system, PL_PLACE, cut);
    pl_json_boolean(call->json, "proposed", FALSE);
    pl_json_array(call->json, "sides");
    for (guint side = 0; side < sides->n; side++) {
        pl_json_object(call->json, NULL);
        pl_json_names(call->json, "places", call->system, PL_PLACE, sides->sides[side].places);
        pl_json_names(call->json, "transitions", call->system, PL_TRANSITION, sides->sides[side].transitions);
        pl_json_end(call->json);
    }
    pl_json_end(call->json);
}

static void print_sides(const PlCutSides *sides)
{
    g_autoptr(PlTable) table = pl_table_new(_("Side"), _("Places"), _("Transitions"), NULL);
    for (guint side = 0; side < sides->n; side++) {
        pl_table_number(table, side + 1);
        pl_table_number(table, sides->sides[side].places.n);
        pl_table_number(table, sides->sides[side].transitions.n);
    }
    pl_table_print(table);
}

gboolean pl_output_cut_alone(const PlCall *call, PlNodes cut, const GError *refusal, GError **error)
{
    PlRange range;
    if (!pl_find_cut_range(call, cut, &range, error))
        return FALSE;
    g_autoptr(PlCutSides) sides = pl_cut_sides_new(call->system, cut);
    if (call->json)
        write_sides(call, cut, sides);
    else
        print_sides(sides);
    pl_output_cut_range(call, range);
    pl_call_warn(call, _("there is a range but no estimate: %s"), refusal->message);
    return TRUE;
}
