/* The menus and the list of shortcuts, as arrangements of the commands. In a list of names, a semicolon
 * starts a new section. */
#include <glib/gi18n.h>

#include "ui/widgets/canvas/commands.h"

#define CLIPBOARD "cut copy paste duplicate delete"
#define TIMINGS "make-exponential make-immediate make-deterministic"
#define ARCS "reverse toggle-inhibitor add-bend straighten"
#define REPEAT "repeat unrepeat"
#define COPIES "to-own to-next to-previous to-own-and-next to-others to-all"
#define ARRANGE                                                                                              \
    "align-left align-column align-right; align-top align-row align-bottom; distribute-across "              \
    "distribute-down; flip-across flip-down quarter-turn; layout"
#define BLOCKS "insert-queue insert-resource insert-fork-join insert-failures"
#define VIEW "zoom-in zoom-out zoom-reset fit fit-selection"

static void append_item(GMenu *menu, const char *title, const char *name, const char *accelerator)
{
    g_autofree char *action = g_strconcat("canvas.", name, NULL);
    g_autoptr(GMenuItem) item = g_menu_item_new(title, action);
    if (accelerator)
        g_menu_item_set_attribute(item, "accel", "s", accelerator);
    g_menu_append_item(menu, item);
}

/* Names under which a context menu shows a command with a more exact title. */
static const struct {
    const char *name, *command, *title;
} aliases[] = {
    {"edit-tokens", "edit-value", N_("Edit Tokens")},
    {"edit-weight", "edit-value", N_("Edit Weight")},
    {"edit-text", "edit-value", N_("Edit Text")},
    {"add-token", "increase", N_("Add a Token")},
    {"take-token", "decrease", N_("Take a Token")},
    {"reverse-arcs", "reverse", N_("Reverse Arcs")},
    {"end-at-alias", "add-alias", N_("Shorten With an Alias")},
};

static const PlCanvasCommand *resolve(const char *name, const char **title)
{
    for (gsize i = 0; i < G_N_ELEMENTS(aliases); i++) {
        if (g_str_equal(aliases[i].name, name)) {
            *title = _(aliases[i].title);
            return pl_canvas_find_command(aliases[i].command);
        }
    }
    const PlCanvasCommand *command = pl_canvas_find_command(name);
    *title = _(command->title);
    return command;
}

/* With `actions`, the commands that are disabled there are left out. */
static GMenu *menu_of(const char *names, GActionGroup *actions)
{
    GMenu *menu = g_menu_new();
    g_auto(GStrv) sections = g_strsplit(names, "; ", -1);
    for (char **section = sections; *section; section++) {
        g_autoptr(GMenu) items = g_menu_new();
        g_auto(GStrv) words = g_strsplit(*section, " ", -1);
        for (char **word = words; *word; word++) {
            const char *title;
            const PlCanvasCommand *command = resolve(*word, &title);
            g_autofree char *accelerator = pl_command_accelerator(command);
            if (!actions || g_action_group_get_action_enabled(actions, command->name))
                append_item(items, title, command->name, accelerator);
        }
        if (g_menu_model_get_n_items(G_MENU_MODEL(items)) > 0)
            g_menu_append_section(menu, NULL, G_MENU_MODEL(items));
    }
    return menu;
}

static void append_submenu(GMenu *menu, const char *title, GMenu *submenu)
{
    g_menu_append_submenu(menu, title, G_MENU_MODEL(submenu));
    g_object_unref(submenu);
}

GMenuModel *pl_canvas_menu_new(void)
{
    GMenu *menu = g_menu_new(), *view = menu_of(VIEW, NULL);
    append_item(view, _("Snap to Grid and Guides"), "snap", PL_SNAP_KEY);
    append_submenu(menu, _("Edit"),
                   menu_of(CLIPBOARD "; " REPEAT
                                     "; select-all find; rename edit-value rotate reverse straighten",
                           NULL));
    append_submenu(menu, _("Arrange"), menu_of(ARRANGE, NULL));
    append_submenu(menu, _("View"), view);
    return G_MENU_MODEL(menu);
}

GMenuModel *pl_canvas_blocks_menu_new(void)
{
    return G_MENU_MODEL(menu_of(BLOCKS, NULL));
}

