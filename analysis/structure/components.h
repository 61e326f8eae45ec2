/* P-components: the closed queueing networks inside a net. */
#pragma once

#include "analysis/structure/semiflows.h"
#include "analysis/structure/witness.h"

typedef struct {
    PlSemiflow *at; /* shared with pl_semiflows(), and in its order */
    guint n;
    gboolean complete;
} PlComponents;

/* The minimal P-semiflows whose weights are all 1 and whose subnet is a state machine: each transition next
 * to it has one input and one output arc in it, of weight 1. Linear in the size of the list of semiflows. */
const PlComponents *pl_p_components(const PlSystem *system, PlJob *job, GError **error);

/* The transitions next to the places of a P-semiflow, ascending. The caller clears them. */
PlNodes pl_subnet_transitions(const PlSystem *system, PlSemiflow semiflow);
