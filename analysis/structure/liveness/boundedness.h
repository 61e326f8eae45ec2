/* Whether a net is bounded: by its structure, and by an exploration where the structure does not decide. */
#pragma once

#include "analysis/system/witness.h"

typedef enum {
    PL_BOUNDEDNESS_UNDECIDED,          /* the net is too large for a quick answer */
    PL_BOUNDEDNESS_BOUNDED,            /* proven */
    PL_BOUNDEDNESS_POSSIBLY_UNBOUNDED, /* nothing known limits the places, and no growth is proven */
    PL_BOUNDEDNESS_UNBOUNDED,          /* proven */
} PlBoundednessStatus;

/* Start it as {0}. */
typedef struct {
    PlBoundednessStatus status;
    PlWitness reason; /* with the places that are, or may be, unbounded */
} PlBoundedness;

void pl_boundedness_clear(PlBoundedness *boundedness);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlBoundedness, pl_boundedness_clear)

static inline gboolean pl_boundedness_is_decided(const PlBoundedness *boundedness)
{
    return boundedness->status == PL_BOUNDEDNESS_BOUNDED || boundedness->status == PL_BOUNDEDNESS_UNBOUNDED;
}

/* A place is bounded if it is structurally bounded, has a capacity, or inhibits all that adds to it. In a
 * live net, any other place is unbounded if nothing takes from it, or if the net is a plain marked graph with
 * exponential times. Fails as pl_liveness() and pl_quick_cover() do, and costs no more than they. */
gboolean pl_boundedness_by_structure(const PlSystem *system, PlBoundedness *boundedness, PlJob *job,
                                     GError **error);

/* Decides what is still undecided from an exploration of the state space. `failure` is its error, or NULL
 * when it ended. An error other than PL_ERROR_UNBOUNDED changes nothing. */
void pl_boundedness_by_exploration(const PlSystem *system, const GError *failure, PlBoundedness *boundedness);
