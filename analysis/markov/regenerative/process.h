/* An irreducible Markov regenerative process as plain numbers: a chain in which some states have a general
 * clock.
 *
 * A clock *runs* in a state that has its firing among its arcs. It is *held* in a vanishing state that it
 * survives, and wherever it waits to resume. Any arc that ends or drops a clock, or leaves a state without
 * one, is a *regeneration*: the future then depends on the target alone. */
#pragma once

#include "analysis/markov/solvers/chain.h"

typedef struct {
    const PlSystem *system;
    PlChain chain;   /* with a rate for each arc; that of a clock's firing is the solver's to use */
    guint32 *clock;  /* by state: a transition, or PL_NONE */
    guint32 *firing; /* by state: the arc of its running clock, or PL_NONE */

    /* The solution, in any common scale. */
    double *occupancy; /* by state, as in a chain: for a vanishing state, its visits over the sum of its
                          weights */
    double *fired;     /* by state: the firings of its clock */
} PlProcess;

/* The process on the `n` ascending states of an expanded space that `local` numbers. If `outside`, they are
 * numbered from 1: state 0 takes the arcs to states whose number is 0, and leads to state 1 at rate 1. */
gboolean pl_process_init(PlProcess *process, const PlSpace *space, const guint32 *states, guint32 n,
                         const guint32 *local, gboolean outside, PlSolver *solver, GError **error);
void pl_process_clear(PlProcess *process);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlProcess, pl_process_clear)

static inline gboolean pl_process_regenerates(const PlProcess *process, guint32 state, guint32 arc)
{
    return process->clock[state] == PL_NONE || arc == process->firing[state] ||
           process->clock[process->chain.target[arc]] != process->clock[state];
}

/* How often an arc of a state is taken, by the solution so far. */
static inline double pl_process_flow(const PlProcess *process, guint32 state, guint32 arc)
{
    return arc == process->firing[state] ? process->fired[state]
                                         : process->occupancy[state] * process->chain.rate[arc];
}
