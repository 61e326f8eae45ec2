/* Capacities as complementary places, which the decomposition's reductions can handle. */
#pragma once

#include "analysis/system/witness.h"

typedef struct {
    PlSystem *system;     /* the same nodes at the same indices, without capacities; then the added places */
    PlNodes complemented; /* for each added place, the one whose free room it holds */
} PlComplemented;

/* A system with the same Markov chain. A capacity that the state equation never lets a place exceed is just
 * dropped. Kept on the system.
 *
 * A capacity disables a transition but leaves its enabling degree alone, and a complementary place limits
 * both. So this fails with PL_ERROR_NOT_APPLICABLE when a transition that fills such a place may have several
 * busy servers. */
const PlComplemented *pl_complement_capacities(const PlSystem *system, PlJob *job, GError **error);
