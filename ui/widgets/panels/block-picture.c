/* A picture in the panel, and the same in a window of its own. */
#include <glib/gi18n.h>

#include "ui/widgets/panels/block.h"

enum { SMALL, LARGE, WINDOW };

static void draw(GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height, gpointer slot)
{
    const PlBlock *block = pl_slot_block(slot);
    pl_set_color(cr, pl_current_theme()->paper, 1);
    cairo_paint(cr);
    block->painter->paint(block->data, cr, width, height, pl_current_theme());
}

static void click(GtkEventController *gesture, int presses G_GNUC_UNUSED, double x, double y,
                  const PlBlockSlot *slot)
{
    GtkWidget *area = gtk_event_controller_get_widget(gesture);
    const PlBlock *block = pl_slot_block(slot);
    g_autoptr(PlAction) action = block->painter->click
                                     ? block->painter->click(block->data, gtk_widget_get_width(area),
                                                             gtk_widget_get_height(area), (PlPoint){x, y})
                                     : NULL;
    pl_slot_perform(slot, action);
}

static GtkWidget *area_new(PlBlockSlot *slot)
{
    GtkWidget *area = pl_drawing_new(draw, slot);
    GtkGesture *gesture = gtk_gesture_click_new();
    g_signal_connect(gesture, "released", G_CALLBACK(click), slot);
    gtk_widget_add_controller(area, GTK_EVENT_CONTROLLER(gesture));
    gtk_widget_set_vexpand(area, slot->parts[SMALL] != NULL);
    return area;
}

static void forget_window(PlBlockSlot *slot)
{
    slot->parts[LARGE] = slot->parts[WINDOW] = NULL;
}

static void close_window(PlBlockSlot *slot)
{
    GtkWindow *window = slot->parts[WINDOW];
    if (window) {
        g_signal_handlers_disconnect_by_data(window, slot);
        forget_window(slot);
        gtk_window_destroy(window);
    }
}

static void enlarge(PlBlockSlot *slot)
{
    if (!slot->parts[WINDOW]) {
        GtkBox *content = pl_column_new(0);
        pl_append(content, adw_header_bar_new());
        slot->parts[LARGE] = pl_append(content, area_new(slot));
        slot->parts[WINDOW] = g_object_new(
            ADW_TYPE_WINDOW, "content", content, "title", pl_slot_block(slot)->text, "transient-for",
            gtk_widget_get_root(slot->widget), "default-width", 900, "default-height", 620, NULL);
        pl_on_escape(slot->parts[WINDOW], "window.close");
        g_signal_connect_swapped(slot->parts[WINDOW], "unrealize", G_CALLBACK(forget_window), slot);
    }
    gtk_window_present(slot->parts[WINDOW]);
}

static gpointer create(PlBlockSlot *slot)
{
    slot->parts[SMALL] = area_new(slot);
    GtkWidget *frame =
        g_object_new(GTK_TYPE_OVERLAY, "child", slot->parts[SMALL], "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    GtkWidget *button = pl_icon_button_new("view-fullscreen-symbolic", _("Enlarge"));
    g_object_set(button, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_START, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(frame), button);
    pl_add_classes(frame, "picture");
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(enlarge), slot);
    g_signal_connect_swapped(frame, "unrealize", G_CALLBACK(close_window), slot);
    return frame;
}

static void update(PlBlockSlot *slot, const PlBlock *block)
{
    gtk_drawing_area_set_content_height(slot->parts[SMALL], (int)block->number);
    for (guint size = SMALL; size <= LARGE && slot->parts[size]; size++) {
        pl_set_accessible_name(slot->parts[size], block->text);
        gtk_widget_queue_draw(slot->parts[size]);
    }
    if (slot->parts[WINDOW])
        gtk_window_set_title(slot->parts[WINDOW], block->text);
}

const PlBlockWidget pl_block_picture = {create, update};
