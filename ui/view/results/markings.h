/* What a lens and the command line both say about a state space and its long run. */
#pragma once

#include "analysis/markov/steady.h"
#include "analysis/states/behaviour.h"

/* "a, b, a", or "a, b and 12 more" past `most` firings. */
char *pl_firings_text(const PlSystem *system, const guint32 *transitions, guint count, guint most);

/* What limits the meaning of an exploration. Each starts in lower case and has no final full stop. */
GStrv pl_behaviour_warnings(const PlSystem *system, const PlBehaviour *behaviour);

/* A sentence that says that the long run is an average over recurrent classes; NULL when there is only one.
 */
char *pl_recurrent_classes_text(const PlSolution *solution);
