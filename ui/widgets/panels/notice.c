#include "ui/widgets/panels/notice.h"

#include <glib/gi18n.h>

#include "ui/widgets/panels/widgets.h"

GtkWidget *pl_notice_new(const char *text, const char *button, void (*pressed)(GtkWidget *notice))
{
    GtkBox *notice = pl_row_new(8);
    pl_add_classes(notice, "notice");
    gtk_widget_set_hexpand(pl_append(notice, pl_label_new(text, NULL)), TRUE);
    if (button) {
        GtkWidget *action = pl_append(
            notice, g_object_new(GTK_TYPE_BUTTON, "label", button, "valign", GTK_ALIGN_CENTER, NULL));
        g_signal_connect_swapped(action, "clicked", G_CALLBACK(pressed), notice);
    }
    GtkWidget *close = pl_append(notice, pl_icon_button_new("window-close-symbolic", _("Dismiss")));
    g_signal_connect_swapped(close, "clicked", G_CALLBACK(gtk_widget_hide), notice);
    return GTK_WIDGET(notice);
}
