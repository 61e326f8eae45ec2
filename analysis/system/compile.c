/* From the net as drawn to the system. Each attribute has one rule, which the editor applies too. */
#include "analysis/system/compile.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/net/expr/scope.h"
#include "analysis/system/builder.h"

/* Rates and times outside this range would overflow once they are multiplied together. */
#define LEAST_VALUE 1e-100
#define GREATEST_VALUE 1e100

static gboolean blame(const PlElement *element, const char *attribute, const char *name, GError **error)
{
    g_prefix_error(error, "the %s of “%s”: ", attribute, name);
    pl_error_blame(error, element->id);
    pl_error_set_line(error, element->line);
    return FALSE;
}

/* Leaves `count` alone when there is no text. */
static gboolean read_count(PlNames *names, const char *text, gint32 least, gint32 *count, GError **error)
{
    double value = 0;
    if (!text)
        return TRUE;
    if (!pl_names_evaluate(names, text, &value, NULL, error))
        return FALSE;
    if (fabs(value - round(value)) > 1e-9 || value < least || value > PL_MAX_TOKENS)
        return pl_fail(error, PL_ERROR_INVALID, "%s is not a whole number from %d to %s",
                       pl_number_digits(value, 12).text, least, pl_count(PL_MAX_TOKENS).text);
    *count = (gint32)lround(value);
    return TRUE;
}

static gboolean read_tokens(PlNames *names, const PlNode *node, PlPlace *place, GError **error)
{
    return read_count(names, node->tokens, 0, &place->tokens, error) ||
           blame(&node->element, "tokens", node->name, error);
}

static gboolean read_capacity(PlNames *names, const PlNode *node, PlPlace *place, GError **error)
{
    return read_count(names, node->capacity, 0, &place->capacity, error) ||
           blame(&node->element, "capacity", node->name, error);
}

static gboolean check_fit(const PlNode *node, const PlPlace *place, GError **error)
{
    if (place->capacity == 0 || place->tokens <= place->capacity)
        return TRUE;
    pl_fail(error, PL_ERROR_INVALID, "%d is more than its capacity of %d", place->tokens, place->capacity);
    return blame(&node->element, "tokens", node->name, error);
}

/* A transition with the expressions that it owns. */
typedef struct {
    PlTransition transition;
    PlExpr *rate, *guard;
} Compiled;

