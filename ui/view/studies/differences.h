/* How two variants of a net differ, in words and on the drawing. */
#pragma once

#include "analysis/study/comparison/comparison.h"
#include "ui/draw/overlay.h"

/* "B2: 6 → 8, conn: 5 → 7 and 2 more"; NULL when their values are the same. */
char *pl_describe_differences(const PlNet *before, const PlNet *after);

/* Badges on the nodes whose values differ, also through a parameter. */
void pl_draw_differences(PlOverlay *overlay, const PlNet *before, const PlNet *after);

/* Shades the places by how their mean tokens move from `base` to `variant`, where that is significant. */
void pl_draw_effects(PlOverlay *overlay, const PlComparedVariant *base, const PlComparedVariant *variant);
