/* Drawing arcs: by a drag, by a click on each end with bends between, or by keys. */
#include <glib/gi18n.h>

#include "analysis/net/aliases.h"
#include "ui/document/edits/navigate.h"
#include "ui/widgets/canvas/private.h"

#define REACH 12.0 /* from a node's outline, within which an arc ends on it */
#define MAX_PREVIEWED_ARCS 32

static PlId node_in_reach(PlCanvas *self)
{
    return pl_nearest_node(self->gesture.base, pl_canvas_pointer(self),
                           MAX(REACH, pl_canvas_pixels(self, 4)));
}

static PlArcPen pen_of(PlCanvas *self)
{
    const PlGesture *gesture = &self->gesture;
    return (PlArcPen){gesture->inhibitor, pl_tool_timing(self->tool), (const PlPoint *)gesture->points->data,
                      gesture->points->len};
}

/* PlId: the other nodes that the arc is drawn from. They are the selected ones, when those are all of one
 * kind and include its start but not its end. A place counts once, however many of its aliases are selected.
 */
static GArray *other_starts(const PlGesture *gesture)
{
    const PlNet *net = gesture->base;
    const PlNode *from = pl_net_node(net, gesture->target.hit.id);
    GArray *others = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_autofree gboolean *counted = g_new0(gboolean, pl_net_id_limit(net));
    counted[pl_net_resolve(net, from->element.id)] = TRUE;
    gboolean is_selected = FALSE, applies = TRUE;
    for (guint i = 0; i < gesture->ids->len; i++) {
        const PlId id = g_array_index(gesture->ids, PlId, i);
        const PlNode *node = pl_net_node(net, id);
        if (!node)
            continue;
        is_selected |= node == from;
        applies &= node->element.kind == from->element.kind && id != gesture->aim;
        if (!counted[pl_net_resolve(net, id)])
            g_array_append_val(others, id);
        counted[pl_net_resolve(net, id)] = TRUE;
    }
    return is_selected && applies ? others : g_array_set_size(others, 0);
}

/* Previews the arc to the node aimed at or, with `to_new_node`, to a new one. Returns what it made. With
 * `arcs`, it leaves out none of the arcs from the other selected nodes, and adds to the array what each made.
 */
static PlId preview_link(PlCanvas *self, gboolean to_new_node, GArray *arcs, GError **error)
{
    const PlGesture *gesture = &self->gesture;
    PlId from = gesture->target.hit.id, made = PL_NO_ID;
    PlArcPen pen = pen_of(self);
    g_autoptr(PlNet) net = pl_net_copy(gesture->base);
    if (gesture->aim == PL_NO_ID && to_new_node)
        made = pl_sketch_extend(net, from, gesture->snap.at, &pen);
    else if (gesture->aim != PL_NO_ID && (gesture->aim != from || pen.n_bends > 0))
        made = pl_sketch_join(net, from, gesture->aim, &pen, error);
    g_autoptr(GArray) others = other_starts(gesture);
    pen.n_bends = 0;
    for (guint i = 0; made != PL_NO_ID && i < others->len && (arcs || i < MAX_PREVIEWED_ARCS); i++) {
        const PlId arc = pl_sketch_join(net, g_array_index(others, PlId, i),
                                        gesture->aim != PL_NO_ID ? gesture->aim : made, &pen, NULL);
        if (arcs && arc != PL_NO_ID)
            g_array_append_val(arcs, arc);
    }
    if (made == PL_NO_ID && gesture->from_new)
        made = from;
    pl_gesture_preview(self, made != PL_NO_ID ? net : NULL);
    return made;
}

/* From empty space, it begins with the tool's node. */
static void begin_link(PlCanvas *self)
{
    PlGesture *gesture = &self->gesture;
    gesture->inhibitor = self->tool == PL_TOOL_INHIBITOR;
    gesture->from_new = gesture->target.hit.id == PL_NO_ID;
    if (gesture->from_new) {
        PlPoint at = pl_canvas_snap_new_node(self, gesture->start).at;
        g_autoptr(PlNet) before = gesture->base;
        gesture->base = pl_net_copy(before);
        gesture->target.hit.id = pl_canvas_add_with_tool(self, gesture->base, at);
    }
    pl_link_aim(self, gesture->target.hit.id);
}

