/* The tools, and the hint that goes with each state of the canvas. */
#include <glib/gi18n.h>

#include "ui/widgets/canvas/private.h"

const PlToolInfo pl_tools[PL_N_TOOLS] = {
    {"select", N_("Select"), "v",
     N_("Drag to move or select. Double-click to edit. Drag a node’s handle to add the next one.")},
    {"place", N_("Place"), "p",
     N_("Click to add a place. Drag from a node to add the next one, or to join two.")},
    {"exponential", N_("Exponential transition"), "t",
     N_("Click to add an exponential transition. Drag from a node to add the next one.")},
    {"immediate", N_("Immediate transition"), "i",
     N_("Click to add an immediate transition. Drag from a node to add the next one.")},
    {"deterministic", N_("Deterministic transition"), "d",
     N_("Click to add a deterministic transition. Drag from a node to add the next one.")},
    {"arc", N_("Arc"), "a",
     N_("Drag from a node to another, or to empty space. Click a node to draw an arc with bends.")},
    {"inhibitor", N_("Inhibitor arc"), "h", N_("Drag from a place to the transition that its tokens block.")},
    {"note", N_("Note"), "n", N_("Click to write a note.")},
    {"knife", N_("Knife"), "k",
     N_("Draw a line through places to cut the net, or click a place to add or remove it.")},
};

void pl_canvas_set_tool(PlCanvas *self, PlTool tool)
{
    if ((tool == PL_TOOL_KNIFE && !self->has_knife) || (tool != PL_TOOL_SELECT && self->playing))
        return;
    /* In the middle of an arc, a transition tool chooses what the arc ends in. */
    if (self->gesture.kind != &pl_drag_link || !pl_tool_adds_nodes(tool))
        pl_gesture_end(self);
    self->tool = tool;
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self->actions), "tool");
    g_simple_action_set_state(G_SIMPLE_ACTION(action), g_variant_new_string(pl_tools[tool].name));
    pl_canvas_follow_pointer(self);
    pl_canvas_state_changed(self);
}

static gboolean tool_adds_transitions(PlCanvas *self)
{
    return pl_tool_adds_nodes(self->tool) && self->tool != PL_TOOL_PLACE;
}

/* A transition with a transition tool, and a place with any other. */
PlId pl_canvas_add_with_tool(PlCanvas *self, PlNet *net, PlPoint at)
{
    return pl_sketch_node(net, tool_adds_transitions(self) ? PL_TRANSITION : PL_PLACE,
                          pl_tool_timing(self->tool), at);
}

void pl_canvas_add_node_at(PlCanvas *self, PlPoint at)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_canvas_net(self));
    PlId node = pl_canvas_add_with_tool(self, net, at);
    pl_canvas_commit(self, net, tool_adds_transitions(self) ? _("Add transition") : _("Add place"));
    pl_canvas_select_one(self, node);
}

static const char *selection_hint(PlCanvas *self)
{
    const PlElement *element = pl_net_element(pl_canvas_net(self), pl_canvas_sole_selection(self));
    if (element && element->kind == PL_PLACE)
        return _("The wheel or + and − change the tokens. F2 renames. Alt+arrow adds the next node.");
    if (element && element->kind == PL_TRANSITION)
        return _(
            "Double-click or Enter edits the value. R rotates. F2 renames. Alt+arrow adds the next node.");
    if (element && element->kind == PL_ARC)
        return _(
            "Drag the arc to bend it, or an end to move that. + and − change the weight. X reverses it.");
    if (element)
        return _("Double-click or Enter edits the note. Drag its handle to set the width.");
    if (self->outlined->len > 1)
        return _("Drag to move the selection. Ctrl+D duplicates it. Right-click to align and arrange.");
    return _(pl_tools[PL_TOOL_SELECT].hint);
}

const char *pl_canvas_hint(PlCanvas *self)
{
    const PlGesture *gesture = &self->gesture;
    PlBox bounds = pl_scene_bounds(self->scene);
    if (gesture->sticky && gesture->by_keys)
        return _("Choose the other end with the arrow keys, then press Enter. Escape cancels.");
    if (gesture->sticky)
        return _(
            "Click a node to end the arc, or empty space to bend it. Double-click ends it in a new node.");
    if (gesture->kind && gesture->kind->hint)
        return _(gesture->kind->hint);
    if (pl_in_place_is_open(self->in_place))
        return pl_in_place_hint(self->in_place);
    if (self->layout)
        return _("Laying out… Escape stops it.");
    if (!pl_box_is_empty(bounds) && !self->keeps_fit && !pl_box_meets(bounds, pl_viewport_box(&self->view)))
        return _("The net is out of view. Press F to bring it back.");
    if (self->playing)
        return _(
            "Click an enabled transition to fire it, or choose one with the arrow keys and press Enter.");
    return self->tool == PL_TOOL_SELECT ? selection_hint(self) : _(pl_tools[self->tool].hint);
}
