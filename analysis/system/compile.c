/* From the net as drawn to the system. Each attribute has one rule, which the editor applies too. */
#include "analysis/system/compile.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/net/colours.h"
#include "analysis/net/expr/scope.h"
#include "analysis/system/builder.h"
#include "analysis/system/compile-distribution.h"
#include "analysis/system/timing.h"
#include "analysis/system/unfolding/attributes.h"
#include "analysis/system/unfolding/unfolding.h"

/* Rates and times outside this range would overflow once they are multiplied together. */
#define MIN_VALUE 1e-100
#define MAX_VALUE 1e100

/* A count computed by an expression, such as 0.1 * 30, may miss its whole number by rounding error. */
#define COUNT_TOLERANCE 1e-9

/* Puts the attribute and the element's name before the cause, and returns FALSE. */
G_GNUC_PRINTF(3, 4)
static gboolean blame(GError **error, const PlElement *element, const char *subject, ...)
{
    va_list arguments;
    va_start(arguments, subject);
    g_autofree char *prefix = g_strdup_vprintf(subject, arguments);
    va_end(arguments);
    g_prefix_error_literal(error, prefix);
    pl_error_blame(error, element->id);
    pl_error_set_line(error, element->line);
    return FALSE;
}

static gboolean take_count(double value, gint32 least, gint32 *count, GError **error)
{
    if (fabs(value - round(value)) > COUNT_TOLERANCE || value < least || value > PL_MAX_TOKENS)
        return pl_fail(error, PL_ERROR_INVALID, _("%s is not a whole number from %d to %s"),
                       pl_number_digits(value, 12).text, least, pl_count(PL_MAX_TOKENS).text);
    *count = (gint32)lround(value);
    return TRUE;
}

/* Leaves `count` alone when there is no text. */
static gboolean read_count(PlNames *names, const char *text, gint32 least, gint32 *count, GError **error)
{
    double value = 0;
    return !text ||
           (pl_names_evaluate(names, text, &value, NULL, error) && take_count(value, least, count, error));
}

static gboolean read_tokens(PlNames *names, const PlNode *node, PlPlace *place, GError **error)
{
    return read_count(names, node->tokens, 0, &place->tokens, error) ||
           blame(error, &node->element, _("the tokens of “%s”: "), node->name);
}

static gboolean read_capacity(PlNames *names, const PlNode *node, PlPlace *place, GError **error)
{
    return read_count(names, node->capacity, 0, &place->capacity, error) ||
           blame(error, &node->element, _("the capacity of “%s”: "), node->name);
}

static gboolean check_fit(const PlNode *node, const PlPlace *place, GError **error)
{
    if (place->capacity == 0 || place->tokens <= place->capacity)
        return TRUE;
    pl_fail(error, PL_ERROR_INVALID, _("%d is more than its capacity of %d"), place->tokens, place->capacity);
    return blame(error, &node->element, _("the tokens of “%s”: "), node->name);
}

/* A transition with the expressions that it owns. */
typedef struct {
    PlTransition transition;
    PlExpr *rate, *guard;
    PlDistribution *distribution;
} Compiled;

