/* The table of a net's parameters and reward measures, with the values of the measures once they are known.
 */
#pragma once

#include <gtk/gtk.h>

#include "ui/document/scheduler.h"

#define PL_TYPE_DEFINITIONS (pl_definitions_get_type())
G_DECLARE_FINAL_TYPE(PlDefinitions, pl_definitions, PL, DEFINITIONS, GtkBox)

/* Refusals appear in `error_label`. */
GtkWidget *pl_definitions_new(PlScheduler *scheduler, GtkLabel *error_label);
