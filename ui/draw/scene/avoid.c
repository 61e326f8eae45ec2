/* Each straight leg that is blocked first tries a track parallel to it, past all that block it, and then a
 * bend beside each in turn. */
#include "ui/draw/scene/avoid.h"

#define TOUCHING 1.0 /* a line this near to a node seems to end on it */
#define CLEAR 6.0    /* a leg this far from a node stays clear of it once its corners are rounded */
#define PIECE 192.0  /* a leg is looked up in pieces, so that a slanted one does not search its whole box */
#define LONGEST_LEG 1e6
#define MAX_HOPS 40 /* that are tried along one leg */

static const double offsets[] = {28, 40, 56, 76, 104}; /* from the centre of a node in the way */

typedef struct {
    PlObstacles *nodes;
    const PlNode *tail, *head;
} Field;

/* The first and the last node that block a leg, by their centres. */
typedef struct {
    PlPoint first, last;
    gboolean any;
} Blockers;

static gboolean blocks(const Field *field, const PlObstacle *node, PlPoint a, PlPoint b, double margin)
{
    if (node->owner == field->tail->element.id || node->owner == field->head->element.id)
        return FALSE;
    return node->kind == PL_OBSTACLE_CIRCLE
               ? pl_segment_distance(a, b, pl_box_centre(node->box)) < PL_PLACE_RADIUS + margin
               : pl_segment_inside(a, b, pl_box_grow(node->box, margin)) > 0;
}

/* Without `to_the_end`, `last` is only the last of those near the first. */
static Blockers find_blockers(const Field *field, PlPoint a, PlPoint b, double margin, gboolean to_the_end)
{
    Blockers found = {0};
    const double length = pl_distance(a, b);
    const guint pieces = length < LONGEST_LEG ? 1 + (guint)(length / PIECE) : 0;
    for (guint i = 0; i < pieces && (to_the_end || !found.any); i++) {
        const PlBox piece =
            pl_box_between(pl_point_mix(a, b, (double)i / pieces), pl_point_mix(a, b, (i + 1.0) / pieces));
        PlNearby nearby;
        pl_obstacles_find(field->nodes, pl_box_grow(piece, margin), &nearby);
        for (guint k = 0; k < nearby.count; k++) {
            if (!blocks(field, nearby.at[k], a, b, margin))
                continue;
            const PlPoint at = pl_box_centre(nearby.at[k]->box);
            if (!found.any || pl_distance(a, at) < pl_distance(a, found.first))
                found.first = at;
            if (!found.any || pl_distance(a, at) > pl_distance(a, found.last))
                found.last = at;
            found.any = TRUE;
        }
    }
    return found;
}

/* A leg from or to a node's centre is drawn from its outline, which on a transition is a little to the side.
 */
static Blockers first_blockers(const Field *field, PlPoint a, PlPoint b)
{
    if (pl_distance(a, field->tail->at) == 0)
        a = pl_node_anchor(field->tail, b);
    if (pl_distance(b, field->head->at) == 0)
        b = pl_node_anchor(field->head, a);
    return find_blockers(field, a, b, CLEAR, FALSE);
}

static gboolean is_clear(const Field *field, PlPoint a, PlPoint b)
{
    return !first_blockers(field, a, b).any;
}

gboolean pl_line_is_blocked(PlObstacles *nodes, PlLine line, const PlNode *tail, const PlNode *head)
{
    const Field field = {nodes, tail, head};
    for (guint i = 1; i < line.count; i++)
        if (find_blockers(&field, line.points[i - 1], line.points[i], TOUCHING, FALSE).any)
            return TRUE;
    return FALSE;
}

/* The point of a try beside a node: nearest first, and first on the side where the leg from `a` to `b`
 * passes. A leg through the centre keeps to its right, so that opposite arcs part. */
static PlPoint beside(PlPoint node, PlPoint a, PlPoint b, double passes, guint try)
{
    const PlPoint step = pl_point_towards(a, b, 1);
    const double aside = offsets[try / 2] * ((passes > TOUCHING) == (try % 2 == 0) ? -1 : 1);
    return (PlPoint){node.x - aside * (step.y - a.y), node.y + aside * (step.x - a.x)};
}

