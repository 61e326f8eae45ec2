/* The number N of events of a Poisson process during a firing time: the alpha factors of German (2000). */
#pragma once

#include "analysis/base/memory-budget.h"
#include "analysis/system/system.h"

/* Probabilities below this are taken as 0: products of them would be denormal, and slow. */
#define PL_NEGLIGIBLE_PROBABILITY 1e-280

typedef struct {
    guint32 n;
    double *exactly; /* [k] = P(N = k), for k < n */
    double *above;   /* [k] = P(N > k) */
    double *excess;  /* [k] = E[max(N - k, 0)], the sum of `above` from k on */
    double error;    /* by how much the quadrature misses the total probability and the mean, relatively */
} PlMixedPoisson;

/* For the firing time of a transition, and events at `rate`. No entry is found by subtraction, so small ones
 * are as accurate as large ones. Replaces what the table held. Costs O(n), and O(√n) for each atom. */
gboolean pl_mixed_poisson_compute(PlMixedPoisson *table, const PlTransition *transition, double rate,
                                  guint32 n, PlBudget budget, const PlJob *job, GError **error);
void pl_mixed_poisson_clear(PlMixedPoisson *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlMixedPoisson, pl_mixed_poisson_clear)
