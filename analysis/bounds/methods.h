/* The methods beyond the LP bound. Each adds what it proves to `proven`, and fails only when cancelled or
 * when a linear program cannot be solved. All but the lower bounds need pl_proven_ranges_count_servers()
 * first. */
#pragma once

#include "analysis/bounds/proven-ranges.h"

/* Where growth starts: the slowest single subnet, which may have no places, and the system that it lies in.
 */
typedef struct {
    PlSystem *system; /* that of `proven`, with any implicit places */
    PlNodes places;
} PlSeed;

void pl_seed_clear(PlSeed *seed);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlSeed, pl_seed_clear)

/* Implicit places, then the subnets of single semiflows. */
gboolean pl_bound_by_components(PlProvenRanges *proven, PlSeed *seed, GError **error);

/* Ever larger subnets, by whole semiflows or, when `fine`, by single timed transitions. */
gboolean pl_bound_by_growth(PlProvenRanges *proven, const PlSeed *seed, gboolean fine, GError **error);

/* The cycle of a persistent net. */
gboolean pl_bound_by_persistence(PlProvenRanges *proven, GError **error);

/* The sequential lower bound, or its conditional figure; and with the server limits of `proven`, if it has
 * them, the one with liveness bounds. Sets `always_busy` when it proves that Σ X·s ≥ 1. */
gboolean pl_bound_from_below(PlProvenRanges *proven, gboolean *always_busy, GError **error);
