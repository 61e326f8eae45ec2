/* Seeded random systems that stand just inside, or just outside, the conditions of the theorems on bounds. */
#pragma once

#include "analysis/system/system.h"

/* A live marked graph or free-choice net with so many faults: an inhibitor, a capacity, a priority, a shared
 * place, a link, a lost token or an extreme rate. With `delays`, most timed transitions are deterministic. */
PlSystem *pl_random_spoiled(guint32 seed, guint faults, gboolean delays);

/* A consistent, choice-free net with weights and merging places: persistent, and often without P-components.
 */
PlSystem *pl_random_weighted(guint32 seed, PlTiming timing);

/* A choice or a race whose branches each fork, then wait for different things before one join. That hides a
 * circuit from the semiflows. */
PlSystem *pl_random_forking(guint32 seed);

/* Jobs that go to their servers in turn, not by chance. */
PlSystem *pl_random_turns(guint32 seed);

/* A fixed delay that shares its input with an exponential transition, which starts it afresh. */
PlSystem *pl_random_interrupted(guint32 seed);

/* An open network of queues with feedback, of which some are overloaded. */
PlSystem *pl_random_queues(guint32 seed);
