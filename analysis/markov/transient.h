/* The figures of a net over time, from its initial marking, by uniformization. */
#pragma once

#include "analysis/markov/steady.h"

typedef struct {
    double time;
    PlFigures figures;           /* at that instant; a throughput is then the rate of firing */
    double deadlock_probability; /* of being dead by then */
} PlInstant;

typedef struct {
    const PlSolution *limit; /* the steady state, with the mean time to deadlock; owned by the system */
    PlInstant *instants;     /* evenly spaced from 0 to the horizon */
    guint n_instants;
    double error_estimate; /* absolute, of any probability */
} PlTransient;

/* Steps to `horizon` in `intervals` equal steps. A horizon of 0 asks for a round one by which the net has
 * nearly settled. Fails as pl_markov_space() and pl_solve() do, and with PL_ERROR_LIMIT when a large chain is
 * too stiff for the horizon. Costs a pass over the graph for each firing that the fastest marking would make
 * by then, but stops once the steady state is reached; a small chain costs only the logarithm of that. */
PlTransient *pl_transient(const PlSystem *system, double horizon, guint intervals, PlJob *job,
                          GError **error);
void pl_transient_free(PlTransient *transient);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlTransient, pl_transient_free)

/* The same in 100 intervals, kept on the system. */
const PlTransient *pl_transient_cached(const PlSystem *system, double horizon, PlJob *job, GError **error);

/* The least of 1, 2 or 5 times a power of ten that is not below a positive value. */
double pl_round_horizon(double value);
