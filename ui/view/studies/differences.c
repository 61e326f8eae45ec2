#include "ui/view/studies/differences.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/net/scenarios.h"
#include "analysis/study/advice/net-change.h"
#include "analysis/system/timing.h"
#include "ui/view/studies/change-text.h"

#define MAX_DESCRIBED 3
#define MAX_BADGES 40

/* A place gets a badge when it moves by this share of the greatest move. */
#define BADGED_SHARE 0.25

static char *arrow(const char *before, const char *after, const char *by_default)
{
    return g_strdup_printf("%s → %s", before ? before : by_default, after ? after : by_default);
}

static char *labelled_arrow(const char *label, const char *before, const char *after, const char *by_default)
{
    g_autofree char *values = arrow(before, after, by_default);
    return g_strdup_printf(C_("an attribute and its change", "%s %s"), label, values);
}

/* The first attribute that differs. */
static char *describe_node(const PlNode *a, const PlNode *b)
{
    if (g_strcmp0(a->tokens, b->tokens) != 0)
        return arrow(a->tokens, b->tokens, "0");
    if (g_strcmp0(a->capacity, b->capacity) != 0)
        return labelled_arrow(_("capacity"), a->capacity, b->capacity, "∞");
    if (a->timing != b->timing || pl_value_kind(a) != pl_value_kind(b))
        return g_strdup(_("another timing"));
    if (g_strcmp0(a->value, b->value) != 0)
        return arrow(a->value, b->value, "1");
    if (g_strcmp0(a->servers, b->servers) != 0)
        return labelled_arrow(_("servers"), a->servers, b->servers, "∞");
    return g_strdup(g_strcmp0(a->guard, b->guard) != 0 ? _("another guard") : _("another timing"));
}

/* "6 → 8". */
static char *describe_values(const PlNet *before, const PlNet *after, PlId id)
{
    if (pl_net_arc(before, id))
        return labelled_arrow(_("arc weight"), pl_net_arc(before, id)->weight, pl_net_arc(after, id)->weight,
                              "1");
    if (pl_net_node(before, id))
        return describe_node(pl_net_node(before, id), pl_net_node(after, id));
    return arrow(pl_net_definition(before, id)->expression, pl_net_definition(after, id)->expression, "?");
}

/* An arc goes by its transition. */
static PlId owner_of(const PlNet *net, PlId id)
{
    return pl_net_arc(net, id) ? pl_net_arc(net, id)->transition : id;
}

static char *describe_element(const PlNet *before, const PlNet *after, PlId id)
{
    const PlNode *node = pl_net_node(before, owner_of(before, id));
    g_autofree char *values = describe_values(before, after, id);
    return g_strdup_printf(C_("a name and its change", "%s: %s"),
                           node ? node->name : pl_net_definition(before, id)->name, values);
}

char *pl_describe_differences(const PlNet *before, const PlNet *after)
{
    g_autoptr(GArray) ids = pl_net_differing_values(before, after);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < MIN(ids->len, MAX_DESCRIBED + 1); i++)
        g_ptr_array_add(texts, describe_element(before, after, g_array_index(ids, PlId, i)));
    return ids->len > 0 ? pl_list_names((const char *const *)texts->pdata, ids->len, MAX_DESCRIBED) : NULL;
}

void pl_draw_differences(PlOverlay *overlay, const PlNet *before, const PlNet *after)
{
    g_autoptr(GArray) ids = pl_net_differing_values(before, after);
    guint n_badges = 0;
    for (guint i = 0; i < ids->len && n_badges < MAX_BADGES; i++) {
        const PlId id = owner_of(before, g_array_index(ids, PlId, i));
        const gboolean is_parameter = !pl_net_node(before, id);
        g_autofree char *text =
            (is_parameter ? describe_element : describe_values)(before, after, g_array_index(ids, PlId, i));
        g_autoptr(GArray) nodes = pl_net_change_nodes(
            after, (PlNetChange){is_parameter ? PL_NET_CHANGE_PARAMETER : PL_NET_CHANGE_TOKEN, id});
        for (guint j = 0; j < nodes->len && n_badges++ < MAX_BADGES; j++) {
            pl_overlay_ring(overlay, g_array_index(nodes, PlId, j), PL_ROLE_GOOD);
            pl_overlay_badge(overlay, g_array_index(nodes, PlId, j), PL_ROLE_GOOD, "%s", text);
        }
    }
    if (n_badges > 0)
        pl_overlay_legend(overlay, PL_SWATCH_BADGE, PL_ROLE_GOOD, _("Changed value"));
}

static double move_of(const PlContrast *node)
{
    return pl_change_is_significant(node->difference) ? node->difference.value : 0;
}

void pl_draw_effects(PlOverlay *overlay, const PlComparedVariant *base, const PlComparedVariant *variant)
{
    const guint n_places = pl_net_count(variant->net, PL_PLACE);
    double greatest = 0;
    for (guint p = 0; p < n_places; p++)
        greatest = fmax(greatest, fabs(move_of(&variant->nodes[p])));
    for (guint i = 0, n_badges = 0; i < pl_net_n_nodes(variant->net); i++) {
        const PlId id = pl_net_node_at(variant->net, i)->element.id;
        g_autofree char *before = pl_compared_figure_text(base->nodes[i].figure, FALSE);
        g_autofree char *after = pl_compared_figure_text(variant->nodes[i].figure, FALSE);
        pl_overlay_hover(overlay, id, i < n_places ? _("Mean tokens: %s → %s") : _("Throughput: %s → %s"),
                         before, after);
        const double move = i < n_places ? move_of(&variant->nodes[i]) : 0;
        const PlRole role = move > 0 ? PL_ROLE_FOCUS : PL_ROLE_SECOND;
        if (move != 0)
            pl_overlay_shade(overlay, id, role, sqrt(fabs(move) / greatest));
        if (move != 0 && fabs(move) >= BADGED_SHARE * greatest && n_badges++ < MAX_BADGES)
            pl_overlay_badge(overlay, id, role, "%s%s", move > 0 ? "+" : "−",
                             pl_number_digits(fabs(move), 2).text);
    }
    if (greatest == 0)
        return;
    pl_overlay_legend(overlay, PL_SWATCH_SHADE, PL_ROLE_FOCUS, _("More tokens on average"));
    pl_overlay_legend(overlay, PL_SWATCH_SHADE, PL_ROLE_SECOND, _("Fewer tokens on average"));
}
