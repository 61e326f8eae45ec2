/* The reduction of a DSSP (Pérez-Jiménez, Campos & Silva 1996, section 3). */
#pragma once

#include "analysis/decomposition/skeleton.h"

/* Adds the buffers, and for each process one that has only its observable transitions, with the same
 * branching probabilities among them. Their first rates keep the mean time between observable firings. */
gboolean pl_reduce_machines(PlSkeleton *skeleton, PlJob *job, GError **error);
