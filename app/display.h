/* What a window shows round the net, and presenting: the net on the whole screen under a large headline. A
 * window keeps one set of choices for editing and another for presenting. */
#pragma once

#include "app/window.h"

/* Adds the actions "present", "show-panel", "show-strip", "show-rates", "show-notes", "label-size" and
 * "next-label-size", and the keys of a clicker. `header` is hidden while presenting. */
void pl_window_add_display(PlWindow *window, GtkWidget *header);

/* Applies the choices, after the window has changed its workspace or its page. */
void pl_window_update_display(PlWindow *window);

/* The present choices. */
const PlDisplay *pl_window_display(PlWindow *window);
