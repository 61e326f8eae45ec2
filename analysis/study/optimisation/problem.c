#include "analysis/study/optimisation/problem.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"
#include "analysis/net/expr/scope.h"
#include "analysis/study/advice/net-change.h"
#include "analysis/study/sweep-range.h"

/* A plain word that stands for a measure while its formula is put in. */
#define PLACEHOLDER "measure_being_written_out_"

static void clear_variable(gpointer data)
{
    const PlDesignVariable *variable = data;
    g_free(variable->name);
    g_array_unref(variable->values);
}

static void clear_condition(gpointer data)
{
    const PlCondition *condition = data;
    g_free(condition->text);
    g_free(condition->left.text);
    g_free(condition->right);
}

PlProblem *pl_problem_new(const PlNet *net, PlId reference)
{
    PlProblem *problem = g_new(PlProblem, 1);
    *problem = (PlProblem){.net = pl_net_ref(net),
                           .reference = reference,
                           .variables = g_array_new(FALSE, FALSE, sizeof(PlDesignVariable)),
                           .conditions = g_array_new(FALSE, FALSE, sizeof(PlCondition)),
                           .quantities = g_array_new(FALSE, FALSE, sizeof(PlQuantity)),
                           .named_nodes = g_array_new(FALSE, FALSE, sizeof(PlId))};
    g_array_set_clear_func(problem->variables, clear_variable);
    g_array_set_clear_func(problem->conditions, clear_condition);
    return problem;
}

void pl_problem_free(PlProblem *problem)
{
    pl_net_unref(problem->net);
    g_array_unref(problem->variables);
    g_array_unref(problem->conditions);
    g_array_unref(problem->quantities);
    g_array_unref(problem->named_nodes);
    g_free(problem->objective.text);
    g_free(problem);
}

static const PlDesignVariable *variable_at(const PlProblem *problem, guint index)
{
    return &g_array_index(problem->variables, PlDesignVariable, index);
}

gboolean pl_problem_vary(PlProblem *problem, const char *name, const char *values, GError **error)
{
    for (guint i = 0; i < problem->variables->len; i++)
        if (g_str_equal(variable_at(problem, i)->name, name))
            return pl_fail(error, PL_ERROR_USAGE, _("“%s” is varied twice"), name);
    g_autoptr(PlNet) copy = pl_net_copy(problem->net);
    GArray *parsed = pl_net_assign(copy, name, "1", error) ? pl_range_parse(values, error) : NULL;
    if (!parsed)
        return FALSE;
    const PlDesignVariable variable = {g_strdup(name), parsed};
    g_array_append_val(problem->variables, variable);
    return TRUE;
}

static const char *text_of_node(const PlNode *node)
{
    if (node->element.kind == PL_PLACE)
        return node->tokens ? node->tokens : "0";
    return node->value ? node->value : "1";
}

double pl_assignable_value(const PlNet *net, const char *name)
{
    const PlDefinition *parameter = pl_net_find_parameter(net, name);
    const PlNode *node = parameter ? NULL : pl_net_find_node(net, name);
    const char *text = parameter ? parameter->expression : node ? text_of_node(node) : NULL;
    double value;
    return text && pl_net_evaluate(net, text, &value, NULL) ? value : NAN;
}

PlNet *pl_problem_apply(const PlProblem *problem, const double *values)
{
    PlNet *net = pl_net_copy(problem->net);
    for (guint i = 0; i < problem->variables->len; i++) {
        const PlDesignVariable *variable = variable_at(problem, i);
        const PlDefinition *parameter = pl_net_find_parameter(net, variable->name);
        if (values || (parameter && !parameter->expression))
            pl_net_assign(
                net, variable->name,
                pl_number_exact(values ? values[i] : g_array_index(variable->values, double, 0)).text, NULL);
    }
    return net;
}

PlNet *pl_problem_case(const PlProblem *problem, const double *values)
{
    PlNet *net = pl_problem_apply(problem, values);
    for (guint i = 0; i < problem->named_nodes->len; i++) {
        const PlNode *node = pl_net_node(net, g_array_index(problem->named_nodes, PlId, i));
        pl_net_add_definition(net, PL_PARAMETER, node->name, text_of_node(node));
    }
    return net;
}

