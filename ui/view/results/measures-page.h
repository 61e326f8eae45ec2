/* The page of the Results lens on which measures are read, tried out and saved. */
#pragma once

#include "ui/view/lens-call.h"
#include "ui/view/results/tables.h"

/* `measures` is the run's table of them. The setting "measure" holds the formula that is being tried. */
void pl_view_measures(PlView *view, const PlLensCall *call, const PlLongRun *run,
                      const PlResultTable *measures);
