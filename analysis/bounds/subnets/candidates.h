/* The semiflows whose subnets are worth solving. */
#pragma once

#include "analysis/bounds/proven-ranges.h"

/* An empty array of PlNodes that clears its members. */
GArray *pl_place_sets_new(void);

/* Adds to `sets` the supports of minimal P-semiflows of `system` that hold a place from `first_new` on: all
 * of them, slowest first, while they are few. Otherwise those that LPP1, LPP(k) and LPP3 select (Campos &
 * Silva 1991, section 4.1), and LPP1 with the demands divided by the server limits. */
gboolean pl_add_candidates(const PlProvenRanges *proven, const PlSystem *system, guint32 first_new,
                           GArray *sets, GError **error);
