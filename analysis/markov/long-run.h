/* The long run of a whole chain, which need not be irreducible. */
#pragma once

#include "analysis/markov/solvers/chain.h"

/* Fills in the solution but for its figures. The chain is that of the solution's space. */
gboolean pl_long_run(PlSolution *solution, const PlChain *chain, const PlSolution *start, PlSolver *solver,
                     GError **error);
