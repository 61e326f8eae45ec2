#include "ui/document/edits/detour.h"

#include "analysis/net/aliases.h"
#include "ui/document/edits/snap.h"

#define TOUCHING PL_PLACE_RADIUS          /* from a node's centre, within which an arc seems to end on it */
#define CLEAR (PL_PLACE_RADIUS + PL_GRID) /* and beyond which it plainly passes by */
#define FIRST_DISTANCE (7 * PL_GRID)      /* the first detour leaves room for the labels */
#define DISTANCE_STEP (3 * PL_GRID)
#define N_DISTANCES 10

typedef struct {
    const PlNet *net;
    PlId from, to;
} Connection;

static gboolean is_blocked(const Connection *connection, const PlPoint *points, guint count, double reach)
{
    for (guint n = 0, total = pl_net_n_drawn_nodes(connection->net); n < total; n++) {
        const PlNode *node = pl_net_drawn_node_at(connection->net, n);
        for (guint i = 1;
             i < count && node->element.id != connection->from && node->element.id != connection->to; i++)
            if (pl_segment_distance(points[i - 1], points[i], node->at) < reach)
                return TRUE;
    }
    return FALSE;
}

/* Two detours that share a track would look like one. */
static gboolean is_taken(const PlNet *net, PlPoint a, PlPoint b)
{
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        for (guint k = 0; k < arc->n_bends; k++)
            if (pl_segment_distance(a, b, arc->bends[k]) < PL_GRID ||
                (k > 0 && pl_segment_distance(arc->bends[k - 1], arc->bends[k], a) < PL_GRID))
                return TRUE;
    }
    return FALSE;
}

static guint count_crossings(const PlNet *net, const PlPoint way[4])
{
    /* Arcs that only meet it at its nodes do not count. */
    const PlPoint open[] = {pl_point_towards(way[0], way[1], TOUCHING), way[1], way[2],
                            pl_point_towards(way[3], way[2], TOUCHING)};
    guint count = 0;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        PlPoint from = pl_net_node(net, pl_arc_drawn_tail(arc))->at;
        for (guint k = 0; k <= arc->n_bends; k++) {
            const PlPoint to =
                k < arc->n_bends ? arc->bends[k] : pl_net_node(net, pl_arc_drawn_head(arc))->at;
            for (guint leg = 0; leg < 3; leg++)
                count += pl_segments_cross(from, to, open[leg], open[leg + 1]) != FALSE;
            from = to;
        }
    }
    return count;
}

static PlPoint beside(PlPoint at, PlPoint ahead, double along, double aside)
{
    return pl_snap_to_grid(
        (PlPoint){at.x + along * ahead.x + aside * ahead.y, at.y + along * ahead.y - aside * ahead.x});
}

gboolean pl_find_detour(const PlNet *net, PlId from, PlId to, PlPoint bends[2])
{
    const Connection connection = {net, from, to};
    const PlPoint start = pl_net_node(net, from)->at, end = pl_net_node(net, to)->at;
    const double length = pl_distance(start, end);
    if (length < 2 * CLEAR || !is_blocked(&connection, (const PlPoint[]){start, end}, 2, TOUCHING))
        return FALSE;
    const PlPoint ahead = {(end.x - start.x) / length, (end.y - start.y) / length};
    /* Nearest first; on each side; with square ends, and then with slanted ones. */
    guint fewest = G_MAXUINT;
    for (guint i = 0; i < 4 * N_DISTANCES && fewest > 0; i++) {
        const guint distance = i / 4;
        const double aside = (FIRST_DISTANCE + DISTANCE_STEP * distance) * (i % 2 ? -1.0 : 1.0);
        const double inset = i % 4 < 2 ? 0 : MIN(fabs(aside), length / 3);
        const PlPoint way[] = {start, beside(start, ahead, inset, aside), beside(end, ahead, -inset, aside),
                               end};
        if (is_blocked(&connection, way, 4, CLEAR) || is_taken(net, way[1], way[2]))
            continue;
        const guint crossings = count_crossings(net, way);
        if (crossings < fewest) {
            fewest = crossings;
            memcpy(bends, way + 1, 2 * sizeof *way);
        }
    }
    return fewest != G_MAXUINT;
}
