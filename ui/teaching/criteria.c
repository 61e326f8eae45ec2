#include "ui/teaching/criteria.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"
#include "ui/teaching/differences.h"
#include "ui/teaching/lesson-file.h"
#include "ui/teaching/lesson-quantity.h"

/* Relative. It accepts any value that is rounded to three digits. */
#define DEFAULT_TOLERANCE 0.01

/* A spelling comes before any that is a prefix of it, and the first of a relation is its symbol. */
static const struct {
    const char *text;
    PlGoalRelation relation;
} spellings[] = {{"≥", PL_GOAL_AT_LEAST}, {"≤", PL_GOAL_AT_MOST}, {">=", PL_GOAL_AT_LEAST},
                 {"<=", PL_GOAL_AT_MOST}, {">", PL_GOAL_ABOVE},   {"<", PL_GOAL_BELOW},
                 {"=", PL_GOAL_EQUAL}};

const char *pl_goal_relation_symbol(PlGoalRelation relation)
{
    gsize i = 0;
    while (i + 1 < G_N_ELEMENTS(spellings) && spellings[i].relation != relation)
        i++;
    return spellings[i].text;
}

static void clear_goal(gpointer goal)
{
    g_free(((PlGoal *)goal)->quantity);
}

static void clear_allowance(gpointer allowance)
{
    g_free(((PlAllowance *)allowance)->name);
}

void pl_criteria_clear(PlCriteria *criteria)
{
    g_clear_pointer(&criteria->goals, g_array_unref);
    g_clear_pointer(&criteria->allowances, g_array_unref);
    g_clear_pointer(&criteria->value, g_free);
    g_clear_pointer(&criteria->like, pl_net_unref);
}

/* The relation is the first outside brackets, since P{#p > 0} has one of its own. */
static gboolean add_goal(GArray *goals, const PlNet *net, const char *text, GError **error)
{
    int depth = 0;
    for (const char *at = text; *at; at++) {
        depth += (*at == '{' || *at == '(') - (*at == '}' || *at == ')');
        for (gsize i = 0; depth == 0 && i < G_N_ELEMENTS(spellings); i++) {
            if (!g_str_has_prefix(at, spellings[i].text))
                continue;
            PlGoal goal = {g_strchomp(g_strndup(text, (gsize)(at - text))), spellings[i].relation, 0};
            const gboolean valid = pl_lesson_quantity_check(net, goal.quantity, error) &&
                                   pl_net_evaluate(net, at + strlen(spellings[i].text), &goal.target, error);
            g_array_append_val(goals, goal);
            return valid;
        }
    }
    return pl_fail(error, PL_ERROR_INVALID,
                   _("a Goal compares a quantity with a number, as in t1 >= 0.4, not “%s”"), text);
}

static gboolean add_allowance(GArray *allowances, const PlNet *net, const char *text, GError **error)
{
    const size_t length = strcspn(text, "=");
    g_array_append_vals(allowances, &(PlAllowance){g_strchomp(g_strndup(text, length)), -INFINITY, INFINITY},
                        1);
    PlAllowance *allowance = &g_array_index(allowances, PlAllowance, allowances->len - 1);
    if (!g_str_equal(allowance->name, PL_ALLOW_STRUCTURE) && !pl_net_has_changeable(net, allowance->name))
        return pl_fail(error, PL_ERROR_INVALID, _("the net has nothing named “%s” to change"),
                       allowance->name);
    if (!text[length])
        return TRUE;
    g_auto(GStrv) ends = pl_lesson_split(text + length + 1, "..");
    if (g_strv_length(ends) != 2)
        return pl_fail(error, PL_ERROR_INVALID, _("MayChange takes NAME or NAME=LEAST..MOST, not “%s”"),
                       text);
    return pl_net_evaluate(net, ends[0], &allowance->least, error) &&
           pl_net_evaluate(net, ends[1], &allowance->most, error);
}

typedef gboolean (*AddFunc)(GArray *list, const PlNet *net, const char *text, GError **error);

static gboolean add_each(GArray *list, AddFunc add, const PlNet *net, const char *text, GError **error)
{
    g_auto(GStrv) items = pl_lesson_split(text, ";");
    for (char **item = items; *item; item++)
        if (!add(list, net, *item, error))
            return FALSE;
    return TRUE;
}

/* Leaves `value` alone when there is no text. */
static gboolean read_amount(const char *key, const char *text, double *value, GError **error)
{
    return !text || (pl_parse_number(text, value) && *value >= 0) ||
           pl_fail(error, PL_ERROR_INVALID, _("%s takes a number of at least 0, not “%s”"), key, text);
}

static gboolean read_amounts(PlCriteria *criteria, GKeyFile *keys, const char *group, GError **error)
{
    g_autofree char *tolerance = pl_lesson_inherited(keys, group, "Tolerance");
    g_autofree char *points = pl_lesson_inherited(keys, group, "Points");
    g_autofree char *changes = pl_lesson_inherited(keys, group, "MaxChanges");
    const gboolean is_percentage = tolerance && g_str_has_suffix(tolerance, "%");
    if (is_percentage)
        tolerance[strlen(tolerance) - 1] = '\0';
    double most = G_MAXUINT;
    if (!read_amount("Tolerance", tolerance, &criteria->tolerance, error) ||
        !read_amount("Points", points, &criteria->points, error) ||
        !read_amount("MaxChanges", changes, &most, error))
        return FALSE;
    criteria->tolerance /= is_percentage ? 100 : 1;
    criteria->tolerance_is_relative = is_percentage || !tolerance;
    criteria->max_changes = (guint)MIN(most, G_MAXUINT);
    return TRUE;
}

static gboolean read_hidden(PlCriteria *criteria, GKeyFile *keys, const char *group, GError **error)
{
    g_autofree char *text = pl_lesson_inherited(keys, group, "Hide");
    g_auto(GStrv) words = pl_lesson_split(text, ";");
    for (char **word = words; *word; word++) {
        if (pl_is_keyword(*word, "results"))
            criteria->hides_results = TRUE;
        else if (pl_is_keyword(*word, "solutions"))
            criteria->hides_solutions = TRUE;
        else if (pl_is_keyword(*word, "marks"))
            criteria->hides_marks = criteria->hides_solutions = TRUE;
        else
            return pl_fail(error, PL_ERROR_INVALID, _("Hide takes results, solutions or marks, not “%s”"),
                           *word);
    }
    return TRUE;
}

gboolean pl_criteria_read(PlCriteria *criteria, const PlNet *net, GKeyFile *keys, const char *group,
                          GError **error)
{
    *criteria = (PlCriteria){.goals = g_array_new(FALSE, FALSE, sizeof(PlGoal)),
                             .value = g_key_file_get_string(keys, group, "Value", NULL),
                             .tolerance = DEFAULT_TOLERANCE,
                             .points = 1};
    g_array_set_clear_func(criteria->goals, clear_goal);
    g_autofree char *goals = g_key_file_get_string(keys, group, "Goal", NULL);
    g_autofree char *allowed = pl_lesson_inherited(keys, group, "MayChange");
    if (allowed) {
        criteria->allowances = g_array_new(FALSE, FALSE, sizeof(PlAllowance));
        g_array_set_clear_func(criteria->allowances, clear_allowance);
    }
    return add_each(criteria->goals, add_goal, net, goals, error) &&
           add_each(criteria->allowances, add_allowance, net, allowed, error) &&
           (!criteria->value || pl_lesson_quantity_check(net, criteria->value, error)) &&
           read_amounts(criteria, keys, group, error) && read_hidden(criteria, keys, group, error);
}
