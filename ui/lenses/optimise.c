/* The best design: a form that states the problem, and the values that solve it. */
#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/net/aim.h"
#include "analysis/net/edit.h"
#include "analysis/study/optimisation/optimisation.h"
#include "analysis/study/optimisation/problem-default.h"
#include "analysis/study/sweep.h"
#include "analysis/system/keyed-result.h"
#include "ui/lenses/lenses.h"
#include "ui/view/studies/change-text.h"
#include "ui/view/studies/differences.h"

#define MAX_NODES_OFFERED 200

/* The "vary" setting lists names with this between them. No name holds one. */
#define SEPARATOR "\n"

typedef struct {
    const PlLensCall *call;
    GStrv names;
    gboolean cheapest; /* the least cost that reaches a target; otherwise the best aim within a budget */
    char *cost, *limit;
    const char *also;
    GString *statement; /* all of the above, as the key of the request and of its result */
    PlProblem *problem;
} Form;

static void clear_form(Form *form)
{
    g_strfreev(form->names);
    g_free(form->cost);
    g_free(form->limit);
    g_string_free(form->statement, TRUE);
    pl_problem_free(form->problem);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Form, clear_form)

static char *key_of_values(const char *name)
{
    return g_strconcat("values.", name, NULL);
}

static char *values_of(const PlLensCall *call, const char *name)
{
    g_autofree char *key = key_of_values(name);
    const char *typed = pl_lens_setting(call, key, NULL);
    return typed ? g_strstrip(g_strdup(typed)) : pl_problem_suggest_values(call->net, name);
}

/* Those that the net still has, and whose values were not cleared. */
static GStrv varied_names(const PlLensCall *call)
{
    const char *chosen = pl_lens_setting(call, "vary", NULL);
    g_auto(GStrv) all =
        chosen ? g_strsplit(chosen, SEPARATOR, -1) : pl_problem_suggest_names(call->net, call->system);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (guint i = 0; all[i]; i++) {
        g_autofree char *key = key_of_values(all[i]);
        if ((pl_net_find_parameter(call->net, all[i]) || pl_net_find_node(call->net, all[i])) &&
            *pl_lens_setting(call, key, "1"))
            g_strv_builder_add(names, all[i]);
    }
    return g_strv_builder_end(names);
}

static char *sum_of(const char *const *names)
{
    GString *sum = g_string_new(NULL);
    for (guint i = 0; names[i]; i++) {
        g_autofree char *word = pl_expr_quote(names[i]);
        g_string_append_printf(sum, "%s%s", i > 0 ? " + " : "", word);
    }
    return g_string_free(sum, FALSE);
}

/* The cost of the net as it is, or "" when the formula is wrong. */
static char *present_cost(const Form *form)
{
    g_autoptr(PlProblem) problem = pl_problem_new(form->call->net, form->problem->reference);
    g_autoptr(PlNet) net =
        pl_problem_aim(problem, form->cost, TRUE, NULL) ? pl_problem_case(problem, NULL) : NULL;
    double value;
    return g_strdup(net && pl_net_evaluate(net, problem->objective.text, &value, NULL)
                        ? pl_number_digits(value, 10).text
                        : "");
}

/* A blank cost or limit stands for its default. */
static Form read_form(const PlLensCall *call)
{
    Form form = {.call = call,
                 .names = varied_names(call),
                 .cheapest = g_str_equal(pl_lens_setting(call, "goal", ""), "cheapest"),
                 .also = pl_lens_setting(call, "also", ""),
                 .statement = g_string_new(NULL),
                 .problem = pl_problem_new(call->net, pl_lens_aim(call).transition)};
    pl_set_text(&form.cost, pl_lens_setting(call, "cost", NULL));
    if (!form.cost)
        form.cost = sum_of((const char *const *)form.names);
    pl_set_text(&form.limit, pl_lens_setting(call, form.cheapest ? "target" : "budget", NULL));
    if (!form.limit)
        form.limit = !form.cheapest ? present_cost(&form) : g_strdup(call->minimise ? "-20%" : "+20%");
    return form;
}

static char *formula_of_aim(const PlLensCall *call)
{
    g_autofree char *word = pl_expr_quote(pl_net_node(call->net, pl_lens_aim(call).transition)->name);
    if (call->measure)
        return pl_net_measure_named(call->net, call->measure) ? pl_expr_quote(call->measure)
                                                              : g_strdup(call->measure);
    return g_strdup_printf("X{%s}", word);
}

