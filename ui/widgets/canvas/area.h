/* What the parts of the editing area share. */
#pragma once

#include "ui/widgets/canvas/private.h"
#include "ui/widgets/panels/widgets.h"

GtkWidget *pl_palette_new(PlCanvas *canvas);
GtkWidget *pl_find_bar_new(PlCanvas *canvas);
