/* Places labels greedily: each takes the cheapest of a fixed list of spots round its element, and is an
 * obstacle to those after it. Covering a node or a label costs more than any number of arcs. */
#include "ui/draw/hash.h"
#include "ui/draw/scene/items.h"
#include "ui/draw/scene/obstacles.h"
#include "ui/draw/scene/underlay.h"

#define GAP 6.0        /* from a node to its label */
#define RING_GAP 9.5   /* the same, clear of a ring round the node */
#define TITLE_GAP 16.0 /* clears the tint of a region */
#define STEP 11.0      /* from one ring of spots to the next */
#define RINGS 5
#define BADGE_RINGS 14      /* in a small net; a line leads from a badge to its node */
#define FULL_CLEARANCE 24.0 /* between equal spots, the one with so much room wins */
#define MIN_CLEARANCE 8.0   /* a label this near to another node seems to belong to it */
#define PLAINLY_NEARER 1.8
#define SURROUNDINGS 400.0

#define COST_COVER 1000.0
#define COST_MISLEADING 700.0 /* another node is nearer than its own */
#define COST_AMBIGUOUS 24.0   /* another is not PLAINLY_NEARER times as far */
#define COST_ARC 22.0
#define COST_RING 14.0
#define COST_CROWD 9.0
#define COST_NEAR 2.0
#define COST_SEPARATED 60.0 /* another label or node stands between a label and its own */
#define MAX_DETAIL_COST                                                                                      \
    27.0 /* in a large net, a rate that finds no better spot beside a badge is left out                      \
          */

/* A direction from the node, and the side of that point on which the label lies. */
typedef struct {
    PlPoint direction, side;
} Spot;

enum { N, S, W, E, NW, NE, SW, SE, NNW, NNE, SSW, SSE, WNW, ENE, WSW, ESE, N_SPOTS };

static const Spot spots[N_SPOTS] = {
    [N] = {{0, -1}, {0, -1}},         [S] = {{0, 1}, {0, 1}},          [W] = {{-1, 0}, {-1, 0}},
    [E] = {{1, 0}, {1, 0}},           [NW] = {{-.71, -.71}, {-1, -1}}, [NE] = {{.71, -.71}, {1, -1}},
    [SW] = {{-.71, .71}, {-1, 1}},    [SE] = {{.71, .71}, {1, 1}},     [NNW] = {{-.3, -.95}, {-1, -1}},
    [NNE] = {{.3, -.95}, {1, -1}},    [SSW] = {{-.3, .95}, {-1, 1}},   [SSE] = {{.3, .95}, {1, 1}},
    [WNW] = {{-.97, -.24}, {-1, -1}}, [ENE] = {{.97, -.24}, {1, -1}},  [WSW] = {{-.97, .24}, {-1, 1}},
    [ESE] = {{.97, .24}, {1, 1}},
};

/* The spots, best first. A name and a rate tend to take opposite sides, and a badge a corner. */
static const guint8 name_order[N_SPOTS] = {N,   W,   E,   S,   NW,  NE,  SW,  SE,
                                           NNW, NNE, WNW, ENE, SSW, SSE, WSW, ESE};
static const guint8 detail_order[N_SPOTS] = {S,   E,   W,   N,   SE,  SW,  NE,  NW,
                                             SSE, SSW, ESE, WSW, NNE, NNW, ENE, WNW};
static const guint8 badge_order[N_SPOTS] = {NE,  SE,  NW,  SW,  S,   E,   W,   N,
                                            ENE, ESE, NNE, SSE, WNW, WSW, NNW, SSW};

/* The search for one label's spot. */
typedef struct {
    PlObstacles *obstacles;
    PlId owner;
    PlPoint anchor;
    PlBox best;
    double cost;
    const PlNode *node; /* that the label must be nearest to, or NULL */
} Search;

static double box_distance(PlBox a, PlBox b)
{
    double dx = MAX(MAX(a.left - b.right, b.left - a.right), 0),
           dy = MAX(MAX(a.top - b.bottom, b.top - a.bottom), 0);
    return sqrt(dx * dx + dy * dy);
}

