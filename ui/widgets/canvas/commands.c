#include "ui/widgets/canvas/commands.h"

#include "analysis/net/copies.h"
#include "analysis/system/timing.h"
#include "ui/document/edits/arrange.h"
#include "ui/document/edits/blocks.h"
#include <glib/gi18n.h>

#define EDIT(needs) (PL_NEEDS_EDITING | (needs))

static const PlCanvasCommand commands[] = {
    {"cut", N_("Cut"), N_("Cut"), "<Control>x", pl_run_cut, EDIT(PL_NEEDS_NODE_OR_NOTE), 0},
    {"copy", N_("Copy"), N_("Copy"), "<Control>c", pl_run_copy, PL_NEEDS_NODE_OR_NOTE, 0},
    {"paste", N_("Paste"), N_("Paste"), "<Control>v", pl_run_paste, PL_NEEDS_EDITING, 0},
    {"duplicate", N_("Duplicate"), N_("Duplicate"), "<Control>d", pl_run_duplicate,
     EDIT(PL_NEEDS_NODE_OR_NOTE), 0},
    {"delete", N_("Delete"), N_("Delete"), "Delete BackSpace KP_Delete", pl_run_delete,
     EDIT(PL_NEEDS_SELECTION), 0},
    {"select-all", N_("Select All"), N_("Select all"), "<Control>a", pl_run_select_all, EDIT(PL_NEEDS_NET),
     0},
    {"find", N_("Find"), N_("Find"), "<Control>f", pl_run_find, PL_NEEDS_NET, 0},

    {"rename", N_("Rename"), N_("Rename"), "F2", pl_run_edit, EDIT(PL_NEEDS_ONE | PL_NEEDS_NODE), TRUE},
    {"edit-value", N_("Edit Value"), N_("Edit value"), "e", pl_run_edit, EDIT(PL_NEEDS_ONE), FALSE},
    {"increase", N_("Add a Token or Weight"), N_("Add a token or weight"), "plus equal KP_Add", pl_run_count,
     EDIT(PL_NEEDS_PLACE_OR_ARC), 1},
    {"decrease", N_("Take a Token or Weight"), N_("Take a token or weight"), "minus KP_Subtract",
     pl_run_count, EDIT(PL_NEEDS_PLACE_OR_ARC), -1},
    {"rotate", N_("Rotate"), N_("Rotate"), "r", pl_run_rotate, EDIT(PL_NEEDS_TRANSITION), 90},
    {"rotate-45", N_("Rotate by 45°"), N_("Rotate by 45°"), "<Shift>r", pl_run_rotate,
     EDIT(PL_NEEDS_TRANSITION), 45},
    {"make-exponential", N_("Make Exponential"), N_("Make exponential"), "<Shift>t", pl_run_set_timing,
     EDIT(PL_NEEDS_OTHER_TIMING << PL_EXPONENTIAL), PL_EXPONENTIAL},
    {"make-immediate", N_("Make Immediate"), N_("Make immediate"), "<Shift>i", pl_run_set_timing,
     EDIT(PL_NEEDS_OTHER_TIMING << PL_IMMEDIATE), PL_IMMEDIATE},
    {"make-deterministic", N_("Make Deterministic"), N_("Make deterministic"), "<Shift>d", pl_run_set_timing,
     EDIT(PL_NEEDS_OTHER_TIMING << PL_DETERMINISTIC), PL_DETERMINISTIC},
    {"reverse", N_("Reverse Arc"), N_("Reverse arc"), "x", pl_run_reverse, EDIT(PL_NEEDS_ARC), 0},
    {"toggle-inhibitor", N_("Toggle Inhibitor"), N_("Toggle inhibitor"), "<Shift>h", pl_run_toggle_inhibitor,
     EDIT(PL_NEEDS_ARC), 0},
    {"add-bend", N_("Add Bend"), N_("Add bend"), "b", pl_run_add_bend, EDIT(PL_NEEDS_ONE | PL_NEEDS_ARC), 0},
    {"straighten", N_("Straighten"), N_("Straighten"), "<Shift>b", pl_run_straighten, EDIT(PL_NEEDS_BEND), 0},
    {"move-name", N_("Move Name"), N_("Move name"), "l", pl_run_move_name, EDIT(PL_NEEDS_NODE), 0},
    {"reset-names", N_("Reset Name Position"), N_("Reset name position"), "<Shift>l", pl_run_reset_names,
     EDIT(PL_NEEDS_MOVED_NAME), 0},
    {"join", N_("Draw an Arc From Here"), N_("Draw an arc from here"), "j", pl_run_join, EDIT(PL_NEEDS_NODE),
     FALSE},
    {"inhibit", N_("Draw an Inhibitor Arc"), N_("Draw an inhibitor arc"), "<Shift>j", pl_run_join,
     EDIT(PL_NEEDS_NODE), TRUE},
    {"add-alias", N_("Add an Alias"), N_("Add an alias"), "<Shift>a", pl_run_add_alias,
     EDIT(PL_NEEDS_PLACE_OR_ARC), 0},
    {"add-place", N_("Add Place"), N_("Add place"), NULL, pl_run_add_here, PL_NEEDS_EDITING, PL_PLACE},
    {"add-transition", N_("Add Transition"), N_("Add transition"), NULL, pl_run_add_here, PL_NEEDS_EDITING,
     PL_TRANSITION},
    {"add-note", N_("Add Note"), N_("Add note"), NULL, pl_run_add_here, PL_NEEDS_EDITING, PL_NOTE},

    {"repeat", N_("Repeat…"), N_("Repeat"), "<Control><Shift>d", pl_run_repeat, EDIT(PL_NEEDS_NODE), 0},
    {"unrepeat", N_("Stop Repeating"), N_("Stop repeating"), NULL, pl_run_change_copies,
     EDIT(PL_NEEDS_REPEATED_NODE), PL_COPY_UNKNOWN},
    {"to-own", N_("Own Copy"), N_("Send to its own copy"), NULL, pl_run_change_copies,
     EDIT(PL_NEEDS_REPEATED_ARC), PL_COPY_OWN},
    {"to-next", N_("Next Copy"), N_("Send to the next copy"), "greater", pl_run_change_copies,
     EDIT(PL_NEEDS_REPEATED_ARC), PL_COPY_NEXT},
    {"to-previous", N_("Previous Copy"), N_("Send to the previous copy"), "less", pl_run_change_copies,
     EDIT(PL_NEEDS_REPEATED_ARC), PL_COPY_PREVIOUS},
    {"to-own-and-next", N_("Own and Next Copy"), N_("Send to its own and the next copy"), NULL,
     pl_run_change_copies, EDIT(PL_NEEDS_REPEATED_ARC), PL_COPY_OWN_AND_NEXT},
    {"to-others", N_("Other Copies"), N_("Send to the other copies"), NULL, pl_run_change_copies,
     EDIT(PL_NEEDS_REPEATED_ARC), PL_COPY_OTHERS},
    {"to-all", N_("All Copies"), N_("Send to all copies"), NULL, pl_run_change_copies,
     EDIT(PL_NEEDS_REPEATED_ARC), PL_COPY_ALL},
    {"insert-queue", N_("Queue (M/M/1/K)"), N_("Insert a queue"), NULL, pl_run_insert_block, PL_NEEDS_EDITING,
     PL_BUILDING_QUEUE},
    {"insert-resource", N_("Shared Resource"), N_("Insert a shared resource"), NULL, pl_run_insert_block,
     PL_NEEDS_EDITING, PL_BUILDING_RESOURCE},
    {"insert-fork-join", N_("Fork and Join"), N_("Insert a fork and join"), NULL, pl_run_insert_block,
     PL_NEEDS_EDITING, PL_BUILDING_FORK_JOIN},
    {"insert-failures", N_("Machine That Fails"), N_("Insert a machine that fails"), NULL,
     pl_run_insert_block, PL_NEEDS_EDITING, PL_BUILDING_FAILURES},

    /* See pl_run_align() for the argument. */
    {"align-left", N_("Align Left"), N_("Align left"), NULL, pl_run_align, EDIT(PL_NEEDS_TWO_NODES), 0},
    {"align-column", N_("Align in a Column"), N_("Align in a column"), "<Shift>c", pl_run_align,
     EDIT(PL_NEEDS_TWO_NODES), 1},
    {"align-right", N_("Align Right"), N_("Align right"), NULL, pl_run_align, EDIT(PL_NEEDS_TWO_NODES), 2},
    {"align-top", N_("Align Top"), N_("Align top"), NULL, pl_run_align, EDIT(PL_NEEDS_TWO_NODES), 3},
    {"align-row", N_("Align in a Row"), N_("Align in a row"), "<Shift>w", pl_run_align,
     EDIT(PL_NEEDS_TWO_NODES), 4},
    {"align-bottom", N_("Align Bottom"), N_("Align bottom"), NULL, pl_run_align, EDIT(PL_NEEDS_TWO_NODES), 5},
    {"distribute-across", N_("Space Evenly Across"), N_("Space evenly across"), NULL, pl_run_distribute,
     EDIT(PL_NEEDS_THREE_NODES), PL_AXIS_X},
    {"distribute-down", N_("Space Evenly Down"), N_("Space evenly down"), NULL, pl_run_distribute,
     EDIT(PL_NEEDS_THREE_NODES), PL_AXIS_Y},
    {"flip-across", N_("Flip Left to Right"), N_("Flip left to right"), NULL, pl_run_flip,
     EDIT(PL_NEEDS_TWO_NODES), PL_AXIS_X},
    {"flip-down", N_("Flip Top to Bottom"), N_("Flip top to bottom"), NULL, pl_run_flip,
     EDIT(PL_NEEDS_TWO_NODES), PL_AXIS_Y},
    {"quarter-turn", N_("Turn a Quarter"), N_("Turn a quarter"), "<Control>r", pl_run_quarter_turn,
     EDIT(PL_NEEDS_TWO_NODES), 0},
    {"layout", N_("Lay Out Automatically"), N_("Lay out automatically"), "<Control>l", pl_run_layout,
     EDIT(PL_NEEDS_NET), 0},

    {"zoom-in", N_("Zoom In"), N_("Zoom in"), "<Control>plus <Control>equal <Control>KP_Add", pl_run_zoom, 0,
     1},
    {"zoom-out", N_("Zoom Out"), N_("Zoom out"), "<Control>minus <Control>KP_Subtract", pl_run_zoom, 0, -1},
    {"zoom-reset", N_("Actual Size"), N_("Actual size"), "<Control>0 <Control>KP_0", pl_run_zoom, 0, 0},
    {"fit", N_("Fit the Net"), N_("Fit the net"), "f", pl_run_fit, 0, 0},
    {"fit-selection", N_("Fit the Selection"), N_("Fit the selection"), "<Shift>f", pl_run_fit_selection,
     PL_NEEDS_SELECTION, 0},

    {"next", N_("Next Node or Note"), N_("Next node or note"), "Page_Down", pl_run_step, PL_NEEDS_NET, FALSE},
    {"previous", N_("Previous Node or Note"), N_("Previous node or note"), "Page_Up", pl_run_step,
     PL_NEEDS_NET, TRUE},
    {"next-arc", N_("Next Arc of the Node"), N_("Next arc of the node"), "bracketright", pl_run_step_arcs,
     EDIT(PL_NEEDS_SELECTION), FALSE},
    {"previous-arc", N_("Previous Arc of the Node"), N_("Previous arc of the node"), "bracketleft",
     pl_run_step_arcs, EDIT(PL_NEEDS_SELECTION), TRUE},
    {"enter", N_("Use the Tool, or Edit"), N_("Use the tool, or edit"), "Return KP_Enter", pl_run_enter, 0,
     0},
    {"escape", N_("Cancel, Then Deselect"), N_("Cancel, then deselect"), "Escape", pl_run_escape, 0, 0},
    {"menu", N_("Context Menu"), N_("Context menu"), "Menu <Shift>F10", pl_run_menu, 0, 0},
};