static void compiled_clear(Compiled *compiled)
{
    g_clear_pointer(&compiled->rate, pl_expr_unref);
    g_clear_pointer(&compiled->guard, pl_expr_unref);
    g_clear_pointer(&compiled->distribution, pl_distribution_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Compiled, compiled_clear)

static gboolean read_rate(PlNames *names, const PlNode *node, Compiled *out, GError **error)
{
    const gboolean is_time = pl_value_kind(node) == PL_VALUE_TIME;
    PlExpr **varying = pl_timing_info(node->timing)->value_may_vary ? &out->rate : NULL;
    double value = out->distribution ? out->distribution->mean : 1;
    if (node->value && node->timing != PL_UNTIMED &&
        !pl_names_evaluate(names, node->value, &value, varying, error))
        return FALSE;
    if (out->rate && is_time) {
        g_autofree char *inverse = g_strdup_printf("1/(%s)", node->value);
        pl_expr_unref(out->rate);
        if (!(out->rate = pl_names_compile(names, inverse, PL_EXPR_MARKING, error)))
            return FALSE;
    }
    if (value < 0)
        return pl_fail(error, PL_ERROR_INVALID, _("%s is negative"), pl_number(value).text);
    if (value == 0 && is_time)
        return pl_fail(error, PL_ERROR_INVALID,
                       _("a time must be above 0; make the transition immediate instead"));
    if (value != 0 && (value < MIN_VALUE || value > MAX_VALUE))
        return pl_fail(error, PL_ERROR_INVALID, _("%s is not between 1e-100 and 1e100"),
                       pl_number(value).text);
    out->transition.rate = is_time ? 1 / value : value;
    out->transition.rate_expr = out->rate;
    return TRUE;
}

static gboolean read_value(PlNames *names, const PlNode *node, Compiled *out, GError **error)
{
    if (read_rate(names, node, out, error))
        return TRUE;
    switch (pl_timing_info(node->timing)->value) {
    case PL_VALUE_RATE:
        return blame(error, &node->element,
                     node->value_is_mean ? _("the mean time of “%s”: ") : _("the rate of “%s”: "),
                     node->name);
    case PL_VALUE_WEIGHT:
        return blame(error, &node->element, _("the weight of “%s”: "), node->name);
    case PL_VALUE_TIME:
        return blame(error, &node->element,
                     node->timing == PL_GENERAL ? _("the mean time of “%s”: ") : _("the delay of “%s”: "),
                     node->name);
    }
    return FALSE;
}

/* A time without variance is deterministic and one of a single phase is exponential, whatever its family, so
 * that every method for those applies. */
static gboolean read_distribution(PlNames *names, const PlNode *node, Compiled *out, GError **error)
{
    if (node->timing != PL_GENERAL)
        return TRUE;
    if (!(out->distribution = pl_compile_distribution(names, node, error)))
        return FALSE;
    if (out->distribution->variance == 0)
        out->transition.timing = PL_DETERMINISTIC;
    else if (out->distribution->n_phases == 1)
        out->transition.timing = PL_EXPONENTIAL;
    else
        out->transition.distribution = out->distribution;
    return TRUE;
}

static gboolean read_servers(PlNames *names, const PlNode *node, Compiled *out, GError **error)
{
    return node->timing == PL_IMMEDIATE || pl_means_infinite(node->servers) ||
           read_count(names, node->servers, 1, &out->transition.servers, error) ||
           blame(error, &node->element, _("the servers of “%s”: "), node->name);
}

static gboolean read_guard(PlNames *names, const PlNode *node, Compiled *out, GError **error)
{
    if (!node->guard)
        return TRUE;
    if (!(out->guard = pl_names_compile(names, node->guard, PL_EXPR_MARKING, error)))
        return blame(error, &node->element, _("the guard of “%s”: "), node->name);
    if (!pl_expr_is_constant(out->guard) || pl_expr_eval(out->guard, NULL) == 0)
        out->transition.guard = out->guard;
    return TRUE;
}

/* A weight that reads the marking is returned in `varying`. */
static gboolean read_weight(PlNames *names, const PlArc *arc, gint32 *weight, PlExpr **varying,
                            GError **error)
{
    double value = 0;
    if (!arc->weight || (pl_names_evaluate(names, arc->weight, &value, varying, error) &&
                         (*varying || take_count(value, 0, weight, error))))
        return TRUE;
    g_autofree char *ends = g_strdup_printf("%s → %s", pl_net_node(names->net, pl_arc_tail(arc))->name,
                                            pl_net_node(names->net, pl_arc_head(arc))->name);
    return blame(error, &arc->element, _("the weight of “%s”: "), ends);
}

static PlExpr *read_measure(PlNames *names, const PlDefinition *measure, GError **error)
{
    PlExpr *expr = pl_names_compile(names, measure->expression, PL_EXPR_MEASURE, error);
    if (!expr)
        blame(error, &measure->element, _("the formula of “%s”: "), measure->name);
    return expr;
}

static gboolean add_place(PlBuilder *builder, PlNames *names, const PlNode *node, GError **error)
{
    PlPlace place = {.name = node->name};
    if (!read_tokens(names, node, &place, error) || !read_capacity(names, node, &place, error) ||
        !check_fit(node, &place, error))
        return FALSE;
    pl_builder_set_drawn(builder, PL_PLACE, pl_builder_add_place(builder, &place), node->element.id, 0);
    return TRUE;
}

static gboolean add_transition(PlBuilder *builder, PlNames *names, const PlNode *node, GError **error)
{
    g_auto(Compiled) out = {.transition = {.name = node->name,
                                           .timing = node->timing,
                                           .age_memory = node->age_memory,
                                           .priority = node->timing == PL_IMMEDIATE ? node->priority : 0}};
    if (!read_distribution(names, node, &out, error) || !read_value(names, node, &out, error) ||
        !read_servers(names, node, &out, error) || !read_guard(names, node, &out, error))
        return FALSE;
    const guint32 t = pl_builder_add_transition(builder, &out.transition);
    pl_builder_set_drawn(builder, PL_TRANSITION, t, node->element.id, 0);
    return TRUE;
}

static gboolean add_net(PlBuilder *builder, const PlNet *net, GError **error)
{
    g_auto(PlNames) names = {.net = net};
    g_autofree guint32 *index = g_new0(guint32, pl_net_id_limit(net));
    for (PlKind kind = PL_PLACE; kind <= PL_TRANSITION; kind++) {
        for (guint i = 0; i < pl_net_count(net, kind); i++) {
            const PlNode *node = (const PlNode *)pl_net_at(net, kind, i);
            index[node->element.id] = i;
            const gboolean added = kind == PL_PLACE ? add_place(builder, &names, node, error)
                                                    : add_transition(builder, &names, node, error);
            if (!added)
                return FALSE;
        }
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        gint32 weight = 1;
        g_autoptr(PlExpr) varying = NULL;
        if (!read_weight(&names, arc, &weight, &varying, error))
            return FALSE;
        if (varying)
            pl_builder_add_varying_arc(
                builder, (PlVaryingArc){arc->kind, index[arc->place], index[arc->transition], varying});
        else
            pl_builder_add_arc(builder, arc->kind, index[arc->place], index[arc->transition], weight);
    }
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++) {
        const PlDefinition *measure = pl_net_measure_at(net, i);
        if (!measure->expression)
            continue;
        g_autoptr(PlExpr) expr = read_measure(&names, measure, error);
        if (!expr)
            return FALSE;
        pl_builder_add_measure(builder, measure->name, expr);
    }
    return TRUE;
}

