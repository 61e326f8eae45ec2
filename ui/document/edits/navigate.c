#include "ui/document/edits/navigate.h"

#include <glib/gi18n.h>

#include "analysis/net/family.h"

#include "analysis/net/aliases.h"
#include "analysis/net/edit.h"

#define SIDEWAYS_COST 3 /* of a unit of distance across the direction, against one along it */

PlId pl_nearest_node(const PlNet *net, PlPoint point, double reach)
{
    PlId best = PL_NO_ID;
    for (guint i = 0; i < pl_net_n_drawn_nodes(net); i++) {
        const PlNode *node = pl_net_drawn_node_at(net, i);
        if (pl_distance(node->at, point) > reach + PL_TRANSITION_LENGTH)
            continue;
        double distance = pl_node_distance(node, point);
        if (distance <= reach) {
            reach = distance;
            best = node->element.id;
        }
    }
    return best;
}

PlId pl_node_towards(const PlNet *net, PlPoint from, PlPoint direction)
{
    PlId best = PL_NO_ID;
    double least = INFINITY;
    for (guint i = 0; i < pl_net_n_drawn_nodes(net); i++) {
        const PlNode *node = pl_net_drawn_node_at(net, i);
        PlPoint offset = {node->at.x - from.x, node->at.y - from.y};
        double ahead = offset.x * direction.x + offset.y * direction.y;
        double aside = fabs(offset.x * direction.y - offset.y * direction.x);
        if (ahead > 0 && ahead + SIDEWAYS_COST * aside < least) {
            least = ahead + SIDEWAYS_COST * aside;
            best = node->element.id;
        }
    }
    return best;
}

static PlId step_round(const GArray *ids, PlId id, gboolean backwards)
{
    if (ids->len == 0)
        return PL_NO_ID;
    guint index = backwards ? 0 : ids->len - 1;
    for (guint i = 0; i < ids->len; i++)
        if (g_array_index(ids, PlId, i) == id)
            index = i;
    return g_array_index(ids, PlId, (index + (backwards ? ids->len - 1 : 1)) % ids->len);
}

PlId pl_next_element(const PlNet *net, PlId id, gboolean backwards)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (PlId other = 1; other < pl_net_id_limit(net); other++)
        if (pl_net_node(net, other) || pl_net_note(net, other))
            g_array_append_val(ids, other);
    return step_round(ids, id, backwards);
}

PlId pl_next_arc(const PlNet *net, PlId node, PlId arc, gboolean backwards)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *other = pl_net_arc_at(net, i);
        if (pl_arc_drawn_place(other) == node || other->transition == node)
            g_array_append_val(ids, other->element.id);
    }
    return step_round(ids, arc, backwards);
}

/* In lower case, with no accents, and with no underscores, which the drawing shows as subscripts. */
static char *fold(const char *text)
{
    g_autofree char *lower = g_utf8_casefold(text, -1);
    g_autofree char *split = g_utf8_normalize(lower, -1, G_NORMALIZE_ALL);
    GString *plain = g_string_new(NULL);
    for (char *c = split; c && *c; c = g_utf8_next_char(c))
        if (*c != '_' && !g_unichar_ismark(g_utf8_get_char(c)))
            g_string_append_unichar(plain, g_utf8_get_char(c));
    return g_string_free(plain, FALSE);
}

GArray *pl_find_by_name(const PlNet *net, const char *query)
{
    GArray *whole = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_autoptr(GArray) starting = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_autoptr(GArray) holding = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_autofree char *wanted = fold(query);
    for (PlId id = 1; *wanted && id < pl_net_id_limit(net); id++) {
        const PlNode *node = pl_net_node(net, id);
        const char *text = node ? node->name : pl_net_note(net, id) ? pl_net_note(net, id)->text : NULL;
        g_autofree char *folded = text ? fold(text) : NULL;
        const char *found = folded ? strstr(folded, wanted) : NULL;
        if (!found)
            continue;
        if (!node || found != folded)
            g_array_append_val(holding, id);
        else if (g_str_equal(folded, wanted))
            g_array_append_val(whole, id);
        else
            g_array_append_val(starting, id);
    }
    g_array_append_vals(whole, starting->data, starting->len);
    return g_array_append_vals(whole, holding->data, holding->len);
}

static char *describe_transition(const PlNode *node)
{
    const char *value = node->value ? node->value : "1";
    switch (node->timing) {
    case PL_EXPONENTIAL:
        return g_strdup_printf(node->value_is_mean ? _("Exponential transition %s, mean time %s")
                                                   : _("Exponential transition %s, rate %s"),
                               node->name, value);
    case PL_GENERAL:
        return g_strdup_printf(_("General transition %s, distribution %s"), node->name,
                               _(pl_family_info(node->family)->label));
    case PL_UNTIMED:
        return g_strdup_printf(_("Transition %s, no timing yet"), node->name);
    case PL_IMMEDIATE:
        return g_strdup_printf(_("Immediate transition %s, weight %s"), node->name, value);
    case PL_DETERMINISTIC:
        return g_strdup_printf(_("Deterministic transition %s, delay %s"), node->name, value);
    }
    g_return_val_if_reached(NULL);
}

char *pl_describe(const PlNet *net, PlId id)
{
    const PlNode *node = pl_net_node(net, id);
    const PlArc *arc = pl_net_arc(net, id);
    if (node && node->alias_of != PL_NO_ID) {
        const char *tokens = pl_net_node(net, node->alias_of)->tokens;
        return g_strdup_printf(_("Alias of place %s, tokens %s"), node->name, tokens ? tokens : "0");
    }
    if (node && node->element.kind == PL_PLACE)
        return g_strdup_printf(_("Place %s, tokens %s"), node->name, node->tokens ? node->tokens : "0");
    if (node)
        return describe_transition(node);
    if (arc)
        return g_strdup_printf(arc->kind == PL_ARC_INHIBITOR ? _("Inhibitor arc from %s to %s, weight %s")
                                                             : _("Arc from %s to %s, weight %s"),
                               pl_net_node(net, pl_arc_tail(arc))->name,
                               pl_net_node(net, pl_arc_head(arc))->name, arc->weight ? arc->weight : "1");
    const PlNote *note = pl_net_note(net, id);
    return g_strdup_printf(_("Note: %s"), note && note->text ? note->text : "");
}