static const char *context_commands(PlCanvas *self)
{
    static const char *const by_kind[] = {
        [PL_PLACE] = "rename edit-tokens add-token take-token; join inhibit add-alias; "
                     "reset-names; " REPEAT "; cut copy duplicate delete",
        [PL_TRANSITION] = "rename edit-value join; " TIMINGS "; rotate rotate-45 reset-names; " REPEAT
                          "; cut copy duplicate delete",
        [PL_ARC] = "edit-weight; " COPIES "; " ARCS " end-at-alias; delete",
        [PL_NOTE] = "edit-text; cut copy duplicate delete",
    };
    const PlElement *sole = pl_net_element(pl_canvas_net(self), pl_canvas_sole_selection(self));
    if (self->playing)
        return VIEW "; find";
    if (self->outlined->len == 0)
        return "add-place add-transition add-note; paste select-all; layout fit";
    return sole ? by_kind[sole->kind]
                : "cut copy duplicate delete; " REPEAT "; " TIMINGS
                  "; rotate reverse-arcs straighten reset-names";
}

/* The popover closes before its item acts, so it lasts until the main loop is idle. */
static gboolean drop_menu(gpointer data)
{
    PlCanvas *self = data;
    if (self->menu && !gtk_widget_get_visible(self->menu)) {
        g_clear_pointer(&self->menu, gtk_widget_unparent);
        if (!pl_in_place_is_open(self->in_place))
            gtk_widget_grab_focus(GTK_WIDGET(self));
    }
    return G_SOURCE_REMOVE;
}

static void on_menu_closed(PlCanvas *self)
{
    g_idle_add_full(G_PRIORITY_DEFAULT, drop_menu, g_object_ref(self), g_object_unref);
}

void pl_canvas_show_menu(PlCanvas *self, PlPoint pixel)
{
    GActionGroup *actions = pl_canvas_actions(self);
    g_autoptr(GMenu) model = menu_of(context_commands(self), actions);
    if (!self->playing && self->outlined->len == 0)
        append_submenu(model, _("Insert"), menu_of(BLOCKS, actions));
    if (g_action_group_get_action_enabled(actions, "align-left"))
        append_submenu(model, _("Arrange"), menu_of(ARRANGE, actions));
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    self->menu = gtk_popover_menu_new_from_model(G_MENU_MODEL(model));
    gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
    gtk_widget_set_valign(self->menu, GTK_ALIGN_START);
    gtk_popover_set_has_arrow(GTK_POPOVER(self->menu), FALSE);
    gtk_popover_set_position(GTK_POPOVER(self->menu), GTK_POS_RIGHT);
    gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &(GdkRectangle){(int)pixel.x, (int)pixel.y, 1, 1});
    g_signal_connect_swapped(self->menu, "closed", G_CALLBACK(on_menu_closed), self);
    gtk_popover_popup(GTK_POPOVER(self->menu));
}

static void list_commands(GArray *rows, const char *group, const char *names)
{
    g_auto(GStrv) words = g_strsplit(names, " ", -1);
    for (char **name = words; *name; name++) {
        const PlCanvasCommand *command = pl_canvas_find_command(*name);
        PlShortcut row = {group, command->label, pl_command_accelerator(command)};
        g_array_append_val(rows, row);
    }
}

static GArray *list_shortcuts(void)
{
    static const PlShortcut arrows[] = {
        {N_("Arrow keys"), N_("Move the selection, or else the view"), "Right"},
        {N_("Arrow keys"), N_("Move the selection by a pixel"), "<Shift>Right"},
        {N_("Arrow keys"), N_("Go to the node in that direction"), "<Control>Right"},
        {N_("Arrow keys"), N_("Select that node too"), "<Control><Shift>Right"},
        {N_("Arrow keys"), N_("Add the next node and its arc"), "<Alt>Right"},
    };
    static const PlShortcut view[] = {
        {N_("View"), N_("Snap to grid and guides"), PL_SNAP_KEY},
        {N_("View"), N_("Hold to pan by dragging"), "space"},
    };
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(PlShortcut));
    for (PlTool tool = 0; tool < PL_N_TOOLS; tool++)
        g_array_append_val(rows, ((PlShortcut){N_("Tools"), pl_tools[tool].title, pl_tools[tool].key}));
    list_commands(rows, N_("Editing"), CLIPBOARD " repeat select-all enter escape menu");
    g_array_append_vals(rows, arrows, G_N_ELEMENTS(arrows));
    list_commands(rows, N_("Getting about"), "find next previous next-arc previous-arc");
    list_commands(rows, N_("Nodes"), "rename edit-value increase decrease " TIMINGS " move-name reset-names");
    list_commands(rows, N_("Arcs"), "join inhibit add-alias " ARCS " to-next to-previous");
    list_commands(rows, N_("Arranging"), "rotate rotate-45 align-row align-column quarter-turn layout");
    list_commands(rows, N_("View"), VIEW);
    return g_array_append_vals(rows, view, G_N_ELEMENTS(view));
}

const PlShortcut *pl_canvas_shortcuts(guint *count)
{
    static GArray *rows;
    if (!rows)
        rows = list_shortcuts();
    *count = rows->len;
    return (const PlShortcut *)rows->data;
}
