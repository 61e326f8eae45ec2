/* The methods beyond the first rung. Each enters what it proves in the ledger, and fails only when cancelled
 * or when a linear program cannot be solved. All but the lower bounds need the ledger's server limits. */
#pragma once

#include "analysis/bounds/proven-ranges.h"

/* Where growth starts: the slowest single subnet, which may have no places, and the system that it lies in.
 */
typedef struct {
    PlSystem *system; /* the ledger's, with any implicit places */
    PlNodes places;
} PlSeed;

void pl_seed_clear(PlSeed *seed);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlSeed, pl_seed_clear)

/* The second rung: implicit places, then the subnets of single semiflows. */
gboolean pl_bound_by_components(PlProvenRanges *ledger, PlSeed *seed, GError **error);

/* The third rung: ever larger subnets, by whole semiflows or, when `fine`, by single timed transitions. */
gboolean pl_bound_by_growth(PlProvenRanges *ledger, const PlSeed *seed, gboolean fine, GError **error);

/* The cycle of a persistent net. */
gboolean pl_bound_by_persistence(PlProvenRanges *ledger, GError **error);

/* The sequential lower bound, or its conditional figure; and with the ledger's server limits, if it has them,
 * the one with liveness bounds. Sets `always_busy` when it proves that Σ X·s ≥ 1. */
gboolean pl_bound_from_below(PlProvenRanges *ledger, gboolean *always_busy, GError **error);
