/* The handles: where they are, which is under the pointer, and how they look. Sizes are in pixels. */
#include "ui/document/edits/navigate.h"
#include "ui/widgets/canvas/private.h"

#define TOLERANCE 5.0
#define GRIP_RADIUS 4.0
#define HANDLE_RADIUS 7.5
#define HANDLE_GAP 15.0 /* from a node's box to the centre of its handle */
#define SIDE_BIAS 4.0   /* in net units, towards the right side */
#define MIN_HANDLE_ZOOM 0.35

static gboolean shows_grips(PlCanvas *self)
{
    return self->tool == PL_TOOL_SELECT && !self->playing && self->view.zoom >= MIN_HANDLE_ZOOM;
}

static PlPoint handle_at(PlCanvas *self, const PlNode *node, PlPoint side)
{
    PlBox box = pl_box_grow(pl_node_box(node), pl_canvas_pixels(self, HANDLE_GAP));
    return (PlPoint){node->at.x + side.x * pl_box_width(box) / 2,
                     node->at.y + side.y * pl_box_height(box) / 2};
}

/* The side of a node that is nearest to a point, of those where the handle would cover no label. */
static PlPoint handle_side(PlCanvas *self, const PlNode *node, PlPoint point)
{
    static const PlPoint sides[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    PlBox name = pl_scene_label_box(self->scene, node->element.id, PL_PART_NAME);
    PlBox detail = pl_scene_label_box(self->scene, node->element.id, PL_PART_DETAIL);
    double size = pl_canvas_pixels(self, 2 * HANDLE_RADIUS), best = -INFINITY;
    PlPoint chosen = sides[0];
    for (guint i = 0; i < G_N_ELEMENTS(sides); i++) {
        PlBox handle = pl_box_around(handle_at(self, node, sides[i]), size, size);
        double lean = sides[i].x * (point.x - node->at.x) + sides[i].y * (point.y - node->at.y);
        /* The bias holds the handle still while the pointer is near the centre. */
        lean += i == 0 ? SIDE_BIAS : 0;
        if (lean > best && !pl_box_meets(handle, name) && !pl_box_meets(handle, detail)) {
            best = lean;
            chosen = sides[i];
        }
    }
    return chosen;
}

/* Where the selection has a grip, if it has that one. */
static gboolean grip_at(PlCanvas *self, PlGrip grip, PlPoint *at)
{
    PlId id = pl_canvas_sole_selection(self);
    if (grip == PL_GRIP_NOTE_EDGE && pl_net_note(pl_canvas_net(self), id)) {
        PlBox box = pl_scene_box(self->scene, id);
        *at = (PlPoint){box.right + GRIP_RADIUS, pl_box_centre(box).y};
        return TRUE;
    }
    if (grip == PL_GRIP_NOTE_EDGE || !pl_net_arc(pl_canvas_net(self), id))
        return FALSE;
    gboolean head = grip == PL_GRIP_HEAD;
    *at = pl_point_towards(pl_scene_arc_point(self->scene, id, head ? 1 : 0),
                           pl_scene_arc_point(self->scene, id, head ? 0.98 : 0.02),
                           pl_canvas_pixels(self, GRIP_RADIUS));
    return TRUE;
}

/* Whether the current tool acts on what was hit, rather than on the empty space beneath. */
static gboolean tool_sees(PlCanvas *self, PlHit hit)
{
    gboolean is_arc = pl_net_arc(pl_canvas_net(self), hit.id) != NULL;
    if (self->playing || self->tool == PL_TOOL_KNIFE)
        return !is_arc && hit.part != PL_PART_NOTE;
    if (self->tool == PL_TOOL_NOTE)
        return hit.part == PL_PART_NOTE;
    return !is_arc || !pl_tool_adds_nodes(self->tool);
}

PlTarget pl_canvas_target_at(PlCanvas *self, PlPoint point)
{
    PlTarget target = {.hit = pl_scene_hit(self->scene, point, pl_canvas_pixels(self, TOLERANCE))};
    if (!tool_sees(self, target.hit))
        target.hit = (PlHit){0};
    if (!shows_grips(self))
        return target;

    const PlNet *net = pl_canvas_net(self);
    const PlNode *node =
        pl_net_node(net, pl_nearest_node(net, point, pl_canvas_pixels(self, HANDLE_GAP + HANDLE_RADIUS + 4)));
    for (PlGrip grip = PL_GRIP_TAIL; grip <= PL_GRIP_NOTE_EDGE; grip++) {
        PlPoint at;
        if (grip_at(self, grip, &at) && pl_distance(at, point) <= pl_canvas_pixels(self, GRIP_RADIUS + 3) &&
            (!node || pl_node_distance(node, point) > 0))
            return (PlTarget){.hit.id = pl_canvas_sole_selection(self), .grip = grip};
    }
    if (!node || target.hit.part == PL_PART_BEND ||
        (target.hit.part == PL_PART_ARC && pl_document_is_selected(self->document, target.hit.id)))
        return target;
    target.handle_owner = node->element.id;
    target.handle_side = handle_side(self, node, point);
    if (pl_distance(handle_at(self, node, target.handle_side), point) <=
        pl_canvas_pixels(self, HANDLE_RADIUS + 1)) {
        target.hit = (PlHit){.id = node->element.id};
        target.grip = PL_GRIP_NEXT;
    }
    return target;
}

static void paint_disc(PlCanvas *self, cairo_t *cr, PlPoint at, double radius, gboolean filled)
{
    cairo_new_path(cr);
    cairo_arc(cr, at.x, at.y, pl_canvas_pixels(self, radius), 0, 2 * G_PI);
    pl_set_color(cr, filled ? self->theme->accent : self->theme->paper, 1);
    cairo_fill_preserve(cr);
    pl_set_color(cr, self->theme->accent, 1);
    cairo_stroke(cr);
}

static void paint_handle(PlCanvas *self, cairo_t *cr, const PlNode *node, PlPoint side, gboolean pointed)
{
    PlPoint at = handle_at(self, node, side);
    double arm = pl_canvas_pixels(self, 3.5);
    paint_disc(self, cr, at, HANDLE_RADIUS, pointed);
    cairo_save(cr);
    cairo_translate(cr, at.x, at.y);
    cairo_rotate(cr, atan2(side.y, side.x));
    cairo_move_to(cr, -arm, 0);
    cairo_line_to(cr, arm, 0);
    cairo_move_to(cr, 0, -arm);
    cairo_line_to(cr, arm, 0);
    cairo_line_to(cr, 0, arm);
    pl_set_color(cr, pointed ? self->theme->paper : self->theme->accent, 1);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_stroke(cr);
    cairo_restore(cr);
}

static void paint_bends(PlCanvas *self, cairo_t *cr, PlId id)
{
    const PlArc *arc = pl_net_arc(pl_canvas_net(self), id);
    PlHit hit = self->pointer.hovered.hit;
    for (guint i = 0; arc && i < arc->n_bends; i++)
        paint_disc(self, cr, arc->bends[i], GRIP_RADIUS,
                   hit.part == PL_PART_BEND && hit.id == id && hit.index == i);
}

void pl_canvas_paint_grips(PlCanvas *self, cairo_t *cr)
{
    if (!shows_grips(self))
        return;
    const PlTarget *hovered = &self->pointer.hovered;
    cairo_set_line_width(cr, pl_canvas_pixels(self, 1.5));
    paint_bends(self, cr, pl_canvas_sole_selection(self));
    if (hovered->hit.id != pl_canvas_sole_selection(self))
        paint_bends(self, cr, hovered->hit.id);
    for (PlGrip grip = PL_GRIP_TAIL; grip <= PL_GRIP_NOTE_EDGE; grip++) {
        PlPoint at;
        if (grip_at(self, grip, &at))
            paint_disc(self, cr, at, GRIP_RADIUS, hovered->grip == grip);
    }
    const PlNode *owner = pl_net_node(pl_canvas_net(self), hovered->handle_owner);
    if (owner)
        paint_handle(self, cr, owner, hovered->handle_side, hovered->grip == PL_GRIP_NEXT);
}
