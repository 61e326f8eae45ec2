/* The shapes that follow from many nodes at once: the hull of a region and the line of a cut. */
#include "ui/draw/scene/items.h"
#include "ui/draw/scene/underlay.h"

#define LONGEST_JOIN 360.0 /* between two places of a cut */
#define MAX_JOINED 48
#define CUT_OVERHANG 42.0
#define DIRECTIONS 16
#define SCORE_TIE 1e-9 /* so that rounding does not choose between symmetric directions */

static gint compare_points(gconstpointer a, gconstpointer b)
{
    const PlPoint *p = a, *q = b;
    return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : (p->y > q->y) - (p->y < q->y);
}

/* Andrew's monotone chain (1979), clockwise on the screen. Sorts the points, of which there are at least two.
 */
static GArray *convex_hull(GArray *points)
{
    g_array_sort(points, compare_points);
    GArray *hull = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    for (guint half = 0; half < 2; half++) {
        guint start = hull->len;
        for (guint i = 0; i < points->len; i++) {
            PlPoint point = g_array_index(points, PlPoint, half == 0 ? i : points->len - 1 - i);
            while (hull->len >= start + 2 && pl_turn(g_array_index(hull, PlPoint, hull->len - 2),
                                                     g_array_index(hull, PlPoint, hull->len - 1), point) <= 0)
                g_array_set_size(hull, hull->len - 1);
            g_array_append_val(hull, point);
        }
        g_array_set_size(hull, hull->len - 1);
    }
    return hull;
}

static gboolean hull_reaches(const GArray *hull, PlPoint point)
{
    gboolean inside = TRUE;
    for (guint i = 0; i < hull->len; i++) {
        PlPoint a = g_array_index(hull, PlPoint, i), b = g_array_index(hull, PlPoint, (i + 1) % hull->len);
        if (pl_segment_distance(a, b, point) < PL_PLACE_RADIUS + PL_REGION_MARGIN)
            return TRUE;
        inside &= pl_turn(a, b, point) > 0;
    }
    return inside;
}

static GArray *exclusive_hull(const PlScene *scene, const PlSceneSubnet *region)
{
    g_autofree gboolean *allowed = g_new0(gboolean, scene->n_items);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    for (guint i = 0; i < region->nodes->len; i++) {
        PlId id = g_array_index(region->nodes, PlMember, i).id;
        allowed[id] = TRUE;
        g_array_append_val(points, scene->items[id].anchor);
    }
    for (guint i = 0; i < region->arcs->len; i++) {
        const PlArc *arc = pl_item_arc(&scene->items[g_array_index(region->arcs, PlMember, i).id]);
        g_array_append_vals(points, arc->bends, arc->n_bends);
    }
    if (points->len < 2)
        return NULL;

    g_autoptr(GArray) hull = convex_hull(points);
    for (PlId id = 1; id < scene->source_limit; id++)
        if (pl_item_node(&scene->items[id]) && !allowed[id] && hull_reaches(hull, scene->items[id].anchor))
            return NULL;
    return g_steal_pointer(&hull);
}

void pl_outline_regions(PlScene *scene)
{
    for (guint i = 0; i < scene->regions->len; i++) {
        PlSceneSubnet *region = &g_array_index(scene->regions, PlSceneSubnet, i);
        region->hull = exclusive_hull(scene, region);
    }
}

/* A place of the cut. */
typedef struct {
    PlId id;
    PlPoint at;
    guint chain; /* the same for places that are joined */
    guint n_ends;
    PlPoint ends[2];          /* where the line goes from here */
    double clear[DIRECTIONS]; /* 1 - cos of the angle to its nearest arc */
} CutPlace;

typedef struct {
    guint a, b;
    double length;
} Join;

static gint compare_joins(gconstpointer a, gconstpointer b)
{
    const Join *first = a, *second = b;
    return (first->length > second->length) - (first->length < second->length);
}

/* A cut passes through its places only, so two of them are joined only where nothing lies between. */
static gboolean way_is_clear(const PlScene *scene, const CutPlace *a, const CutPlace *b)
{
    PlPoint from = pl_point_towards(a->at, b->at, PL_PLACE_RADIUS + 2),
            to = pl_point_towards(b->at, a->at, PL_PLACE_RADIUS + 2);
    PlBox area = pl_box_grow(pl_box_between(from, to), 4);
    for (PlId id = 1; id < scene->n_items; id++) {
        const PlItem *item = &scene->items[id];
        if (!item->element || id == a->id || id == b->id || !pl_box_meets(item->box, area))
            continue;
        if (!pl_item_arc(item) && pl_segment_inside(from, to, pl_box_grow(item->box, 4)) > 0)
            return FALSE;
        for (guint i = 1; i < item->line.count; i++)
            if (pl_segments_cross(from, to, item->line.points[i - 1], item->line.points[i]))
                return FALSE;
    }
    return TRUE;
}

