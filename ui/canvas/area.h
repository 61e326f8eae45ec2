/* What the parts of the editing area share. */
#pragma once

#include "ui/canvas/private.h"
#include "ui/panels/widgets.h"

GtkWidget *pl_palette_new(PlCanvas *canvas);
GtkWidget *pl_find_bar_new(PlCanvas *canvas);
