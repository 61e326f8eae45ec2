/* Turns presses, moves and releases into clicks and gestures, by the tool and by what is under the pointer.
 */
#include <glib/gi18n.h>

#include "analysis/net/aliases.h"
#include "ui/document/edits/arrange.h"
#include "ui/widgets/canvas/private.h"

#define DRAG_PIXELS 4.0

static gboolean is_node(PlCanvas *self, PlHit hit)
{
    return pl_net_node(pl_canvas_net(self), hit.id) != NULL;
}

static gboolean tool_draws_arcs(PlTool tool)
{
    return tool == PL_TOOL_ARC || tool == PL_TOOL_INHIBITOR;
}

/* The gesture that a drag from the target starts, or NULL. */
static const PlGestureKind *gesture_for(PlCanvas *self, const PlTarget *target)
{
    PlPart part = target->hit.part;
    if (self->pointer.space_held || self->pointer.button == GDK_BUTTON_MIDDLE || self->playing)
        return &pl_drag_pan;
    if (self->tool == PL_TOOL_KNIFE)
        return &pl_drag_knife;
    if (target->grip == PL_GRIP_NEXT || (part == PL_PART_NODE && self->tool != PL_TOOL_SELECT))
        return &pl_drag_link;
    if (target->grip != PL_GRIP_NONE)
        return target->grip == PL_GRIP_NOTE_EDGE ? &pl_drag_note_edge : &pl_drag_arc_end;
    if (part == PL_PART_NONE)
        return pl_tool_adds_nodes(self->tool) ? &pl_drag_link : &pl_drag_band;

    gboolean in_group =
        pl_document_is_selected(self->document, target->hit.id) && pl_canvas_sole_selection(self) == PL_NO_ID;
    if (part == PL_PART_BEND || (part == PL_PART_ARC && !in_group))
        return &pl_drag_bend;
    return part == PL_PART_NAME && !in_group ? &pl_drag_label : &pl_drag_move;
}

static const char *cursor_name(PlCanvas *self)
{
    const PlTarget *hovered = &self->pointer.hovered;
    if (self->pointer.space_held)
        return "grab";
    if (self->playing)
        return hovered->hit.id != PL_NO_ID ? "pointer" : NULL;
    if (self->tool == PL_TOOL_NOTE && hovered->hit.id == PL_NO_ID)
        return "text";
    const PlGestureKind *kind = gesture_for(self, hovered);
    return kind == &pl_drag_move || kind == &pl_drag_pan || hovered->hit.part == PL_PART_ARC ? NULL
                                                                                             : kind->cursor;
}

/* Brings the gesture, or else the hover, up to date with the pointer. */
void pl_canvas_follow_pointer(PlCanvas *self)
{
    PlPointer *pointer = &self->pointer;
    if (self->gesture.kind) {
        if (!self->gesture.by_keys)
            self->gesture.kind->move(self);
    } else {
        pointer->hovered =
            pointer->inside ? pl_canvas_target_at(self, pl_canvas_pointer(self)) : (PlTarget){0};
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self), cursor_name(self));
        if (self->playing)
            pl_canvas_state_changed(self);
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void note_pointer(PlCanvas *self, gpointer controller, PlPoint at)
{
    self->pointer.at = at;
    self->pointer.modifiers = gtk_event_controller_get_current_event_state(controller);
}

static void on_motion(GtkEventControllerMotion *controller, double x, double y, PlCanvas *self)
{
    /* GTK repeats the last motion after a layout. */
    if (self->pointer.button || (self->pointer.inside && x == self->pointer.at.x && y == self->pointer.at.y))
        return;
    note_pointer(self, controller, (PlPoint){x, y});
    self->pointer.inside = TRUE;
    pl_canvas_follow_pointer(self);
}

static void on_leave(PlCanvas *self)
{
    self->pointer.inside = FALSE;
    if (!self->gesture.kind)
        pl_canvas_follow_pointer(self);
}

static void toggle(PlCanvas *self, PlId id)
{
    if (!pl_document_is_selected(self->document, id)) {
        pl_canvas_select_also(self, id);
        return;
    }
    g_autoptr(GArray) ids = pl_canvas_copy_selection(self);
    for (guint i = ids->len; i-- > 0;)
        if (g_array_index(ids, PlId, i) == id)
            g_array_remove_index(ids, i);
    pl_document_select(self->document, (const PlId *)ids->data, ids->len);
}

