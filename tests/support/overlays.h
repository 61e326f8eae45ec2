/* Questions that tests ask of an overlay. */
#pragma once

#include "ui/draw/overlay.h"

/* The first of `tags` (such as overlay->badges) on an element, or NULL. Linear time. */
const PlTag *pl_overlay_find(const GArray *tags, PlId id);

/* Whether a band of that role names the element. Linear time. */
gboolean pl_overlay_lights(const PlOverlay *overlay, PlRole role, PlId id);
