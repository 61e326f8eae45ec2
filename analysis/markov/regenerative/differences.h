/* Derivatives of the long run of a regenerative process. */
#pragma once

#include "analysis/markov/steady.h"

/* As pl_solution_derivatives(), for a regenerative solution from pl_steady_state(). They are central
 * differences, good to about five decimals of an elasticity, and cost two solutions for each transition that
 * fires. */
double *pl_regenerative_derivatives(const PlSolution *solution, const PlTerm *terms, const double *factors,
                                    guint n_terms, PlJob *job, GError **error);
