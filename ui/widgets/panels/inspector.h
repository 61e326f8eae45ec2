/* Every attribute of what is selected; with nothing selected, the net's parameters and measures. */
#pragma once

#include <gtk/gtk.h>

#include "ui/document/scheduler.h"

#define PL_TYPE_INSPECTOR (pl_inspector_get_type())
G_DECLARE_FINAL_TYPE(PlInspector, pl_inspector, PL, INSPECTOR, GtkBox)

GtkWidget *pl_inspector_new(PlScheduler *scheduler);

/* Gives the keyboard to its first control. */
void pl_inspector_focus(PlInspector *self);
