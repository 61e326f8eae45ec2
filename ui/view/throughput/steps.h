/* Which step of a series of bounds to show. */
#pragma once

#include "analysis/bounds/step.h"

/* The index of the step that explains most. That is the last, if it comes from patches. Otherwise it is the
 * first step with a subnet short of the whole net whose upper bound has made most of the fall that such steps
 * make. `steps` holds at least one PlBoundStep. */
guint pl_most_telling_step(const PlSystem *system, const GPtrArray *steps);
