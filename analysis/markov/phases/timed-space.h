/* The states on which the exact methods work, for any timing that they support. */
#pragma once

#include "analysis/states/space.h"

/* What becomes a Markov chain once phase-type times are expanded; and what has an exact steady state, unless
 * general clocks overlap. */
extern const PlMethod pl_method_phase_type, pl_method_steady_state;

/* Fails when the features of the net or a short random walk show that it has no exact steady state. Explores
 * nothing, so the solution may still find clocks that overlap. */
gboolean pl_check_solvable(const PlSystem *system, GError **error);

/* pl_state_space() for a GSPN, and otherwise its expansion, kept on the system. Fails as pl_check_solvable(),
 * pl_space_explore() and pl_space_expand() do. */
const PlSpace *pl_timed_space(const PlSystem *system, PlJob *job, GError **error);

/* The work of solving such a space, as the number of tangible markings of a GSPN that takes about as long. */
double pl_timed_space_effort(const PlSpace *space);

/* pl_timed_space(), but only when that is a Markov chain: it fails as pl_method_phase_type does. */
const PlSpace *pl_markov_space(const PlSystem *system, PlJob *job, GError **error);
