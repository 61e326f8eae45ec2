/* The vectors that the search for semiflows builds, each kept as the way it was made from earlier ones.
 *
 * Recipes 0 ... n - 1 are the unit vectors. Only finished semiflows are written out, so a step of the search
 * costs the same however many nodes its vectors cover, and one recipe can stand for a great many vectors. */
#pragma once

#include "analysis/structure/semiflows/semiflows.h"

typedef struct PlCombinations PlCombinations;

/* The list that it gathers holds at most this many semiflows and weights. */
PlCombinations *pl_combinations_new(guint n_nodes, guint64 most_semiflows, guint64 most_weights, PlJob *job);
PlIntegerPool *pl_combinations_pool(const PlCombinations *recipes);

/* (a·left + b·right) / divisor, for positive a, b and divisor. */
guint32 pl_combinations_mix(PlCombinations *recipes, PlInteger a, guint32 left, PlInteger b, guint32 right,
                            PlInteger divisor);

/* Either of two. A semiflow takes the same one wherever it uses the result. */
guint32 pl_combinations_either(PlCombinations *recipes, guint32 left, guint32 right);

/* Adds to the list every vector that the sum of these recipes stands for, as far as there is room. */
void pl_combinations_gather(PlCombinations *recipes, const guint32 *sum, guint count);

/* Whether the search should end: the list or the memory is full, or the job is cancelled. */
gboolean pl_combinations_stopped(PlCombinations *recipes);

/* Records that some semiflows may be missed. */
void pl_combinations_lose(PlCombinations *recipes);

/* Frees the recipes and returns the list. */
PlSemiflows *pl_combinations_finish(PlCombinations *recipes, PlKind kind);
void pl_semiflows_free(PlSemiflows *semiflows);
