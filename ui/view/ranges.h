/* Proven ranges, written so that rounding never narrows them. */
#pragma once

#include "analysis/bounds/step.h"
#include "ui/view/lens-call.h"

#define PL_RANGE_DIGITS 4

/* Whether the ends agree to more digits than are ever shown. */
gboolean pl_range_is_point(PlRange range);

/* "0.25 – 0.3", "≤ 0.3", "≥ 2", "0.25" or "no bound"; for the reciprocals when `inverted`. */
char *pl_range_text(PlRange range, gboolean inverted);

/* The reference's throughput or cycle time as the headline figure. */
void pl_view_range(PlView *view, const PlLensCall *call, PlRange range);

/* A band under the nodes of a witness. */
void pl_overlay_witness(PlOverlay *overlay, PlRole role, const PlSystem *system, const PlWitness *witness);
