#include "ui/widgets/panels/lens-panel.h"

#include <glib/gi18n.h>

#include "ui/widgets/panels/block.h"
#include "ui/widgets/panels/lens-menu.h"

/* Work that ends sooner than this shows no progress bar. */
#define QUIET_MILLISECONDS 250

struct _PlLensPanel {
    GtkBox parent;
    PlScheduler *scheduler;
    const PlHost *host;
    GtkMenuButton *chooser;
    GtkScrolledWindow *scroller;
    GtkBox *blocks, *status;
    GtkLabel *about, *doing;
    GtkProgressBar *bar;
    GtkButton *stop;
    guint timer;
};

G_DEFINE_FINAL_TYPE(PlLensPanel, pl_lens_panel, GTK_TYPE_BOX)

static void show_lens(PlLensPanel *self)
{
    const PlLens *lens = pl_scheduler_lens(self->scheduler);
    gtk_menu_button_set_label(self->chooser, _(lens->title));
    pl_lens_menu_mark(GTK_WIDGET(gtk_menu_button_get_popover(self->chooser)), lens);
    gtk_label_set_label(self->about, _(lens->about));
    gtk_widget_set_size_request(GTK_WIDGET(self->blocks), -1, -1);
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
}

static gboolean holds_focus(GtkBox *box)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(box));
    GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
    return focus && gtk_widget_is_ancestor(focus, GTK_WIDGET(box)) && gtk_widget_is_visible(focus);
}

static void show_view(PlLensPanel *self)
{
    const gboolean stale = pl_scheduler_is_stale(self->scheduler);
    const PlView *view = pl_scheduler_view(self->scheduler);
    pl_set_class(self->blocks, "stale", stale);
    if (stale && view)
        return;
    const gboolean had_focus = holds_focus(self->blocks);
    pl_blocks_show(self->blocks, self->host, view);
    /* GTK would pass it to the next field, where a key meant for the canvas would edit the net. */
    if (had_focus && !holds_focus(self->blocks))
        pl_focus_canvas(self);
}

static gboolean tick(gpointer data)
{
    PlLensPanel *self = data;
    double fraction;
    gtk_label_set_label(self->doing, pl_scheduler_progress(self->scheduler, &fraction));
    if (fraction < 0)
        gtk_progress_bar_pulse(self->bar);
    else
        gtk_progress_bar_set_fraction(self->bar, fraction);
    gtk_button_set_label(self->stop, _("Cancel"));
    gtk_widget_show(GTK_WIDGET(self->status));
    return G_SOURCE_CONTINUE;
}

/* A lens's early views are shorter than its last. The page keeps its height meanwhile, and so the place to
 * which it is scrolled. */
static void set_busy(PlLensPanel *self, gboolean busy)
{
    GtkWidget *blocks = GTK_WIDGET(self->blocks);
    gtk_widget_set_size_request(blocks, -1, busy ? gtk_widget_get_height(blocks) : -1);
    pl_set_accessible_busy(blocks, busy);
}

static void show_progress(PlLensPanel *self)
{
    double fraction;
    if (pl_scheduler_progress(self->scheduler, &fraction)) {
        if (!self->timer) {
            self->timer = g_timeout_add(QUIET_MILLISECONDS, tick, self);
            set_busy(self, TRUE);
        }
        return;
    }
    set_busy(self, FALSE);
    g_clear_handle_id(&self->timer, g_source_remove);
    if (holds_focus(self->status) && !pl_scheduler_is_cancelled(self->scheduler))
        pl_focus_canvas(self);
    gtk_widget_set_visible(GTK_WIDGET(self->status), pl_scheduler_is_cancelled(self->scheduler));
    gtk_label_set_label(self->doing, _("Cancelled"));
    gtk_progress_bar_set_fraction(self->bar, 0);
    gtk_button_set_label(self->stop, _("Resume"));
}

static void stop_or_resume(PlLensPanel *self)
{
    if (pl_scheduler_is_cancelled(self->scheduler))
        pl_scheduler_resume(self->scheduler);
    else
        pl_scheduler_cancel(self->scheduler);
}

static void dispose(GObject *object)
{
    PlLensPanel *self = PL_LENS_PANEL(object);
    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->scheduler) {
        g_signal_handlers_disconnect_by_data(self->scheduler, self);
        pl_blocks_show(self->blocks, self->host, NULL);
    }
    g_clear_object(&self->scheduler);
    G_OBJECT_CLASS(pl_lens_panel_parent_class)->dispose(object);
}

static void pl_lens_panel_class_init(PlLensPanelClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void add_status(PlLensPanel *self)
{
    self->status = pl_append(GTK_BOX(self), pl_row_new(8));
    GtkBox *gauge = pl_append(self->status, pl_column_new(3));
    self->doing = pl_append(gauge, pl_line_new(NULL, "caption numeric"));
    self->bar = pl_append(gauge, gtk_progress_bar_new());
    self->stop = pl_append(self->status, gtk_button_new());
    g_object_set(gauge, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
    pl_add_classes(self->status, "status");
    pl_set_accessible_name(self->bar, _("Progress"));
    gtk_widget_hide(GTK_WIDGET(self->status));
    g_signal_connect_swapped(self->stop, "clicked", G_CALLBACK(stop_or_resume), self);
}

static void pl_lens_panel_init(PlLensPanel *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    GtkBox *top = pl_append(GTK_BOX(self), pl_row_new(8));
    pl_append(top, pl_line_new(_("Lens"), "muted"));
    self->chooser = pl_append(
        top, g_object_new(GTK_TYPE_MENU_BUTTON, "popover", pl_lens_menu_new(), "hexpand", TRUE, NULL));
    pl_add_classes(top, "lens-chooser");

    GtkBox *page = pl_column_new(14);
    self->blocks = pl_append(page, pl_column_new(8));
    self->about = pl_append(page, pl_label_new(NULL, "caption muted about"));
    pl_add_classes(page, "page");
    self->scroller = pl_append(GTK_BOX(self), pl_scroller_new(page));
    g_object_set(self->scroller, "vexpand", TRUE, "overlay-scrolling", FALSE, NULL);
    add_status(self);
    pl_on_escape(self, "win.focus-canvas");
}

GtkWidget *pl_lens_panel_new(PlScheduler *scheduler, const PlHost *host)
{
    PlLensPanel *self = g_object_new(PL_TYPE_LENS_PANEL, NULL);
    self->scheduler = g_object_ref(scheduler);
    self->host = host;
    g_signal_connect_swapped(scheduler, "lens-changed", G_CALLBACK(show_lens), self);
    g_signal_connect_swapped(scheduler, "view-changed", G_CALLBACK(show_view), self);
    g_signal_connect_swapped(scheduler, "progress", G_CALLBACK(show_progress), self);
    show_lens(self);
    show_view(self);
    show_progress(self);
    return GTK_WIDGET(self);
}
