/* Implicit places: those that are never the only reason why a transition cannot fire. */
#pragma once

#include "analysis/system/witness.h"

typedef struct {
    PlNodes places; /* ascending. Any one can be removed without changing the firing sequences */

    /* By place: it never lowers an enabling degree either, so removing it also keeps the timing. */
    guint8 *keeps_degrees;
} PlImplicit;

/* The places that the state equation proves implicit (Colom & Silva 1991): whenever the other inputs of one
 * of its transitions have enough tokens, so has the place. A place with a capacity, or one that an inhibitor
 * arc or an expression reads, is never listed. Costs up to two linear programs for each input of a join. */
const PlImplicit *pl_implicit_places(const PlSystem *system, PlJob *job, GError **error);