const PlCanvasCommand *pl_canvas_find_command(const char *name)
{
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(commands[i].name, name))
            return &commands[i];
    g_return_val_if_reached(NULL);
}

char *pl_command_accelerator(const PlCanvasCommand *command)
{
    return command->keys ? g_strndup(command->keys, strcspn(command->keys, " ")) : NULL;
}

static guint offered_by(const PlElement *element)
{
    if (element->kind == PL_ARC)
        return PL_NEEDS_ARC | PL_NEEDS_PLACE_OR_ARC | (((const PlArc *)element)->n_bends ? PL_NEEDS_BEND : 0);
    if (element->kind != PL_PLACE && element->kind != PL_TRANSITION)
        return PL_NEEDS_NODE_OR_NOTE;
    const PlNode *node = (const PlNode *)element;
    guint offered = PL_NEEDS_NODE | PL_NEEDS_NODE_OR_NOTE | (node->label_moved ? PL_NEEDS_MOVED_NAME : 0);
    if (element->kind == PL_PLACE)
        return offered | PL_NEEDS_PLACE_OR_ARC;
    for (PlTiming timing = 0; timing < PL_N_TIMINGS; timing++)
        offered |= timing != node->timing ? (guint)PL_NEEDS_OTHER_TIMING << timing : 0;
    return offered | PL_NEEDS_TRANSITION;
}

