/* The fixed-point iteration of both papers (section 4 of each), on any number of sides. */
#pragma once

#include "analysis/decomposition/decomposition.h"

/* What pl_approximate() keeps. The result borrows the decomposition. */
PlApproximation *pl_iterate(const PlSystem *system, const PlDecomposition *decomposition, PlJob *job,
                            GError **error);
void pl_approximation_free(PlApproximation *approximation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlApproximation, pl_approximation_free)
