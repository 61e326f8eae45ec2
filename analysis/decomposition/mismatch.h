/* How badly exponential aggregates stand for the sides of a cut, found without solving the whole net. */
#pragma once

#include "analysis/decomposition/solver.h"

/* If aggregates were exact, the skeleton would have a subsystem's throughput with no scale factor, and would
 * follow it when the other sides change speed. The first difference says how far the side is from
 * exponential, and the second how much that matters. Each is a sum over sides. */
typedef struct {
    double level; /* |log| of the factor by which the side's scale changes the skeleton's throughput */
    double slope; /* |difference| of the two elasticities of throughput to the rates of the other sides */
} PlMismatch;

/* Adds one side's terms, at the fixed point `rates` where the skeleton has `skeleton_throughput`. Solves the
 * skeleton twice and the subsystem once, roughly, and leaves their solutions and accuracies changed. */
gboolean pl_mismatch_add_side(PlMismatch *mismatch, const PlDecomposition *decomposition, guint side,
                              PlPartSolver *subsystem, PlPartSolver *skeleton, const double *rates,
                              const PlIterationStep *step, double skeleton_throughput, PlJob *job,
                              GError **error);

/* The iteration corrects for each difference alone, so what is left is of the order of their product. It is
 * an indicator, and no bound on the error. */
static inline double pl_mismatch(PlMismatch mismatch)
{
    return mismatch.level * mismatch.slope;
}

/* Above this a cut is reported as poor. It is set from random nets and cuts against their exact throughputs:
 * a lower value catches few more errors above 3%, and doubles the false alarms. See docs/benchmarks.md. */
#define PL_POOR_CUT_MISMATCH 0.05
