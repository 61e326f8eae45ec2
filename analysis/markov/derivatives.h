/* The derivatives of a long-run average by all the rates and weights at once, from one Poisson equation (Cao
 * & Chen 1997). With several recurrent classes a second one, on the transient states, tells how the chances
 * of reaching them move. */
#pragma once

#include "analysis/markov/steady.h"

/* Takes the sum of `factors[i]` × `terms[i]`, and returns by transition its derivative by the logarithm of
 * that transition's rate or weight. The solution is at the system's own rates. Costs about as much as it did;
 * fails with PL_ERROR_LIMIT past `max_memory`, and with PL_ERROR_NUMERIC without convergence. */
double *pl_solution_derivatives(const PlSolution *solution, const PlTerm *terms, const double *factors,
                                guint n_terms, PlJob *job, GError **error);
