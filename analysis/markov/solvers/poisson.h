/* The Poisson equation of a chain: in each free state i, the sum over its arcs of rate × (h(i) − h(target))
 * is f(i). Then h(i) is the integral of f from state i on, until the chain comes to a fixed state. */
#pragma once

#include "analysis/markov/solvers/chain.h"

typedef enum {
    PL_STATE_FREE,
    PL_STATE_FIXED,  /* its h is given */
    PL_STATE_ANCHOR, /* a likely state of a recurrent class, where h is determined only up to a constant */
} PlStateRole;

/* The arrays are by state. Each free state leads to one that is not free. */
typedef struct {
    const PlChain *chain;
    const guint8 *role;   /* PlStateRole */
    const double *f;      /* has mean 0 in each recurrent class */
    const double *weight; /* the time spent in the state, by which its residual counts */
} PlPoisson;

/* `h` holds the fixed values and 0 elsewhere, and gets the solution. `solver->accuracy` is about the weighted
 * sum of the residuals. `solver->method` says what the stationary distribution needed, and so what is tried
 * first. Fails with PL_ERROR_NUMERIC when an iteration does not converge and elimination costs too much. */
gboolean pl_poisson_solve(const PlPoisson *equation, double *h, PlSolver *solver, GError **error);

/* The same by elimination, at the cost of pl_eliminate(). */
gboolean pl_poisson_eliminate(const PlPoisson *equation, double *h, PlBudget budget, const PlJob *job,
                              GError **error);
