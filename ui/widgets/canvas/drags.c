/* What a drag does, but for those that draw arcs. */
#include <glib/gi18n.h>

#include "analysis/net/aliases.h"
#include "ui/document/edits/arrange.h"
#include "ui/widgets/canvas/private.h"

#define MAX_PREVIEWED 300 /* elements that move */
#define MAX_STRETCHED_ARCS 40
#define STRAIGHT_PIXELS 5.0
#define MIN_NOTE_WIDTH (6 * PL_GRID)

static const PlId *ids_of(const GArray *ids)
{
    return (const PlId *)ids->data;
}

/* Where the dragged thing would be if nothing snapped. */
static PlPoint dragged_anchor(PlCanvas *self)
{
    PlPoint pointer = pl_canvas_pointer(self), start = self->gesture.start, anchor = self->gesture.anchor;
    return (PlPoint){anchor.x + pointer.x - start.x, anchor.y + pointer.y - start.y};
}

static void move_pan(PlCanvas *self)
{
    PlPoint held = pl_viewport_to_widget(&self->view, self->gesture.start);
    pl_canvas_pan(self, (PlPoint){self->pointer.at.x - held.x, self->pointer.at.y - held.y});
}

const PlGestureKind pl_drag_pan = {.move = move_pan, .cursor = "grabbing"};

static GArray *band_selection(PlCanvas *self)
{
    GArray *ids = pl_scene_within(self->scene, pl_box_between(self->gesture.start, pl_canvas_pointer(self)));
    if (self->pointer.modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) {
        g_autofree guint8 *caught = pl_mark_ids(self->gesture.base, ids_of(ids), ids->len);
        for (guint i = 0; i < self->gesture.ids->len; i++)
            if (!caught[ids_of(self->gesture.ids)[i]])
                g_array_append_vals(ids, &ids_of(self->gesture.ids)[i], 1);
    }
    return ids;
}

static void move_band(PlCanvas *self)
{
    if (pl_net_n_nodes(self->gesture.base) >= PL_MANY_NODES)
        return;
    g_autoptr(GArray) ids = band_selection(self);
    pl_canvas_outline(self, ids_of(ids), ids->len);
}

static void finish_band(PlCanvas *self)
{
    g_autoptr(GArray) ids = band_selection(self);
    pl_document_select(self->document, ids_of(ids), ids->len);
}

static void paint_band(PlCanvas *self, cairo_t *cr)
{
    PlBox box = pl_box_between(self->gesture.start, pl_canvas_pointer(self));
    cairo_rectangle(cr, box.left, box.top, pl_box_width(box), pl_box_height(box));
    pl_set_color(cr, self->theme->accent, 0.1);
    cairo_fill_preserve(cr);
    pl_set_color(cr, self->theme->accent, 0.8);
    cairo_set_line_width(cr, pl_canvas_pixels(self, 1));
    cairo_stroke(cr);
}

const PlGestureKind pl_drag_band = {.move = move_band,
                                    .finish = finish_band,
                                    .paint = paint_band,
                                    .hint = N_("Hold Shift to add to the selection.")};

