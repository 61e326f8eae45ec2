/* P-components: the closed queueing networks inside a net. */
#pragma once

#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/witness.h"

typedef struct {
    PlSemiflow *at; /* shared with pl_semiflows(), and in its order */
    guint n;
    gboolean complete;
    PlListLimit limit;
} PlComponents;

/* The minimal P-semiflows whose weights are all 1 and whose subnet is a state machine: each transition next
 * to it has one input and one output arc in it, of weight 1. Linear in the size of the list of semiflows. */
const PlComponents *pl_p_components(const PlSystem *system, PlJob *job, GError **error);

/* The transitions next to the places of a P-semiflow, ascending. The caller clears them. */
PlNodes pl_subnet_transitions(const PlSystem *system, PlSemiflow semiflow);

typedef struct {
    PlSemiflow places;
    gint64 tokens;
    double cycle_time;  /* INFINITY with no token; NaN when rates or routing depend on the marking */
    guint32 transition; /* the cycle time is between its firings */
} PlTimedComponent;

typedef struct {
    PlTimedComponent *at; /* slowest first */
    guint n;
    gboolean complete;

    /* The net has visit ratios, so every cycle time counts firings of the reference transition, and none is
     * above the net's. Otherwise each component follows its own routing, and counts one of its transitions.
     */
    gboolean common_reference;
} PlTimedComponents;

/* The P-components with their cycle times in isolation and with infinite servers: the time that their tokens
 * spend in service for each firing, divided by their number (Campos & Silva 1991, section 4.1). */
const PlTimedComponents *pl_timed_components(const PlSystem *system, guint32 reference, PlJob *job,
                                             GError **error);
