/* The window's keys, and the window that lists them with the canvas's. */
#pragma once

#include "app/window.h"

/* Keys reach it only after the focused widget, so an entry keeps its digits and its own undo. */
GtkEventController *pl_shortcuts_new(void);

void pl_show_shortcuts(PlWindow *window);
