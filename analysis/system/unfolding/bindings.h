/* The bindings that pass a guard, found by backtracking: a condition is tested as soon as its variables are
 * bound, and a variable that an equation determines is computed instead of tried. Private to the unfolding.
 */
#pragma once

#include "analysis/system/unfolding/scalar.h"

/* A guard as a conjunction. */
typedef struct {
    GPtrArray *on_colours; /* private conditions that a binding decides */
    GPtrArray *on_marking; /* of PlScalar: the rest, which stays a guard of each instance */
} PlGuard;

/* Reads all that is left in the scanner, which is nothing for a guard that always holds. Clear it either way.
 */
gboolean pl_guard_parse(PlScanner scanner, PlGuard *guard);
void pl_guard_clear(PlGuard *guard);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlGuard, pl_guard_clear)

typedef enum { PL_BINDINGS_LISTED, PL_BINDINGS_TOO_MANY, PL_BINDINGS_TOO_SLOW } PlBindingsOutcome;

/* Appends the colours of each binding to `colours` (gint32), in lexicographic order, and sets `count`. Gives
 * up past `max_count` bindings, or when `trials`, which loses one for each colour tried, runs out. */
PlBindingsOutcome pl_bindings_list(const PlVariables *variables, const PlGuard *guard, guint max_count,
                                   gint64 *trials, GArray *colours, guint *count);