static guint needs_met(PlCanvas *self)
{
    const PlNet *net = pl_canvas_net(self);
    guint count, n_nodes = 0, met = 0;
    const PlId *ids = pl_document_selection(self->document, &count);
    for (guint i = 0; i < count; i++) {
        const PlElement *element = pl_net_element(net, ids[i]);
        met |= element ? offered_by(element) | PL_NEEDS_SELECTION : 0;
        n_nodes += pl_net_node(net, ids[i]) != NULL;
    }
    met |= self->playing || self->gesture.kind ? 0 : PL_NEEDS_EDITING;
    met |= pl_net_n_nodes(net) + pl_net_count(net, PL_NOTE) > 0 ? PL_NEEDS_NET : 0;
    met |= count == 1 ? PL_NEEDS_ONE : 0;
    met |= n_nodes >= 2 ? PL_NEEDS_TWO_NODES : 0;
    return met | (n_nodes >= 3 ? PL_NEEDS_THREE_NODES : 0);
}

static void enable(PlCanvas *self, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), name)), enabled);
}

void pl_canvas_update_commands(PlCanvas *self)
{
    guint met = needs_met(self) | pl_canvas_copies_met(self);
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        enable(self, commands[i].name, (commands[i].needs & ~met) == 0);
    enable(self, "tool", !self->playing);
}

