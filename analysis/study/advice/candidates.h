/* The single changes worth trying on a net, and what each may do to its meaning. */
#pragma once

#include "analysis/study/advice/net-change.h"
#include "analysis/study/sensitivity.h"

/* An array of PlNetChange: each timed transition faster and slower, a token in each marked place, a slot in
 * each place that has a capacity, a server where the servers can run out, and each parameter that counts
 * something. Of two that are the same change, the parameter's is kept. Fails only when cancelled. */
GArray *pl_candidates(const PlNet *net, const PlSystem *system, PlJob *job, GError **error);

/* Sorts them by the gain that the elasticities suggest, the greatest first, and drops the changes of speed
 * that clearly go the wrong way while more than `least` remain. `sign` is +1 when a larger magnitude is
 * better, and otherwise -1. */
void pl_candidates_screen(GArray *candidates, const PlNet *net, const PlSystem *system,
                          const PlSensitivity *sensitivity, double sign, guint least, PlJob *job);

typedef enum {
    PL_CAVEAT_NONE,
    PL_CAVEAT_SECOND_TOKEN, /* places that hold one token between them get another */
    PL_CAVEAT_OVERLOAD,     /* a place that did not grow without limit does */
} PlCaveat;

/* NULL, "second-token" or "overload"; never translated. */
const char *pl_caveat_name(PlCaveat caveat);

/* How `changed`, a variant of the net of `system`, may differ from it in meaning. `text` gets a sentence, or
 * NULL. */
PlCaveat pl_find_caveat(const PlSystem *system, const PlNet *changed, char **text, PlJob *job);
