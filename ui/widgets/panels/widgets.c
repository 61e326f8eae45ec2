#include "ui/widgets/panels/widgets.h"

#define MAX_CHOICES_UNSEARCHED 15

void pl_add_classes(gpointer widget, const char *classes)
{
    g_auto(GStrv) names = g_strsplit(classes ? classes : "", " ", -1);
    for (char **name = names; *name; name++)
        gtk_widget_add_css_class(widget, *name);
}

void pl_set_class(gpointer widget, const char *class, gboolean wanted)
{
    if (wanted)
        gtk_widget_add_css_class(widget, class);
    else
        gtk_widget_remove_css_class(widget, class);
}

void pl_set_accessible_name(gpointer widget, const char *name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name ? name : "", -1);
    /* The focus goes to a button inside it. */
    if (GTK_IS_DROP_DOWN(widget))
        pl_set_accessible_name(gtk_widget_get_first_child(widget), name);
}

void pl_set_accessible_busy(gpointer widget, gboolean busy)
{
    gtk_accessible_update_state(widget, GTK_ACCESSIBLE_STATE_BUSY, busy, -1);
}

void pl_focus_canvas(gpointer widget)
{
    gtk_widget_activate_action(widget, "win.focus-canvas", NULL);
}

GtkLabel *pl_label_new(const char *text, const char *classes)
{
    GtkLabel *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                   PANGO_WRAP_WORD_CHAR, "natural-wrap-mode", GTK_NATURAL_WRAP_NONE, NULL);
    pl_add_classes(label, classes);
    return label;
}

GtkLabel *pl_line_new(const char *text, const char *classes)
{
    GtkLabel *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                                   PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, NULL);
    pl_add_classes(label, classes);
    return label;
}

void pl_label_show(GtkLabel *label, const char *text)
{
    gtk_label_set_label(label, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(label), text && *text);
}

GtkWidget *pl_icon_button_new(const char *icon, const char *tooltip)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip, "has-frame",
                                     FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    pl_set_accessible_name(button, tooltip);
    return button;
}

GtkBox *pl_column_new(int spacing)
{
    return GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, spacing));
}

GtkBox *pl_row_new(int spacing)
{
    return GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, spacing));
}

gpointer pl_append(GtkBox *box, gpointer child)
{
    gtk_box_append(box, child);
    return child;
}

void pl_box_empty(GtkBox *box)
{
    for (GtkWidget *child; (child = gtk_widget_get_last_child(GTK_WIDGET(box)));)
        gtk_box_remove(box, child);
}

GtkScrolledWindow *pl_scroller_new(gpointer child)
{
    GtkScrolledWindow *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "child", child, NULL);
    GtkWidget *inside = gtk_scrolled_window_get_child(scroller);
    if (GTK_IS_VIEWPORT(inside))
        gtk_viewport_set_scroll_to_focus(GTK_VIEWPORT(inside), TRUE);
    return scroller;
}

static void set_up_choice(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    gtk_list_item_set_child(item, GTK_WIDGET(pl_line_new(NULL, NULL)));
}

static void bind_choice(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    gtk_label_set_label(GTK_LABEL(gtk_list_item_get_child(item)),
                        gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

GtkDropDown *pl_drop_down_new(void)
{
    GtkDropDown *drop_down =
        GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)),
                                        gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string")));
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_autoptr(GtkListItemFactory) usual = g_object_ref(gtk_drop_down_get_factory(drop_down));
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_choice), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_choice), NULL);
    gtk_drop_down_set_factory(drop_down, factory);
    gtk_drop_down_set_list_factory(drop_down, usual);
    return drop_down;
}

void pl_drop_down_fill(GtkDropDown *drop_down, const char *const *labels, guint chosen)
{
    GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(drop_down));
    const guint old_count = g_list_model_get_n_items(G_LIST_MODEL(list));
    guint kept = 0;
    while (labels[kept] && g_strcmp0(labels[kept], gtk_string_list_get_string(list, kept)) == 0)
        kept++;
    if (labels[kept] || kept < old_count)
        gtk_string_list_splice(list, kept, old_count - kept, labels + kept);
    gtk_drop_down_set_enable_search(drop_down,
                                    g_list_model_get_n_items(G_LIST_MODEL(list)) > MAX_CHOICES_UNSEARCHED);
    gtk_drop_down_set_selected(drop_down, chosen);
}

const PlTheme *pl_current_theme(void)
{
    return pl_theme(adw_style_manager_get_dark(adw_style_manager_get_default()));
}

GtkWidget *pl_drawing_new(GtkDrawingAreaDrawFunc draw, gpointer data)
{
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, data, NULL);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(gtk_widget_queue_draw), area, G_CONNECT_SWAPPED);
    return area;
}

void pl_on_hover(gpointer widget, GCallback enter, GCallback leave, gpointer data)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "enter", enter, data);
    g_signal_connect_swapped(motion, "leave", leave, data);
    gtk_widget_add_controller(widget, motion);
}

void pl_on_escape(gpointer widget, const char *action)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0), gtk_named_action_new(action)));
    gtk_widget_add_controller(widget, keys);
}
