#include "app/clicks.h"

#include <gtk/gtk.h>

#define BUTTONS (GDK_BUTTON1_MASK | GDK_BUTTON2_MASK | GDK_BUTTON3_MASK)

/* `held` is whether a button is down, by the real events so far. A made-up one has no time. */
static gboolean filter(GtkEventControllerLegacy *controller G_GNUC_UNUSED, GdkEvent *event, gboolean *held)
{
    const GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_BUTTON_PRESS || type == GDK_BUTTON_RELEASE)
        *held = type == GDK_BUTTON_PRESS;
    if (type != GDK_MOTION_NOTIFY)
        return GDK_EVENT_PROPAGATE;
    const gboolean down = (gdk_event_get_modifier_state(event) & BUTTONS) != 0;
    if (gdk_event_get_time(event) == GDK_CURRENT_TIME)
        return *held && !down;
    *held = down;
    return GDK_EVENT_PROPAGATE;
}

static void guard_new_windows(GListModel *windows, guint position, guint removed G_GNUC_UNUSED, guint added)
{
    for (guint i = position; i < position + added; i++) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
        GtkEventController *controller = gtk_event_controller_legacy_new();
        gboolean *held = g_new0(gboolean, 1);
        g_object_set_data_full(G_OBJECT(controller), "held", held, g_free);
        g_signal_connect(controller, "event", G_CALLBACK(filter), held);
        gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
        gtk_widget_add_controller(window, controller);
    }
}

void pl_guard_clicks(void)
{
    g_signal_connect(gtk_window_get_toplevels(), "items-changed", G_CALLBACK(guard_new_windows), NULL);
}
