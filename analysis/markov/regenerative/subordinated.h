/* The subordinated chain of a general clock: what the other transitions do between its start and the next
 * regeneration. */
#pragma once

#include "analysis/markov/regenerative/mixed-poisson.h"
#include "analysis/markov/regenerative/process.h"
#include "analysis/markov/vanishing.h"

typedef struct {
    PlProcess *process;
    guint32 clock;
    guint32 *states; /* of the process: those where the clock runs, then those where it is held */
    guint32 n_running, n;

    double error; /* the greatest relative error of a result so far */

    /* The rest is private. The chain has one more state, which takes the regenerations. */
    PlChain chain;
    PlVanishing *held;
    double rate;  /* of uniformization */
    double *idle; /* by running state: the probability that a step leaves it where it is */
    PlMixedPoisson steps;
    double *now, *next, *time, *fired;
} PlSubordinated;

/* The chains of all the clocks of a process, in an array that owns them. */
GPtrArray *pl_subordinated_chains(PlProcess *process, PlSolver *solver, GError **error);

/* Sets the process's `occupancy` and `fired` in the chain's states, for starts[i] starts of the clock in each
 * state i of the process. Fails with PL_ERROR_LIMIT when the chain is too stiff for the clock's time. */
gboolean pl_subordinated_follow(PlSubordinated *sub, const double *starts, PlSolver *solver, GError **error);

/* About how many multiplications that takes. */
double pl_subordinated_cost(const PlSubordinated *sub);
