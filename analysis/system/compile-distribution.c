#include "analysis/system/compile-distribution.h"

#include <glib/gi18n.h>

#include "analysis/base/text.h"

typedef struct {
    PlValues of[PL_MAX_ARGUMENTS];
} Arguments;

static void arguments_clear(Arguments *arguments)
{
    for (guint i = 0; i < PL_MAX_ARGUMENTS; i++)
        g_free(arguments->of[i].at);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Arguments, arguments_clear)

static gboolean evaluate(PlNames *names, const char *text, gboolean is_list, PlValues *values, GError **error)
{
    if (!text)
        return TRUE;
    g_auto(GStrv) items = is_list ? pl_argument_split(text) : NULL;
    values->n = is_list ? g_strv_length(items) : 1;
    values->at = g_new(double, values->n);
    for (guint i = 0; i < values->n; i++) {
        const char *item = is_list ? items[i] : text;
        if (!pl_parse_number(item, &values->at[i]) &&
            !pl_names_evaluate(names, item, &values->at[i], NULL, error))
            return FALSE;
    }
    return TRUE;
}

static void blame(GError **error, const PlNode *node)
{
    pl_error_blame(error, node->element.id);
    pl_error_set_line(error, node->element.line);
}

static gboolean read_argument(PlNames *names, const PlNode *node, guint index, Arguments *arguments,
                              GError **error)
{
    const PlArgumentInfo *info = &pl_family_info(node->family)->arguments[index];
    if (evaluate(names, pl_argument_text(node, index), info->is_list, &arguments->of[index], error) &&
        pl_distribution_check_argument(node->family, index, arguments->of[index], error))
        return TRUE;
    /* Translators: a parameter of a distribution, such as "Minimum", and a transition. The cause follows. */
    g_prefix_error(error, _("“%s” of “%s”: "), _(info->label), node->name);
    blame(error, node);
    return FALSE;
}

static PlDistribution *combine(const PlNode *node, const Arguments *arguments, GError **error)
{
    PlDistribution *distribution = pl_distribution_new(node->family, arguments->of, error);
    if (!distribution) {
        g_prefix_error(error, _("the distribution of “%s”: "), node->name);
        blame(error, node);
    }
    return distribution;
}

PlDistribution *pl_compile_distribution(PlNames *names, const PlNode *transition, GError **error)
{
    g_auto(Arguments) arguments = {0};
    for (guint i = 0; i < pl_family_info(transition->family)->n_arguments; i++)
        if (!read_argument(names, transition, i, &arguments, error))
            return NULL;
    return combine(transition, &arguments, error);
}

gboolean pl_compile_argument(PlNames *names, const PlNode *transition, guint index, GError **error)
{
    const guint count =
        transition->timing == PL_GENERAL ? pl_family_info(transition->family)->n_arguments : 0;
    g_auto(Arguments) arguments = {0};
    if (index >= count)
        return TRUE;
    if (!read_argument(names, transition, index, &arguments, error))
        return FALSE;
    for (guint i = 0; i < count; i++)
        if (i != index && !read_argument(names, transition, i, &arguments, NULL))
            return TRUE;
    g_autoptr(PlDistribution) distribution = combine(transition, &arguments, error);
    return distribution != NULL;
}
