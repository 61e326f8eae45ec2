/* The health line under the window's title. Pointing at it lights the nodes at fault, and a click opens the
 * lens that tells more. */
#pragma once

#include "ui/document/scheduler.h"
#include "ui/widgets/panels/widgets.h"

#define PL_TYPE_HEALTH_LABEL (pl_health_label_get_type())
G_DECLARE_FINAL_TYPE(PlHealthLabel, pl_health_label, PL, HEALTH_LABEL, GtkButton)

GtkWidget *pl_health_label_new(PlScheduler *scheduler, const PlHost *host);
