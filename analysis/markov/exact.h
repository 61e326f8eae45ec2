/* The exact long-run figures of a net, from its product form or from its state space. The solution may have
 * no space, so a caller that reads markings takes pl_steady_state() instead. */
#pragma once

#include "analysis/markov/steady.h"

/* The terms of a convolution that take about a second. */
#define PL_QUICK_PRODUCT_FORM 5e7

/* Whether the product form is preferred within `max_terms`, and gives every measure of `measured`, which is
 * the system or a copy of it with other measures. */
gboolean pl_solves_by_product_form(const PlSystem *system, const PlSystem *measured, double max_terms,
                                   PlJob *job);

/* Kept on the system. `accuracy` is as for pl_steady_state_within(), and so are the failures. */
const PlSolution *pl_exact_solution(const PlSystem *system, const PlSystem *measured, double accuracy,
                                    PlJob *job, GError **error);

/* Such a solution if one is there already, or NULL. Never waits. */
const PlSolution *pl_exact_solution_peek(const PlSystem *system, const PlSystem *measured);