char *pl_problem_describe(const PlProblem *problem, const double *values)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < problem->variables->len; i++)
        g_string_append_printf(text, "%s%s = %s", i > 0 ? ", " : "", variable_at(problem, i)->name,
                               pl_number_digits(values[i], 10).text);
    return g_string_free(text, FALSE);
}

/* Formulas. */

/* A parameter hides a measure of its name. */
static char *write_out_measures(const PlNet *net, const char *formula)
{
    GString *text = g_string_new(formula);
    for (guint m = 0; m < pl_net_count(net, PL_MEASURE); m++) {
        const PlDefinition *measure = pl_net_measure_at(net, m);
        if (!measure->expression || pl_net_find_parameter(net, measure->name))
            continue;
        g_autofree char *marked =
            g_str_equal(text->str, measure->name)
                ? g_strdup(PLACEHOLDER)
                : pl_expr_rename(text->str, PL_NAME_PARAMETER, measure->name, PLACEHOLDER);
        g_autofree char *bracketed = g_strdup_printf("(%s)", measure->expression);
        if (marked)
            g_string_replace(g_string_assign(text, marked), PLACEHOLDER, bracketed, 0);
    }
    return g_string_free(text, FALSE);
}

static gboolean needs_analysis(const char *text)
{
    return !pl_expr_check(text, PL_EXPR_CONSTANT, NULL, NULL);
}

/* The formula with its measures written out, once it is known to compile. */
static char *read_formula(PlProblem *problem, const char *typed, GError **error)
{
    g_autofree char *stripped = g_strstrip(g_strdup(typed));
    g_autofree char *text = write_out_measures(problem->net, stripped);
    for (guint i = 0; i < pl_net_n_nodes(problem->net); i++) {
        const PlNode *node = pl_net_node_at(problem->net, i);
        if (strstr(text, node->name) && pl_mentions_parameter(text, node->name) &&
            !pl_net_find_parameter(problem->net, node->name))
            g_array_append_val(problem->named_nodes, node->element.id);
    }
    pl_ids_sort(problem->named_nodes);
    g_autoptr(PlNet) net = pl_problem_case(problem, NULL);
    g_auto(PlNames) names = {.net = net};
    g_autoptr(GError) fault = NULL;
    g_autoptr(PlExpr) compiled = pl_names_compile(&names, text, PL_EXPR_MEASURE, &fault);
    if (compiled)
        return g_steal_pointer(&text);
    pl_fail(error, PL_ERROR_USAGE, _("in “%s”: %s"), stripped, fault->message);
    return NULL;
}

/* Takes `text`. */
static PlFormula add_formula(PlProblem *problem, char *text)
{
    if (text && !needs_analysis(text))
        return (PlFormula){text, PL_NONE};
    const PlQuantity quantity = {problem->reference, text};
    g_array_append_val(problem->quantities, quantity);
    return (PlFormula){text, problem->quantities->len - 1};
}

gboolean pl_problem_aim(PlProblem *problem, const char *formula, gboolean minimise, GError **error)
{
    char *text = formula ? read_formula(problem, formula, error) : NULL;
    if (formula && !text)
        return FALSE;
    problem->objective = add_formula(problem, text);
    problem->minimise = minimise;
    return TRUE;
}

/* Conditions. */

/* The first place outside brackets and quotes where one of the words starts, or NULL. `which` gets its index.
 */
