#include "ui/document/edits/free-space.h"

#include "analysis/net/aliases.h"
#include "ui/document/edits/sketch.h"
#include "ui/draw/typeset.h"

#define ROOM (4 * PL_GRID) /* kept free round what lands, for its labels */
#define MAX_STEPS 4        /* each way, in sizes of the clip; past them it goes beside the whole net */
#define DIRECTIONS 8
#define RINGS 4

static PlBox extent_of(const PlNet *net)
{
    PlBox box = PL_EMPTY_BOX;
    for (guint i = 0; i < pl_net_n_drawn_nodes(net); i++)
        box = pl_box_union(
            box, pl_box_around(pl_net_drawn_node_at(net, i)->at, 2 * PL_PLACE_RADIUS, 2 * PL_PLACE_RADIUS));
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        box = pl_box_union(box, pl_note_box(pl_net_note_at(net, i)));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        for (guint k = 0; k < pl_net_arc_at(net, i)->n_bends; k++)
            box = pl_box_union(box, pl_box_around(pl_net_arc_at(net, i)->bends[k], 0, 0));
    return box;
}

static gboolean crosses(const PlNet *net, const PlArc *arc, PlBox box)
{
    PlPoint from = pl_net_node(net, pl_arc_drawn_tail(arc))->at;
    for (guint k = 0; k <= arc->n_bends; k++) {
        const PlPoint to = k < arc->n_bends ? arc->bends[k] : pl_net_node(net, pl_arc_drawn_head(arc))->at;
        if (pl_segment_inside(from, to, box) > 0)
            return TRUE;
        from = to;
    }
    return FALSE;
}

static gboolean is_free(const PlNet *net, PlBox box)
{
    const PlBox roomy = pl_box_grow(box, ROOM);
    for (guint i = 0; i < pl_net_n_drawn_nodes(net); i++)
        if (pl_box_meets(roomy, pl_node_box(pl_net_drawn_node_at(net, i))))
            return FALSE;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        if (crosses(net, pl_net_arc_at(net, i), pl_box_grow(box, PL_GRID)))
            return FALSE;
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        if (pl_box_meets(roomy, pl_note_box(pl_net_note_at(net, i))))
            return FALSE;
    return TRUE;
}

static double up_to_grid(double length)
{
    return PL_GRID * ceil(length / PL_GRID);
}

PlPoint pl_free_offset(const PlNet *net, const PlNet *clip)
{
    const PlBox box = extent_of(clip), whole = pl_box_union(extent_of(net), box);
    if (pl_box_is_empty(box))
        return (PlPoint){0, 0};
    const PlPoint step = {up_to_grid(pl_box_width(box) + 1.5 * ROOM),
                          up_to_grid(pl_box_height(box) + 2.5 * ROOM)};
    const PlPoint right = {up_to_grid(whole.right - box.left + 1.5 * ROOM), 0};
    const PlPoint below = {0, up_to_grid(whole.bottom - box.top + 2.5 * ROOM)};
    PlPoint best = right.x <= below.y ? right : below;
    double least = best.x + best.y;
    for (int across = -MAX_STEPS; across <= MAX_STEPS; across++) {
        for (int down = -MAX_STEPS; down <= MAX_STEPS; down++) {
            const PlPoint offset = {across * step.x, down * step.y};
            /* Going left or up counts as a step more than going the whole way right or down. */
            const double cost = fabs(offset.x) + fabs(offset.y) +
                                (across < 0 || down < 0 ? MAX_STEPS * MIN(step.x, step.y) : 0);
            if ((across != 0 || down != 0) && cost < least && is_free(net, pl_box_shift(box, offset))) {
                least = cost;
                best = offset;
            }
        }
    }
    return best;
}

PlPoint pl_free_spot_near(const PlNet *net, PlPoint near, PlPoint towards)
{
    const double sector = 2 * G_PI / DIRECTIONS;
    const double first = round(atan2(towards.y - near.y, towards.x - near.x) / sector);
    for (guint ring = 1; ring <= RINGS; ring++) {
        for (guint i = 0; i < DIRECTIONS; i++) {
            const double angle = sector * (first + ceil(i / 2.0) * (i % 2 ? 1 : -1));
            const PlPoint at = {near.x + ring * PL_PITCH * round(cos(angle)),
                                near.y + ring * PL_PITCH * round(sin(angle))};
            if (is_free(net, pl_box_around(at, 2 * PL_PLACE_RADIUS, 2 * PL_PLACE_RADIUS)))
                return at;
        }
    }
    return pl_sketch_free_spot(net, near, (PlPoint){0, PL_PITCH});
}