static double covering_cost(PlBox a, PlBox b)
{
    return COST_COVER +
           (MIN(a.right, b.right) - MAX(a.left, b.left)) * (MIN(a.bottom, b.bottom) - MAX(a.top, b.top));
}

static double distance_to(const PlObstacle *obstacle, PlBox box)
{
    return obstacle->kind == PL_OBSTACLE_CIRCLE
               ? box_distance(box, pl_box_around(pl_box_centre(obstacle->box), 0, 0)) -
                     pl_box_width(obstacle->box) / 2
               : box_distance(box, obstacle->box);
}

static double obstacle_cost(const PlObstacle *obstacle, PlBox box, PlId owner)
{
    if (obstacle->kind == PL_OBSTACLE_SEGMENT) {
        double inside = pl_segment_inside(obstacle->from, obstacle->to, pl_box_grow(box, 2));
        return inside > 0 ? COST_ARC + 1.5 * inside : 0;
    }
    double distance = distance_to(obstacle, box);
    if (distance < 1)
        return covering_cost(pl_box_grow(box, 1), obstacle->box);
    double room = obstacle->kind == PL_OBSTACLE_LABEL ? MIN_CLEARANCE / 2 : MIN_CLEARANCE;
    if (obstacle->owner == owner)
        return obstacle->kind == PL_OBSTACLE_LABEL && distance < 3 ? COST_NEAR : 0;
    if (distance < room)
        return COST_CROWD * (2 - distance / room);
    return obstacle->kind == PL_OBSTACLE_LABEL ? 0 : COST_NEAR * fmax(1 - distance / FULL_CLEARANCE, 0);
}

static gboolean separates(const PlObstacle *obstacle, const Search *search, PlBox box)
{
    if (obstacle->kind == PL_OBSTACLE_SEGMENT || search->owner == PL_NO_ID ||
        (obstacle->owner == search->owner && obstacle->kind != PL_OBSTACLE_LABEL))
        return FALSE;
    PlPoint nearest = pl_box_nearest(pl_box_grow(box, -4), search->anchor);
    return pl_segment_inside(nearest, search->anchor, obstacle->box) > 0;
}

/* The cost of the label's seeming to belong to this obstacle. Notes have no owner. */
static double rivalry_cost(const PlObstacle *obstacle, const Search *search, PlBox box, double own_distance)
{
    if (!search->node || obstacle->kind > PL_OBSTACLE_BOX || obstacle->owner == search->owner ||
        obstacle->owner == PL_NO_ID)
        return 0;
    const double distance = distance_to(obstacle, box);
    return distance < own_distance                    ? COST_MISLEADING
           : distance < PLAINLY_NEARER * own_distance ? COST_AMBIGUOUS
                                                      : 0;
}

/* Most spots are ruled out by what overlaps them, which is quicker to find than all that is near. */
static gboolean costs_more_than_best(const Search *search, PlBox box, double cost)
{
    PlNearby nearby;
    pl_obstacles_find(search->obstacles, box, &nearby);
    for (guint i = 0; i < nearby.count && cost < search->cost; i++)
        cost += obstacle_cost(nearby.at[i], box, search->owner);
    return cost >= search->cost && nearby.count < PL_MAX_NEARBY;
}

/* `cost` is that of the spot itself. */
static void try_box(Search *search, PlBox box, double cost)
{
    if (isfinite(search->cost) && costs_more_than_best(search, box, cost))
        return;
    PlNearby nearby;
    gboolean far = cost >= COST_RING;
    const double own = search->node ? pl_node_distance(search->node, pl_box_nearest(box, search->anchor)) : 0;
    PlBox area = pl_box_grow(box, MAX(FULL_CLEARANCE, PLAINLY_NEARER * own));
    pl_obstacles_find(search->obstacles, far ? pl_box_union(area, pl_box_around(search->anchor, 0, 0)) : area,
                      &nearby);
    if (nearby.count == PL_MAX_NEARBY) {
        search->best = isfinite(search->cost) ? search->best : box;
        search->cost = 0; /* among so many obstacles no spot is free, so the search ends */
        return;
    }
    for (guint i = 0; i < nearby.count && cost < search->cost; i++)
        cost += obstacle_cost(nearby.at[i], box, search->owner) +
                (far && separates(nearby.at[i], search, box) ? COST_SEPARATED : 0);
    double rivalry = 0;
    for (guint i = 0; i < nearby.count && cost < search->cost; i++)
        rivalry = fmax(rivalry, rivalry_cost(nearby.at[i], search, box, own));
    cost += rivalry;
    if (cost < search->cost) {
        search->cost = cost;
        search->best = box;
    }
}

