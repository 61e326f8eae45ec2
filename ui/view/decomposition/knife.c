#include "ui/view/decomposition/knife.h"

#include "analysis/net/aliases.h"
#include "ui/draw/geometry.h"

/* A point on a line counts as on one side of it, so a stroke through a corner crosses exactly once. */
static gboolean crosses(PlPoint a, PlPoint b, PlPoint c, PlPoint d)
{
    return (pl_turn(a, b, c) > 0) != (pl_turn(a, b, d) > 0) &&
           (pl_turn(c, d, a) > 0) != (pl_turn(c, d, b) > 0);
}

/* Arcs run from centre to centre here, so that a stroke across a node crosses them too. */
static gboolean parts_ends(const PlNet *net, const PlArc *arc, const PlPoint *stroke, guint count)
{
    gboolean parted = FALSE;
    PlPoint from = pl_net_node(net, pl_arc_drawn_tail(arc))->at;
    for (guint i = 0; i <= arc->n_bends; i++) {
        const PlPoint to = i < arc->n_bends ? arc->bends[i] : pl_net_node(net, pl_arc_drawn_head(arc))->at;
        for (guint j = 1; j < count; j++)
            parted ^= crosses(from, to, stroke[j - 1], stroke[j]);
        from = to;
    }
    return parted;
}

void pl_knife_stroke(PlNet *net, const PlPoint *stroke, guint count)
{
    if (count == 0)
        return;
    g_autofree guint *n_arcs = g_new0(guint, pl_net_id_limit(net));
    g_autofree guint *n_crossed = g_new0(guint, pl_net_id_limit(net));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        n_arcs[pl_arc_drawn_place(arc)]++;
        n_crossed[pl_arc_drawn_place(arc)] += parts_ends(net, arc, stroke, count) ? 1 : 0;
    }
    for (guint i = 0; i < pl_net_n_drawn_nodes(net); i++) {
        const PlNode *place = pl_net_drawn_node_at(net, i);
        if (place->element.kind != PL_PLACE)
            continue;
        const PlId id = place->element.id;
        const gboolean parted = n_crossed[id] > 0 && !(n_arcs[id] == 2 && n_crossed[id] == 2);
        const gboolean touched =
            pl_node_distance(place, stroke[0]) == 0 || pl_node_distance(place, stroke[count - 1]) == 0;
        if ((parted || touched) && !pl_net_node(net, pl_net_resolve(net, id))->place_in_cut)
            pl_net_edit_node(net, pl_net_resolve(net, id))->place_in_cut = TRUE;
    }
}

void pl_knife_tap(PlNet *net, PlId node)
{
    node = pl_net_resolve(net, node);
    const PlNode *place = pl_net_node(net, node);
    if (place && place->element.kind == PL_PLACE) {
        const gboolean was_in = place->place_in_cut;
        pl_net_edit_node(net, node)->place_in_cut = !was_in;
    }
}
