/* Small widgets and helpers that the panels share. All text is plain, never markup. */
#pragma once

#include <adwaita.h>

#include "ui/view/view.h"

/* What a panel asks of the window round it. It outlives the panel. */
typedef struct {
    /* `view` is the one that the action came from, or NULL. */
    void (*perform)(gpointer data, const PlView *view, const PlAction *action);
    void (*highlight)(gpointer data, const PlOverlay *overlay); /* NULL ends it */
    gpointer data;
} PlHost;

/* A label that starts at the left and wraps. `classes` are CSS classes between blanks, or NULL. */
GtkLabel *pl_label_new(const char *text, const char *classes);

/* The same on one line, shortened with an ellipsis. */
GtkLabel *pl_line_new(const char *text, const char *classes);

/* Sets the text, and hides the label when there is none. */
void pl_label_show(GtkLabel *label, const char *text);

/* A flat button whose tooltip is also its accessible name. */
GtkWidget *pl_icon_button_new(const char *icon, const char *tooltip);

GtkBox *pl_column_new(int spacing);
GtkBox *pl_row_new(int spacing);

/* Appends any widget to a box, and returns it. */
gpointer pl_append(GtkBox *box, gpointer child);
void pl_box_empty(GtkBox *box);

void pl_add_classes(gpointer widget, const char *classes);
void pl_set_class(gpointer widget, const char *class, gboolean wanted);
void pl_set_accessible_name(gpointer widget, const char *name);

/* Tells a screen reader that what the widget holds is still changing. */
void pl_set_accessible_busy(gpointer widget, gboolean busy);

/* Gives the focus to the canvas of the widget's window, if it has one. */
void pl_focus_canvas(gpointer widget);

/* A scrolled window that scrolls only up and down. */
GtkScrolledWindow *pl_scroller_new(gpointer child);

/* A drop-down whose button shortens a long choice. */
GtkDropDown *pl_drop_down_new(void);

/* `labels` ends with NULL. A long list can be searched. */
void pl_drop_down_fill(GtkDropDown *drop_down, const char *const *labels, guint chosen);

/* The theme of the present light or dark style. */
const PlTheme *pl_current_theme(void);

/* A drawing area that is painted again when that style changes. */
GtkWidget *pl_drawing_new(GtkDrawingAreaDrawFunc draw, gpointer data);

/* Calls `enter` and `leave`, with `data` alone, as the pointer comes and goes. */
void pl_on_hover(gpointer widget, GCallback enter, GCallback leave, gpointer data);

/* Activates a named action when Escape is pressed in the widget. */
void pl_on_escape(gpointer widget, const char *action);
