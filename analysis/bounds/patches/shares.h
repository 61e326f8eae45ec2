/* Which borders the width of a range comes from.
 *
 * The cost of any solution exceeds a certificate's bound by the sum of its values times their reduced costs.
 * For the solution at one end of the range and the certificate at the other, that sum is the width, and its
 * terms lie at the transitions that a patch does not own. */
#pragma once

#include "analysis/bounds/patches/cover.h"
#include "analysis/bounds/patches/optimiser.h"

/* The patches of two optimisers of one average, for its lower and its upper bound. */
PlPatchCover *pl_patch_cover_new(const PlOptimiser *lower, const PlOptimiser *upper);
