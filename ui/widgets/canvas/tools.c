/* The tools, and the hint that goes with each state of the canvas. */
#include "ui/widgets/canvas/private.h"

#define TRANSITION_HINT(kind) "Click to add " kind " transition. Drag from a node to add the next one."

const PlToolInfo pl_tools[PL_N_TOOLS] = {
    {"select", "Select", "v",
     "Drag to move or select. Double-click to edit. Drag a node’s handle to add the next one."},
    {"place", "Place", "p", "Click to add a place. Drag from a node to add the next one, or to join two."},
    {"exponential", "Exponential transition", "t", TRANSITION_HINT("an exponential")},
    {"immediate", "Immediate transition", "i", TRANSITION_HINT("an immediate")},
    {"deterministic", "Deterministic transition", "d", TRANSITION_HINT("a deterministic")},
    {"arc", "Arc", "a",
     "Drag from a node to another, or to empty space. Click a node to draw an arc with bends."},
    {"inhibitor", "Inhibitor arc", "h", "Drag from a place to the transition that its tokens block."},
    {"note", "Note", "n", "Click to write a note."},
    {"knife", "Knife", "k",
     "Draw a line through places to cut the net, or click a place to add or remove it."},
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
    pl_canvas_commit(self, net, tool_adds_transitions(self) ? "Add transition" : "Add place");
    pl_canvas_select_one(self, node);
}

static const char *selection_hint(PlCanvas *self)
{
    const PlElement *element = pl_net_element(pl_canvas_net(self), pl_canvas_sole_selection(self));
    if (element && element->kind == PL_PLACE)
        return "The wheel or + and − change the tokens. F2 renames. Alt+arrow adds the next node.";
    if (element && element->kind == PL_TRANSITION)
        return "Double-click or Enter edits the value. R rotates. F2 renames. Alt+arrow adds the next node.";
    if (element && element->kind == PL_ARC)
        return "Drag the arc to bend it, or an end to move that. + and − change the weight. X reverses it.";
    if (element)
        return "Double-click or Enter edits the note. Drag its handle to set the width.";
    if (self->outlined->len > 1)
        return "Drag to move the selection. Ctrl+D duplicates it. Right-click to align and arrange.";
    return pl_tools[PL_TOOL_SELECT].hint;
}

const char *pl_canvas_hint(PlCanvas *self)
{
    const PlGesture *gesture = &self->gesture;
    PlBox bounds = pl_scene_bounds(self->scene);
    if (gesture->sticky && gesture->by_keys)
        return "Choose the other end with the arrow keys, then press Enter. Escape cancels.";
    if (gesture->sticky)
        return "Click a node to end the arc, or empty space to bend it. Double-click ends it in a new node.";
    if (gesture->kind && gesture->kind->hint)
        return gesture->kind->hint;
    if (pl_in_place_is_open(self->in_place))
        return pl_in_place_hint(self->in_place);
    if (self->layout)
        return "Laying out… Escape stops it.";
    if (!pl_box_is_empty(bounds) && !self->keeps_fit && !pl_box_meets(bounds, pl_viewport_box(&self->view)))
        return "The net is out of view. Press F to bring it back.";
    if (self->playing)
        return "Click an enabled transition to fire it, or choose one with the arrow keys and press Enter.";
    return self->tool == PL_TOOL_SELECT ? selection_hint(self) : pl_tools[self->tool].hint;
}
