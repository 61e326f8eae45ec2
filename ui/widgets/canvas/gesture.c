/* The life of a gesture: it begins, previews any number of times, and commits once or not at all. */
#include "ui/document/edits/arrange.h"
#include "ui/widgets/canvas/commands.h"

#define SNAP_PIXELS 6.0

void pl_gesture_begin(PlCanvas *self, const PlGestureKind *kind, PlTarget target, PlPoint start)
{
    pl_gesture_end(self);
    self->gesture = (PlGesture){
        .kind = kind,
        .base = pl_net_ref(pl_canvas_net(self)),
        .target = target,
        .start = start,
        .ids = pl_canvas_copy_selection(self),
        .points = g_array_new(FALSE, FALSE, sizeof(PlPoint)),
    };
    self->pointer.hovered = (PlTarget){0};
    if (kind->begin)
        kind->begin(self);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), kind->cursor);
    pl_canvas_update_commands(self);
    pl_canvas_state_changed(self);
}

void pl_gesture_preview(PlCanvas *self, const PlNet *edited)
{
    self->editing = TRUE;
    if (edited)
        pl_document_preview(self->document, edited);
    else if (self->gesture.previewing)
        pl_document_cancel_preview(self->document);
    self->editing = FALSE;
    self->gesture.previewing = edited != NULL;
}

void pl_gesture_commit(PlCanvas *self, const char *label)
{
    if (!self->gesture.previewing)
        return;
    g_autoptr(PlNet) edited = pl_net_ref(pl_canvas_net(self));
    self->gesture.previewing = FALSE;
    pl_canvas_commit(self, edited, label);
}

void pl_gesture_finish(PlCanvas *self)
{
    if (self->gesture.kind && self->gesture.kind->finish)
        self->gesture.kind->finish(self);
    pl_gesture_end(self);
}

void pl_gesture_end(PlCanvas *self)
{
    PlGesture *gesture = &self->gesture;
    if (!gesture->kind)
        return;
    pl_gesture_preview(self, NULL);
    pl_canvas_set_autoscroll(self, FALSE);
    if (gesture->kind == &pl_drag_band) {
        g_autoptr(GArray) selection = pl_canvas_copy_selection(self);
        pl_canvas_outline(self, (const PlId *)selection->data, selection->len);
    }
    pl_net_unref(gesture->base);
    g_array_unref(gesture->ids);
    g_array_unref(gesture->points);
    *gesture = (PlGesture){0};
    pl_canvas_follow_pointer(self);
    pl_canvas_update_commands(self);
    pl_canvas_state_changed(self);
}

PlSnap pl_canvas_snap(PlCanvas *self, const GArray *targets, PlPoint point)
{
    if (!self->snaps || self->pointer.modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return (PlSnap){.at = pl_tidy_point((PlPoint){round(point.x), round(point.y)})};
    return pl_snap(targets, point, MIN(pl_canvas_pixels(self, SNAP_PIXELS), 2 * PL_GRID));
}

PlSnap pl_canvas_snap_new_node(PlCanvas *self, PlPoint point)
{
    const PlNet *net = self->gesture.kind ? self->gesture.base : pl_canvas_net(self);
    g_autoptr(GArray) targets = pl_snap_targets(net, pl_viewport_box(&self->view), NULL, 0);
    g_array_append_vals(targets, self->gesture.sticky ? self->gesture.points->data : NULL,
                        self->gesture.sticky ? self->gesture.points->len : 0);
    return pl_canvas_snap(self, targets, point);
}
