#include "ui/view/component-net.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/net/edit.h"
#include "analysis/system/features.h"
#include "ui/view/marks.h"
#include <glib/gi18n.h>

#define NOTE_GAP 64
#define NOTE_WIDTH 480

static gboolean reads_outside(const PlExpr *expr, PlSemiflow places)
{
    guint count = 0;
    const guint32 *read = expr ? pl_expr_places(expr, &count) : NULL;
    for (guint i = 0; i < count; i++)
        if (!pl_semiflow_weight(places, read[i]))
            return TRUE;
    return FALSE;
}

/* The conditions of the theorem: the routing is that of the whole net, and only tokens and servers hold a
 * transition back. */
static gboolean is_a_bound(const PlSystem *system, const PlService *services, PlSemiflow places,
                           PlNodes transitions)
{
    for (guint i = 0; i < places.n; i++) {
        const PlPlace *place = &system->places[places.at[i].node];
        if (!pl_keeps_routing(system, services, places.at[i].node) || place->capacity != PL_INFINITE ||
            place->inhibited.n > 0)
            return FALSE;
    }
    for (guint i = 0; i < transitions.n; i++) {
        const PlTransition *transition = &system->transitions[transitions.at[i]];
        if (!services[transitions.at[i]].fires ||
            !pl_transition_uses_only(transition, PL_FEATURES_PLAIN | PL_FEATURES_CONDITIONS) ||
            (transition->guard && !reads_outside(transition->guard, places)))
            return FALSE;
    }
    return TRUE;
}

static PlPoint below(const PlNet *net)
{
    PlPoint corner = {INFINITY, -INFINITY};
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlPoint at = pl_net_node_at(net, i)->at;
        corner = (PlPoint){fmin(corner.x, at.x), fmax(corner.y, at.y)};
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        for (guint j = 0; j < pl_net_arc_at(net, i)->n_bends; j++)
            corner.y = fmax(corner.y, pl_net_arc_at(net, i)->bends[j].y);
    return (PlPoint){corner.x, corner.y + NOTE_GAP};
}

static void add_note(PlNet *alone, const char *whole, guint number, gboolean bound)
{
    g_autofree char *text = g_strdup_printf(
        bound ? _("P-component C%u of “%s”, on its own. Each transition has only the servers that the whole "
                  "net can keep busy, min(k, SE). The whole net is no faster than this one.")
              : _("P-component C%u of “%s”, on its own. Each transition has only the servers that the whole "
                  "net can keep busy, min(k, SE). It may route or time its tokens otherwise than the whole "
                  "net, so its throughput is no bound."),
        number, whole);
    pl_net_add_note(alone, text, below(alone))->width = NOTE_WIDTH;
}

PlNet *pl_component_net(const PlNet *net, const PlSystem *system, const PlTimedComponent *component,
                        guint number, const double *enabling, const PlService *services)
{
    g_auto(PlNodes) places = {0};
    pl_semiflow_nodes(component->places, &places);
    g_autoptr(GArray) ids = pl_subnet_ids(system, PL_PLACE, places);
    PlNet *alone = pl_net_extract(net, (const PlId *)ids->data, ids->len);
    g_autofree char *name = g_strdup_printf("%s-component-%u", pl_net_name(net), number);
    pl_net_set_name(alone, name);

    g_auto(PlNodes) transitions = pl_subnet_transitions(system, component->places);
    for (guint i = 0; i < transitions.n; i++) {
        const PlTransition *transition = &system->transitions[transitions.at[i]];
        const PlId id = pl_project_node(system, PL_TRANSITION, transitions.at[i]);
        if (reads_outside(transition->guard, component->places))
            pl_set_text(&pl_net_edit_node(alone, id)->guard, NULL);
        if (reads_outside(transition->rate_expr, component->places))
            pl_set_text(&pl_net_edit_node(alone, id)->value, NULL);
        /* A limit that the component's own tokens set needs no writing down. */
        const double busy = fmax(enabling[transitions.at[i]], 1);
        if (busy < transition->servers && busy < (double)component->tokens)
            pl_set_text(&pl_net_edit_node(alone, id)->servers, pl_number_exact(busy).text);
    }
    add_note(alone, pl_net_name(net), number, is_a_bound(system, services, component->places, transitions));
    return alone;
}
