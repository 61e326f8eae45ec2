#include "analysis/system/checked-edit.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/aliases.h"
#include "analysis/system/compile.h"
#include "analysis/system/diagnostics.h"
#include "analysis/system/time-edit.h"
#include "analysis/system/timing.h"

/* A reciprocal with more digits is easier to read as a fraction. */
#define MAX_RECIPROCAL_DIGITS 8

static gboolean set_priority(PlNet *net, PlId id, const char *text, GError **error)
{
    gint64 priority = 1;
    if (*text && !g_ascii_string_to_signed(text, 10, 0, PL_MAX_PRIORITY, &priority, NULL))
        return pl_fail(error, PL_ERROR_INVALID, _("a priority is a whole number from 0 to %s"),
                       pl_count(PL_MAX_PRIORITY).text);
    pl_net_edit_node(net, id)->priority = (gint32)priority;
    return TRUE;
}

/* Other elements can read a parameter or a capacity, and must not suffer from its new text. A class or a
 * domain may change all the same, since the arcs can only be mended afterwards. */
static gboolean check_readers(const PlNet *net, PlId id, PlAttribute attribute, const char *text,
                              GError **error)
{
    if (pl_net_element(net, id)->kind != PL_PARAMETER &&
        (attribute != PL_ATTRIBUTE_CAPACITY || !pl_net_may_read_capacities(net)))
        return TRUE;
    g_autoptr(PlNet) changed = pl_net_copy(net);
    pl_net_put_attribute(changed, id, attribute, text);
    return pl_compile_check(changed, id, attribute, error) && pl_net_check_change(net, changed, error);
}

/* As a count, "1,000" or "1.000" is meant as a thousand, and would be read as one. */
static gboolean check_grouping(const PlElement *element, PlAttribute attribute, const char *text,
                               GError **error)
{
    const gboolean is_count =
        element->kind == PL_PLACE || element->kind == PL_ARC || attribute == PL_ATTRIBUTE_SERVERS;
    return !is_count || !g_regex_match_simple("^[1-9][0-9]{0,2}([.,][0-9]{3})+$", text, 0, 0) ||
           pl_fail(error, PL_ERROR_INVALID, _("write “%s” as a whole number with no separator"), text);
}

/* The input arc whose tokens an output arc passes on: the transition's first of a varying weight, or its
 * first. */
static const PlArc *feeding_arc(const PlNet *net, const PlArc *output)
{
    const PlArc *first = NULL;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->transition != output->transition || arc->kind != PL_ARC_INPUT)
            continue;
        if (arc->weight && strchr(arc->weight, '#'))
            return arc;
        first = first ? first : arc;
    }
    return first;
}

/* What the word "all" stands for as the weight of an arc, unless it names a parameter; otherwise `typed`. */
static char *spell_out_all(const PlNet *net, const PlArc *arc, const char *typed)
{
    double value;
    const gboolean is_all =
        g_ascii_strcasecmp(typed, "all") == 0 || strcmp(typed, C_("arc weight", "all")) == 0;
    if (!arc || !is_all || arc->kind == PL_ARC_INHIBITOR || pl_net_evaluate(net, typed, &value, NULL))
        return g_strdup(typed);
    const PlArc *source = arc->kind == PL_ARC_INPUT ? arc : feeding_arc(net, arc);
    if (!source)
        return g_strdup(typed);
    g_autofree char *quoted = pl_expr_quote(pl_net_node(net, source->place)->name);
    return g_strconcat("#", quoted, NULL);
}

gboolean pl_net_set_attribute(PlNet *net, PlId id, PlAttribute attribute, const char *text, GError **error)
{
    id = pl_net_resolve(net, id);
    if (attribute == PL_ATTRIBUTE_NAME)
        return pl_net_rename(net, id, text, error);
    g_autofree char *trimmed = g_strstrip(g_strdup(text ? text : ""));
    g_autofree char *typed = spell_out_all(net, pl_net_arc(net, id), trimmed);
    if (attribute == PL_ATTRIBUTE_PRIORITY)
        return set_priority(net, id, typed, error);
    if (strpbrk(typed, ".,") && !check_grouping(pl_net_element(net, id), attribute, typed, error))
        return FALSE;
    if ((attribute == PL_ATTRIBUTE_SERVERS || attribute == PL_ATTRIBUTE_CAPACITY) && pl_means_infinite(typed))
        *typed = '\0';
    double number;
    if (attribute != PL_ATTRIBUTE_TEXT && pl_parse_number(typed, &number))
        g_strdelimit(typed, ",", '.');
    if (!check_readers(net, id, attribute, typed, error))
        return FALSE;

    g_autofree char *old = pl_net_attribute(net, id, attribute);
    const PlNode *node = pl_net_node(net, id);
    const gboolean gives_timing =
        node && node->timing == PL_UNTIMED && attribute == PL_ATTRIBUTE_VALUE && *typed;
    if (gives_timing)
        pl_net_edit_node(net, id)->timing = PL_EXPONENTIAL;
    pl_net_put_attribute(net, id, attribute, typed);
    if (pl_compile_check(net, id, attribute, error))
        return TRUE;
    if (gives_timing)
        pl_net_edit_node(net, id)->timing = PL_UNTIMED;
    pl_net_put_attribute(net, id, attribute, old);
    return FALSE;
}