/* How far to the right of a leg a point lies. */
static double right_of(PlPoint a, PlPoint b, PlPoint point)
{
    return pl_turn(a, b, point) / MAX(pl_distance(a, b), PL_SAME_POINT);
}

static gboolean add_track(const Field *field, PlPoint a, PlPoint b, const Blockers *blockers, GArray *bends)
{
    const double passes = right_of(a, b, blockers->first);
    const gboolean single = pl_distance(blockers->first, blockers->last) < PL_SAME_POINT;
    for (guint try = 0; try < 2 * G_N_ELEMENTS(offsets); try++) {
        const PlPoint track[] = {beside(blockers->first, a, b, passes, try),
                                 beside(blockers->last, a, b, passes, try)};
        if (is_clear(field, a, track[0]) && is_clear(field, track[1], b) &&
            (single || is_clear(field, track[0], track[1]))) {
            g_array_append_vals(bends, track, single ? 1 : 2);
            return TRUE;
        }
    }
    return FALSE;
}

/* A depth-first search for bends along one leg. */
typedef struct {
    const Field *field;
    PlPoint start, end;
    GArray *bends;
    guint steps_left;
} Hops;

/* Adds the bends from `from` to the end of the leg, or leaves them as they were. */
static gboolean add_hops(Hops *hops, PlPoint from)
{
    const Blockers blockers = first_blockers(hops->field, from, hops->end);
    const double passes = right_of(from, hops->end, blockers.first);
    for (guint try = 0; blockers.any && try <= 2 * G_N_ELEMENTS(offsets) && hops->steps_left > 0; try++) {
        /* The last try keeps straight on, to turn aside nearer to the node. */
        const PlPoint next =
            try < 2 * G_N_ELEMENTS(offsets)
                ? beside(blockers.first, from, hops->end, passes, try)
                : pl_point_towards(from, hops->end, pl_distance(from, blockers.first) - 2 * offsets[0]);
        if (pl_distance(next, hops->end) > pl_distance(from, hops->end) - CLEAR ||
            pl_segment_distance(hops->start, hops->end, next) > PL_AVOID_REACH - 3 * CLEAR ||
            !is_clear(hops->field, from, next))
            continue;
        hops->steps_left--;
        g_array_append_val(hops->bends, next);
        if (add_hops(hops, next))
            return TRUE;
        g_array_set_size(hops->bends, hops->bends->len - 1);
    }
    return !blockers.any;
}

PlLine pl_avoid_nodes(PlObstacles *nodes, const PlArc *arc, const PlNode *tail, const PlNode *head,
                      double bow)
{
    const Field field = {nodes, tail, head};
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    const double margin = 2 * CLEAR + 2 * MIN(fabs(bow), PL_PLACE_RADIUS); /* the line strays from its legs */
    for (guint i = 0; i <= arc->n_bends; i++) {
        const PlPoint a = i > 0 ? arc->bends[i - 1] : tail->at,
                      b = i < arc->n_bends ? arc->bends[i] : head->at;
        const Blockers blockers = find_blockers(&field, a, b, margin, TRUE);
        if (blockers.any && !add_track(&field, a, b, &blockers, bends))
            add_hops(&(Hops){&field, a, b, bends, MAX_HOPS}, a);
        if (i < arc->n_bends)
            g_array_append_val(bends, b);
    }
    if (bends->len == 0 && is_clear(&field, tail->at, head->at)) { /* only the bow was in the way */
        const PlPoint middle = pl_point_mix(tail->at, head->at, 0.5);
        const PlPoint bend =
            pl_point_towards(middle, beside(middle, tail->at, head->at, 0, 0), CLEAR - 2 * TOUCHING);
        g_array_append_val(bends, bend);
    }
    if (bends->len == arc->n_bends)
        return (PlLine){0};
    return (PlLine){g_memdup2(bends->data, bends->len * sizeof(PlPoint)), bends->len};
}
