/* Multilevel aggregation: a hierarchy of ever coarser chains. Sweeps settle each level locally, and the
 * last level is solved by elimination. */
#pragma once

#include "analysis/markov/solvers/chain.h"

typedef struct PlLevel PlLevel;

/* The levels below a chain, grouped by the flows under `x`. */
PlLevel *pl_levels_new(const PlChain *chain, const double *x, PlSolver *solver, GError **error);
void pl_levels_free(PlLevel *level);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlLevel, pl_levels_free)

/* Improves `x` by one cycle through the levels, and normalizes it. */
gboolean pl_levels_correct(PlLevel *level, double *x, const PlSolver *solver, GError **error);
