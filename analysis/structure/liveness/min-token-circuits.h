/* The circuits with the fewest tokens in a marked graph. */
#pragma once

#include "analysis/system/witness.h"

/* By place, in a new array: the fewest tokens on a circuit through it, or INFINITY. One shortest-path search
 * for each transition, which stays near it on most nets. Fails only when cancelled. */
double *pl_min_token_circuits(const PlSystem *system, PlJob *job, GError **error);

/* The places of such a circuit through one place; none when there is no circuit. The caller clears them. */
PlNodes pl_min_token_circuit(const PlSystem *system, guint32 place);
