/* The manual, in a window of the program. */
#pragma once

#include "app/window.h"

/* Opens the page on what the window shows: its lens, the token game, an empty canvas or the start page. */
void pl_show_help(PlWindow *window);
