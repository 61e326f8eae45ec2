#pragma once

#include <gtk/gtk.h>

/* A line of plain text for above the canvas, which the user can put away. `button` may be NULL; `pressed`
 * gets the notice. */
GtkWidget *pl_notice_new(const char *text, const char *button, void (*pressed)(GtkWidget *notice));
