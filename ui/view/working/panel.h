/* A sheet in a lens's panel. */
#pragma once

#include "ui/view/lens-call.h"
#include "ui/view/working/sheet.h"

/* Adds the result, the choice of a table, the buttons that copy, and the tables. One that is too long or too
 * wide for the panel is shown a part at a time. The sheet must live as long as the view's system. */
void pl_view_sheet(PlView *view, const PlLensCall *call, const PlSheet *sheet);