/* Notes the arcs that the move stretches, as a moving and a fixed point each, and returns their box. */
static PlBox find_stretched_arcs(PlGesture *gesture)
{
    g_autofree guint8 *moving = pl_mark_ids(gesture->base, ids_of(gesture->ids), gesture->ids->len);
    PlBox box = PL_EMPTY_BOX;
    for (guint i = 0; i < pl_net_count(gesture->base, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(gesture->base, i);
        if (moving[pl_arc_drawn_place(arc)] == moving[arc->transition])
            continue;
        PlPoint ends[] = {pl_net_node(gesture->base, moving[pl_arc_drawn_place(arc)] ? pl_arc_drawn_place(arc)
                                                                                     : arc->transition)
                              ->at,
                          pl_net_node(gesture->base, moving[pl_arc_drawn_place(arc)]
                                                         ? arc->transition
                                                         : pl_arc_drawn_place(arc))
                              ->at};
        box = pl_box_union(box, pl_box_between(ends[0], ends[1]));
        if (gesture->points->len < 2 * MAX_STRETCHED_ARCS)
            g_array_append_vals(gesture->points, ends, 2);
    }
    return box;
}

static void begin_move(PlCanvas *self)
{
    PlGesture *gesture = &self->gesture;
    if (!pl_position(gesture->base, gesture->target.hit.id, &gesture->anchor))
        gesture->anchor = pl_snap_to_grid(gesture->start);
    gesture->snap.at = gesture->anchor;
    gesture->anchor_box = pl_box_union(find_stretched_arcs(gesture), self->outlined_box);
}

/* Whether a preview would lay out or repaint too much for one frame. */
static gboolean is_preview_too_costly(PlCanvas *self)
{
    const PlGesture *gesture = &self->gesture;
    if (gesture->ids->len > MAX_PREVIEWED)
        return TRUE;
    PlBox view = pl_viewport_box(&self->view);
    PlBox repainted = pl_box_union(gesture->anchor_box, pl_box_between(gesture->snap.at, gesture->snap.at));
    guint count = 0;
    for (guint i = 0; i < pl_net_n_nodes(gesture->base); i++) {
        PlPoint at = pl_net_node_at(gesture->base, i)->at;
        count += pl_box_holds(repainted, at) && pl_box_holds(view, at);
    }
    return count > 2 * MAX_PREVIEWED;
}

static void preview_move(PlCanvas *self)
{
    const PlGesture *gesture = &self->gesture;
    g_autoptr(PlNet) net = pl_net_copy(gesture->base);
    pl_arrange_move(
        net, ids_of(gesture->ids), gesture->ids->len,
        (PlPoint){gesture->snap.at.x - gesture->anchor.x, gesture->snap.at.y - gesture->anchor.y});
    pl_gesture_preview(self, net);
}

static void move_selection(PlCanvas *self)
{
    PlGesture *gesture = &self->gesture;
    PlPoint to = dragged_anchor(self), before = gesture->snap.at;
    g_autoptr(GArray) targets =
        pl_snap_targets(gesture->base, pl_viewport_box(&self->view), ids_of(gesture->ids), gesture->ids->len);
    gesture->snap = pl_canvas_snap(self, targets, to);
    if (self->pointer.modifiers & GDK_SHIFT_MASK) {
        PlAxis held = fabs(to.x - gesture->anchor.x) < fabs(to.y - gesture->anchor.y) ? PL_AXIS_X : PL_AXIS_Y;
        *pl_coordinate(&gesture->snap.at, held) = *pl_coordinate(&gesture->anchor, held);
        gesture->snap.guides[held].shown = TRUE;
        gesture->snap.guides[held].from = gesture->anchor;
        gesture->snap.guides[held].to = gesture->snap.at;
    }
    if (gesture->outlines_only || pl_distance(before, gesture->snap.at) == 0)
        return;
    gesture->outlines_only = is_preview_too_costly(self);
    if (gesture->outlines_only)
        pl_gesture_preview(self, NULL);
    else
        preview_move(self);
}

static void finish_move(PlCanvas *self)
{
    if (self->gesture.outlines_only)
        preview_move(self);
    pl_gesture_commit(self, _("Move"));
}

static void paint_stretched_arcs(PlCanvas *self, cairo_t *cr)
{
    const PlGesture *gesture = &self->gesture;
    pl_set_color(cr, self->theme->accent, 0.8);
    cairo_set_line_width(cr, pl_canvas_pixels(self, 1));
    for (guint i = 0; gesture->outlines_only && i < gesture->points->len; i += 2) {
        const PlPoint *ends = &g_array_index(gesture->points, PlPoint, i);
        cairo_move_to(cr, ends[0].x + gesture->snap.at.x - gesture->anchor.x,
                      ends[0].y + gesture->snap.at.y - gesture->anchor.y);
        cairo_line_to(cr, ends[1].x, ends[1].y);
        cairo_stroke(cr);
    }
}

const PlGestureKind pl_drag_move = {
    begin_move,  move_selection,
    finish_move, paint_stretched_arcs,
    "move",      N_("Hold Shift to keep to a line, or Ctrl to move without snapping. Escape cancels.")};

static void begin_label(PlCanvas *self)
{
    self->gesture.anchor =
        pl_box_centre(pl_scene_label_box(self->scene, self->gesture.target.hit.id, PL_PART_NAME));
}

static void move_label(PlCanvas *self)
{
    PlId id = self->gesture.target.hit.id;
    PlPoint to = dragged_anchor(self), centre = pl_net_node(self->gesture.base, id)->at;
    for (PlAxis axis = PL_AXIS_X; axis <= PL_AXIS_Y; axis++)
        if (self->snaps &&
            fabs(*pl_coordinate(&to, axis) - *pl_coordinate(&centre, axis)) < pl_canvas_pixels(self, 4))
            *pl_coordinate(&to, axis) = *pl_coordinate(&centre, axis);
    g_autoptr(PlNet) net = pl_net_copy(self->gesture.base);
    pl_arrange_move_label(net, id, to);
    pl_gesture_preview(self, net);
}

static void finish_label(PlCanvas *self)
{
    pl_gesture_commit(self, _("Move name"));
}

const PlGestureKind pl_drag_label = {begin_label, move_label, finish_label, .cursor = "move"};

/* Pulls a bend, which is new unless the drag began on one. A bend in line with its neighbours goes away. */
static void move_bend(PlCanvas *self)
{
    PlGesture *gesture = &self->gesture;
    PlHit hit = gesture->target.hit;
    PlPoint pointer = pl_canvas_pointer(self);
    g_autoptr(PlNet) net = pl_net_copy(gesture->base);
    pl_arrange_splice_bend(net, hit.id, hit.index, hit.part == PL_PART_BEND, &pointer);

    const PlArc *arc = pl_net_arc(net, hit.id);
    PlPoint neighbours[] = {pl_bend_neighbour(net, arc, hit.index, FALSE),
                            pl_bend_neighbour(net, arc, hit.index, TRUE)};
    g_autoptr(GArray) targets =
        g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(PlPoint)), neighbours, 2);
    gboolean straight =
        pl_segment_distance(neighbours[0], neighbours[1], pointer) < pl_canvas_pixels(self, STRAIGHT_PIXELS);
    gesture->snap = straight ? (PlSnap){0} : pl_canvas_snap(self, targets, pointer);
    pl_arrange_splice_bend(net, hit.id, hit.index, 1, straight ? NULL : &gesture->snap.at);
    pl_gesture_preview(self, net);
}

