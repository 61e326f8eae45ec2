/* Finds room for the places that an analysis added. */
#include "analysis/base/text.h"
#include "ui/draw/scene/items.h"
#include "ui/draw/scene/obstacles.h"

#define SEARCH_STEP 16.0
#define SEARCH_STEPS 9      /* each way from the middle of the ghost's transitions */
#define CLEAR_OF_NODES 58.0 /* from a ghost's centre, with room for the labels of both */
#define CLEAR_OF_ARCS 30.0
#define MAX_ENDS 8      /* the arcs of one ghost that steer it */
#define MAX_SEARCHED 64 /* past so many ghosts the search is coarse */

static void add_arc_obstacle(PlObstacles *obstacles, const PlNet *net, const PlArc *arc)
{
    PlLine line =
        pl_route_arc(arc, pl_net_node(net, pl_arc_drawn_place(arc)), pl_net_node(net, arc->transition), 0);
    pl_obstacles_add_line(obstacles, arc->element.id, line, pl_net_n_nodes(net) > PL_LARGE_NET ? 300 : 5000);
    g_free(line.points);
}

static PlObstacles *find_obstacles(const PlNet *net)
{
    PlObstacles *obstacles = pl_obstacles_new(pl_net_id_limit(net));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        add_arc_obstacle(obstacles, net, pl_net_arc_at(net, i));
    for (guint i = 0; i < pl_net_n_drawn_nodes(net); i++)
        pl_obstacles_add_node(obstacles, pl_net_drawn_node_at(net, i));
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        pl_obstacles_add_box(obstacles, PL_OBSTACLE_BOX, PL_NO_ID, pl_note_box(pl_net_note_at(net, i)));
    return obstacles;
}

typedef struct {
    const PlNode *at[MAX_ENDS];
    guint count;
} Ends;

static const PlNode *ghost_arc_end(const PlNet *net, const PlGhostArc *arc)
{
    const PlNode *node = pl_net_node(net, arc->transition);
    return node && node->element.kind == PL_TRANSITION ? node : NULL;
}

static double crowding(const PlObstacle *obstacle, PlPoint at)
{
    if (obstacle->kind == PL_OBSTACLE_SEGMENT)
        return 12 * fmax(CLEAR_OF_ARCS - pl_segment_distance(obstacle->from, obstacle->to, at), 0);

    double distance = pl_distance(at, pl_box_nearest(obstacle->box, at));
    return 8 * fmax(CLEAR_OF_NODES - distance, 0) + (distance < PL_PLACE_RADIUS + 4 ? 5000 : 0);
}

static double obstruction(const PlObstacle *obstacle, PlPoint at, const PlNode *end)
{
    PlPoint anchor = pl_point_towards(end->at, at, PL_TRANSITION_LENGTH * 0.75);
    if (obstacle->kind == PL_OBSTACLE_SEGMENT) {
        gboolean alongside = pl_segment_distance(obstacle->from, obstacle->to, anchor) < 5;
        return (pl_segments_cross(at, anchor, obstacle->from, obstacle->to) ? 25 : 0) + (alongside ? 40 : 0);
    }
    return obstacle->owner != end->element.id &&
                   pl_segment_inside(at, anchor, pl_box_grow(obstacle->box, 4)) > 0
               ? 220
               : 0;
}

/* The cheapest point of a grid: near the transitions, clear of the net, with arcs that cross little. */
static PlPoint find_room(PlObstacles *obstacles, const Ends *ends, int stride)
{
    PlPoint middle = {0, 0};
    PlBox area = PL_EMPTY_BOX;
    for (guint i = 0; i < ends->count; i++) {
        middle = pl_point_mix(middle, ends->at[i]->at, 1.0 / (i + 1));
        area = pl_box_union(area, pl_box_around(ends->at[i]->at, 0, 0));
    }
    middle = (PlPoint){PL_GRID * round(middle.x / PL_GRID), PL_GRID * round(middle.y / PL_GRID)};
    double side = 2 * (SEARCH_STEPS * SEARCH_STEP + CLEAR_OF_NODES);
    PlBox close = pl_box_around(middle, side, side);
    PlNearby nearby;
    pl_obstacles_find(obstacles, pl_box_union(area, close), &nearby);
    if (nearby.count == PL_MAX_NEARBY)
        pl_obstacles_find(obstacles, close, &nearby);

    PlPoint best = middle;
    double least = INFINITY;
    for (int y = -SEARCH_STEPS; y <= SEARCH_STEPS; y += stride) {
        for (int x = -SEARCH_STEPS; x <= SEARCH_STEPS; x += stride) {
            PlPoint at = {middle.x + x * SEARCH_STEP, middle.y + y * SEARCH_STEP};
            double cost = pl_distance(at, middle);
            for (guint i = 0; i < nearby.count && cost < least; i++) {
                cost += crowding(nearby.at[i], at);
                for (guint k = 0; k < ends->count; k++)
                    cost += obstruction(nearby.at[i], at, ends->at[k]);
            }
            if (cost < least) {
                least = cost;
                best = at;
            }
        }
    }
    return best;
}

PlNet *pl_add_ghosts(const PlNet *net, const PlOverlay *overlay)
{
    guint count = overlay->ghosts->len;
    g_autofree Ends *ends = g_new0(Ends, count);
    for (guint i = 0; i < overlay->ghost_arcs->len; i++) {
        const PlGhostArc *arc = &g_array_index(overlay->ghost_arcs, PlGhostArc, i);
        if (ghost_arc_end(net, arc) && ends[arc->ghost].count < MAX_ENDS)
            ends[arc->ghost].at[ends[arc->ghost].count++] = ghost_arc_end(net, arc);
    }

    PlNet *extended = pl_net_copy(net);
    g_autoptr(PlObstacles) obstacles = find_obstacles(net);
    for (guint i = 0; i < count; i++) {
        const PlGhost *ghost = &g_array_index(overlay->ghosts, PlGhost, i);
        PlPoint at = find_room(obstacles, &ends[i], count > MAX_SEARCHED ? 3 : 1);
        PlNode *place = pl_net_add_node(extended, PL_PLACE, ghost->name ? ghost->name : "", at);
        pl_set_text(&place->tokens, pl_number_exact(ghost->tokens).text);
        pl_obstacles_add_node(obstacles, place);
        for (guint k = 0; k < ends[i].count; k++)
            pl_obstacles_add_line(obstacles, PL_NO_ID, (PlLine){(PlPoint[]){at, ends[i].at[k]->at}, 2}, 1000);
    }
    for (guint i = 0; i < overlay->ghost_arcs->len; i++) {
        const PlGhostArc *arc = &g_array_index(overlay->ghost_arcs, PlGhostArc, i);
        PlId place = pl_net_place_at(extended, pl_net_count(net, PL_PLACE) + arc->ghost)->element.id;
        if (ghost_arc_end(net, arc))
            pl_set_text(&pl_net_add_arc(extended, arc->kind, place, arc->transition)->weight,
                        pl_number_exact(arc->weight).text);
    }
    return extended;
}
