/* A continuous-time Markov chain as plain numbers, and the solvers for one that is irreducible.
 *
 * Vanishing markings stay in the chain, with their weights for rates. That gives them a holding time, but
 * changes neither the order of the visits nor the time spent in any other state. Leaving their time out of
 * the total afterwards eliminates them exactly, loops included, and leaves the immediates' throughputs. */
#pragma once

#include "analysis/base/memory-budget.h"
#include "analysis/base/vectorize.h"
#include "analysis/markov/steady.h"
#include "analysis/states/polling.h"

/* The arcs of state i are start[i] to start[i + 1] - 1. Loops and parallel arcs are allowed. */
typedef struct {
    guint32 n;
    guint32 *start, *target;
    guint8 *label; /* by arc: its index in `rate`; when NULL, `rate` is by arc */
    double *rate;
    gboolean borrows_arcs; /* then only `rate` is its own */
} PlChain;

static inline double pl_chain_rate(const PlChain *chain, gsize arc)
{
    return chain->rate[chain->label ? chain->label[arc] : arc];
}

/* For a pass that has come to `arc`. Its scattered accesses keep the processor from seeing that the arcs are
 * read in order, and once they outgrow the cache it would wait for each line of them. */
PL_INLINE void pl_chain_read_ahead(const PlChain *chain, gsize arc)
{
    __builtin_prefetch(chain->target + arc + 256);
    if (chain->label)
        __builtin_prefetch(chain->label + arc + 512);
    else
        __builtin_prefetch(chain->rate + arc + 128);
}

/* The chain of a space, with `rates` as in PlSolveOptions. */
gboolean pl_chain_init_from(PlChain *chain, const PlSpace *space, const double *rates, PlBudget *budget,
                            GError **error);

/* Room for a chain with a rate for each arc. */
gboolean pl_chain_init(PlChain *chain, guint32 n, guint64 n_arcs, PlBudget *budget, GError **error);
void pl_chain_clear(PlChain *chain);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlChain, pl_chain_clear)

/* The rate at which a state is left for another. */
double pl_chain_exit_rate(const PlChain *chain, guint32 state);

/* Scales a vector to sum to 1. */
void pl_normalize(double *x, guint32 n);

PL_INLINE void pl_add_multiple(double *restrict to, const double *restrict from, double factor, gsize count)
{
    for (gsize i = 0; i < count; i++)
        to[i] += factor * from[i];
}

/* What a solver is given, and what it tells. */
typedef struct {
    PlJob *job;
    PlBudget budget;
    double accuracy;

    double error; /* the estimate of the greatest relative error of a probability */
    PlSolverKind method;
    guint sweeps;
} PlSolver;

/* The stationary distribution of an irreducible chain, by whichever method suits it. `guess` may be NULL. */
double *pl_stationary(const PlChain *chain, const double *guess, PlSolver *solver, GError **error);

/* The multiplications that elimination takes; infinite when it does not fit, or the job is cancelled. One
 * pass over the chain. */
double pl_elimination_cost(const PlChain *chain, PlBudget budget, const PlJob *job);

/* The stationary distribution by GTH elimination (Grassmann, Taksar & Heyman 1985). It never subtracts,
 * so each probability is right to a few roundings however stiff the chain is. */
gboolean pl_eliminate(const PlChain *chain, double *x, PlBudget budget, const PlJob *job, GError **error);
