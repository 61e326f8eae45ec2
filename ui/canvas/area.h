/* What the parts of the editing area share. */
#pragma once

#include "ui/canvas/private.h"

/* A flat button with an icon, a tooltip and an accessible name, which leaves the focus where it is. */
GtkWidget *pl_canvas_button_new(const char *icon, const char *title);

GtkWidget *pl_palette_new(PlCanvas *canvas);
GtkWidget *pl_find_bar_new(PlCanvas *canvas);
