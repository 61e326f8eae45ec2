/* The menu of lenses: grouped by question, with a line on each. */
#pragma once

#include "ui/lenses/lens.h"
#include "ui/widgets/panels/widgets.h"

/* A popover whose items activate "win.lens". */
GtkWidget *pl_lens_menu_new(void);

/* Marks the item of a lens as the current one, which gets the focus when the menu opens. */
void pl_lens_menu_mark(GtkWidget *menu, const PlLens *lens);
