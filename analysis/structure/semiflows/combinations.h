/* The vectors that the search for semiflows builds, each kept as a combination of two earlier ones.
 *
 * Combinations 0 ... n - 1 are the unit vectors. Only finished semiflows are expanded into weights, so a step
 * of the search costs the same however many nodes its vectors cover, and one combination with alternatives
 * can stand for a great many vectors. */
#pragma once

#include "analysis/structure/semiflows/semiflows.h"

typedef struct PlCombinations PlCombinations;

/* The list of semiflows holds at most this many members and weights, within the job's limit on memory. */
PlCombinations *pl_combinations_new(guint n_nodes, guint64 max_semiflows, guint64 max_weights, PlJob *job);

/* Where the search keeps its large integers. It passes to the list. */
PlIntegerPool *pl_combinations_pool(const PlCombinations *combinations);

/* Adds (a·left + b·right) / divisor, for positive a, b and divisor, and returns its index. */
guint32 pl_combinations_add(PlCombinations *combinations, PlInteger a, guint32 left, PlInteger b,
                            guint32 right, PlInteger divisor);

/* Adds "either of these two". A semiflow takes the same one wherever it uses the result. */
guint32 pl_combinations_add_alternative(PlCombinations *combinations, guint32 left, guint32 right);

/* Adds to the list every vector that the sum of these combinations stands for, up to the limits. */
void pl_combinations_emit(PlCombinations *combinations, const guint32 *sum, guint count);

/* Counts bytes that the rest of the search has allocated or, when negative, freed. */
void pl_combinations_count_bytes(PlCombinations *combinations, gint64 bytes);

/* Whether the search should end: the list or the memory is full, or the job is cancelled. */
gboolean pl_combinations_stopped(PlCombinations *combinations);

/* Records that some semiflows may be missed because of this limit. */
void pl_combinations_mark_incomplete(PlCombinations *combinations, PlListLimit limit);

/* Frees the combinations and returns the list. */
PlSemiflows *pl_combinations_finish(PlCombinations *combinations, PlKind kind);
void pl_semiflows_free(PlSemiflows *semiflows);
