/* The parts of the liveness analysis that hold for every net. */
#pragma once

#include "analysis/system/witness.h"

/* By transition, in a new array: FALSE when it can never fire from `marking` on, because its rate is 0, or an
 * input has too few tokens and nothing that can fire adds to it. Linear time. */
guint8 *pl_potentially_firable(const PlSystem *system, const gint64 *marking);

/* Whether some transition can never fire, for want of tokens or of a rate. If so it fills in `why`, with an
 * unmarked siphon where there is one. Linear time. */
gboolean pl_find_dead_transitions(const PlSystem *system, PlWitness *why);

/* Sets `proven` when no dead marking solves the state equation and keeps the marked traps marked. It branches
 * on why each transition is disabled, and gives up after a few hundred linear programs. Fails only when
 * cancelled. */
gboolean pl_prove_deadlock_free(const PlSystem *system, gboolean *proven, PlJob *job, GError **error);
