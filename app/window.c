#include "app/window.h"

#include <glib/gi18n.h>

#include "app/application.h"
#include "app/display.h"
#include "app/opening.h"
#include "app/saving.h"
#include "app/servers.h"
#include "app/window-actions.h"
#include "ui/teaching/library.h"
#include "ui/widgets/panels/gallery.h"
#include "ui/widgets/panels/health-label.h"

struct _PlWindow {
    AdwApplicationWindow parent;
    GtkLabel *title;
    AdwBin *health;
    GtkWidget *header, *open, *undo, *redo, *document_start, *document_end;
    GtkMenuButton *menu_button;
    GtkStack *pages;
    AdwToastOverlay *toasts;
    GMenu *open_menu, *canvas_menu;
    GtkWidget *gallery;
    PlWorkspace *workspace;
    AdwToast *toast;
};

G_DEFINE_FINAL_TYPE(PlWindow, pl_window, ADW_TYPE_APPLICATION_WINDOW)

GPtrArray *pl_windows(void)
{
    GPtrArray *windows = g_ptr_array_new_with_free_func(g_object_unref);
    for (const GList *link = gtk_application_get_windows(GTK_APPLICATION(pl_application_get())); link;
         link = link->next)
        if (PL_IS_WINDOW(link->data))
            g_ptr_array_add(windows, g_object_ref(link->data));
    return windows;
}

PlWorkspace *pl_window_workspace(PlWindow *self)
{
    return self->workspace;
}

PlDocument *pl_window_document(PlWindow *self)
{
    return self->workspace ? pl_scheduler_document(pl_workspace_scheduler(self->workspace)) : NULL;
}

gboolean pl_window_shows_gallery(PlWindow *self)
{
    return !self->workspace || gtk_stack_get_visible_child(self->pages) == self->gallery;
}

static void name_steps(PlWindow *self, PlDocument *document)
{
    const char *undone = document ? pl_document_undo_label(document) : NULL;
    const char *redone = document ? pl_document_redo_label(document) : NULL;
    g_autofree char *undo = undone ? g_strdup_printf(_("Undo: %s"), undone) : g_strdup(_("Undo"));
    g_autofree char *redo = redone ? g_strdup_printf(_("Redo: %s"), redone) : g_strdup(_("Redo"));
    gtk_widget_set_tooltip_text(self->undo, undo);
    gtk_widget_set_tooltip_text(self->redo, redo);
}

static void update_title(PlWindow *self)
{
    PlDocument *document = pl_window_shows_gallery(self) ? NULL : pl_window_document(self);
    g_autofree char *name = document ? g_strconcat(pl_document_is_modified(document) ? "• " : "",
                                                   pl_document_title(document), NULL)
                                     : g_strdup("PetriLens");
    g_autofree char *title = g_strconcat(name, document ? " – PetriLens" : NULL, NULL);
    gtk_label_set_label(self->title, name);
    if (g_strcmp0(gtk_window_get_title(GTK_WINDOW(self)), title) != 0)
        gtk_window_set_title(GTK_WINDOW(self), title);
}

static void update(PlWindow *self)
{
    PlDocument *document = pl_window_shows_gallery(self) ? NULL : pl_window_document(self);
    update_title(self);
    name_steps(self, document);
    gtk_widget_set_visible(GTK_WIDGET(self->health), document != NULL);
    gtk_widget_set_visible(self->document_start, document != NULL);
    gtk_widget_set_visible(self->document_end, document != NULL);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "canvas",
                                   document ? pl_canvas_actions(pl_workspace_canvas(self->workspace)) : NULL);
    pl_window_update_actions(self);
    pl_window_update_display(self);
}

void pl_window_show_gallery(PlWindow *self, gboolean shown)
{
    if (shown && !self->gallery)
        gtk_stack_add_child(self->pages, self->gallery = pl_gallery_new());
    if (shown || self->workspace)
        gtk_stack_set_visible_child(self->pages, shown ? self->gallery : GTK_WIDGET(self->workspace));
    if (!shown && self->workspace)
        gtk_window_set_focus(GTK_WINDOW(self), GTK_WIDGET(pl_workspace_canvas(self->workspace)));
    update(self);
}

static void drop_workspace(PlWindow *self)
{
    if (!self->workspace)
        return;
    g_signal_handlers_disconnect_by_data(pl_window_document(self), self);
    g_signal_handlers_disconnect_by_data(pl_workspace_scheduler(self->workspace), self);
    g_signal_handlers_disconnect_by_data(pl_workspace_canvas(self->workspace), self);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    gtk_widget_insert_action_group(GTK_WIDGET(self), "canvas", NULL);
    adw_bin_set_child(self->health, NULL);
    gtk_stack_remove(self->pages, GTK_WIDGET(g_steal_pointer(&self->workspace)));
}

static gboolean is_spare(PlWindow *self)
{
    PlDocument *document = pl_window_document(self);
    return !document || (!pl_document_is_modified(document) && !pl_document_source(document));
}

PlWindow *pl_window_show_document(PlWindow *self, PlDocument *document)
{
    if (self && is_spare(self))
        return pl_window_replace_document(self, document);
    if (self)
        pl_window_show_gallery(self, FALSE);
    return pl_window_replace_document(pl_window_new(), document);
}