static gboolean state_problem(Form *form, GError **error)
{
    const PlLensCall *call = form->call;
    g_autofree char *aim = formula_of_aim(call);
    g_autofree char *condition =
        form->cheapest ? g_strdup_printf("%s %s %s", aim, call->minimise ? "≤" : "≥", form->limit)
                       : g_strdup_printf("%s ≤ %s", form->cost, form->limit);
    const char *objective = form->cheapest ? form->cost : aim;
    g_string_printf(form->statement, "search %d\n%s\n%s\n%s", call->minimise, objective, condition,
                    form->also);
    for (guint i = 0; form->names[i]; i++) {
        g_autofree char *values = values_of(call, form->names[i]);
        g_string_append_printf(form->statement, "\n%s\n%s", form->names[i], values);
        if (!pl_problem_vary(form->problem, form->names[i], values, error))
            return FALSE;
    }
    return pl_problem_aim(form->problem, objective, form->cheapest || call->minimise, error) &&
           pl_problem_require(form->problem, condition, error) &&
           pl_problem_require(form->problem, form->also, error);
}

/* The form. */

static void offer(const Form *form, PlView *view, const char *present, const char *name)
{
    g_autofree char *list = g_strconcat(present, SEPARATOR, name, NULL),
                    *title = pl_sweep_title(form->call->net, name);
    g_autofree char *key = key_of_values(name);
    if (!g_strv_contains((const char *const *)form->names, name) && *pl_lens_setting(form->call, key, "1"))
        pl_view_option(view, list, title);
}

/* It also brings back the values of a name that was cleared. */
static PlAction *vary_selection(const PlLensCall *call)
{
    g_autoptr(GString) list = g_string_new(NULL);
    PlAction *action = NULL;
    for (guint i = 0; i < call->n_selected; i++) {
        const PlNode *node = pl_net_node(call->net, call->selection[i]);
        if (!node || node->element.kind != PL_PLACE)
            continue;
        const PlDefinition *parameter = pl_net_private_parameter(call->net, node->tokens);
        const char *name = parameter ? parameter->name : node->name;
        g_autofree char *key = key_of_values(name);
        g_string_append_printf(list, "%s" SEPARATOR, name);
        if (!*pl_lens_setting(call, key, "1"))
            action = pl_action_then(action, pl_action_set(key, NULL));
    }
    return list->len > 0 ? pl_action_then(action, pl_action_set("vary", list->str)) : NULL;
}

static void show_variables(const Form *form, PlView *view)
{
    const PlLensCall *call = form->call;
    pl_view_text(view, PL_TEXT_HEADING, _("Values to try"));
    for (guint i = 0; form->names[i]; i++) {
        g_autofree char *key = key_of_values(form->names[i]), *values = values_of(call, form->names[i]);
        pl_view_entry(view, form->names[i], key, values);
    }
    g_autofree char *present = g_strjoinv(SEPARATOR, form->names);
    pl_view_choice(view, _("Also vary"), "vary", present);
    pl_view_option(view, present, _("Choose…"));
    for (guint i = 0; i < pl_net_count(call->net, PL_PARAMETER); i++)
        offer(form, view, present, pl_net_parameter_at(call->net, i)->name);
    for (guint i = 0; i < MIN(pl_net_n_nodes(call->net), MAX_NODES_OFFERED); i++)
        if (!pl_net_find_parameter(call->net, pl_net_node_at(call->net, i)->name))
            offer(form, view, present, pl_net_node_at(call->net, i)->name);
    PlAction *selection = vary_selection(call);
    if (selection)
        pl_view_button(view, _("Vary Only the Selected Places"), selection);
    pl_view_text(view, PL_TEXT_HINT,
                 _("Clear a range to keep that value as it is. Select places to vary just those."));
}

static void show_goal(const Form *form, PlView *view)
{
    const PlLensCall *call = form->call;
    const PlQuantity aim = pl_lens_aim(call);
    g_autofree char *title = aim.measure ? g_strdup(aim.measure)
                                         : g_strdup_printf(_("the throughput of %s"),
                                                           pl_net_node(call->net, aim.transition)->name);
    pl_view_choice(view, NULL, "goal", form->cheapest ? "cheapest" : "best");
    pl_view_option(view, "best", _("Best for a budget"));
    pl_view_option(view, "cheapest", _("Cheapest for a target"));
    pl_view_text(view, PL_TEXT_NOTE,
                 form->cheapest
                     ? _("The least cost at which %s reaches the target: a value, or a change such as +20%%.")
                 : call->minimise ? _("Makes %s as small as the budget allows.")
                                  : _("Makes %s as great as the budget allows."),
                 title);
    pl_view_entry(view, _("Cost"), "cost", form->cost);
    pl_view_entry(view, form->cheapest ? _("Target") : _("Budget"), form->cheapest ? "target" : "budget",
                  form->limit);
    pl_view_entry(view, _("Also require"), "also", form->also);
}

/* The result. */

