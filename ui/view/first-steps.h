/* What a beginner must be told about a net: where the default of infinite servers matters, and whether the
 * net is wrong or only not drawn yet. */
#pragma once

#include "analysis/system/system.h"

/* PlId, ascending: the timed transitions with infinite servers whose enabling degree can exceed 1, or is not
 * proven to stay at 1. Empty for a NULL system, and for a net too large for its labels to be read. */
GArray *pl_infinite_servers_that_matter(const PlSystem *system, PlJob *job);

/* What the net plainly still lacks, as a translated sentence; or NULL. */
const char *pl_still_to_draw(const PlSystem *system);