/* Gives an error about the unfolded net the culprits and the line of the drawn one. */
static gboolean blame_drawn(const PlNet *net, const PlUnfolding *unfolding, const GError *fault,
                            GError **error)
{
    pl_fail(error, PL_ERROR_INVALID, "%s", fault->message);
    guint count;
    const PlId *culprits = pl_error_culprits(fault, &count);
    for (guint i = 0; i < count; i++) {
        const PlElement *drawn = pl_net_element(net, g_array_index(unfolding->drawn, PlId, culprits[i]));
        pl_error_blame(error, drawn->id);
        pl_error_set_line(error, drawn->line);
    }
    return FALSE;
}

static gboolean add_coloured_net(PlBuilder *builder, const PlNet *net, GError **error)
{
    g_autoptr(PlUnfolding) unfolding = pl_unfold(net, error);
    g_autoptr(GError) fault = NULL;
    if (!unfolding)
        return FALSE;
    if (!add_net(builder, unfolding->net, &fault))
        return blame_drawn(net, unfolding, fault, error);
    for (PlKind kind = PL_PLACE; kind <= PL_TRANSITION; kind++) {
        for (guint32 i = 0; i < unfolding->nodes[kind]->len; i++) {
            const PlUnfoldedNode *node = &g_array_index(unfolding->nodes[kind], PlUnfoldedNode, i);
            pl_builder_set_instance(builder, kind, i, node->drawn, node->instance, node->label);
        }
    }
    for (guint i = 0; i < unfolding->arcs->len; i++) {
        const PlUnfoldedArc *arc = &g_array_index(unfolding->arcs, PlUnfoldedArc, i);
        pl_builder_add_arc(builder, arc->kind, arc->place, arc->transition, arc->weight);
    }
    return TRUE;
}

PlSystem *pl_system_compile(const PlNet *net, const PlSystem *previous, GError **error)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    const gboolean added =
        pl_net_is_coloured(net) ? add_coloured_net(builder, net, error) : add_net(builder, net, error);
    return added ? pl_builder_finish(builder, previous) : NULL;
}

/* Checks the tokens or the capacity, and that they fit each other if both can be read. */
static gboolean check_place(PlNames *names, const PlNode *node, PlAttribute attribute, GError **error)
{
    PlPlace place = {0};
    if (attribute == PL_ATTRIBUTE_TOKENS)
        return read_tokens(names, node, &place, error) &&
               (!read_capacity(names, node, &place, NULL) || check_fit(node, &place, error));
    return read_capacity(names, node, &place, error) &&
           (!read_tokens(names, node, &place, NULL) || check_fit(node, &place, error));
}

static gboolean check_transition(PlNames *names, const PlNode *node, PlAttribute attribute, GError **error)
{
    g_auto(Compiled) out = {0};
    if (attribute == PL_ATTRIBUTE_VALUE)
        return read_value(names, node, &out, error);
    if (attribute >= PL_ATTRIBUTE_ARGUMENT_1 && attribute <= PL_ATTRIBUTE_ARGUMENT_3)
        return pl_compile_argument(names, node, attribute - PL_ATTRIBUTE_ARGUMENT_1, error);
    if (attribute == PL_ATTRIBUTE_SERVERS)
        return read_servers(names, node, &out, error);
    return read_guard(names, node, &out, error);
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
           blame(error, &definition->element, _("the value of “%s”: "), definition->name);
}

gboolean pl_compile_attribute(PlNames *names, PlId id, PlAttribute attribute, GError **error)
{
    const PlNet *net = names->net;
    gboolean is_plain =
        attribute != PL_ATTRIBUTE_DOMAIN && pl_net_n_symbols(net) == pl_net_count(net, PL_PARAMETER);
    if (!is_plain && !pl_check_coloured_attribute(names, id, attribute, &is_plain, error))
        return FALSE;
    if (!is_plain)
        return TRUE;
    gint32 weight;
    g_autoptr(PlExpr) varying = NULL;
    switch (pl_net_element(net, id)->kind) {
    case PL_PLACE:
        return check_place(names, pl_net_node(net, id), attribute, error);
    case PL_TRANSITION:
        return check_transition(names, pl_net_node(net, id), attribute, error);
    case PL_ARC:
        return read_weight(names, pl_net_arc(net, id), &weight, &varying, error);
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