static void double_click(PlCanvas *self, PlHit hit, PlPoint at)
{
    if (hit.part == PL_PART_BEND) {
        g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(self));
        pl_arrange_splice_bend(net, hit.id, hit.index, 1, NULL);
        pl_canvas_commit(self, net, _("Remove bend"));
    } else if (hit.id != PL_NO_ID) {
        pl_in_place_open(self->in_place, hit.id, hit.part == PL_PART_NAME);
    } else {
        pl_canvas_add_node_at(self, pl_canvas_snap_new_node(self, at).at);
    }
}

static void click(PlCanvas *self, const PlTarget *target, gboolean doubled)
{
    PlHit hit = target->hit;
    PlPoint at = pl_canvas_pointer(self);
    gboolean adding = (self->pointer.modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
    if (self->playing || self->tool == PL_TOOL_KNIFE) {
        if (is_node(self, hit))
            g_signal_emit_by_name(self, self->playing ? "node-activated" : "cut-node",
                                  pl_net_resolve(pl_canvas_net(self), hit.id));
    } else if (target->grip == PL_GRIP_NEXT) {
        if (!doubled)
            pl_canvas_add_next(self, hit.id, target->handle_side);
    } else if (hit.id == PL_NO_ID && pl_tool_adds_nodes(self->tool)) {
        pl_canvas_add_node_at(self, pl_canvas_snap_new_node(self, at).at);
    } else if (hit.id == PL_NO_ID && self->tool == PL_TOOL_NOTE) {
        pl_in_place_open_new_note(self->in_place, pl_snap_to_grid(at));
    } else if (adding) {
        if (hit.id != PL_NO_ID)
            toggle(self, hit.id);
    } else if (doubled) {
        double_click(self, hit, at);
    } else {
        const gboolean starts_arc = hit.part == PL_PART_NODE && tool_draws_arcs(self->tool);
        if (!starts_arc || !pl_document_is_selected(self->document, hit.id))
            pl_canvas_select_one(self, hit.id);
        if (starts_arc)
            pl_link_begin_sticky(self, hit.id, self->tool == PL_TOOL_INHIBITOR, FALSE);
    }
}

/* Whether this click doubles the one before, which a third then does not. */
static gboolean note_click(PlCanvas *self, guint32 time)
{
    PlPointer *pointer = &self->pointer;
    int max_time, max_distance;
    g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-double-click-time", &max_time,
                 "gtk-double-click-distance", &max_distance, NULL);
    gboolean doubled = pointer->clicked_time && time - pointer->clicked_time <= (guint32)max_time &&
                       pl_distance(pointer->clicked_at, pointer->at) <= max_distance;
    pointer->clicked_at = pointer->at;
    pointer->clicked_time = doubled ? 0 : time;
    return doubled;
}

static void open_menu(PlCanvas *self)
{
    PlId id = self->pointer.pressed.hit.id;
    if (!pl_document_is_selected(self->document, id))
        pl_canvas_select_one(self, id);
    pl_canvas_show_menu(self, self->pointer.at);
}

static void on_press(GtkGesture *drag, double x, double y, PlCanvas *self)
{
    PlPointer *pointer = &self->pointer;
    if (gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT) != GTK_WIDGET(self)) {
        gtk_gesture_set_state(drag, GTK_EVENT_SEQUENCE_DENIED);
        return;
    }
    gboolean was_editing = pl_in_place_is_open(self->in_place);
    pl_in_place_close(self->in_place, TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    note_pointer(self, drag, (PlPoint){x, y});
    pointer->button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(drag));
    pointer->pressed_at = pointer->at;
    pointer->pressed = pl_canvas_target_at(self, pl_canvas_pointer(self));
    /* The click that leaves the editor adds nothing. */
    pointer->consumed = was_editing && pointer->pressed.hit.id == PL_NO_ID && self->tool != PL_TOOL_SELECT;
    self->keeps_fit = FALSE;
}

static void begin_drag(PlCanvas *self)
{
    PlPointer *pointer = &self->pointer;
    PlId id = pointer->pressed.hit.id;
    pointer->consumed = TRUE;
    pointer->clicked_time = 0;
    if (pointer->button > GDK_BUTTON_SECONDARY ||
        (id != PL_NO_ID && !pl_net_element(pl_canvas_net(self), id)))
        return;
    const PlGestureKind *kind =
        pointer->button == GDK_BUTTON_SECONDARY ? &pl_drag_pan : gesture_for(self, &pointer->pressed);
    gboolean selects = kind == &pl_drag_move || kind == &pl_drag_label || kind == &pl_drag_bend;
    if (selects && !pl_document_is_selected(self->document, id))
        pl_canvas_select_one(self, id);
    pl_gesture_begin(self, kind, pointer->pressed, pl_viewport_to_net(&self->view, pointer->pressed_at));
}

