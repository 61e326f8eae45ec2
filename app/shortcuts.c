#include "app/shortcuts.h"

#include <glib/gi18n.h>

static const struct {
    PlShortcut shortcut;
    const char *action;
} keys[] = {
    {{N_("Files"), N_("New net"), "<Control>n"}, "win.new"},
    {{N_("Files"), N_("Open"), "<Control>o"}, "win.open"},
    {{N_("Files"), N_("Save"), "<Control>s"}, "win.save"},
    {{N_("Files"), N_("Save as"), "<Control><Shift>s"}, "win.save-as"},
    {{N_("Files"), N_("Export figure"), "<Control>e"}, "win.export-figure"},
    {{N_("Files"), N_("Copy as image"), "<Control><Shift>c"}, "win.copy-image"},
    {{N_("Files"), N_("Close the window"), "<Control>w"}, "win.close"},
    {{N_("Files"), N_("Quit"), "<Control>q"}, "app.quit"},
    {{N_("General"), N_("Undo"), "<Control>z"}, "win.undo"},
    {{N_("General"), N_("Redo"), "<Control><Shift>z <Control>y"}, "win.redo"},
    {{N_("General"), N_("Edit or play"), "F5"}, "win.toggle-play"},
    {{N_("General"), N_("Go to the inspector"), "<Control>i"}, "win.focus-inspector"},
    {{N_("General"), N_("Go from there to the canvas"), "Escape"}, NULL},
    {{N_("General"), N_("Examples and lessons"), "<Control>g"}, "win.gallery"},
    {{N_("General"), N_("Help"), "F1"}, "win.help"},
    {{N_("General"), N_("Preferences"), "<Control>comma"}, "app.preferences"},
    {{N_("General"), N_("Keyboard shortcuts"), "<Control>question"}, "win.shortcuts"},
    {{N_("Presenting"), N_("Present on the whole screen"), "F11"}, "win.present"},
    {{N_("Presenting"), N_("Next or previous step of the lesson, or lens"), "Page_Down Page_Up"}, NULL},
    {{N_("Presenting"), N_("Show the panel"), "F9"}, "win.show-panel"},
    {{N_("Presenting"), N_("Show the strip"), "<Shift>F9"}, "win.show-strip"},
    {{N_("Presenting"), N_("Show rates"), "F7"}, "win.show-rates"},
    {{N_("Presenting"), N_("Show notes"), "<Shift>F7"}, "win.show-notes"},
    {{N_("Presenting"), N_("Next size of labels"), "F4"}, "win.next-label-size"},
    {{N_("Lenses"), N_("Choose a lens"), "1...9 0"}, NULL},
    {{N_("Lenses"), N_("Next lens"), "<Control>Page_Down"}, "win.next-lens"},
    {{N_("Lenses"), N_("Previous lens"), "<Control>Page_Up"}, "win.previous-lens"},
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
    for (guint i = 0; pl_lens_at(i); i++)
        if (pl_lens_entry(i)->key)
            gtk_shortcut_set_arguments(add_key(controller, pl_lens_entry(i)->key, "win.lens"),
                                       g_variant_new_string(pl_lens_at(i)->id));
    return controller;
}

/* `group` is the last one on the page, or NULL. */
static void describe(AdwPreferencesPage *page, AdwPreferencesGroup **group, const PlShortcut *shortcut)
{
    if (!*group || !g_str_equal(adw_preferences_group_get_title(*group), _(shortcut->group))) {
        *group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", _(shortcut->group), NULL);
        adw_preferences_page_add(page, *group);
    }
    AdwActionRow *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title", _(shortcut->title), NULL);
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

    AdwPreferencesWindow *list =
        g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "title", _("Keyboard Shortcuts"), "transient-for", window,
                     "search-enabled", FALSE, "destroy-with-parent", TRUE, "default-width", 560,
                     "default-height", 640, NULL);
    pl_add_classes(page, "keys");
    adw_preferences_window_add(list, page);
    gtk_window_present(GTK_WINDOW(list));
}
