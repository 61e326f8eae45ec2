#include "ui/widgets/panels/lens-menu.h"

#include <glib/gi18n.h>

static void choose(GtkWidget *item, gpointer index)
{
    gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(item, GTK_TYPE_POPOVER)));
    gtk_widget_activate_action(item, "win.lens", "s", pl_lens_at(GPOINTER_TO_UINT(index))->id);
}

static GtkWidget *item_new(guint index, GtkSizeGroup *titles)
{
    const PlLensEntry *entry = pl_lens_entry(index);
    GtkBox *line = pl_row_new(14);
    gtk_size_group_add_widget(
        titles,
        pl_append(line, g_object_new(GTK_TYPE_LABEL, "label", _(entry->lens->title), "xalign", 0.0, NULL)));
    pl_add_classes(pl_append(line, g_object_new(GTK_TYPE_LABEL, "label", _(entry->line), "xalign", 0.0,
                                                "hexpand", TRUE, NULL)),
                   "caption muted");
    pl_add_classes(pl_append(line, gtk_label_new(entry->key)), "muted numeric");
    GtkWidget *item =
        g_object_new(GTK_TYPE_BUTTON, "accessible-role", GTK_ACCESSIBLE_ROLE_MENU_ITEM, "child", line, NULL);
    pl_add_classes(item, "flat");
    pl_set_accessible_name(item, _(entry->lens->title));
    gtk_accessible_update_property(GTK_ACCESSIBLE(item), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, _(entry->line),
                                   -1);
    g_signal_connect(item, "clicked", G_CALLBACK(choose), GUINT_TO_POINTER(index));
    return item;
}

static GPtrArray *items_of(GtkWidget *menu)
{
    return g_object_get_data(G_OBJECT(menu), "items");
}

static void focus_current(GtkWidget *menu)
{
    for (guint i = 0; i < items_of(menu)->len; i++)
        if (gtk_widget_has_css_class(items_of(menu)->pdata[i], "current"))
            gtk_widget_grab_focus(items_of(menu)->pdata[i]);
}

GtkWidget *pl_lens_menu_new(void)
{
    GtkBox *column = pl_column_new(0);
    GPtrArray *items = g_ptr_array_new();
    g_autoptr(GtkSizeGroup) titles = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    for (guint i = 0; pl_lens_entry(i); i++) {
        const char *question = pl_lens_entry(i)->question;
        if (question)
            pl_append(column, pl_line_new(_(question), "heading question"));
        g_ptr_array_add(items, pl_append(column, item_new(i, titles)));
    }
    GtkScrolledWindow *scroller = pl_scroller_new(column);
    g_object_set(scroller, "propagate-natural-height", TRUE, "propagate-natural-width", TRUE, NULL);
    GtkWidget *menu =
        g_object_new(GTK_TYPE_POPOVER, "child", scroller, "has-arrow", FALSE, "halign", GTK_ALIGN_END, NULL);
    pl_add_classes(menu, "lens-menu");
    g_object_set_data_full(G_OBJECT(menu), "items", items, (GDestroyNotify)g_ptr_array_unref);
    g_signal_connect_after(menu, "show", G_CALLBACK(focus_current), NULL);
    return menu;
}

void pl_lens_menu_mark(GtkWidget *menu, const PlLens *lens)
{
    for (guint i = 0; i < items_of(menu)->len; i++)
        pl_set_class(items_of(menu)->pdata[i], "current", i == pl_lens_index(lens));
}