static void tabulate(const Form *form, PlView *view, const PlOptimum *optimum)
{
    const PlLensCall *call = form->call;
    pl_view_table(view, "", _("Present"), _("Best"), NULL);
    for (guint i = 0; form->names[i]; i++) {
        pl_view_cell(view, "%s", form->names[i]);
        pl_view_cell(view, "%s", pl_number(pl_assignable_value(call->net, form->names[i])).text);
        pl_view_cell(view, "%s", pl_number(optimum->values[i]).text);
    }
    const char *aim = call->measure ? call->measure : _("Throughput");
    for (guint row = 0; row <= form->problem->conditions->len; row++) {
        const PlConditionResult *condition = row > 0 ? &optimum->conditions[row - 1] : NULL;
        const double before = (condition ? condition->before : optimum->before).value;
        g_autofree char *after =
            pl_compared_figure_text(condition ? condition->figure : optimum->figure, FALSE);
        if (row > 1)
            pl_view_cell(view, _("Condition %u"), row - 1);
        else
            pl_view_cell(view, "%s", (row == 0) == form->cheapest ? _("Cost") : aim);
        pl_view_cell(view, "%s", pl_number(before).text);
        pl_view_cell(view, "%s", after);
    }
}

static void warn_of_conditions(const Form *form, PlView *view, const PlOptimum *optimum)
{
    for (guint c = 0; c < form->problem->conditions->len; c++)
        if (!optimum->conditions[c].certain)
            pl_view_text(
                view, optimum->conditions[c].met ? PL_TEXT_NOTE : PL_TEXT_FAULT,
                optimum->conditions[c].met
                    ? _("The estimate meets %s, but not its whole interval.")
                    : _("No design was found that meets %s. This one comes nearest; widen the ranges."),
                g_array_index(form->problem->conditions, PlCondition, c).text);
}

static void show_optimum(const Form *form, PlView *view, const PlOptimum *optimum, gboolean is_final)
{
    const PlLensCall *call = form->call;
    g_autoptr(PlNet) best = pl_problem_apply(form->problem, optimum->values);
    g_autofree char *figure = pl_compared_figure_text(optimum->figure, FALSE),
                    *change = pl_relative_change_text(optimum->change);
    g_autofree char *label = g_strdup_printf(!is_final            ? _("Best so far (%s)")
                                             : !optimum->feasible ? _("Nearest design (%s)")
                                             : form->cheapest     ? _("Least cost found (%s)")
                                                                  : _("Best found (%s)"),
                                             change);
    pl_view_figure(view, label, form->cheapest ? PL_UNLABELLED : optimum->figure.quality, "%s", figure);
    if (is_final && !pl_net_same_meaning(best, call->net))
        pl_view_button(view, _("Apply This Design"), pl_action_edit(_("Apply the best design"), best));
    tabulate(form, view, optimum);
    pl_draw_differences(view->overlay, call->net, best);
    if (!is_final)
        return;
    warn_of_conditions(form, view, optimum);
    g_autofree char *search = pl_optimum_describe_search(optimum);
    pl_view_text(view, PL_TEXT_NOTE, "%s", search);
}

static void publish(const PlOptimum *so_far, gpointer data)
{
    const Form *form = data;
    g_autoptr(PlView) view = pl_view_new(form->call->net, form->call->system);
    show_goal(form, view);
    if (so_far)
        show_optimum(form, view, so_far, FALSE);
    show_variables(form, view);
    pl_lens_publish(form->call, view);
}

static gpointer compute(gpointer data, PlJob *job, GError **error)
{
    const Form *form = data;
    publish(NULL, data);
    return pl_optimise(form->problem, (PlExperimentOptions){0}, publish, data, job, error);
}

/* A request is named after its problem, so that a change of the form starts no search by itself. */
static gboolean show_answer(Form *form, PlView *view, GError **error)
{
    static const PlAnalysis OPTIMA = {PL_SCOPE_ALL, NULL, (GDestroyNotify)pl_optimum_free};
    const PlLensCall *call = form->call;
    if (!state_problem(form, error))
        return FALSE;
    if (!pl_lens_requested(call, form->statement->str) && !pl_lens_requested(call, "search")) {
        pl_view_button(view, _("Find the Best Design"), pl_action_request(form->statement->str));
        return TRUE;
    }
    const PlOptimum *optimum = pl_system_keyed_result(
        call->system, &OPTIMA, form->statement->str, &(PlComputation){compute, NULL, form}, call->job, error);
    if (optimum)
        show_optimum(form, view, optimum, TRUE);
    return optimum != NULL;
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    g_auto(Form) form = read_form(call);
    g_autoptr(GError) fault = NULL;
    show_goal(&form, view);
    if (!form.names[0])
        pl_view_text(view, PL_TEXT_BODY, _("Choose what to vary."));
    else if (!show_answer(&form, view, &fault))
        pl_view_error(view, fault);
    show_variables(&form, view);
    return pl_job_continues(call->job, error);
}

const PlLens pl_lens_optimise = {
    .id = "optimise",
    .title = N_("Best design"),
    .about = N_(
        "Searches for the tokens, parameters or rates that serve the strip's aim best within a budget, or "
        "that reach a target at the least cost. Few designs are all tried; among many the search is local."),
    .show = show,
};
