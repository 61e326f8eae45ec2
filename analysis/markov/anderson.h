/* Speeds up an iteration on a vector of positive numbers by mixing its last few steps (Anderson 1965), and
 * estimates how far it is from its fixed point.
 *
 * It works on logarithms. So entries stay positive, small ones converge with the large, and single precision
 * is enough for the history. */
#pragma once

#include "analysis/markov/block.h"

typedef struct PlAnderson PlAnderson;

/* Entries below `negligible` times the sum of the vector need not converge. */
PlAnderson *pl_anderson_new(guint32 n, double negligible, PlBudget *budget, GError **error);
void pl_anderson_free(PlAnderson *anderson);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlAnderson, pl_anderson_free)

/* Starts from `vector` with no history. */
void pl_anderson_start(PlAnderson *anderson, const double *vector);

typedef struct {
    double residual; /* the greatest relative change of an entry in this step */
    double error;    /* the estimate of the greatest relative error */
} PlProgress;

/* Takes what the iteration made of the vector, and replaces it with the next one to try. */
PlProgress pl_anderson_step(PlAnderson *anderson, double *vector);
