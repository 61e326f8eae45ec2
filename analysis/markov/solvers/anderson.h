/* Speeds up an iteration on a vector of positive numbers by mixing its last few steps (Anderson
 * acceleration), and estimates how far it is from its fixed point.
 *
 * It works on logarithms. So entries stay positive, small ones converge with the large, and single precision
 * is enough for the history. */
#pragma once

#include "analysis/base/memory-budget.h"

typedef struct PlAnderson PlAnderson;

/* Starts from `vector`. Entries below `negligible` times its sum need not converge. */
PlAnderson *pl_anderson_new(const double *vector, guint32 n, double negligible, PlBudget *budget,
                            GError **error);
void pl_anderson_free(PlAnderson *anderson);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlAnderson, pl_anderson_free)

typedef struct {
    double residual; /* the greatest relative change of an entry in this step */
    double error;    /* the estimate of the greatest relative error */
} PlProgress;

/* Takes what the iteration made of the vector, and replaces it with the next one to try. It works on the
 * job's threads, with the same result on any number, and fails only when cancelled. */
gboolean pl_anderson_step(PlAnderson *anderson, double *vector, PlProgress *progress, PlJob *job,
                          GError **error);

/* The greatest relative difference between a vector and the one last given to try. */
double pl_anderson_residual(const PlAnderson *anderson, const double *vector);
