/* Liveness of conservative and consistent choice-free nets (Teruel, Colom & Silva 1997). */
#pragma once

#include "analysis/structure/liveness/liveness.h"
#include "analysis/structure/semiflows/semiflows.h"

/* Such a net is live, without its timing, exactly when some firing sequence has a firing count vector σ ≥ x
 * for the minimal T-semiflow x of each connected component; `semiflows` holds those. σ = x need not be
 * possible: a place with a weighted self-loop, or with several input transitions, can need more firings of
 * one of them.
 *
 * When the net is not live, the empty set `starved` gets the transitions that stop short of x. Undecided when
 * the job is cancelled, and after a few million steps. */
PlLivenessStatus pl_choice_free_liveness(const PlSystem *system, const PlSemiflows *semiflows,
                                         PlNodes *starved, const PlJob *job);