static void add_segment(PlScene *scene, CutPlace *cut_place, PlPoint end)
{
    cut_place->ends[cut_place->n_ends++] = end;
    g_array_append_val(scene->cut, cut_place->at);
    g_array_append_val(scene->cut, end);
}

/* Shortest first, into chains. */
static void join_cut_places(PlScene *scene, CutPlace *cut_places, guint count)
{
    g_autoptr(GArray) joins = g_array_new(FALSE, FALSE, sizeof(Join));
    for (guint a = 0; a < count; a++) {
        for (guint b = 0; b < a; b++) {
            Join join = {a, b, pl_distance(cut_places[a].at, cut_places[b].at)};
            if (join.length < LONGEST_JOIN)
                g_array_append_val(joins, join);
        }
    }
    g_array_sort(joins, compare_joins);
    for (guint i = 0; i < joins->len; i++) {
        CutPlace *a = &cut_places[g_array_index(joins, Join, i).a],
                 *b = &cut_places[g_array_index(joins, Join, i).b];
        if (a->n_ends == 2 || b->n_ends == 2 || a->chain == b->chain || !way_is_clear(scene, a, b))
            continue;
        add_segment(scene, a, b->at);
        b->ends[b->n_ends++] = a->at;
        for (guint k = 0, chain = b->chain; k < count; k++)
            if (cut_places[k].chain == chain)
                cut_places[k].chain = a->chain;
    }
}

static PlPoint in_direction(const CutPlace *cut_place, guint direction)
{
    double angle = 2 * G_PI * direction / DIRECTIONS;
    return (PlPoint){cut_place->at.x + CUT_OVERHANG * sin(angle),
                     cut_place->at.y - CUT_OVERHANG * cos(angle)};
}

/* 1 - cos of the angle between a direction and the way to a point. */
static double separation(const CutPlace *cut_place, guint direction, PlPoint point)
{
    double chord = pl_distance(in_direction(cut_place, direction),
                               pl_point_towards(cut_place->at, point, CUT_OVERHANG)) /
                   CUT_OVERHANG;
    return chord * chord / 2;
}

static void find_clear_directions(const PlScene *scene, CutPlace *cut_places, const guint *cut_place_of)
{
    for (PlId id = 1; id < scene->n_items; id++) {
        const PlItem *item = &scene->items[id];
        const PlArc *arc = pl_item_arc(item);
        if (!arc || cut_place_of[pl_arc_drawn_place(arc)] == 0)
            continue;
        CutPlace *cut_place = &cut_places[cut_place_of[pl_arc_drawn_place(arc)] - 1];
        PlPoint end = item->line.points[arc->kind == PL_ARC_OUTPUT ? item->line.count - 1 : 0];
        for (guint d = 0; d < DIRECTIONS; d++)
            cut_place->clear[d] = fmin(cut_place->clear[d], separation(cut_place, d, end));
    }
}

/* A loose end runs on a little, away from the place's arcs and as straight as it can. */
static void add_overhang(PlScene *scene, CutPlace *cut_place)
{
    guint best = 0;
    double most = -1;
    for (guint d = 0; d < DIRECTIONS; d++) {
        double score = cut_place->n_ends == 0
                           ? MIN(cut_place->clear[d], cut_place->clear[(d + DIRECTIONS / 2) % DIRECTIONS])
                           : 8 * MIN(cut_place->clear[d], 0.2) + separation(cut_place, d, cut_place->ends[0]);
        if (score > most + SCORE_TIE) {
            most = score;
            best = d;
        }
    }
    add_segment(scene, cut_place, in_direction(cut_place, best));
}

void pl_outline_cut(PlScene *scene)
{
    const GArray *cut = scene->overlay->cut;
    g_array_set_size(scene->cut, 0);
    if (cut->len == 0)
        return;

    const guint n_aliases = pl_net_n_aliases(scene->source);
    g_autofree CutPlace *cut_places = g_new(CutPlace, cut->len + n_aliases);
    g_autofree guint *cut_place_of = g_new0(guint, scene->n_items); /* an index plus one */
    guint count = 0;
    for (guint i = 0; i < cut->len + n_aliases; i++) {
        const PlNode *place = i < cut->len ? pl_net_node(scene->source, g_array_index(cut, PlId, i))
                                           : pl_net_alias_at(scene->source, i - cut->len);
        if (!place || cut_place_of[place->element.id] > 0 ||
            (i >= cut->len && cut_place_of[place->alias_of] == 0))
            continue;
        cut_places[count] = (CutPlace){.id = place->element.id, .at = place->at, .chain = count};
        for (guint d = 0; d < DIRECTIONS; d++)
            cut_places[count].clear[d] = 2;
        cut_place_of[place->element.id] = ++count;
    }
    if (count <= MAX_JOINED)
        join_cut_places(scene, cut_places, count);
    find_clear_directions(scene, cut_places, cut_place_of);
    for (guint i = 0; i < count; i++)
        while (cut_places[i].n_ends < 2)
            add_overhang(scene, &cut_places[i]);
}
