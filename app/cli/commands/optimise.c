/* optimise: the values that make a formula greatest or least, subject to conditions. */
#include "analysis/base/text.h"
#include "analysis/study/optimisation/optimisation.h"
#include "app/cli/aim-options.h"
#include "app/cli/commands/commands.h"
#include "app/cli/table.h"
#include "ui/view/studies/change-text.h"

static gboolean read_problem(const PlCall *call, PlProblem *problem, const char *formula, gboolean minimise,
                             GError **error)
{
    const char *const *vary = pl_call_options(call, "vary"), *const *conditions =
                                                                 pl_call_options(call, "subject-to");
    for (guint i = 0; i == 0 || vary[i]; i++) {
        const char *values = NULL;
        g_autofree char *name = pl_split_variable(vary ? vary[i] : NULL, &values, error);
        if (!vary || !name || !pl_problem_vary(problem, name, values, error))
            return FALSE;
    }
    for (guint i = 0; conditions && conditions[i]; i++)
        if (!pl_problem_require(problem, conditions[i], error))
            return FALSE;
    return pl_problem_aim(problem, formula, minimise, error);
}

static const char *condition_text(const PlProblem *problem, guint index)
{
    return g_array_index(problem->conditions, PlCondition, index).text;
}

static gboolean fail_infeasible(const PlProblem *problem, const PlOptimum *nearest, GError **error)
{
    guint missed = 0;
    while (nearest->conditions[missed].met && missed + 1 < problem->conditions->len)
        missed++;
    g_autofree char *values = pl_problem_describe(problem, nearest->values);
    g_autofree char *figure = pl_compared_figure_text(nearest->conditions[missed].figure, FALSE);
    return pl_fail_because(
        error, PL_ERROR_NOT_APPLICABLE, "infeasible",
        _("no design was found that meets “%s”; the nearest, %s, gives %s; widen the ranges"),
        condition_text(problem, missed), values, figure);
}

static void write_json(PlJson *json, const PlProblem *problem, const PlOptimum *optimum)
{
    pl_json_object(json, "best");
    for (guint i = 0; i < problem->variables->len; i++)
        pl_json_number(json, g_array_index(problem->variables, PlDesignVariable, i).name, optimum->values[i]);
    pl_json_end(json);
    pl_json_figure(json, "figure", &optimum->figure);
    pl_json_figure(json, "before", &optimum->before);
    pl_json_figure(json, "change", &optimum->change);
    pl_json_array(json, "conditions");
    for (guint c = 0; c < problem->conditions->len; c++) {
        pl_json_object(json, NULL);
        pl_json_string(json, "condition", condition_text(problem, c));
        pl_json_figure(json, "figure", &optimum->conditions[c].figure);
        pl_json_figure(json, "before", &optimum->conditions[c].before);
        pl_json_boolean(json, "certain", optimum->conditions[c].certain);
        pl_json_end(json);
    }
    pl_json_end(json);
    pl_json_string(json, "search", optimum->exhaustive ? "exhaustive" : "local");
    pl_json_boolean(json, "converged", optimum->converged);
    pl_json_integer(json, "designs", optimum->n_evaluated);
    pl_json_integer(json, "events", (gint64)optimum->events);
}

static void add_row(PlTable *table, const char *name, PlFigure before, PlFigure after)
{
    g_autofree char *present = pl_compared_figure_text(before, FALSE),
                    *best = pl_compared_figure_text(after, FALSE);
    pl_table_text(table, name);
    pl_table_text(table, present);
    pl_table_text(table, best);
}

static void print_tables(const char *title, const PlProblem *problem, const PlOptimum *optimum)
{
    g_autofree char *figure = pl_figure_text(&optimum->figure),
                    *change = pl_relative_change_text(optimum->change);
    g_autofree char *search = pl_optimum_describe_search(optimum);
    pl_print(_("%s: %s, a change of %s\n\n"), title, figure, change);
    g_autoptr(PlTable) table = pl_table_new("", _("Present"), _("Best"), NULL);
    for (guint i = 0; i < problem->variables->len; i++) {
        const char *name = g_array_index(problem->variables, PlDesignVariable, i).name;
        pl_table_text(table, name);
        pl_table_number(table, pl_assignable_value(problem->net, name));
        pl_table_number(table, optimum->values[i]);
    }
    add_row(table, title, optimum->before, optimum->figure);
    for (guint c = 0; c < problem->conditions->len; c++)
        add_row(table, condition_text(problem, c), optimum->conditions[c].before,
                optimum->conditions[c].figure);
    pl_table_print(table);
    pl_print("\n%s\n", search);
}

static gboolean run(const PlCall *call, GError **error)
{
    const PlNode *reference = pl_call_drawn_reference(call, error);
    const char *formula;
    gboolean minimise;
    PlExperimentOptions options;
    if (!reference || !pl_call_aim(call, &formula, &minimise, error) ||
        !pl_call_experiment_options(call, &options, error))
        return FALSE;
    g_autoptr(PlProblem) problem = pl_problem_new(call->net, reference->element.id);
    g_autoptr(PlOptimum) optimum = read_problem(call, problem, formula, minimise, error)
                                       ? pl_optimise(problem, options, NULL, NULL, call->job, error)
                                       : NULL;
    if (!optimum || (!optimum->feasible && !fail_infeasible(problem, optimum, error)))
        return FALSE;
    g_autofree char *title = pl_call_quantity_title(call, &(PlQuantity){reference->element.id, formula});
    if (call->json)
        write_json(call->json, problem, optimum);
    else
        print_tables(title, problem, optimum);
    for (guint c = 0; c < problem->conditions->len; c++)
        if (!optimum->conditions[c].certain)
            pl_call_warn(call, _("the estimate meets “%s”, but not its whole interval"),
                         condition_text(problem, c));
    return TRUE;
}

const PlCommand pl_command_optimise = {
    .name = "optimise",
    .summary = N_("Find the values that make a measure greatest or least, subject to conditions"),
    .options =
        (const PlOption[]){
            {"vary", 0, "NAME=VALUES",
             N_("A parameter, place or transition, and its values; may be repeated")},
            {"subject-to", 0, "CONDITION", N_("Such as 'B1 + B2 <= 9' or 'X{t} >= +20%'; may be repeated")},
            PL_OPTION_MAXIMISE,
            PL_OPTION_MINIMISE,
            PL_OPTION_METHOD,
            PL_OPTION_SEED,
            {0},
        },
    .accepts_unfinished = TRUE,
    .run = run,
};