static const char *find_outermost(const char *text, const char *const *words, guint *which)
{
    gint depth = 0;
    gboolean quoted = FALSE;
    for (const char *c = text; *c; c++) {
        for (*which = 0; depth == 0 && !quoted && words[*which]; (*which)++)
            if (g_str_has_prefix(c, words[*which]))
                return c;
        if (quoted && *c == '\\' && c[1])
            c++;
        else if (*c == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (strchr("([{", *c) != NULL) - (strchr(")]}", *c) != NULL);
    }
    return NULL;
}

/* "+20%" gives 1.2. */
static gboolean read_percentage(const char *text, double *factor)
{
    g_autofree char *number = g_strstrip(g_strdup(text));
    double percent;
    if (!g_str_has_suffix(number, "%") || !strchr("+-", *number))
        return FALSE;
    number[strlen(number) - 1] = '\0';
    if (!pl_parse_number(number + 1, &percent))
        return FALSE;
    *factor = 1 + (*number == '-' ? -percent : percent) / 100;
    return TRUE;
}

/* Brings the side that needs analysis to the left. */
static gboolean add_comparison(PlProblem *problem, const char *text, const char *typed_left,
                               PlRelation relation, const char *typed_right, GError **error)
{
    static const PlRelation MIRRORED[] = {[PL_AT_MOST] = PL_AT_LEAST,
                                          [PL_BELOW] = PL_ABOVE,
                                          [PL_AT_LEAST] = PL_AT_MOST,
                                          [PL_ABOVE] = PL_BELOW,
                                          [PL_EQUAL_TO] = PL_EQUAL_TO};
    PlCondition condition = {.relation = relation};
    g_autofree char *left = read_formula(problem, typed_left, error), *right = NULL;
    if (!left || (!read_percentage(typed_right, &condition.factor) &&
                  !(right = read_formula(problem, typed_right, error))))
        return FALSE;
    if (!right || !needs_analysis(right)) {
        condition.left = add_formula(problem, g_steal_pointer(&left));
        condition.right = g_steal_pointer(&right);
    } else if (!needs_analysis(left)) {
        condition.left = add_formula(problem, g_steal_pointer(&right));
        condition.right = g_steal_pointer(&left);
        condition.relation = MIRRORED[relation];
    } else {
        condition.left = add_formula(problem, g_strdup_printf("(%s) - (%s)", left, right));
        condition.right = g_strdup("0");
    }
    condition.text = g_strdup(text);
    g_array_append_val(problem->conditions, condition);
    return TRUE;
}

static gboolean add_condition(PlProblem *problem, const char *text, GError **error)
{
    static const char *const LOGICAL[] = {"||", "!=", "<>", NULL};
    static const char *const SIGNS[] = {"<=", "≤", "<", ">=", "≥", ">", "==", "=", NULL};
    static const PlRelation RELATIONS[] = {PL_AT_MOST,  PL_AT_MOST, PL_BELOW,    PL_AT_LEAST,
                                           PL_AT_LEAST, PL_ABOVE,   PL_EQUAL_TO, PL_EQUAL_TO};
    guint which;
    if (find_outermost(text, LOGICAL, &which))
        return add_comparison(problem, text, text, PL_AT_LEAST, "1", error);
    const char *sign = find_outermost(text, SIGNS, &which);
    if (!sign)
        return pl_fail(error, PL_ERROR_USAGE,
                       _("“%s” compares nothing; write a condition like B1 + B2 <= 9 or X{t} >= +20%%"),
                       text);
    g_autofree char *left = g_strndup(text, (gsize)(sign - text));
    return add_comparison(problem, text, left, RELATIONS[which], sign + strlen(SIGNS[which]), error);
}

typedef gboolean (*PartFunc)(PlProblem *problem, const char *text, GError **error);

/* Adds each part that is not blank. */
static gboolean add_parts(PlProblem *problem, const char *text, const char *joint, PartFunc add,
                          GError **error)
{
    guint which;
    for (const char *rest = text; rest;) {
        const char *end = find_outermost(rest, (const char *const[]){joint, NULL}, &which);
        g_autofree char *part = g_strstrip(end ? g_strndup(rest, (gsize)(end - rest)) : g_strdup(rest));
        if (*part && !add(problem, part, error))
            return FALSE;
        rest = end ? end + strlen(joint) : NULL;
    }
    return TRUE;
}

/* && binds more tightly than ||, so beside one it joins no conditions. */
static gboolean add_conjunction(PlProblem *problem, const char *text, GError **error)
{
    guint which;
    return find_outermost(text, (const char *const[]){"||", NULL}, &which)
               ? add_condition(problem, text, error)
               : add_parts(problem, text, "&&", add_condition, error);
}

gboolean pl_problem_require(PlProblem *problem, const char *conditions, GError **error)
{
    return add_parts(problem, conditions, ";", add_conjunction, error);
}