PlWindow *pl_window_replace_document(PlWindow *self, PlDocument *document)
{
    drop_workspace(self);
    self->workspace = pl_workspace_new(document);
    PlScheduler *scheduler = pl_workspace_scheduler(self->workspace);
    PlCanvas *canvas = pl_workspace_canvas(self->workspace);
    pl_watch_servers(scheduler, canvas);
    gtk_stack_add_child(self->pages, GTK_WIDGET(self->workspace));
    adw_bin_set_child(self->health, pl_health_label_new(scheduler, pl_workspace_host(self->workspace)));
    g_signal_connect_swapped(document, "file-changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(document, "pending-changed", G_CALLBACK(update_title), self);
    g_signal_connect_swapped(document, "edit-dropped", G_CALLBACK(pl_window_toast), self);
    g_signal_connect_swapped(scheduler, "lens-changed", G_CALLBACK(pl_window_update_actions), self);
    g_signal_connect_swapped(scheduler, "question-changed", G_CALLBACK(pl_window_update_actions), self);
    g_signal_connect_swapped(canvas, "notify::playing", G_CALLBACK(pl_window_update_actions), self);
    g_signal_connect_swapped(canvas, "message", G_CALLBACK(pl_window_toast), self);
    pl_window_show_gallery(self, FALSE);
    gtk_window_present(GTK_WINDOW(self));
    return self;
}

AdwToast *pl_window_toast(PlWindow *self, const char *text)
{
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    if (self->toast)
        adw_toast_dismiss(self->toast);
    AdwToast *toast = adw_toast_new(escaped);
    g_set_weak_pointer(&self->toast, toast);
    adw_toast_overlay_add_toast(self->toasts, toast);
    return toast;
}

static gboolean drop_files(PlWindow *self, const GValue *value)
{
    for (const GSList *link = g_value_get_boxed(value); link; link = link->next)
        pl_open_file(self, link->data);
    return TRUE;
}

/* A menu that closes on a submenu keeps the focus, and then no key reaches the window. */
static gboolean reclaim_focus(gpointer data)
{
    PlWindow *self = data;
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    if (gtk_widget_get_mapped(data) && !(focus && gtk_widget_get_mapped(focus)))
        gtk_widget_grab_focus(pl_window_shows_gallery(self)
                                  ? GTK_WIDGET(self->menu_button)
                                  : GTK_WIDGET(pl_workspace_canvas(self->workspace)));
    return G_SOURCE_REMOVE;
}

static void on_menu_closed(PlWindow *self)
{
    g_idle_add_full(G_PRIORITY_HIGH, reclaim_focus, g_object_ref(self), g_object_unref);
}

static gboolean close_request(GtkWindow *window)
{
    PlPreferences *preferences = pl_application_preferences(pl_application_get());
    gtk_window_get_default_size(window, &preferences->width, &preferences->height);
    preferences->maximized = gtk_window_is_maximized(window);
    return pl_ask_before_closing(PL_WINDOW(window));
}

static void dispose(GObject *object)
{
    PlWindow *self = PL_WINDOW(object);
    g_clear_weak_pointer(&self->toast);
    drop_workspace(self);
    G_OBJECT_CLASS(pl_window_parent_class)->dispose(object);
}

/* Others may still hold the closed window, but its work and its draft must end now. */
static void unrealize(GtkWidget *widget)
{
    drop_workspace(PL_WINDOW(widget));
    GTK_WIDGET_CLASS(pl_window_parent_class)->unrealize(widget);
}

static void pl_window_class_init(PlWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->unrealize = unrealize;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    gtk_widget_class_set_template_from_resource(widget_class, PL_RESOURCES "/window.ui");
    gtk_widget_class_bind_template_child(widget_class, PlWindow, header);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, title);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, health);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, open);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, undo);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, redo);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, document_start);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, document_end);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, menu_button);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, open_menu);
    gtk_widget_class_bind_template_child(widget_class, PlWindow, canvas_menu);
}

static void pl_window_init(PlWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    pl_set_accessible_name(gtk_widget_get_last_child(self->open), _("Recent Files"));
    g_autoptr(GMenuModel) canvas_menu = pl_canvas_menu_new();
    g_menu_append_section(self->canvas_menu, NULL, canvas_menu);
    g_menu_append_section(self->open_menu, NULL, pl_application_recent_menu(pl_application_get()));

    g_signal_connect_object(gtk_menu_button_get_popover(self->menu_button), "closed",
                            G_CALLBACK(on_menu_closed), self, G_CONNECT_SWAPPED);

    GtkDropTarget *drop = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(drop, "drop", G_CALLBACK(drop_files), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drop));
    pl_window_add_actions(self);
    pl_window_add_display(self, self->header);
}

PlWindow *pl_window_new(void)
{
    const PlPreferences *preferences = pl_application_preferences(pl_application_get());
    return g_object_new(PL_TYPE_WINDOW, "application", pl_application_get(), "default-width",
                        preferences->width, "default-height", preferences->height, "maximized",
                        preferences->maximized, NULL);
}
