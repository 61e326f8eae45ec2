#include "analysis/formats/constants.h"

#include <math.h>

#include "analysis/net/system.h"
#include "analysis/net/text.h"

/* Parameters defined through one another. */
#define MOST_DEPTH 64

typedef struct {
    const char *expression;
    gboolean visited;
    double value; /* NaN while it is being worked out, which ends a circular definition */
} Parameter;

struct PlConstants {
    GHashTable *parameters;
    guint depth;
};

PlConstants *pl_constants_new(const PlNet *net)
{
    PlConstants *constants = g_new0(PlConstants, 1);
    constants->parameters = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++) {
        const PlDefinition *definition = pl_net_parameter_at(net, i);
        Parameter parameter = {definition->expression, FALSE, NAN};
        g_hash_table_insert(constants->parameters, definition->name, g_memdup2(&parameter, sizeof parameter));
    }
    return constants;
}

void pl_constants_free(PlConstants *constants)
{
    g_hash_table_unref(constants->parameters);
    g_free(constants);
}

static gboolean resolve(PlNameKind kind, const char *name, double *value, gpointer data,
                        G_GNUC_UNUSED GError **error)
{
    PlConstants *constants = data;
    Parameter *parameter =
        kind == PL_NAME_PARAMETER ? g_hash_table_lookup(constants->parameters, name) : NULL;
    if (!parameter)
        return FALSE;
    if (!parameter->visited && constants->depth < MOST_DEPTH) {
        parameter->visited = TRUE;
        constants->depth++;
        parameter->value = pl_constants_value(constants, parameter->expression, NAN);
        constants->depth--;
    }
    *value = parameter->value;
    return !isnan(*value);
}

double pl_constants_value(PlConstants *constants, const char *text, double fallback)
{
    double value = fallback;
    if (!text || pl_parse_number(text, &value))
        return value;
    g_autoptr(PlExpr) expr = pl_expr_compile(text, PL_EXPR_CONSTANT, resolve, constants, NULL);
    value = expr ? pl_expr_eval(expr, NULL) : NAN;
    return isfinite(value) ? value : NAN;
}

gint32 pl_constants_count(PlConstants *constants, const char *text, gint32 fallback)
{
    double value = pl_constants_value(constants, text, fallback);
    return value >= 0 && value <= PL_MAX_TOKENS && fabs(value - round(value)) < 1e-9 ? (gint32)round(value)
                                                                                     : -1;
}