void pl_link_aim(PlCanvas *self, PlId node)
{
    self->gesture.aim = node;
    self->gesture.snap = (PlSnap){.at = pl_net_node(self->gesture.base, node)->at};
    preview_link(self, FALSE, NULL, NULL);
    pl_canvas_state_changed(self);
}

static void move_link(PlCanvas *self)
{
    PlGesture *gesture = &self->gesture;
    PlId aim = node_in_reach(self);
    if (aim != PL_NO_ID) {
        if (aim != gesture->aim)
            pl_link_aim(self, aim);
        return;
    }
    gesture->aim = PL_NO_ID;
    gesture->snap = pl_canvas_snap_new_node(self, pl_canvas_pointer(self));
    preview_link(self, !gesture->sticky, NULL, NULL);
}

static const char *link_label(const PlNet *net, PlId made)
{
    PlKind kind = pl_net_element(net, made)->kind;
    return kind == PL_ARC ? _("Add arc") : kind == PL_PLACE ? _("Add place") : _("Add transition");
}

static void finish_link(PlCanvas *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) arcs = g_array_new(FALSE, FALSE, sizeof(PlId));
    PlId made = preview_link(self, TRUE, arcs, &error);
    if (error)
        pl_canvas_say(self, error->message);
    if (made == PL_NO_ID)
        return;
    pl_gesture_commit(self, link_label(pl_canvas_net(self), made));
    if (arcs->len > 0 && self->gesture.aim != PL_NO_ID) {
        g_array_append_val(arcs, made);
        pl_document_select(self->document, (const PlId *)arcs->data, arcs->len);
    } else {
        pl_canvas_select_one(self, self->gesture.by_keys ? self->gesture.aim : made);
    }
}

static void stroke_loose_arc(PlCanvas *self, cairo_t *cr)
{
    double dash = pl_canvas_pixels(self, 5);
    pl_set_color(cr, self->theme->accent, 1);
    cairo_set_line_width(cr, pl_canvas_pixels(self, 2));
    cairo_set_dash(cr, &dash, 1, 0);
    cairo_stroke(cr);
}

static void paint_link(PlCanvas *self, cairo_t *cr)
{
    const PlGesture *gesture = &self->gesture;
    if (gesture->aim != PL_NO_ID)
        pl_canvas_paint_outline(self, cr, gesture->aim, 1);
    if (gesture->previewing || (gesture->aim == gesture->target.hit.id && gesture->points->len == 0))
        return;
    PlArcPen pen = pen_of(self);
    PlPoint start = pl_node_anchor(pl_net_node(gesture->base, gesture->target.hit.id),
                                   pen.n_bends ? pen.bends[0] : gesture->snap.at);
    cairo_move_to(cr, start.x, start.y);
    for (guint i = 0; i < pen.n_bends; i++)
        cairo_line_to(cr, pen.bends[i].x, pen.bends[i].y);
    cairo_line_to(cr, gesture->snap.at.x, gesture->snap.at.y);
    stroke_loose_arc(self, cr);
}

const PlGestureKind pl_drag_link = {
    begin_link,
    move_link,
    finish_link,
    paint_link,
    "crosshair",
    N_("Let go on a node to join it, or on empty space to add one. T, I and D choose the timing.")};

void pl_link_begin_sticky(PlCanvas *self, PlId from, gboolean inhibitor, gboolean by_keys)
{
    pl_gesture_begin(self, &pl_drag_link, (PlTarget){.hit.id = from},
                     pl_net_node(pl_canvas_net(self), from)->at);
    self->gesture.sticky = TRUE;
    self->gesture.inhibitor = inhibitor;
    self->gesture.by_keys = by_keys;
    pl_canvas_state_changed(self);
}