static void on_command(GAction *action, GVariant *parameter G_GNUC_UNUSED, PlCanvas *self)
{
    const PlCanvasCommand *command = pl_canvas_find_command(g_action_get_name(action));
    pl_in_place_close(self->in_place, TRUE);
    command->run(self, command);
}

static void on_tool(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
    PlCanvas *self = data;
    gtk_widget_grab_focus(GTK_WIDGET(self));
    for (PlTool tool = 0; tool < PL_N_TOOLS; tool++)
        if (g_str_equal(pl_tools[tool].name, g_variant_get_string(name, NULL)))
            pl_canvas_set_tool(self, tool);
}

static void on_snap(GSimpleAction *action, GVariant *state, gpointer data)
{
    PlCanvas *self = data;
    self->snaps = g_variant_get_boolean(state);
    g_simple_action_set_state(action, state);
    pl_canvas_invalidate(self, &PL_WHOLE_PLANE, 1);
}

/* The canvas also takes the keys that a focused button or list beside it has no use for. Those that a text
 * field or a menu leaves alone must do nothing. */
static gboolean wants_key(GtkWidget *canvas, const char *name)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(canvas));
    if (focus == canvas || !focus)
        return TRUE;
    if (gtk_widget_is_ancestor(focus, canvas) ||
        gtk_widget_get_native(focus) != gtk_widget_get_native(canvas))
        return FALSE;
    return GTK_IS_EDITABLE(focus) ? g_str_equal(name, "find")
                                  : !g_str_equal(name, "enter") && !g_str_equal(name, "menu");
}

static gboolean on_key(GtkWidget *widget, GVariant *detailed_name, gpointer data G_GNUC_UNUSED)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;
    if (!wants_key(widget, g_variant_get_string(detailed_name, NULL)))
        return FALSE;
    gtk_widget_grab_focus(widget);
    g_action_parse_detailed_name(g_variant_get_string(detailed_name, NULL), &name, &target, NULL);
    g_action_group_activate_action(pl_canvas_actions(PL_CANVAS(widget)), name, target);
    return TRUE;
}

static void bind_keys(GtkEventController *controller, const char *keys, const char *detailed_name)
{
    g_autofree char *trigger = g_strdelimit(g_strdup(keys), " ", '|');
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(trigger),
                                        gtk_callback_action_new(on_key, NULL, NULL), "s", detailed_name));
}

static void add_keys(PlCanvas *self, GtkShortcutScope scope)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    bind_keys(keys, PL_SNAP_KEY, "snap");
    for (PlTool tool = 0; tool < PL_N_TOOLS; tool++) {
        g_autofree char *name = g_strconcat("tool::", pl_tools[tool].name, NULL);
        bind_keys(keys, pl_tools[tool].key, name);
    }
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++)
        if (commands[i].keys)
            bind_keys(keys, commands[i].keys, commands[i].name);
    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(keys), scope);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}

void pl_canvas_add_commands(PlCanvas *self)
{
    static const GActionEntry stateful[] = {
        {.name = "tool", .parameter_type = "s", .state = "'select'", .change_state = on_tool},
        {.name = "snap", .state = "true", .change_state = on_snap},
    };
    self->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), stateful, G_N_ELEMENTS(stateful), self);
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new(commands[i].name, NULL);
        g_signal_connect_object(action, "activate", G_CALLBACK(on_command), self, 0);
        g_action_map_add_action(G_ACTION_MAP(self->actions), G_ACTION(action));
    }
    /* Managed keys come after the window's own, which include Enter. */
    add_keys(self, GTK_SHORTCUT_SCOPE_LOCAL);
    add_keys(self, GTK_SHORTCUT_SCOPE_MANAGED);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "canvas", G_ACTION_GROUP(self->actions));
    pl_canvas_add_arrow_keys(self);
}