static PlBox box_beside(PlPoint point, PlPoint side, PlPoint size)
{
    return pl_box_around((PlPoint){point.x + side.x * size.x / 2, point.y + side.y * size.y / 2}, size.x,
                         size.y);
}

static PlPoint point_by_node(const PlItem *item, PlPoint direction, double gap)
{
    PlPoint edge = {direction.x * PL_PLACE_RADIUS, direction.y * PL_PLACE_RADIUS};
    if (item->element->kind == PL_TRANSITION) {
        double longer = MAX(fabs(direction.x), fabs(direction.y));
        edge = (PlPoint){direction.x / longer * pl_box_width(item->box) / 2,
                         direction.y / longer * pl_box_height(item->box) / 2};
    }
    if (direction.x != 0 && direction.y != 0 && MIN(fabs(direction.x), fabs(direction.y)) > 0.5)
        gap -= 2; /* the corner of a label is empty */
    return (PlPoint){item->anchor.x + edge.x + direction.x * gap,
                     item->anchor.y + edge.y + direction.y * gap};
}

static void search_round_node(Search *search, const PlItem *item, PlPoint size, const guint8 *order,
                              double gap, guint rings)
{
    for (guint ring = 0; ring < rings; ring++) {
        for (guint i = 0; i < N_SPOTS && ring * COST_RING + i * 0.6 < search->cost; i++) {
            const Spot *spot = &spots[order[i]];
            PlPoint point =
                point_by_node(item, spot->direction, gap + ring * STEP + (spot->side.y == 0 ? 2 : 0));
            try_box(search, box_beside(point, spot->side, size), ring * COST_RING + i * 0.6);
        }
    }
}

static void search_along_arc(Search *search, const PlItem *item, PlPoint size)
{
    static const double fractions[] = {0.5, 0.38, 0.62, 0.26, 0.74, 0.14, 0.86};
    double length = pl_line_length(item->line);
    for (guint i = 0; i < 2 * G_N_ELEMENTS(fractions) && i < search->cost; i++) {
        guint segment;
        PlPoint point = pl_line_point(item->line, fractions[i / 2] * length, &segment);
        PlPoint from = item->line.points[segment],
                step = pl_point_towards(from, item->line.points[segment + 1], 1);
        PlPoint normal = {step.y - from.y, from.x - step.x};
        double sign = (normal.y < normal.x / 8) == (i % 2 == 0) ? 1 : -1;
        double away = sign * (3 + (fabs(normal.x) * size.x + fabs(normal.y) * size.y) / 2);
        try_box(
            search,
            pl_box_around((PlPoint){point.x + away * normal.x, point.y + away * normal.y}, size.x, size.y),
            i);
    }
}

typedef struct {
    const PlScene *scene;
    PlObstacles *obstacles;
    PlDamage *damage;
} Placer;

static void fix_position(Placer *placer, const PlItem *item, PlLabel *label, PlBox box)
{
    PlBox before = pl_label_box(item, label);
    label->box = pl_box_shift(box, (PlPoint){-item->anchor.x, -item->anchor.y});
    label->pending = FALSE;
    pl_obstacles_add_box(placer->obstacles, PL_OBSTACLE_LABEL, item->element->id, box);
    if (pl_box_is_empty(before) != pl_box_is_empty(box) ||
        pl_distance(pl_box_centre(before), pl_box_centre(box)) > PL_SAME_POINT)
        pl_damage_add(placer->damage, pl_box_grow(pl_box_union(item->box, pl_box_union(before, box)), 3));
}

/* After a change of a rate or of the overlay, most labels have the same obstacles as before. */
static void search_unless_known(Search *search, const PlItem *item, PlLabel *label, const guint8 *order,
                                double gap, guint rings)
{
    guint64 key = pl_obstacles_hash(search->obstacles); /* the node is among them */
    pl_hash_number(&key, gap);
    pl_hash_mix(&key, rings);
    if (key == label->last_search.key) {
        search->best = label->last_search.best;
        search->cost = label->last_search.cost;
        return;
    }
    search_round_node(search, item, label->size, order, gap, rings);
    label->last_search.key = key;
    label->last_search.best = search->best;
    label->last_search.cost = search->cost;
}

