/* Implicit places that open new P-components (Campos & Silva 1991, figures 7 and 8). */
#pragma once

#include "analysis/bounds/proven-ranges.h"

/* The system of `proven` with implicit places after its own, or that system itself when none is found:
 *
 *   for a marked trap, its tokens less one;
 *   for a path that no P-component covers, the most tokens that it can hold less those that it does.
 *
 * Neither count is negative in any marking that the arcs alone let the net reach, so the place disables
 * nothing. Each path with its new place is a P-component, which is added to `rings`, an array of PlNodes. */
PlSystem *pl_add_implicit_places(const PlProvenRanges *proven, GArray *rings, GError **error);
