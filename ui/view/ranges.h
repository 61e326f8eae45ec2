/* Proven ranges, written so that rounding never narrows them. */
#pragma once

#include "analysis/bounds/step.h"
#include "ui/view/lens-call.h"

#define PL_RANGE_DIGITS 4

/* Whether the ends agree to more digits than are ever shown. Next to 1 they must agree to many more. */
gboolean pl_range_is_point(PlRange range);

/* "0.25 – 0.3", "≤ 0.3", "≥ 2", "0.25" or "no bound"; for the reciprocals when `inverted`. */
char *pl_range_text(PlRange range, gboolean inverted);

/* The reference's throughput or cycle time as the headline figure. */
void pl_view_range(PlView *view, const PlLensCall *call, PlRange range);
void pl_view_labelled_range(PlView *view, const PlLensCall *call, const char *label, PlRange range);
