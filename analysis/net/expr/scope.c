#include "analysis/net/expr/scope.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/net/edit.h"
#include "analysis/net/expr/syntax.h"

void pl_names_clear(PlNames *names)
{
    for (guint kind = 0; kind < PL_N_KINDS; kind++)
        g_clear_pointer(&names->indices[kind], g_hash_table_unref);
    g_clear_pointer(&names->values, g_hash_table_unref);
}

static gboolean look_up(PlNames *names, PlKind kind, const char *name, guint *index)
{
    if (!names->indices[kind]) {
        names->indices[kind] = g_hash_table_new(g_str_hash, g_str_equal);
        for (guint i = pl_net_count(names->net, kind); i-- > 0;) {
            const PlElement *element = pl_net_at(names->net, kind, i);
            char *key = kind == PL_PARAMETER ? ((const PlDefinition *)element)->name
                                             : ((const PlNode *)element)->name;
            if (key)
                g_hash_table_insert(names->indices[kind], key, GUINT_TO_POINTER(i + 1));
        }
    }
    const guint found = GPOINTER_TO_UINT(g_hash_table_lookup(names->indices[kind], name));
    *index = found - 1;
    return found > 0;
}

/* The value of an element's expression, found once. */
static gboolean value_of(PlNames *names, const PlElement *element, const char *name, const char *text,
                         double *value, GError **error)
{
    if (!names->values)
        names->values = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    gpointer known;
    if (g_hash_table_lookup_extended(names->values, element, NULL, &known)) {
        if (!known)
            return pl_fail(error, PL_ERROR_INVALID, _("“%s” is defined in terms of itself"), name);
        *value = *(const double *)known;
        return TRUE;
    }
    if (names->depth >= PL_MAX_NESTING)
        return pl_fail(error, PL_ERROR_INVALID, _("parameters refer to each other more than %d deep"),
                       PL_MAX_NESTING);

    g_hash_table_insert(names->values, pl_unconst(element), NULL);
    names->depth++;
    const gboolean found = pl_names_evaluate(names, text, value, NULL, error);
    names->depth--;
    if (found) {
        g_hash_table_insert(names->values, pl_unconst(element), g_memdup2(value, sizeof *value));
        return TRUE;
    }
    g_hash_table_remove(names->values, element);
    if (names->depth == 0)
        /* Translators: a parameter's name. What is wrong with its expression follows. */
        g_prefix_error(error, _("in “%s”, "), name);
    return FALSE;
}

static gboolean resolve(PlNameKind kind, const char *name, double *value, gpointer data, GError **error)
{
    PlNames *names = data;
    const PlKind sought = kind == PL_NAME_PARAMETER    ? PL_PARAMETER
                          : kind == PL_NAME_TRANSITION ? PL_TRANSITION
                                                       : PL_PLACE;
    guint index;
    if (!look_up(names, sought, name, &index)) {
        if (kind == PL_NAME_PARAMETER && look_up(names, PL_PLACE, name, &index))
            pl_fail(error, PL_ERROR_INVALID, _("“%s” is a place; write # before it for its tokens"), name);
        names->lacks = TRUE;
        return FALSE;
    }
    if (kind == PL_NAME_PARAMETER) {
        const PlDefinition *parameter = pl_net_parameter_at(names->net, index);
        if (!parameter->expression) {
            names->lacks = TRUE;
            names->awaited = parameter;
            return pl_fail(error, PL_ERROR_INVALID, _("the parameter “%s” has no value yet"), name);
        }
        return value_of(names, &parameter->element, name, parameter->expression, value, error);
    }
    if (kind == PL_NAME_CAPACITY) {
        const PlNode *place = pl_net_place_at(names->net, index);
        return value_of(names, &place->element, name, place->capacity ? place->capacity : "0", value, error);
    }
    *value = index;
    return TRUE;
}

PlExpr *pl_names_compile(PlNames *names, const char *text, PlExprLevel level, GError **error)
{
    return pl_expr_compile(text, level, resolve, names, error);
}

gboolean pl_names_evaluate(PlNames *names, const char *text, double *value, PlExpr **varying, GError **error)
{
    if (pl_parse_number(text, value))
        return TRUE;
    g_autoptr(PlExpr) expr =
        pl_names_compile(names, text, varying ? PL_EXPR_MARKING : PL_EXPR_CONSTANT, error);
    if (!expr)
        return FALSE;
    if (varying && !pl_expr_is_constant(expr)) {
        *varying = g_steal_pointer(&expr);
        return TRUE;
    }
    *value = pl_expr_eval(expr, NULL);
    return isfinite(*value) || pl_fail(error, PL_ERROR_INVALID, _("“%s” is not a finite number"), text);
}

gboolean pl_net_evaluate(const PlNet *net, const char *expression, double *value, GError **error)
{
    g_auto(PlNames) names = {.net = net};
    return pl_names_evaluate(&names, expression, value, NULL, error);
}
