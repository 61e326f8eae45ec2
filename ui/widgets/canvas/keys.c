/* The commands that navigate the net, and that stand in for the pointer. */
#include <glib/gi18n.h>

#include "analysis/net/aliases.h"
#include "ui/document/edits/arrange.h"
#include "ui/document/edits/clipboard.h"
#include "ui/document/edits/navigate.h"
#include "ui/widgets/canvas/commands.h"

#define PAN_PIXELS 64.0
#define MAX_SELECTION_ZOOM 2.0
#define MIN_ZOOM_STEP 0.25 /* of a whole step: a smaller change would hardly be seen */

static PlPoint middle_pixel(PlCanvas *self)
{
    return (PlPoint){self->view.width / 2, self->view.height / 2};
}

PlPoint pl_canvas_insertion_point(PlCanvas *self)
{
    gboolean pointed = self->pointer.inside || self->menu;
    return pl_snap_to_grid(pl_viewport_to_net(&self->view, pointed ? self->pointer.at : middle_pixel(self)));
}

/* The element that the keys go on from: the aim of an arc, the selected arc, or the cursor if it is selected.
 */
static PlId current(PlCanvas *self)
{
    guint count;
    const PlId *ids = pl_document_selection(self->document, &count);
    if (self->gesture.sticky)
        return self->gesture.aim != PL_NO_ID ? self->gesture.aim : self->gesture.target.hit.id;
    if (pl_document_is_selected(self->document, self->cursor))
        return self->cursor;
    return count ? ids[0] : PL_NO_ID;
}

static PlPoint current_point(PlCanvas *self)
{
    PlId id = current(self);
    PlPoint at = pl_viewport_to_net(&self->view, middle_pixel(self));
    if (pl_net_arc(pl_canvas_net(self), id))
        return pl_scene_arc_point(self->scene, id, 0.5);
    pl_position(pl_canvas_net(self), id, &at);
    return at;
}

/* While an arc is drawn the net shown has its preview, whose nodes are not there to go to. */
static const PlNet *settled_net(PlCanvas *self)
{
    return self->gesture.kind ? self->gesture.base : pl_canvas_net(self);
}

static void go_to(PlCanvas *self, PlId id, gboolean adding)
{
    if (id == PL_NO_ID ||
        (self->gesture.kind && !(self->gesture.sticky && pl_net_node(settled_net(self), id))))
        return;
    if (self->gesture.sticky) {
        self->gesture.by_keys = TRUE;
        pl_link_aim(self, id);
    } else if (adding) {
        pl_canvas_select_also(self, id);
    } else {
        pl_canvas_select_one(self, id);
    }
    pl_canvas_reveal(self, &id, 1);
}

static void go_towards(PlCanvas *self, PlPoint direction, gboolean adding)
{
    const PlNet *net = settled_net(self);
    PlPoint from = current_point(self);
    go_to(self,
          current(self) != PL_NO_ID ? pl_node_towards(net, from, direction)
                                    : pl_nearest_node(net, from, INFINITY),
          adding);
}

static PlPoint direction_of(guint key)
{
    return (PlPoint){
        (key == GDK_KEY_Right || key == GDK_KEY_KP_Right) - (key == GDK_KEY_Left || key == GDK_KEY_KP_Left),
        (key == GDK_KEY_Down || key == GDK_KEY_KP_Down) - (key == GDK_KEY_Up || key == GDK_KEY_KP_Up)};
}

static gboolean on_key_pressed(PlCanvas *self, guint key, guint code G_GNUC_UNUSED, GdkModifierType held)
{
    PlPoint direction = direction_of(key);
    if ((direction.x == 0 && direction.y == 0) || !gtk_widget_is_focus(GTK_WIDGET(self)))
        return FALSE;
    if (self->gesture.kind && !self->gesture.sticky)
        return TRUE;
    double step = held & GDK_SHIFT_MASK ? 1 : PL_GRID;
    if (held & GDK_CONTROL_MASK || self->playing || self->gesture.sticky || self->tool == PL_TOOL_KNIFE)
        go_towards(self, direction, held & GDK_SHIFT_MASK && !self->playing);
    else if (current(self) == PL_NO_ID)
        pl_canvas_pan(self, (PlPoint){-direction.x * PAN_PIXELS, -direction.y * PAN_PIXELS});
    else if (!(held & GDK_ALT_MASK))
        pl_canvas_nudge(self, (PlPoint){direction.x * step, direction.y * step});
    else if (pl_net_node(pl_canvas_net(self), current(self)))
        pl_canvas_add_next(self, current(self), direction);
    return TRUE;
}

void pl_canvas_add_arrow_keys(PlCanvas *self)
{
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}

