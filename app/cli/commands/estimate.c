/* estimate: the best figure to be had for one quantity, with its proven range. */
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/study/evaluation.h"
#include "app/cli/commands/commands.h"
#include "app/cli/study-options.h"
#include "app/cli/table.h"

static void write_json(PlJson *json, const PlEvaluation *evaluation, const PlFigure *figure, GStrv remarks)
{
    const PlRange range = pl_evaluation_range(evaluation);
    const PlSimulation *simulation = figure->method == PL_BY_SIMULATION ? evaluation->simulation : NULL;
    pl_json_figure(json, "figure", figure);
    pl_json_string(json, "method", pl_figure_method_name(figure));
    pl_json_integer(json, "events", (gint64)evaluation->events);
    pl_json_number(json, "lower", range.lower);
    pl_json_number(json, "upper", range.upper);
    pl_json_boolean(json, "settled", !simulation || simulation->settled);
    pl_json_boolean(json, "precise", !simulation || simulation->precise);
    pl_json_strings(json, "warnings", (const char *const *)remarks, g_strv_length(remarks));
}

static void print_table(const char *title, const PlEvaluation *evaluation, const PlFigure *figure)
{
    const PlRange range = pl_evaluation_range(evaluation);
    g_autoptr(PlTable) table = pl_table_new_properties();
    g_autofree char *text = pl_figure_text(figure);
    pl_table_property(table, title, "%s", text);
    if (figure->quality != PL_EXACT && (range.lower > 0 || isfinite(range.upper)))
        pl_table_property(table, _("Proven range"), _("%s to %s"),
                          pl_number_below(range.lower, PL_PRINTED_DIGITS).text,
                          pl_number_above(range.upper, PL_PRINTED_DIGITS).text);
    if (evaluation->events > 0)
        pl_table_property(table, _("Firings simulated"), "%s", pl_count(evaluation->events).text);
    pl_table_print(table);
}

/* The figure of the chosen method, or else an exact or a simulated one. */
static const PlFigure *answer_of(const PlEvaluation *evaluation, guint methods, GError **error)
{
    const PlFigure *best = pl_evaluation_best(evaluation);
    if (methods == 0 && best && best->quality == PL_EXACT)
        return best;
    const PlFigure *figure =
        &evaluation->figures[methods == PL_BY(PL_BY_SOLUTION) ? PL_BY_SOLUTION : PL_BY_SIMULATION];
    if (figure->quality != PL_UNLABELLED)
        return figure;
    const GError *reason = figure->reason ? figure->reason : evaluation->figures[PL_BY_SOLUTION].reason;
    g_propagate_error(error, g_error_copy(reason));
    return NULL;
}

static gboolean run(const PlCall *call, GError **error)
{
    PlEvaluationBudget budget = pl_budget_asked;
    PlEvaluationRequest request = {.budget = &budget};
    if (pl_call_option(call, "max-states"))
        budget.states = call->job->limits.max_states;
    if (!pl_call_quantity(call, &request.quantity, error) ||
        !pl_call_methods(call, &request.methods, error) || !pl_call_seed(call, &request.seed, error) ||
        !pl_call_number(call, "precision", 1e-6, 0.5, &request.precision, error) ||
        !pl_call_count(call, "max-events", 100000, G_MAXINT64, &budget.events, error))
        return FALSE;
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(call->net, call->system, &request, call->job, error);
    const PlFigure *figure = evaluation ? answer_of(evaluation, request.methods, error) : NULL;
    if (!figure)
        return FALSE;
    g_auto(GStrv) remarks = figure->method == PL_BY_SIMULATION
                                ? pl_simulation_remarks(call->system, evaluation->simulation)
                                : g_new0(char *, 1);
    g_autofree char *title = pl_call_quantity_title(call, &request.quantity);
    if (call->json)
        write_json(call->json, evaluation, figure, remarks);
    else
        print_table(title, evaluation, figure);
    for (guint i = 0; remarks[i]; i++)
        pl_call_warn(call, "%s", remarks[i]);
    return TRUE;
}

const PlCommand pl_command_estimate = {
    .name = "estimate",
    .summary = N_("Give a throughput or a measure by the best method, with its proven range"),
    .options =
        (const PlOption[]){
            PL_OPTION_MEASURE,
            PL_OPTION_METHOD,
            {"precision", 0, "R", N_("Stop when the half-width is at most R times the mean (default 0.01)")},
            PL_OPTION_SEED,
            {"max-events", 0, "N", N_("Stop after about N firings, and give the figures as they stand")},
            {0},
        },
    .run = run,
};
