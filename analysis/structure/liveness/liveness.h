/* What the structure proves about liveness. */
#pragma once

#include "analysis/system/witness.h"

typedef enum { PL_LIVENESS_UNDECIDED, PL_LIVENESS_LIVE, PL_LIVENESS_NOT_LIVE } PlLivenessStatus;

/* About the timed net: priorities, inhibitors, guards, capacities and rates of 0 are taken into account. */
typedef struct {
    PlLivenessStatus status; /* live: from every reachable marking, every transition can fire again */
    gboolean deadlock_free;  /* proven: something can fire in every reachable marking */

    /* The net is plain, live, bounded and free choice. Then SE(t) = E(t) = L(t) (Campos & Silva 1991,
     * theorem 4.2) for the net without its timing. */
    gboolean live_bounded_free_choice;

    PlWitness reason; /* the theorem used; or the siphon and the transitions that die */
} PlLiveness;

/* Near linear for marked graphs and bounded free-choice nets. Other nets get searches of a fixed size. */
const PlLiveness *pl_liveness(const PlSystem *system, PlJob *job, GError **error);