/* A click on a node ends a sticky arc. Elsewhere it adds a bend, and a second turns that into a node. */
void pl_link_click(PlCanvas *self)
{
    PlGesture *gesture = &self->gesture;
    GArray *bends = gesture->points;
    gesture->by_keys = FALSE;
    move_link(self);
    if (gesture->aim != PL_NO_ID) {
        pl_gesture_finish(self);
    } else if (bends->len &&
               pl_distance(g_array_index(bends, PlPoint, bends->len - 1), gesture->snap.at) < PL_GRID) {
        g_array_set_size(bends, bends->len - 1);
        pl_gesture_finish(self);
    } else {
        g_array_append_val(bends, gesture->snap.at);
        pl_canvas_state_changed(self);
    }
}

/* Adds the next node one step away in a direction, or joins the node that stands there. */
void pl_canvas_add_next(PlCanvas *self, PlId from, PlPoint direction)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(self));
    g_autoptr(GError) error = NULL;
    PlPoint start = pl_net_node(net, from)->at;
    PlPoint at = {start.x + direction.x * PL_PITCH, start.y + direction.y * PL_PITCH};
    PlArcPen pen = {.inhibitor = self->tool == PL_TOOL_INHIBITOR, .timing = pl_tool_timing(self->tool)};
    PlId there = pl_nearest_node(net, at, PL_PLACE_RADIUS);
    PlId made = there != PL_NO_ID ? pl_sketch_join(net, from, there, &pen, &error)
                                  : pl_sketch_extend(net, from, at, &pen);
    if (made == PL_NO_ID) {
        pl_canvas_say(self, error->message);
        return;
    }
    PlId next = there != PL_NO_ID ? there : made;
    pl_canvas_commit(self, net, link_label(net, made));
    pl_canvas_select_one(self, next);
    pl_canvas_reveal(self, &next, 1);
}

/* The end of the dragged arc that moves, or the one that stays. */
static const PlNode *arc_end(const PlGesture *gesture, gboolean moving)
{
    const PlArc *arc = pl_net_arc(gesture->base, gesture->target.hit.id);
    gboolean head = (gesture->target.grip == PL_GRIP_HEAD) == moving;
    return pl_net_node(gesture->base, head ? pl_arc_drawn_head(arc) : pl_arc_drawn_tail(arc));
}

static void preview_arc_end(PlCanvas *self, GError **error)
{
    PlGesture *gesture = &self->gesture;
    const PlNode *node = pl_net_node(gesture->base, node_in_reach(self));
    PlKind kind = arc_end(gesture, TRUE)->element.kind;
    g_autoptr(PlNet) net = pl_net_copy(gesture->base);
    if (node && node->element.kind != kind)
        pl_fail(error, PL_ERROR_USAGE, "%s",
                kind == PL_PLACE ? _("this end of the arc needs a place")
                                 : _("this end of the arc needs a transition"));
    gboolean fits = node && node->element.kind == kind &&
                    pl_sketch_reconnect(net, gesture->target.hit.id, node->element.id, error);
    pl_gesture_preview(self, fits ? net : NULL);
}

static void move_arc_end(PlCanvas *self)
{
    preview_arc_end(self, NULL);
}

static void finish_arc_end(PlCanvas *self)
{
    g_autoptr(GError) error = NULL;
    preview_arc_end(self, &error);
    if (error)
        pl_canvas_say(self, error->message);
    pl_gesture_commit(self, _("Reconnect arc"));
}

static void paint_arc_end(PlCanvas *self, cairo_t *cr)
{
    if (self->gesture.previewing)
        return;
    PlPoint pointer = pl_canvas_pointer(self),
            start = pl_node_anchor(arc_end(&self->gesture, FALSE), pointer);
    cairo_move_to(cr, start.x, start.y);
    cairo_line_to(cr, pointer.x, pointer.y);
    stroke_loose_arc(self, cr);
}

const PlGestureKind pl_drag_arc_end = {
    NULL,          move_arc_end, finish_arc_end,
    paint_arc_end, "crosshair",  N_("Let go on another node of the same kind. Escape cancels.")};