void pl_run_step(PlCanvas *self, const PlCanvasCommand *command)
{
    const PlNet *net = settled_net(self);
    PlId id = pl_next_element(net, current(self), command->argument);
    while (self->gesture.sticky && !pl_net_node(net, id))
        id = pl_next_element(net, id, command->argument);
    go_to(self, id, FALSE);
}

void pl_run_step_arcs(PlCanvas *self, const PlCanvasCommand *command)
{
    const PlArc *arc = pl_net_arc(pl_canvas_net(self), current(self));
    if (arc && pl_arc_drawn_place(arc) != self->cursor && arc->transition != self->cursor)
        self->cursor = pl_arc_drawn_tail(arc);
    PlId node = arc ? self->cursor : current(self);
    go_to(self, pl_next_arc(pl_canvas_net(self), node, current(self), command->argument), FALSE);
}

static PlPoint free_spot(PlCanvas *self)
{
    return pl_sketch_free_spot(pl_canvas_net(self), pl_canvas_insertion_point(self), (PlPoint){PL_PITCH, 0});
}

void pl_run_enter(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    PlId id = pl_canvas_sole_selection(self);
    gboolean on_node = pl_net_node(pl_canvas_net(self), id) != NULL;
    if (self->gesture.kind) {
        self->pointer.consumed = TRUE;
        pl_gesture_finish(self);
    } else if (self->playing || self->tool == PL_TOOL_KNIFE) {
        if (on_node)
            g_signal_emit_by_name(self, self->playing ? "node-activated" : "cut-node",
                                  pl_net_resolve(pl_canvas_net(self), id));
    } else if (pl_tool_adds_nodes(self->tool)) {
        pl_canvas_add_node_at(self, free_spot(self));
        pl_canvas_reveal(self, &self->cursor, 1);
    } else if (self->tool == PL_TOOL_NOTE) {
        pl_in_place_open_new_note(self->in_place, free_spot(self));
    } else if (self->tool != PL_TOOL_SELECT && on_node) {
        pl_link_begin_sticky(self, id, self->tool == PL_TOOL_INHIBITOR, TRUE);
    } else if (id != PL_NO_ID) {
        pl_in_place_open(self->in_place, id, FALSE);
    }
}

void pl_run_escape(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    self->pointer.consumed = TRUE;
    if (self->gesture.kind)
        pl_gesture_end(self);
    else if (self->layout)
        g_cancellable_cancel(self->layout);
    else if (self->tool != PL_TOOL_SELECT)
        pl_canvas_set_tool(self, PL_TOOL_SELECT);
    else
        pl_canvas_select_one(self, PL_NO_ID);
}

void pl_run_edit(PlCanvas *self, const PlCanvasCommand *command)
{
    pl_in_place_open(self->in_place, pl_canvas_sole_selection(self), command->argument);
}

void pl_run_join(PlCanvas *self, const PlCanvasCommand *command)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (pl_net_node(pl_canvas_net(self), current(self)))
        pl_link_begin_sticky(self, current(self), command->argument, TRUE);
}

void pl_run_add_here(PlCanvas *self, const PlCanvasCommand *command)
{
    if (command->argument == PL_NOTE) {
        pl_in_place_open_new_note(self->in_place, pl_canvas_insertion_point(self));
        return;
    }
    g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(self));
    PlId node = pl_sketch_node(net, (PlKind)command->argument, pl_tool_timing(self->tool), free_spot(self));
    pl_canvas_commit(self, net, _(command->label));
    pl_canvas_select_one(self, node);
}

void pl_run_select_all(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    g_autoptr(GArray) ids = pl_drawn_ids(pl_canvas_net(self));
    pl_document_select(self->document, (const PlId *)ids->data, ids->len);
}

void pl_run_menu(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    PlId id = current(self);
    pl_gesture_end(self);
    pl_canvas_reveal(self, &id, 1);
    self->pointer.at = pl_viewport_to_widget(&self->view, current_point(self));
    pl_canvas_show_menu(self, self->pointer.at);
}

void pl_run_find(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    g_signal_emit_by_name(self, "find");
}

/* Steps through the powers of the square root of 2, so that it passes through 100%. */
void pl_run_zoom(PlCanvas *self, const PlCanvasCommand *command)
{
    double steps = 2 * log2(self->view.zoom);
    if (command->argument > 0)
        steps = floor(steps + 1 + MIN_ZOOM_STEP);
    else if (command->argument < 0)
        steps = ceil(steps - 1 - MIN_ZOOM_STEP);
    else
        steps = 0;
    pl_canvas_zoom_about(self, exp2(steps / 2), middle_pixel(self));
}

void pl_run_fit(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    pl_canvas_fit(self);
}

void pl_run_fit_selection(PlCanvas *self, const PlCanvasCommand *command G_GNUC_UNUSED)
{
    pl_canvas_fit_box(self, pl_box_grow(self->outlined_box, PL_PLACE_RADIUS), MAX_SELECTION_ZOOM);
}
