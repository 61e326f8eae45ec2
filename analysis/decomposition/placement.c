#include "analysis/decomposition/placement.h"

#include <math.h>

#define STEP 16.0 /* of the grid of positions tried, in pixels like the clearances */
#define REACH 8   /* steps from the middle of a node's neighbours */
#define NODE_CLEARANCE 64.0
#define ARC_CLEARANCE 40.0
#define CROWDING 8.0 /* the cost of each pixel of clearance that is missing, in pixels of detour */
#define PASSES 2

/* Added nodes times arcs, beyond which the nodes stay where they are. */
#define MAX_WORK 10000

typedef struct {
    PlPoint from, to;
} Segment;

static double gap(PlPoint a, PlPoint b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static double gap_to_segment(Segment segment, PlPoint point)
{
    const double dx = segment.to.x - segment.from.x, dy = segment.to.y - segment.from.y;
    const double along =
        ((point.x - segment.from.x) * dx + (point.y - segment.from.y) * dy) / MAX(dx * dx + dy * dy, 1);
    const double share = CLAMP(along, 0, 1);
    return gap(point, (PlPoint){segment.from.x + share * dx, segment.from.y + share * dy});
}

static double missing(double clearance, double wanted)
{
    return CROWDING * MAX(wanted - clearance, 0);
}

/* The rest of the drawing, as one node sees it. */
typedef struct {
    GArray *neighbours, *other_nodes; /* PlPoint */
    GArray *segments;                 /* of the arcs that are not its own */
} Surroundings;

static Surroundings surroundings_of(const PlNet *net, PlId node)
{
    const Surroundings around = {g_array_new(FALSE, FALSE, sizeof(PlPoint)),
                                 g_array_new(FALSE, FALSE, sizeof(PlPoint)),
                                 g_array_new(FALSE, FALSE, sizeof(Segment))};
    g_autofree gboolean *known = g_new0(gboolean, pl_net_id_limit(net));
    known[node] = TRUE;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->place == node || arc->transition == node) {
            const PlId other = arc->place == node ? arc->transition : arc->place;
            g_array_append_vals(around.neighbours, &pl_net_node(net, other)->at, 1);
            known[other] = TRUE;
            continue;
        }
        Segment segment = {.to = pl_net_node(net, pl_arc_tail(arc))->at};
        for (guint j = 0; j <= arc->n_bends; j++) {
            segment = (Segment){segment.to,
                                j < arc->n_bends ? arc->bends[j] : pl_net_node(net, pl_arc_head(arc))->at};
            g_array_append_val(around.segments, segment);
        }
    }
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        if (!known[pl_net_node_at(net, i)->element.id])
            g_array_append_vals(around.other_nodes, &pl_net_node_at(net, i)->at, 1);
    return around;
}

static void surroundings_clear(Surroundings *around)
{
    g_array_unref(around->neighbours);
    g_array_unref(around->other_nodes);
    g_array_unref(around->segments);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Surroundings, surroundings_clear)

static double crowding(const Surroundings *around, PlPoint at)
{
    double cost = 0;
    for (guint i = 0; i < around->segments->len; i++)
        cost += missing(gap_to_segment(g_array_index(around->segments, Segment, i), at), ARC_CLEARANCE);
    for (guint i = 0; i < around->other_nodes->len; i++)
        cost += missing(gap(g_array_index(around->other_nodes, PlPoint, i), at), NODE_CLEARANCE);
    for (guint n = 0; n < around->neighbours->len; n++) {
        const Segment own = {at, g_array_index(around->neighbours, PlPoint, n)};
        cost += missing(gap(own.from, own.to), NODE_CLEARANCE);
        for (guint i = 0; i < around->other_nodes->len; i++)
            cost +=
                missing(gap_to_segment(own, g_array_index(around->other_nodes, PlPoint, i)), ARC_CLEARANCE);
    }
    return cost;
}

static void move_clear(PlNet *net, PlId node)
{
    g_auto(Surroundings) around = surroundings_of(net, node);
    PlPoint middle = {0, 0};
    for (guint n = 0; n < around.neighbours->len; n++) {
        middle.x += g_array_index(around.neighbours, PlPoint, n).x / around.neighbours->len;
        middle.y += g_array_index(around.neighbours, PlPoint, n).y / around.neighbours->len;
    }
    double least = INFINITY;
    for (int row = -REACH; row <= REACH; row++) {
        for (int column = -REACH; column <= REACH; column++) {
            const PlPoint at = {round(middle.x) + STEP * column, round(middle.y) + STEP * row};
            const double cost = gap(at, middle) + crowding(&around, at);
            if (cost < least) {
                least = cost;
                pl_net_edit_node(net, node)->at = at;
            }
        }
    }
}

/* The net's arc from this transition to a place that the part lacks, when there is just one. */
static const PlArc *lost_output(const PlNet *net, const PlSystem *part, PlId transition)
{
    const PlArc *lost = NULL;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->kind != PL_ARC_OUTPUT || arc->transition != transition ||
            pl_instances(part, PL_PLACE, arc->place).n > 0)
            continue;
        if (lost)
            return NULL;
        lost = arc;
    }
    return lost;
}

static void keep_course(PlNet *drawn, const PlSystem *part, guint32 t, const PlNet *net)
{
    const PlTransition *transition = &part->transitions[t];
    const PlId transition_id = pl_origin(part, PL_TRANSITION, t).id;
    const PlArc *lost = lost_output(net, part, transition_id);
    for (guint i = 0; lost && i < transition->outputs.n; i++) {
        const guint32 p = transition->outputs.at[i].node;
        const PlId place_id = pl_origin(part, PL_PLACE, p).id;
        if (place_id == PL_NO_ID || pl_net_find_arc(net, PL_ARC_OUTPUT, place_id, transition_id))
            continue;
        g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
        g_array_append_vals(bends, lost->bends, lost->n_bends);
        g_array_append_vals(bends, &pl_net_node(net, lost->place)->at, 1);
        const PlArc *arc = pl_net_find_arc(drawn, PL_ARC_OUTPUT, pl_net_place_at(drawn, p)->element.id,
                                           pl_net_transition_at(drawn, t)->element.id);
        pl_arc_set_bends(pl_net_edit_arc(drawn, arc->element.id), &g_array_index(bends, PlPoint, 0),
                         bends->len);
    }
}

void pl_lay_out_part(PlNet *drawn, const PlCutPart *part, const PlNet *net)
{
    const PlSystem *system = part->system;
    g_autofree PlId *added = g_new(PlId, pl_net_n_nodes(drawn));
    guint n_added = 0;
    for (guint32 p = 0; p < system->n_places; p++)
        if (pl_origin(part->system, PL_PLACE, p).id == PL_NO_ID)
            added[n_added++] = pl_net_place_at(drawn, p)->element.id;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (pl_part_origin(part, PL_TRANSITION, t) == PL_NONE)
            added[n_added++] = pl_net_transition_at(drawn, t)->element.id;
        else
            keep_course(drawn, system, t, net);
    }
    if ((guint64)n_added * pl_net_count(drawn, PL_ARC) > MAX_WORK)
        return;
    for (guint i = 0; i < PASSES * n_added; i++)
        move_clear(drawn, added[i % n_added]);
}
