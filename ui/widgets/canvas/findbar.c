/* Finds nodes and notes as their name is typed. */
#include <glib/gi18n.h>

#include "ui/document/edits/navigate.h"
#include "ui/widgets/canvas/area.h"

#define READABLE_ZOOM 0.6

typedef struct {
    PlCanvas *canvas;
    GtkWidget *bar, *entry, *count, *all;
} FindBar;

static void show_match(FindBar *find, PlId id)
{
    PlCanvas *canvas = find->canvas;
    pl_canvas_select_one(canvas, id);
    if (canvas->view.zoom < READABLE_ZOOM)
        pl_canvas_fit_box(canvas, pl_scene_box(canvas->scene, id), 1);
    else
        pl_canvas_reveal(canvas, &id, 1);
}

/* Goes to the best match or, with a `step` of 1 or -1, on from the selected one. */
static void search(FindBar *find, int step)
{
    const char *query = gtk_editable_get_text(GTK_EDITABLE(find->entry));
    g_autoptr(GArray) matches = pl_find_by_name(pl_canvas_net(find->canvas), query);
    guint index = 0;
    for (guint i = 0; step != 0 && i < matches->len; i++)
        if (g_array_index(matches, PlId, i) == pl_canvas_sole_selection(find->canvas))
            index = (i + (step > 0 ? 1 : matches->len - 1)) % matches->len;
    g_autofree char *count = matches->len ? g_strdup_printf(_("%u of %u"), index + 1, matches->len)
                                          : g_strdup(*query ? _("No match") : "");
    gtk_label_set_text(GTK_LABEL(find->count), count);
    gtk_widget_set_sensitive(find->all, matches->len > 0);
    if (matches->len)
        show_match(find, g_array_index(matches, PlId, index));
}

static void on_changed(FindBar *find)
{
    search(find, 0);
}

static void on_next(FindBar *find)
{
    search(find, 1);
}

static void on_previous(FindBar *find)
{
    search(find, -1);
}

static void on_close(FindBar *find)
{
    gtk_widget_grab_focus(GTK_WIDGET(find->canvas));
}

static void on_select_all(FindBar *find)
{
    PlCanvas *canvas = find->canvas;
    g_autoptr(GArray) matches =
        pl_find_by_name(pl_canvas_net(canvas), gtk_editable_get_text(GTK_EDITABLE(find->entry)));
    if (matches->len == 0)
        return;
    on_close(find);
    pl_document_select(canvas->document, (const PlId *)matches->data, matches->len);
    pl_canvas_reveal(canvas, (const PlId *)matches->data, matches->len);
}

static void on_canvas_focused(GtkWidget *bar)
{
    const FindBar *find = g_object_get_data(G_OBJECT(bar), "find");
    pl_canvas_set_covered(find->canvas, 0);
    gtk_widget_set_visible(bar, FALSE);
}

static gboolean on_key_pressed(FindBar *find, guint key, guint code G_GNUC_UNUSED, GdkModifierType held)
{
    if ((key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) && held & (GDK_ALT_MASK | GDK_CONTROL_MASK)) {
        on_select_all(find);
        return TRUE;
    }
    gboolean backwards = key == GDK_KEY_Up || (key == GDK_KEY_Return && held & GDK_SHIFT_MASK);
    if (backwards || key == GDK_KEY_Down)
        search(find, backwards ? -1 : 1);
    return backwards || key == GDK_KEY_Down;
}

static void on_find(GtkWidget *bar)
{
    FindBar *find = g_object_get_data(G_OBJECT(bar), "find");
    gtk_widget_set_visible(bar, TRUE);
    int height; /* with its margins */
    gtk_widget_measure(bar, GTK_ORIENTATION_VERTICAL, -1, NULL, &height, NULL, NULL);
    pl_canvas_set_covered(find->canvas, height);
    gtk_widget_grab_focus(find->entry);
    gtk_editable_select_region(GTK_EDITABLE(find->entry), 0, -1);
}

static void add_button(FindBar *find, const char *icon, const char *title, void (*clicked)(FindBar *))
{
    GtkWidget *button = pl_icon_button_new(icon, title);
    gtk_widget_set_focus_on_click(button, FALSE);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked), find);
    gtk_box_append(GTK_BOX(find->bar), button);
}

GtkWidget *pl_find_bar_new(PlCanvas *canvas)
{
    FindBar *find = g_new(FindBar, 1);
    find->canvas = canvas;
    find->bar = g_object_new(GTK_TYPE_BOX, "spacing", 2, "visible", FALSE, "accessible-role",
                             GTK_ACCESSIBLE_ROLE_SEARCH, NULL);
    find->entry = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", _("Find by name"), NULL);
    find->count = g_object_new(GTK_TYPE_LABEL, "width-chars", 9, NULL);
    g_object_set_data_full(G_OBJECT(find->bar), "find", find, g_free);
    gtk_widget_add_css_class(find->bar, "canvas-card");
    gtk_widget_add_css_class(find->count, "dim-label");
    pl_set_accessible_name(find->entry, _("Find by name"));
    gtk_box_append(GTK_BOX(find->bar), find->entry);
    gtk_box_append(GTK_BOX(find->bar), find->count);
    add_button(find, "go-up-symbolic", _("Previous match"), on_previous);
    add_button(find, "go-down-symbolic", _("Next match"), on_next);
    find->all = g_object_new(GTK_TYPE_BUTTON, "label", _("Select All"), "tooltip-text",
                             _("Select all matches (Alt+Enter)"), "has-frame", FALSE, "focus-on-click", FALSE,
                             "sensitive", FALSE, NULL);
    g_signal_connect_swapped(find->all, "clicked", G_CALLBACK(on_select_all), find);
    gtk_box_append(GTK_BOX(find->bar), find->all);
    add_button(find, "window-close-symbolic", _("Close the search"), on_close);

    g_signal_connect_swapped(find->entry, "changed", G_CALLBACK(on_changed), find);
    g_signal_connect_swapped(find->entry, "activate", G_CALLBACK(on_next), find);
    g_signal_connect_swapped(find->entry, "next-match", G_CALLBACK(on_next), find);
    g_signal_connect_swapped(find->entry, "previous-match", G_CALLBACK(on_previous), find);
    g_signal_connect_swapped(find->entry, "stop-search", G_CALLBACK(on_close), find);
    g_signal_connect_object(canvas, "find", G_CALLBACK(on_find), find->bar, G_CONNECT_SWAPPED);

    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), find);
    gtk_widget_add_controller(find->entry, keys);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_object(focus, "enter", G_CALLBACK(on_canvas_focused), find->bar, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(GTK_WIDGET(canvas), focus);
    return find->bar;
}
