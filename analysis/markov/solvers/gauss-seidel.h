/* Gauss-Seidel sweeps that read only the arcs out of each state, so the matrix is never transposed. Each
 * state in turn passes on all the flow that has reached it. What is left between sweeps is the flow over the
 * backward arcs; its sum stays constant, and it is stationary exactly when the distribution is. */
#pragma once

#include "analysis/markov/solvers/chain.h"

/* A probability is kept above this, so that no part of a chain is ever cut off. */
#define PL_MIN_PROBABILITY 1e-250

typedef struct {
    const PlChain *chain;
    const PlJob *job;     /* once it is cancelled, whole passes end early and leave meaningless numbers */
    double *holding_time; /* by state: the mean holding time */
    double *flow;         /* by state: what has reached it since its last turn */
} PlGaussSeidel;

/* Borrows the chain and the job. */
gboolean pl_gauss_seidel_init(PlGaussSeidel *gauss_seidel, const PlChain *chain, PlBudget *budget,
                              const PlJob *job, GError **error);
void pl_gauss_seidel_clear(PlGaussSeidel *gauss_seidel);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlGaussSeidel, pl_gauss_seidel_clear)

/* To be called when the chain's rates have changed. */
void pl_gauss_seidel_update(PlGaussSeidel *gauss_seidel);

/* Sets the flows to those of a distribution. */
void pl_gauss_seidel_load(PlGaussSeidel *gauss_seidel, const double *x);

/* One sweep. Unless NULL, `x` receives the distribution that it finds, not normalized. */
void pl_gauss_seidel_sweep(PlGaussSeidel *gauss_seidel, double *x);

/* The part of a sweep from state `first` to before `end`. */
void pl_gauss_seidel_sweep_states(PlGaussSeidel *gauss_seidel, guint32 first, guint32 end, double *x);
