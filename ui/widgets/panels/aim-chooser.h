/* The left of the strip: what the results are about, and whether more or less of it is better. */
#pragma once

#include "ui/document/scheduler.h"
#include "ui/widgets/panels/widgets.h"

#define PL_TYPE_AIM_CHOOSER (pl_aim_chooser_get_type())
G_DECLARE_FINAL_TYPE(PlAimChooser, pl_aim_chooser, PL, AIM_CHOOSER, GtkBox)

GtkWidget *pl_aim_chooser_new(PlScheduler *scheduler);