static void on_drag(GtkGesture *drag, double dx, double dy, PlCanvas *self)
{
    PlPointer *pointer = &self->pointer;
    if (!pointer->button)
        return;
    PlPoint before = pointer->at;
    note_pointer(self, drag, (PlPoint){pointer->pressed_at.x + dx, pointer->pressed_at.y + dy});
    if (self->gesture.sticky && pointer->button == GDK_BUTTON_MIDDLE)
        pl_canvas_pan(self, (PlPoint){pointer->at.x - before.x, pointer->at.y - before.y});
    if (!pointer->consumed && !self->gesture.sticky && hypot(dx, dy) > DRAG_PIXELS)
        begin_drag(self);
    if (!self->gesture.kind)
        return;
    pl_canvas_follow_pointer(self);
    pl_canvas_set_autoscroll(self, self->gesture.kind != &pl_drag_pan && !self->gesture.sticky);
}

static void click_in_sticky_arc(PlCanvas *self, guint button, gboolean doubled)
{
    PlHit from = {PL_PART_NODE, self->gesture.target.hit.id, 0};
    if (button == GDK_BUTTON_SECONDARY) {
        pl_gesture_end(self);
    } else if (button == GDK_BUTTON_PRIMARY && doubled && self->gesture.points->len == 0) {
        pl_gesture_end(self);
        double_click(self, from, pl_canvas_pointer(self));
    } else if (button == GDK_BUTTON_PRIMARY) {
        pl_link_click(self);
        /* The next click on the node just reached starts the next arc. */
        if (!self->gesture.kind)
            self->pointer.clicked_time = 0;
    }
}

static void on_release(GtkGesture *drag, double dx, double dy, PlCanvas *self)
{
    PlPointer *pointer = &self->pointer;
    if (!pointer->button)
        return;
    on_drag(drag, dx, dy, self);
    guint button = pointer->button;
    guint32 time = gtk_event_controller_get_current_event_time(GTK_EVENT_CONTROLLER(drag));
    pointer->button = 0;
    if (self->gesture.sticky) {
        click_in_sticky_arc(self, button, note_click(self, time));
    } else if (self->gesture.kind) {
        pl_gesture_finish(self);
    } else if (!pointer->consumed && button == GDK_BUTTON_SECONDARY) {
        open_menu(self);
    } else if (!pointer->consumed && button == GDK_BUTTON_PRIMARY && !pointer->space_held) {
        PlTarget target = pl_canvas_target_at(self, pl_viewport_to_net(&self->view, pointer->pressed_at));
        click(self, &target, note_click(self, time));
    }
}

static void on_cancel(PlCanvas *self)
{
    self->pointer.button = 0;
    pl_gesture_end(self);
}

static void hold_space(PlCanvas *self, gboolean held)
{
    self->pointer.space_held = held;
    if (!self->gesture.kind)
        pl_canvas_follow_pointer(self);
}

static gboolean on_key_pressed(PlCanvas *self, guint key)
{
    if (key != GDK_KEY_space || self->playing || !gtk_widget_is_focus(GTK_WIDGET(self)))
        return FALSE;
    hold_space(self, TRUE);
    return TRUE;
}

static void on_key_released(PlCanvas *self, guint key)
{
    if (key == GDK_KEY_space)
        hold_space(self, FALSE);
}

static void on_focus_left(PlCanvas *self)
{
    self->pointer.space_held = FALSE;
    if (self->gesture.sticky)
        pl_gesture_end(self);
}

void pl_canvas_add_pointer_controllers(PlCanvas *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect(motion, "enter", G_CALLBACK(on_motion), self);
    g_signal_connect(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);

    GtkGesture *drag = gtk_gesture_drag_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    g_signal_connect(drag, "drag-begin", G_CALLBACK(on_press), self);
    g_signal_connect(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect(drag, "drag-end", G_CALLBACK(on_release), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(on_cancel), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));

    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
    g_signal_connect_swapped(keys, "key-released", G_CALLBACK(on_key_released), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);

    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_focus_left), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
}
