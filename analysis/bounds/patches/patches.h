/* Both bounds from overlapping patches. docs/reference/patches.md has the method and its proof. Callers ask
 * for it with PL_EFFORT_PATCHES: see bounds.h. */
#pragma once

#include "analysis/bounds/proven-ranges.h"

extern const PlMethod pl_method_patches;

/* Narrows the ranges of `proven` in rounds of ever larger patches, until the budget of its request is spent
 * or nothing is left to gain. A net that the method does not support gets a note. Fails as the methods of
 * methods.h do. The upper bounds on all throughputs should be known first. */
gboolean pl_bound_by_patches(PlProvenRanges *proven, GError **error);
