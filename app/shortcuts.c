#include "app/shortcuts.h"

static const struct {
    PlShortcut shortcut;
    const char *action;
} keys[] = {
    {{"Files", "New net", "<Control>n"}, "win.new"},
    {{"Files", "Open", "<Control>o"}, "win.open"},
    {{"Files", "Save", "<Control>s"}, "win.save"},
    {{"Files", "Save as", "<Control><Shift>s"}, "win.save-as"},
    {{"Files", "Export figure", "<Control>e"}, "win.export-figure"},
    {{"Files", "Copy as image", "<Control><Shift>c"}, "win.copy-image"},
    {{"Files", "Close the window", "<Control>w"}, "win.close"},
    {{"Files", "Quit", "<Control>q"}, "app.quit"},
    {{"General", "Undo", "<Control>z"}, "win.undo"},
    {{"General", "Redo", "<Control><Shift>z <Control>y"}, "win.redo"},
    {{"General", "Edit or play", "F5"}, "win.toggle-play"},
    {{"General", "Go to the inspector", "<Control>i"}, "win.focus-inspector"},
    {{"General", "Go from there to the canvas", "Escape"}, NULL},
    {{"General", "Examples and lessons", "F1"}, "win.gallery"},
    {{"General", "Preferences", "<Control>comma"}, "app.preferences"},
    {{"General", "Keyboard shortcuts", "<Control>question"}, "win.shortcuts"},
    {{"Lenses", "Choose a lens", "1...9 0"}, NULL},
    {{"Lenses", "Next lens", "<Control>Page_Down"}, "win.next-lens"},
    {{"Lenses", "Previous lens", "<Control>Page_Up"}, "win.previous-lens"},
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

/* `group` is the last one on the page, or NULL. */
static void describe(AdwPreferencesPage *page, AdwPreferencesGroup **group, const PlShortcut *shortcut)
{
    if (!*group || !g_str_equal(adw_preferences_group_get_title(*group), shortcut->group)) {
        *group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", shortcut->group, NULL);
        adw_preferences_page_add(page, *group);
    }
    AdwActionRow *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title", shortcut->title, NULL);
    adw_action_row_add_suffix(row, g_object_new(GTK_TYPE_SHORTCUT_LABEL, "accelerator", shortcut->accelerator,
                                                "valign", GTK_ALIGN_CENTER, NULL));
    adw_preferences_group_add(*group, GTK_WIDGET(row));
}

/* One list, since GtkShortcutsWindow would shuffle the groups over five pages. */
void pl_show_shortcuts(PlWindow *window)
{
    AdwPreferencesPage *page = ADW_PREFERENCES_PAGE(adw_preferences_page_new());
    AdwPreferencesGroup *group = NULL;
    guint count;
    const PlShortcut *drawing = pl_canvas_shortcuts(&count);
    for (guint i = 0; i < count; i++)
        describe(page, &group, &drawing[i]);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        describe(page, &group, &keys[i].shortcut);

    AdwPreferencesWindow *list = g_object_new(
        ADW_TYPE_PREFERENCES_WINDOW, "title", "Keyboard Shortcuts", "transient-for", window, "search-enabled",
        FALSE, "destroy-with-parent", TRUE, "default-width", 560, "default-height", 640, NULL);
    pl_add_classes(page, "keys");
    adw_preferences_window_add(list, page);
    gtk_window_present(GTK_WINDOW(list));
}
