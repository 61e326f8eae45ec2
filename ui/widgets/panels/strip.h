/* The strip: the choice of the aim, the number line of what is known of it, and the best figure.
 */
#pragma once

#include "ui/document/scheduler.h"
#include "ui/widgets/panels/widgets.h"

#define PL_TYPE_STRIP (pl_strip_get_type())
G_DECLARE_FINAL_TYPE(PlStrip, pl_strip, PL, STRIP, GtkBox)

GtkWidget *pl_strip_new(PlScheduler *scheduler, const PlHost *host);

/* A widget that repeats the strip's aim and figure in large type, also while the strip is hidden. */
GtkWidget *pl_strip_banner_new(PlStrip *self);

/* Adds a mark for the throughput seen in the token game; NaN removes it. */
void pl_strip_set_observed(PlStrip *self, double throughput);
