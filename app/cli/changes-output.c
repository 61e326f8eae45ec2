#include "app/cli/changes-output.h"

#include "analysis/base/text.h"
#include "app/cli/aim-options.h"
#include "app/cli/table.h"
#include "ui/view/studies/change-text.h"

#define MIN_PRECISION 1e-6

static const PlRankedChange *change_at(const PlChangesOutput *output, guint index)
{
    return &g_array_index(output->ranking->changes, PlRankedChange, index);
}

static guint n_changes(const PlChangesOutput *output)
{
    return output->ranking ? output->ranking->changes->len : 0;
}

gboolean pl_changes_find(const PlCall *call, PlChangesOutput *output, GError **error)
{
    PlRankingRequest *request = &output->request;
    guint64 n_curves = 0;
    output->curves = g_array_new(FALSE, FALSE, sizeof(PlGainCurve));
    if (!pl_call_quantity(call, &request->quantity, error) ||
        !pl_call_aim(call, &request->quantity.measure, &request->minimise, error) ||
        !pl_call_experiment_options(call, &request->options, error) ||
        !pl_call_number(call, "precision", MIN_PRECISION, 1, &request->precision, error) ||
        !pl_call_count(call, "how-far", 0, PL_MAX_RANKED, &n_curves, error))
        return FALSE;
    output->ranking = pl_rank_changes(call->net, call->system, request, call->job, &output->reason);
    /* The bound's advice is worth printing alone, unless the user asked about something else. */
    if (output->reason && (output->reason->code == PL_ERROR_CANCELLED || request->quantity.measure ||
                           request->options.methods)) {
        g_propagate_error(error, g_steal_pointer(&output->reason));
        return FALSE;
    }
    for (guint i = 0; i < MIN(n_curves, n_changes(output)); i++) {
        PlGainCurve curve;
        if (!pl_gain_curve(call->net, call->system, change_at(output, i)->change, request, &curve, call->job,
                           error))
            return FALSE;
        g_array_append_val(output->curves, curve);
    }
    return TRUE;
}

void pl_changes_clear(PlChangesOutput *output)
{
    g_clear_pointer(&output->ranking, pl_ranking_free);
    g_clear_pointer(&output->curves, g_array_unref);
    g_clear_error(&output->reason);
}

static void write_curve(PlJson *json, const PlGainCurve *curve)
{
    pl_json_array(json, "how_far");
    for (guint i = 0; i < curve->n; i++) {
        pl_json_object(json, NULL);
        pl_json_number(json, "amount", curve->amount[i]);
        pl_json_figure(json, "gain", &curve->gain[i]);
        pl_json_end(json);
    }
    pl_json_end(json);
}

static void write_json(PlJson *json, const PlNet *net, const PlChangesOutput *output)
{
    pl_json_array(json, "changes");
    for (guint i = 0; i < n_changes(output); i++) {
        const PlRankedChange *ranked = change_at(output, i);
        g_autofree char *title = pl_net_change_title(net, ranked->change, pl_net_change_unit(ranked->change));
        pl_json_object(json, NULL);
        pl_json_string(json, "change", pl_net_change_kind_name(ranked->change.kind));
        pl_json_string(json, "node", pl_net_change_subject(net, ranked->change));
        pl_json_string(json, "text", title);
        pl_json_figure(json, "gain", &ranked->gain);
        pl_json_figure(json, "figure", &ranked->figure);
        pl_json_string(json, "caveat", ranked->caveat_text);
        pl_json_string(json, "caveat_code", pl_caveat_name(ranked->caveat));
        if (i < output->curves->len)
            write_curve(json, &g_array_index(output->curves, PlGainCurve, i));
        pl_json_end(json);
    }
    pl_json_end(json);
    if (!output->ranking) {
        pl_json_string(json, "changes_reason", output->reason->message);
        pl_json_string(json, "changes_reason_code", pl_error_reason(output->reason));
        return;
    }
    pl_json_figure(json, "figure", &output->ranking->figure);
    pl_json_integer(json, "candidates", output->ranking->n_candidates);
    pl_json_integer(json, "tried", output->ranking->n_tried);
    pl_json_integer(json, "events", (gint64)output->ranking->events);
    pl_json_boolean(json, "settled", output->ranking->settled);
}

static void add_gain(PlTable *table, const PlNet *net, PlNetChange change, double amount, PlFigure gain)
{
    g_autofree char *title = pl_net_change_title(net, change, amount), *text = pl_relative_change_text(gain);
    pl_table_text(table, title);
    pl_table_text(table, text);
}

static void print_curve(const PlNet *net, PlNetChange change, const PlGainCurve *curve)
{
    g_autoptr(PlTable) table = pl_table_new(_("How far"), _("Real gain"), NULL);
    for (guint i = 0; i < curve->n; i++)
        add_gain(table, net, change, curve->amount[i], curve->gain[i]);
    pl_print("\n");
    pl_table_print(table);
}

static void print_tables(const PlCall *call, const PlChangesOutput *output)
{
    g_autofree char *title = pl_call_quantity_title(call, &output->request.quantity);
    g_autofree char *figure = pl_figure_text(&output->ranking->figure);
    pl_print("%s: %s\n\n", title, figure);
    g_autoptr(PlTable) table = pl_table_new(_("Change"), _("Real gain"), _("Then"), "", NULL);
    for (guint i = 0; i < n_changes(output); i++) {
        const PlRankedChange *ranked = change_at(output, i);
        g_autofree char *after = pl_compared_figure_text(ranked->figure, FALSE);
        add_gain(table, call->net, ranked->change, pl_net_change_unit(ranked->change), ranked->gain);
        pl_table_text(table, after);
        pl_table_text(table, ranked->caveat_text ? ranked->caveat_text : "");
    }
    pl_table_print(table);
    for (guint i = 0; i < output->curves->len; i++)
        print_curve(call->net, change_at(output, i)->change, &g_array_index(output->curves, PlGainCurve, i));
    pl_print("\n");
}

void pl_changes_write(const PlCall *call, const PlChangesOutput *output)
{
    if (call->json)
        write_json(call->json, call->net, output);
    else if (output->ranking)
        print_tables(call, output);
    else
        pl_print(_("There are no real gains to list: %s.\n\n"), output->reason->message);
    if (output->ranking && !output->ranking->settled)
        pl_call_warn(call, _("some runs were too short to forget their start, so gains may be biased"));
}
