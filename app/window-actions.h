/* The window's actions and their keys. */
#pragma once

#include "app/window.h"

void pl_window_add_actions(PlWindow *window);

/* Sets their states, and enables those that can do something now. */
void pl_window_update_actions(PlWindow *window);
