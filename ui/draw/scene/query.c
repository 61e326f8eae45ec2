/* Questions about a scene: what is where. */
#include "ui/draw/scene/shapes.h"

/* The best hit so far: of the least rank, then the nearest, then the topmost. */
typedef struct {
    PlHit hit;
    guint rank;
    double distance, tolerance;
} Best;

enum { IN_NODE, AT_BEND, IN_LABEL, BY_NODE, BY_ARC, IN_NOTE, NOWHERE };

static void offer(Best *best, guint rank, double distance, PlHit hit)
{
    if (distance <= best->tolerance &&
        (rank < best->rank || (rank == best->rank && distance <= best->distance)))
        *best = (Best){hit, rank, distance, best->tolerance};
}

/* The segment nearest to a point, of those from the tail through the bends to the head. */
static guint nearest_segment(const PlItem *item, PlPoint point)
{
    const PlArc *arc = pl_item_arc(item);
    guint nearest = 0;
    double least = INFINITY;
    for (guint i = 0; i <= arc->n_bends; i++) {
        double distance = pl_segment_distance(
            i > 0 ? arc->bends[i - 1] : item->line.points[0],
            i < arc->n_bends ? arc->bends[i] : item->line.points[item->line.count - 1], point);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

static void offer_item(Best *best, const PlItem *item, PlPoint point)
{
    PlId id = item->element->id;
    const PlArc *arc = pl_item_arc(item);
    if (pl_item_node(item)) {
        double distance = pl_node_distance(pl_item_node(item), point);
        offer(best, distance == 0 ? IN_NODE : BY_NODE, distance, (PlHit){PL_PART_NODE, id, 0});
    } else if (arc) {
        for (guint i = 0; i < arc->n_bends; i++)
            offer(best, AT_BEND, pl_distance(arc->bends[i], point) - 2, (PlHit){PL_PART_BEND, id, i});
        offer(best, BY_ARC, pl_line_distance(item->line, point),
              (PlHit){PL_PART_ARC, id, nearest_segment(item, point)});
    } else if (pl_box_holds(item->box, point)) {
        offer(best, IN_NOTE, 0, (PlHit){PL_PART_NOTE, id, 0});
    }
    if (pl_box_holds(pl_box_grow(pl_label_box(item, &item->detail), 1), point))
        offer(best, IN_LABEL, 0, (PlHit){PL_PART_DETAIL, id, 0});
    if (pl_box_holds(pl_box_grow(pl_label_box(item, &item->name), 1), point))
        offer(best, IN_LABEL, 0, (PlHit){PL_PART_NAME, id, 0});
}

PlHit pl_scene_hit(const PlScene *scene, PlPoint point, double tolerance)
{
    Best best = {{PL_PART_NONE, PL_NO_ID, 0}, NOWHERE, INFINITY, tolerance};
    for (PlId id = 1; id < scene->n_items; id++) {
        const PlItem *item = pl_scene_item(scene, id);
        if (item && pl_box_holds(pl_box_grow(item->reach, tolerance), point))
            offer_item(&best, item, point);
    }
    for (guint i = 0; i < scene->overlay->badges->len; i++) {
        const PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
        if (pl_box_holds(pl_badge_box(scene, badge), point))
            offer(&best, IN_LABEL, 0, (PlHit){PL_PART_BADGE, badge->node, i});
    }
    return best.hit;
}

static gboolean box_encloses(PlBox outer, PlBox inner)
{
    return pl_box_holds(outer, (PlPoint){inner.left, inner.top}) &&
           pl_box_holds(outer, (PlPoint){inner.right, inner.bottom});
}

GArray *pl_scene_within(const PlScene *scene, PlBox box)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (PlId id = 1; id < scene->n_items; id++) {
        const PlItem *item = pl_scene_item(scene, id);
        if (item && (pl_item_arc(item) ? box_encloses(box, item->box) : pl_box_meets(box, item->box)))
            g_array_append_val(ids, id);
    }
    return ids;
}

PlBox pl_scene_box(const PlScene *scene, PlId id)
{
    const PlItem *item = pl_scene_item(scene, id);
    return item ? item->box : PL_EMPTY_BOX;
}

PlBox pl_scene_label_box(const PlScene *scene, PlId id, PlPart part)
{
    const PlItem *item = pl_scene_item(scene, id);
    return item ? pl_label_box(item, part == PL_PART_NAME ? &item->name : &item->detail) : PL_EMPTY_BOX;
}

void pl_scene_trace(const PlScene *scene, cairo_t *cr, PlId id, double margin)
{
    const PlItem *item = pl_scene_item(scene, id);
    if (pl_item_node(item))
        pl_trace_node(cr, pl_item_node(item), margin);
    else if (pl_item_arc(item))
        pl_trace_line(cr, item->line);
    else if (item)
        pl_trace_rounded_box(cr, pl_box_grow(item->box, margin), 5 + MAX(margin, 0));
}

PlPoint pl_scene_arc_point(const PlScene *scene, PlId arc, double fraction)
{
    const PlItem *item = pl_scene_item(scene, arc);
    return pl_item_arc(item) ? pl_line_point(item->line, fraction * pl_line_length(item->line), NULL)
                             : (PlPoint){0, 0};
}