/* The rings of the token game come and go with each firing, so labels make no room for them. */
static gboolean shows_ring(const PlScene *scene, const PlItem *item)
{
    return item->look.ring && scene->overlay->marking->len == 0;
}

static void place(Placer *placer, const PlItem *item, PlLabel *label, const guint8 *order)
{
    if (!label->pending)
        return;
    Search search = {placer->obstacles, item->element->id,
                     item->anchor,      box_beside(item->anchor, spots[N].side, label->size),
                     INFINITY,          pl_item_node(item)};
    double halo = item->look.lanes > 1 ? pl_halo_margin(placer->scene, item->look.lanes) + 1 : 0;
    const gboolean large = pl_scene_is_large(placer->scene);
    if (pl_item_arc(item))
        search_along_arc(&search, item, label->size);
    else
        search_unless_known(&search, item, label, order,
                            MAX(shows_ring(placer->scene, item) ? RING_GAP : GAP, halo),
                            order == badge_order && !large ? BADGE_RINGS : RINGS);
    gboolean hidden = large && label == &item->detail && item->look.badged && search.cost > MAX_DETAIL_COST;
    fix_position(placer, item, label, hidden ? PL_EMPTY_BOX : search.best);
}

/* A title stands above the highest corner of its region, as if by a place there. */
static void place_title(Placer *placer, PlBadge *title)
{
    const PlItem *item = &placer->scene->items[title->node];
    const GArray *hull = g_array_index(placer->scene->regions, PlSceneSubnet, title->region).hull;
    PlItem corner = {.element = &(PlElement){.kind = PL_PLACE}, .anchor = item->anchor};
    for (guint i = 0; hull && i < hull->len; i++) {
        PlPoint point = g_array_index(hull, PlPoint, i);
        if (point.y + point.x / 64 < corner.anchor.y + corner.anchor.x / 64)
            corner.anchor = point;
    }
    Search search = {placer->obstacles, PL_NO_ID, corner.anchor, PL_EMPTY_BOX, INFINITY, NULL};
    search_round_node(&search, &corner, title->label.size, name_order, TITLE_GAP, RINGS);
    fix_position(placer, item, &title->label, search.best);
}

/* Holds all that a pending label can meet. */
static PlBox pending_area(const PlScene *scene, guint *count)
{
    PlBox area = PL_EMPTY_BOX;
    for (PlId id = 1; id < scene->n_items; id++) {
        const PlItem *item = &scene->items[id];
        if (item->name.pending || item->detail.pending) {
            area = pl_box_union(area, item->box);
            ++*count;
        }
    }
    for (guint i = 0; i < scene->badges->len; i++) {
        const PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
        if (badge->label.pending) {
            area = pl_box_union(area, scene->items[badge->node].box);
            ++*count;
        }
    }
    return pl_box_grow(area, SURROUNDINGS);
}

static void add_placed(PlObstacles *obstacles, const PlItem *item, const PlLabel *label)
{
    if (!label->pending)
        pl_obstacles_add_box(obstacles, PL_OBSTACLE_LABEL, item->element->id, pl_label_box(item, label));
}

