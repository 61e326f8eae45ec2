/* How a student's net differs in meaning from the one that was set. Elements are matched by name, so a
 * renamed node is one deleted and one added. Positions, notes, measures and new parameters do not count.
 * Private to ui/teaching. */
#pragma once

#include "analysis/net/net.h"

typedef struct {
    /* "N", "p" (its tokens), "p.capacity", "t" (its value), "t.servers", "t.timing", "t.guard", "t.priority",
     * "t.memory", "t.cv" (a parameter of its distribution), "p>t", "t>p", or "p!t" for an inhibitor arc. */
    char *name;
    double value;        /* the new one, as a rate or a mean time as the first net has it; or NaN */
    gboolean structural; /* a node or an arc was added or deleted, or the weight of an arc changed */
} PlDifference;

/* Of PlDifference. Two expressions with one value in the second net are no difference. */
GArray *pl_net_differences(const PlNet *before, const PlNet *after);

/* Whether a difference from this net could have that name, other than by an addition. */
gboolean pl_net_has_changeable(const PlNet *net, const char *name);
