/* Lays out the arcs of a scene. */
#include <string.h>

#include "ui/draw/scene/avoid.h"
#include "ui/draw/scene/items.h"

/* A drawing whose arcs are together longer than this is a tangle, where going round nodes would take long and
 * make nothing clearer. */
#define TANGLE_LENGTH 50000.0
#define TANGLE_LENGTH_PER_ARC 200.0

static gboolean is_tangle(const PlScene *scene)
{
    const guint count = pl_net_count(scene->net, PL_ARC);
    double length = 0;
    for (guint i = 0; i < count; i++) {
        const PlArc *arc = pl_net_arc_at(scene->net, i);
        length +=
            pl_distance(scene->items[pl_arc_drawn_place(arc)].anchor, scene->items[arc->transition].anchor);
    }
    return !(length < TANGLE_LENGTH + TANGLE_LENGTH_PER_ARC * count);
}

static gboolean is_changed(const PlScene *scene, const PlItem *item)
{
    const PlArc *arc = pl_item_arc(item);
    return item->changed == scene->updates ||
           scene->items[pl_arc_drawn_place(arc)].changed == scene->updates ||
           scene->items[arc->transition].changed == scene->updates;
}

/* Holds every node that can have a bearing on the arc. */
static PlBox surroundings(const PlScene *scene, const PlArc *arc)
{
    const PlBox ends =
        pl_box_between(scene->items[pl_arc_drawn_place(arc)].anchor, scene->items[arc->transition].anchor);
    return pl_box_grow(pl_box_union(ends, pl_line_box((PlLine){arc->bends, arc->n_bends})), PL_AVOID_REACH);
}

static PlObstacles *index_nodes(const PlScene *scene, PlBox area, guint expected)
{
    PlObstacles *nodes = pl_obstacles_new(expected);
    for (guint i = 0, count = scene->is_tangle ? 0 : pl_net_n_drawn_nodes(scene->net); i < count; i++) {
        const PlNode *node = pl_net_drawn_node_at(scene->net, i);
        if (pl_box_meets(scene->items[node->element.id].box, area))
            pl_obstacles_add_node(nodes, node);
    }
    return nodes;
}

static PlLine route(const PlScene *scene, PlObstacles *nodes, PlItem *item)
{
    const PlArc *arc = pl_item_arc(item);
    const PlNode *place = pl_item_node(&scene->items[pl_arc_drawn_place(arc)]);
    const PlNode *transition = pl_item_node(&scene->items[arc->transition]);
    const PlNode *tail = arc->kind == PL_ARC_OUTPUT ? transition : place,
                 *head = tail == place ? transition : place;
    const double bow = scene->bows[arc->element.id];
    const PlLine line = pl_route_arc(arc, place, transition, bow);
    g_free(item->detour.points);
    item->blocked = !scene->is_tangle && pl_line_is_blocked(nodes, line, tail, head);
    item->detour = item->blocked ? pl_avoid_nodes(nodes, arc, tail, head, bow) : (PlLine){0};
    if (item->detour.count == 0)
        return line;
    g_free(line.points);
    PlArc bent = *arc;
    bent.bends = item->detour.points;
    bent.n_bends = item->detour.count;
    return pl_route_arc(&bent, place, transition, 0);
}

static gboolean same_line(PlLine a, PlLine b)
{
    for (guint i = 0; a.count == b.count && i < a.count; i++)
        if (a.points[i].x != b.points[i].x || a.points[i].y != b.points[i].y)
            return FALSE;
    return a.count == b.count;
}

static void lay_out(const PlScene *scene, PlObstacles *nodes, PlItem *item, PlDamage *damage)
{
    const PlLine line = route(scene, nodes, item);
    if (item->changed != scene->updates && (is_changed(scene, item) || !same_line(line, item->line))) {
        pl_damage_add(damage, item->reach);
        item->changed = scene->updates;
    }
    g_free(item->line.points);
    item->line = line;
    item->box = pl_line_box(line);
    item->anchor = pl_line_point(line, pl_line_length(line) / 2, NULL);
}

void pl_lay_out_arcs(PlScene *scene, gboolean arcs_changed, PlBox disturbed, PlDamage *damage)
{
    if (!arcs_changed && pl_box_is_empty(disturbed))
        return;
    g_autofree double *old_bows = NULL;
    if (arcs_changed) {
        old_bows = g_memdup2(scene->bows, scene->n_items * sizeof *scene->bows);
        pl_route_bows(scene->net, scene->bows);
    }
    const gboolean was_tangle = scene->is_tangle;
    scene->is_tangle = is_tangle(scene);

    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    PlBox area = PL_EMPTY_BOX;
    for (PlId id = 1; id < scene->n_items; id++) {
        PlItem *item = &scene->items[id];
        const PlArc *arc = pl_item_arc(item);
        if (arc && (is_changed(scene, item) || scene->is_tangle != was_tangle ||
                    (old_bows && old_bows[id] != scene->bows[id]) ||
                    (!scene->is_tangle &&
                     pl_box_meets(item->blocked ? surroundings(scene, arc) : item->reach, disturbed)))) {
            g_ptr_array_add(pending, item);
            area = pl_box_union(area, surroundings(scene, arc));
        }
    }
    g_autoptr(PlObstacles) nodes = index_nodes(scene, area, pending->len);
    for (guint i = 0; i < pending->len; i++)
        lay_out(scene, nodes, pending->pdata[i], damage);
}
