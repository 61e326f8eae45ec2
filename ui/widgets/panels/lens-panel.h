/* The side panel of the lenses: the choice of lens, its progress, and the blocks of its view. */
#pragma once

#include "ui/document/scheduler.h"
#include "ui/widgets/panels/widgets.h"

#define PL_TYPE_LENS_PANEL (pl_lens_panel_get_type())
G_DECLARE_FINAL_TYPE(PlLensPanel, pl_lens_panel, PL, LENS_PANEL, GtkBox)

/* Its menu activates "win.lens" with a lens's id. */
GtkWidget *pl_lens_panel_new(PlScheduler *scheduler, const PlHost *host);