static void finish_bend(PlCanvas *self)
{
    pl_gesture_commit(self, _("Bend arc"));
}

const PlGestureKind pl_drag_bend = {.move = move_bend,
                                    .finish = finish_bend,
                                    .cursor = "move",
                                    .hint = N_("Pull a bend into line to remove it. Escape cancels.")};

static void move_note_edge(PlCanvas *self)
{
    g_autoptr(PlNet) net = pl_net_copy(self->gesture.base);
    PlNote *note = pl_net_edit_note(net, self->gesture.target.hit.id);
    note->width = MAX(MIN_NOTE_WIDTH, round((pl_canvas_pointer(self).x - note->at.x) / PL_GRID) * PL_GRID);
    pl_gesture_preview(self, net);
}

static void finish_note_edge(PlCanvas *self)
{
    pl_gesture_commit(self, _("Resize note"));
}

const PlGestureKind pl_drag_note_edge = {
    .move = move_note_edge, .finish = finish_note_edge, .cursor = "ew-resize"};

static void begin_knife(PlCanvas *self)
{
    g_array_append_val(self->gesture.points, self->gesture.start);
}

static void move_knife(PlCanvas *self)
{
    PlPoint pointer = pl_canvas_pointer(self);
    g_array_append_val(self->gesture.points, pointer);
}

static void finish_knife(PlCanvas *self)
{
    /* A handler's edit ends the gesture. */
    g_autoptr(GArray) points = g_array_ref(self->gesture.points);
    g_signal_emit_by_name(self, "cut", points->data, points->len);
}

static void paint_knife(PlCanvas *self, cairo_t *cr)
{
    for (guint i = 0; i < self->gesture.points->len; i++) {
        PlPoint point = g_array_index(self->gesture.points, PlPoint, i);
        cairo_line_to(cr, point.x, point.y);
    }
    pl_set_color(cr, pl_theme_role(self->theme, PL_ROLE_FAULT), 0.9);
    cairo_set_line_width(cr, pl_canvas_pixels(self, 2.5));
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

const PlGestureKind pl_drag_knife = {begin_knife, move_knife, finish_knife, paint_knife,
                                     .cursor = "crosshair"};
