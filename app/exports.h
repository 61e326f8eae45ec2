/* Files and images made from a window's document. Each is made off the main thread. */
#pragma once

#include "app/window.h"

/* The net as the current lens shows it. */
void pl_export_window_figure(PlWindow *window);
void pl_copy_window_figure(PlWindow *window);

void pl_export_window_report(PlWindow *window);
void pl_export_window_net(PlWindow *window);

/* Carries out a lens's PL_ACTION_SAVE. */
void pl_export_lens_file(PlWindow *window, const PlView *view, const PlAction *action);