/* The reciprocal, in the simplest text that is exact: 0.1 and 10, 3 and 1/3, mu and 1/mu. */
static char *invert(const char *text)
{
    double value;
    if (g_str_has_prefix(text, "1/(") && g_str_has_suffix(text, ")")) {
        g_autofree char *inner = g_strndup(text + 3, strlen(text) - 4);
        if (pl_expr_check(inner, PL_EXPR_MARKING, NULL, NULL))
            return g_steal_pointer(&inner);
    }
    const char *divisor = g_str_has_prefix(text, "1/") ? text + 2 : text;
    g_autofree char *quoted = pl_expr_quote(divisor);
    const gboolean is_number = pl_parse_number(divisor, &value);
    if (!is_number && !g_str_equal(quoted, divisor))
        return g_strdup_printf("1/(%s)", text);
    if (divisor != text)
        return g_strdup(divisor);
    if (is_number &&
        g_ascii_strtod(pl_number_digits(1 / value, MAX_RECIPROCAL_DIGITS).text, NULL) == 1 / value)
        return g_strdup(pl_number_exact(1 / value).text);
    return g_strdup_printf("1/%s", text);
}

gboolean pl_net_set_value_is_mean(PlNet *net, PlId id, gboolean is_mean, GError **error)
{
    const PlNode *node = pl_net_node(net, id);
    double value;
    if (!node->value_is_mean == !is_mean)
        return TRUE;
    if (node->value && pl_net_evaluate(net, node->value, &value, NULL) && value == 0)
        return pl_fail(error, PL_ERROR_INVALID, _("a rate of 0 has no mean time"));
    g_autofree char *inverse = node->value ? invert(node->value) : NULL;
    const gboolean was_valid = pl_compile_check(net, id, PL_ATTRIBUTE_VALUE, NULL);
    PlNode *edited = pl_net_edit_node(net, id);
    g_autofree char *old = g_steal_pointer(&edited->value);
    edited->value = g_steal_pointer(&inverse);
    edited->value_is_mean = is_mean;
    if (!was_valid || pl_compile_check(net, id, PL_ATTRIBUTE_VALUE, error))
        return TRUE;
    pl_set_text(&edited->value, old);
    edited->value_is_mean = !is_mean;
    return FALSE;
}

/* Leaves only the mean time of a general transition, as its value. */
static void drop_distribution(PlNet *net, PlId id)
{
    PlNode *node = pl_net_edit_node(net, id);
    const double mean = pl_net_mean_time(net, node);
    if (!node->value && isfinite(mean) && mean != 1)
        pl_set_text(&node->value, pl_number_digits(mean, MAX_RECIPROCAL_DIGITS).text);
    node->family = PL_FAMILY_MOMENTS;
    for (guint i = 0; i < PL_MAX_ARGUMENTS; i++)
        pl_set_text(&node->arguments[i], NULL);
}

gboolean pl_net_set_timing(PlNet *net, PlId id, PlTiming timing)
{
    const PlTiming old = pl_net_node(net, id)->timing;
    if (old == timing)
        return FALSE;
    const PlValueKind from = pl_timing_info(old)->value, to = pl_timing_info(timing)->value;
    if (old == PL_GENERAL)
        drop_distribution(net, id);
    if (from == PL_VALUE_RATE && to == PL_VALUE_TIME)
        pl_net_set_value_is_mean(net, id, TRUE, NULL);
    PlNode *node = pl_net_edit_node(net, id);
    node->timing = timing;
    node->age_memory = node->age_memory && pl_timing_info(timing)->needs_clocks;
    node->value_is_mean = from == PL_VALUE_TIME && to == PL_VALUE_RATE;
    gboolean cleared = timing == PL_IMMEDIATE ? node->servers != NULL : node->priority != 1;
    if (timing == PL_IMMEDIATE)
        pl_set_text(&node->servers, NULL);
    else
        node->priority = 1;
    if (from == PL_VALUE_WEIGHT || to == PL_VALUE_WEIGHT || timing == PL_UNTIMED ||
        !pl_compile_check(net, id, PL_ATTRIBUTE_VALUE, NULL)) {
        cleared |= node->value != NULL;
        pl_set_text(&node->value, NULL);
    }
    return cleared;
}