static void add_obstacles(const PlScene *scene, PlObstacles *obstacles, PlBox area)
{
    double longest = pl_scene_is_large(scene) ? 300 : 5000;
    for (PlId id = 1; id < scene->n_items; id++) {
        const PlItem *item = &scene->items[id];
        if (pl_item_arc(item) && pl_box_meets(item->box, area) &&
            (!pl_scene_is_large(scene) || pl_box_holds(area, item->line.points[0]) ||
             pl_box_holds(area, item->line.points[item->line.count - 1])))
            pl_obstacles_add_line(obstacles, id, item->line, longest);
    }
    for (guint i = 0; i < scene->cut->len; i += 2)
        pl_obstacles_add_line(obstacles, PL_NO_ID, (PlLine){&g_array_index(scene->cut, PlPoint, i), 2},
                              longest);

    /* The newest obstacles are found first, so where there are too many, these count before the arcs. */
    for (PlId id = 1; id < scene->n_items; id++) {
        const PlItem *item = &scene->items[id];
        if (!item->element || !pl_box_meets(item->box, area))
            continue;
        if (pl_item_node(item) && shows_ring(scene, item))
            pl_obstacles_add_box(obstacles,
                                 item->element->kind == PL_PLACE ? PL_OBSTACLE_CIRCLE : PL_OBSTACLE_BOX, id,
                                 pl_box_grow(item->box, PL_RING_MARGIN + PL_RING_WIDTH / 2));
        else if (pl_item_node(item))
            pl_obstacles_add_node(obstacles, pl_item_node(item));
        else if (pl_item_note(item))
            pl_obstacles_add_box(obstacles, PL_OBSTACLE_BOX, PL_NO_ID, item->box);
        add_placed(obstacles, item, &item->name);
        add_placed(obstacles, item, &item->detail);
    }
    for (guint i = 0; i < scene->badges->len; i++) {
        const PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
        if (pl_box_meets(pl_badge_box(scene, badge), area))
            add_placed(obstacles, &scene->items[badge->node], &badge->label);
    }
}

/* A name that was put beside its node, and has since grown, grows away from it. */
static void place_moved_name(Placer *placer, PlItem *item)
{
    const PlNode *node = pl_item_node(item);
    if (!node || !node->label_moved)
        return;
    const PlBox box =
        pl_box_shift(pl_box_around(node->label, item->name.size.x, item->name.size.y), node->at);
    const double clearance =
        (pl_box_width(item->box) + item->name.size.x) / 2 + GAP / 2 - fabs(node->label.x);
    const gboolean is_beside = fabs(node->label.x) > pl_box_width(item->box) / 2 &&
                               fabs(node->label.y) < pl_box_height(item->box) / 2;
    fix_position(placer, item, &item->name,
                 is_beside && clearance > 0
                     ? pl_box_shift(box, (PlPoint){copysign(clearance, node->label.x), 0})
                     : box);
}

void pl_place_labels(PlScene *scene, PlDamage *damage)
{
    guint count = 0;
    PlBox area = pending_area(scene, &count);
    if (count == 0)
        return;
    g_autoptr(PlObstacles) obstacles = pl_obstacles_new(5 * count);
    add_obstacles(scene, obstacles, area);

    /* By kind and then in the net's order, which unlike the ids is the same after saving and opening. */
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    for (PlKind kind = PL_PLACE; kind <= PL_ARC; kind++) {
        for (guint i = 0, total = pl_net_count(scene->net, kind); i < total; i++) {
            PlItem *item = &scene->items[pl_net_at(scene->net, kind, i)->id];
            if (item->name.pending || item->detail.pending)
                g_ptr_array_add(pending, item);
        }
    }

    for (guint i = 0; i < pl_net_n_aliases(scene->net); i++) {
        PlItem *item = &scene->items[pl_net_alias_at(scene->net, i)->element.id];
        if (item->name.pending || item->detail.pending)
            g_ptr_array_add(pending, item);
    }

    Placer placer = {scene, obstacles, damage};
    PlItem **items = (PlItem **)pending->pdata;
    for (guint i = 0; i < pending->len; i++)
        if (items[i]->name.pending)
            place_moved_name(&placer, items[i]);
    for (guint i = 0; i < pending->len; i++)
        place(&placer, items[i], pl_item_arc(items[i]) ? &items[i]->detail : &items[i]->name, name_order);
    /* In a small net the rates go before the badges, and so stay where they are under every lens. */
    for (guint i = 0; i < pending->len && !pl_scene_is_large(scene); i++)
        place(&placer, items[i], &items[i]->detail, detail_order);
    for (guint i = 0; i < scene->badges->len; i++) {
        PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
        if (badge->label.pending && badge->label.font == PL_FONT_TITLE)
            place_title(&placer, badge);
        else if (badge->label.pending)
            place(&placer, &scene->items[badge->node], &badge->label, badge_order);
    }
    for (guint i = 0; i < pending->len; i++)
        place(&placer, items[i], &items[i]->detail, detail_order);
}
