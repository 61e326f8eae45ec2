/* The pages of the Results lens, and its overlay. */
#pragma once

#include "ui/view/lens-call.h"
#include "ui/view/results/long-run.h"

/* Adds the tabs (the setting "tab", or else "list"), the chosen page, and the buttons that copy and save it.
 */
void pl_view_results(PlView *view, const PlLensCall *call, const PlLongRun *run);
