#include "ui/widgets/panels/health-label.h"

#include <glib/gi18n.h>

#include "ui/document/runner.h"
#include "ui/view/health.h"

/* The lens has the cores to itself for this long after an edit. */
#define HEAD_START_MILLISECONDS 30

struct _PlHealthLabel {
    GtkButton parent;
    const PlHost *host;
    PlRunner *runner;
    PlHealth *health; /* NULL while there is no current one */
    GtkImage *icon;
    GtkLabel *label;
};

G_DEFINE_FINAL_TYPE(PlHealthLabel, pl_health_label, GTK_TYPE_BUTTON)

static void examine(PlRun *run, PlJob *job, gconstpointer system)
{
    PlHealth *health = pl_job_pause(job, HEAD_START_MILLISECONDS) ? pl_health(system, job) : NULL;
    if (health)
        pl_run_publish(run, health);
}

static void show(PlHealthLabel *self, PlSeverity severity, const char *text, const char *detail)
{
    static const char *const icons[] = {"emblem-ok-symbolic", NULL, "dialog-warning-symbolic",
                                        "dialog-error-symbolic"};
    static const char *const classes[] = {"success", "muted", "warning", "error"};
    gtk_image_set_from_icon_name(self->icon, icons[severity]);
    gtk_widget_set_visible(GTK_WIDGET(self->icon), icons[severity] != NULL);
    gtk_label_set_label(self->label, text);
    gtk_widget_set_css_classes(gtk_button_get_child(GTK_BUTTON(self)),
                               (const char *[]){classes[severity], NULL});
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), detail);
    pl_set_accessible_name(self, text);
}

static void receive(gpointer owner, gpointer health)
{
    PlHealthLabel *self = owner;
    self->health = health;
    show(self, self->health->severity, self->health->text, self->health->detail);
}

static void ask(PlHealthLabel *self, PlScheduler *scheduler)
{
    gtk_widget_set_visible(GTK_WIDGET(self), !pl_scheduler_hides_results(scheduler));
    const PlSystem *system = pl_scheduler_system(scheduler);
    g_clear_pointer(&self->health, pl_health_free);
    pl_runner_cancel(self->runner);
    gtk_widget_add_css_class(gtk_button_get_child(GTK_BUTTON(self)), "stale");
    if (system)
        pl_runner_start(self->runner, pl_system_ref(system), pl_scheduler_limits(scheduler));
    else
        show(self, PL_HEALTH_FAULT, _("not finished"), _("The side panel says what is missing."));
}

static void point_at(PlHealthLabel *self)
{
    g_autoptr(PlOverlay) overlay = pl_overlay_new();
    if (self->health)
        pl_overlay_band(overlay, PL_ROLE_FAULT, (const PlId *)self->health->culprits->data,
                        self->health->culprits->len);
    self->host->highlight(self->host->data, overlay);
}

static void point_away(PlHealthLabel *self)
{
    if (self->runner)
        self->host->highlight(self->host->data, NULL);
}

static void clicked(GtkButton *button)
{
    const PlHealthLabel *self = PL_HEALTH_LABEL(button);
    g_autoptr(PlAction) action =
        self->health && self->health->lens ? pl_action_lens(self->health->lens) : NULL;
    self->host->perform(self->host->data, NULL, action);
}

static void dispose(GObject *object)
{
    g_clear_pointer(&PL_HEALTH_LABEL(object)->runner, pl_runner_free);
    g_clear_pointer(&PL_HEALTH_LABEL(object)->health, pl_health_free);
    G_OBJECT_CLASS(pl_health_label_parent_class)->dispose(object);
}

static void pl_health_label_class_init(PlHealthLabelClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_BUTTON_CLASS(class)->clicked = clicked;
}

static void pl_health_label_init(PlHealthLabel *self)
{
    static const PlWork work = {
        examine, (GDestroyNotify)pl_system_unref, (GDestroyNotify)pl_health_free, receive, NULL, NULL};
    GtkBox *content = pl_row_new(4);
    self->runner = pl_runner_new(&work, self);
    self->icon = pl_append(content, g_object_new(GTK_TYPE_IMAGE, "pixel-size", 12, NULL));
    self->label = pl_append(content, pl_line_new("…", NULL));
    g_object_set(self, "child", content, "halign", GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
    pl_add_classes(self, "flat health");
    pl_on_hover(self, G_CALLBACK(point_at), G_CALLBACK(point_away), self);
}

GtkWidget *pl_health_label_new(PlScheduler *scheduler, const PlHost *host)
{
    PlHealthLabel *self = g_object_new(PL_TYPE_HEALTH_LABEL, NULL);
    self->host = host;
    g_signal_connect_object(scheduler, "question-changed", G_CALLBACK(ask), self, G_CONNECT_SWAPPED);
    ask(self, scheduler);
    return GTK_WIDGET(self);
}
