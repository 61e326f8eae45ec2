/* The "What would help" part of the Slowest subnet lens. */
#pragma once

#include "ui/view/lens-call.h"

/* Appends the changes that help the aim most, with their real gains. Until those are known it publishes
 * copies of the view that list gains in the bound, which also stand in when real gains cannot be had. The
 * best change is also put after the first `n_answer_blocks` of the view. Fails only when cancelled. */
gboolean pl_show_advice(const PlLensCall *call, PlView *view, guint n_answer_blocks, GError **error);
