/* The reachability graph with the state of the clocks: an expanded space (see graph.h).
 *
 * Its states are markings together with the phase of each server of a phase-type transition, and with the
 * general clock that has begun, if any. It belongs to the same system as the graph of the markings, so each
 * arc still names a transition of the net. */
#pragma once

#include "analysis/states/space.h"

/* The result borrows `markings`. Fails with PL_ERROR_LIMIT past `max_states` tangible states or `max_memory`,
 * and as pl_check_one_clock() does. Linear in the result. */
PlSpace *pl_space_expand(const PlSpace *markings, PlJob *job, GError **error);