static void compiled_clear(Compiled *compiled)
{
    g_clear_pointer(&compiled->rate, pl_expr_unref);
    g_clear_pointer(&compiled->guard, pl_expr_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Compiled, compiled_clear)

static gboolean read_rate(PlNames *names, const PlNode *node, Compiled *out, GError **error)
{
    const gboolean is_time =
        node->timing == PL_DETERMINISTIC || (node->timing == PL_EXPONENTIAL && node->value_is_mean);
    double value = 1;
    if (node->value && !pl_names_evaluate(names, node->value, &value,
                                          node->timing == PL_DETERMINISTIC ? NULL : &out->rate, error))
        return FALSE;
    if (out->rate && is_time) {
        g_autofree char *inverse = g_strdup_printf("1/(%s)", node->value);
        pl_expr_unref(out->rate);
        if (!(out->rate = pl_names_compile(names, inverse, PL_EXPR_MARKING, error)))
            return FALSE;
    }
    if (value < 0)
        return pl_fail(error, PL_ERROR_INVALID, "%s is negative", pl_number(value).text);
    if (value == 0 && is_time)
        return pl_fail(error, PL_ERROR_INVALID,
                       "a time must be above 0; make the transition immediate instead");
    if (value != 0 && (value < LEAST_VALUE || value > GREATEST_VALUE))
        return pl_fail(error, PL_ERROR_INVALID, "%s is not between 1e-100 and 1e100", pl_number(value).text);
    out->transition.rate = is_time ? 1 / value : value;
    out->transition.rate_expr = out->rate;
    return TRUE;
}

const char *pl_value_noun(const PlNode *transition)
{
    return transition->timing == PL_IMMEDIATE       ? "weight"
           : transition->timing == PL_DETERMINISTIC ? "delay"
           : transition->value_is_mean              ? "mean time"
                                                    : "rate";
}

static gboolean read_value(PlNames *names, const PlNode *node, Compiled *out, GError **error)
{
    return read_rate(names, node, out, error) ||
           blame(&node->element, pl_value_noun(node), node->name, error);
}

static gboolean read_servers(PlNames *names, const PlNode *node, Compiled *out, GError **error)
{
    return node->timing == PL_IMMEDIATE || pl_means_infinite(node->servers) ||
           read_count(names, node->servers, 1, &out->transition.servers, error) ||
           blame(&node->element, "servers", node->name, error);
}

static gboolean read_guard(PlNames *names, const PlNode *node, Compiled *out, GError **error)
{
    if (!node->guard)
        return TRUE;
    if (!(out->guard = pl_names_compile(names, node->guard, PL_EXPR_MARKING, error)))
        return blame(&node->element, "guard", node->name, error);
    if (!pl_expr_is_constant(out->guard) || pl_expr_eval(out->guard, NULL) == 0)
        out->transition.guard = out->guard;
    return TRUE;
}

static gboolean read_weight(PlNames *names, const PlArc *arc, gint32 *weight, GError **error)
{
    if (read_count(names, arc->weight, 0, weight, error))
        return TRUE;
    g_autofree char *ends = g_strdup_printf("%s → %s", pl_net_node(names->net, pl_arc_tail(arc))->name,
                                            pl_net_node(names->net, pl_arc_head(arc))->name);
    return blame(&arc->element, "weight", ends, error);
}

static PlExpr *read_measure(PlNames *names, const PlDefinition *measure, GError **error)
{
    PlExpr *expr = pl_names_compile(names, measure->expression, PL_EXPR_MEASURE, error);
    if (!expr)
        blame(&measure->element, "formula", measure->name, error);
    return expr;
}

static gboolean add_place(PlBuilder *builder, PlNames *names, const PlNode *node, GError **error)
{
    PlPlace place = {.name = node->name, .id = node->element.id};
    if (!read_tokens(names, node, &place, error) || !read_capacity(names, node, &place, error) ||
        !check_fit(node, &place, error))
        return FALSE;
    pl_builder_add_place(builder, &place);
    return TRUE;
}

static gboolean add_transition(PlBuilder *builder, PlNames *names, const PlNode *node, GError **error)
{
    g_auto(Compiled) out = {.transition = {.name = node->name,
                                           .id = node->element.id,
                                           .timing = node->timing,
                                           .priority = node->timing == PL_IMMEDIATE ? node->priority : 0}};
    if (!read_value(names, node, &out, error) || !read_servers(names, node, &out, error) ||
        !read_guard(names, node, &out, error))
        return FALSE;
    pl_builder_add_transition(builder, &out.transition);
    return TRUE;
}

PlSystem *pl_system_compile(const PlNet *net, const PlSystem *previous, GError **error)
{
    g_auto(PlNames) names = {.net = net};
    g_autoptr(PlBuilder) builder = pl_builder_new();
    g_autofree guint32 *index = g_new0(guint32, pl_net_id_limit(net));
    for (PlKind kind = PL_PLACE; kind <= PL_TRANSITION; kind++) {
        for (guint i = 0; i < pl_net_count(net, kind); i++) {
            const PlNode *node = (const PlNode *)pl_net_at(net, kind, i);
            index[node->element.id] = i;
            if (!(kind == PL_PLACE ? add_place : add_transition)(builder, &names, node, error))
                return NULL;
        }
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        gint32 weight = 1;
        if (!read_weight(&names, arc, &weight, error))
            return NULL;
        pl_builder_add_arc(builder, arc->kind, index[arc->place], index[arc->transition], weight);
    }
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++) {
        const PlDefinition *measure = pl_net_measure_at(net, i);
        if (!measure->expression)
            continue;
        g_autoptr(PlExpr) expr = read_measure(&names, measure, error);
        if (!expr)
            return NULL;
        pl_builder_add_measure(builder, measure->name, expr);
    }
    return pl_builder_finish(builder, previous);
}

/* A fault in the other of the tokens and the capacity is not this attribute's. */
static gboolean check_place(PlNames *names, const PlNode *node, PlAttribute attribute, GError **error)
{
    const gboolean is_tokens = attribute == PL_ATTRIBUTE_TOKENS;
    PlPlace place = {0};
    if (!(is_tokens ? read_tokens : read_capacity)(names, node, &place, error))
        return FALSE;
    return !(is_tokens ? read_capacity : read_tokens)(names, node, &place, NULL) ||
           check_fit(node, &place, error);
}

static gboolean check_definition(PlNames *names, const PlDefinition *definition, GError **error)
{
    if (!definition->expression)
        return TRUE;
    if (definition->element.kind == PL_MEASURE) {
        g_autoptr(PlExpr) expr = read_measure(names, definition, error);
        return expr != NULL;
    }
    double value;
    return pl_names_evaluate(names, definition->expression, &value, NULL, error) ||
           blame(&definition->element, "value", definition->name, error);
}

gboolean pl_compile_attribute(PlNames *names, PlId id, PlAttribute attribute, GError **error)
{
    const PlNet *net = names->net;
    g_auto(Compiled) out = {0};
    gint32 weight;
    switch (pl_net_element(net, id)->kind) {
    case PL_PLACE:
        return check_place(names, pl_net_node(net, id), attribute, error);
    case PL_TRANSITION:
        return (attribute == PL_ATTRIBUTE_VALUE     ? read_value
                : attribute == PL_ATTRIBUTE_SERVERS ? read_servers
                                                    : read_guard)(names, pl_net_node(net, id), &out, error);
    case PL_ARC:
        return read_weight(names, pl_net_arc(net, id), &weight, error);
    case PL_NOTE:
        return TRUE;
    default:
        return check_definition(names, pl_net_definition(net, id), error);
    }
}

gboolean pl_compile_check(const PlNet *net, PlId id, PlAttribute attribute, GError **error)
{
    g_auto(PlNames) names = {.net = net};
    return pl_compile_attribute(&names, id, attribute, error);
}
