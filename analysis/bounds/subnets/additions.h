/* The ways in which a subnet can grow. Its transitions wait, in the whole net, at the input places that it
 * leaves out; for each such place the candidate is the semiflow through it with the fewest tokens to spare.
 */
#pragma once

#include "analysis/bounds/proven-ranges.h"

typedef struct {
    PlProvenRanges *proven;
    const PlSystem *system; /* that of `proven`, with any implicit places */
    const double *demand;   /* by place */
    const guint8 *usable;   /* by place: it keeps the routing */
    guint8 *rejected;       /* by key: that addition was too much, and is not offered again */

    /* Grow by one timed transition at a time: a semiflow comes with its other new transitions instant, and
     * giving one of those its time back is an addition too. */
    gboolean fine;
} PlFrontier;

typedef struct {
    guint32 key;             /* the place waited at, or n_places + the transition that gets its time back */
    PlNodes places, instant; /* of the grown subnet */
    double spare;            /* the semiflow's idle tokens, in standard deviations of its busy ones */
} PlAddition;

/* An array of PlAddition, the most promising first. Without a subnet, the semiflows through the inputs of the
 * reference and of the LP bound's bottleneck. Costs a small linear program for each. */
GArray *pl_find_additions(const PlFrontier *frontier, const PlSubnetBound *subnet);
