#include "app/shortcuts.h"

static const struct {
    PlShortcut shortcut;
    const char *action;
} keys[] = {
    {{"Files", "New Net", "<Control>n"}, "win.new"},
    {{"Files", "Open", "<Control>o"}, "win.open"},
    {{"Files", "Save", "<Control>s"}, "win.save"},
    {{"Files", "Save As", "<Control><Shift>s"}, "win.save-as"},
    {{"Files", "Export Figure", "<Control>e"}, "win.export-figure"},
    {{"Files", "Copy as Image", "<Control><Shift>c"}, "win.copy-image"},
    {{"Files", "Close the Window", "<Control>w"}, "win.close"},
    {{"Files", "Quit", "<Control>q"}, "app.quit"},
    {{"General", "Undo", "<Control>z"}, "win.undo"},
    {{"General", "Redo", "<Control><Shift>z <Control>y"}, "win.redo"},
    {{"General", "Edit or Play", "F5"}, "win.toggle-play"},
    {{"General", "Examples and Lessons", "F1"}, "win.gallery"},
    {{"General", "Preferences", "<Control>comma"}, "app.preferences"},
    {{"General", "Keyboard Shortcuts", "<Control>question"}, "win.shortcuts"},
    {{"Lenses", "Choose a Lens", "1...9 0"}, NULL},
    {{"Lenses", "Next Lens", "<Control>Page_Down"}, "win.next-lens"},
    {{"Lenses", "Previous Lens", "<Control>Page_Up"}, "win.previous-lens"},
};

static GtkShortcut *add_key(GtkEventController *controller, const char *accelerators, const char *action)
{
    g_autofree char *alternatives = g_strdelimit(g_strdup(accelerators), " ", '|');
    GtkShortcut *shortcut =
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(alternatives), gtk_named_action_new(action));
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), shortcut);
    return shortcut;
}

GtkEventController *pl_shortcuts_new(void)
{
    GtkEventController *controller = gtk_shortcut_controller_new();
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        if (keys[i].action)
            add_key(controller, keys[i].shortcut.accelerator, keys[i].action);
    for (guint i = 0; pl_lens_at(i) && pl_lens_key(i); i++)
        gtk_shortcut_set_arguments(add_key(controller, pl_lens_key(i), "win.lens"),
                                   g_variant_new_string(pl_lens_at(i)->id));
    return controller;
}

static void append_markup(GString *xml, const char *format, ...) G_GNUC_PRINTF(2, 3);
static void append_markup(GString *xml, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *markup = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(xml, markup);
}

/* A shortcuts window can be filled only by GtkBuilder. */
static void describe(GString *xml, const PlShortcut *shortcut, const char **open_group)
{
    if (g_strcmp0(*open_group, shortcut->group) != 0) {
        g_string_append(xml, *open_group ? "</object></child>" : "");
        append_markup(xml, "<child><object class='GtkShortcutsGroup'><property name='title'>%s</property>",
                      shortcut->group);
    }
    *open_group = shortcut->group;
    append_markup(xml,
                  "<child><object class='GtkShortcutsShortcut'><property name='title'>%s</property>"
                  "<property name='accelerator'>%s</property></object></child>",
                  shortcut->title, shortcut->accelerator);
}

void pl_show_shortcuts(PlWindow *window)
{
    g_autoptr(GString) xml =
        g_string_new("<interface><object class='GtkShortcutsWindow' id='window'><child>"
                     "<object class='GtkShortcutsSection'><property name='max-height'>13</property>");
    const char *open_group = NULL;
    guint count;
    const PlShortcut *drawing = pl_canvas_shortcuts(&count);
    for (guint i = 0; i < count; i++)
        describe(xml, &drawing[i], &open_group);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        describe(xml, &keys[i].shortcut, &open_group);
    g_string_append(xml, "</object></child></object></child></object></interface>");

    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, -1);
    GtkWindow *list = GTK_WINDOW(gtk_builder_get_object(builder, "window"));
    g_object_set(list, "transient-for", window, "modal", TRUE, "destroy-with-parent", TRUE, "title",
                 "Shortcuts", NULL);
    gtk_window_present(list);
}
