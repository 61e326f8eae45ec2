/* The picture of a reachability graph. */
#pragma once

#include "ui/view/reachability/layout.h"
#include "ui/view/view.h"

/* The setting that holds the chosen state. It is forgotten with the net's meaning, as the numbers change. */
#define PL_MARKING_KEY "marking"
PlAction *pl_action_choose_marking(guint32 state);

/* Takes the layout. `solution` may be NULL, and `chosen` PL_NONE. A click on a marking chooses it. Enlarged,
 * the picture shows as many further layers as fit. */
void pl_view_reachability(PlView *view, PlGraphLayout *layout, const PlSpace *space,
                          const PlSolution *solution, guint32 chosen);
