/* A part's Markov chain, explored once and solved under changing rates. */
#pragma once

#include "analysis/decomposition/decomposition.h"
#include "analysis/markov/steady.h"

typedef struct {
    const PlCutPart *part;
    PlSpace *space;
    PlSolution *solution; /* the latest, or NULL */
    double accuracy;      /* relative; a caller that needs less may raise it */
    guint32 reference;    /* the transition of the part whose throughput is compared */
} PlPartSolver;

/* `reference` is a transition of the net. `side` is that of a subsystem, or PL_NONE for a skeleton. Fails at
 * once when the part is expected to be far over the limit, and with PL_ERROR_NOT_APPLICABLE when it can
 * deadlock. */
gboolean pl_part_solver_open(PlPartSolver *solver, const PlCutPart *part, guint32 reference, guint32 side,
                             PlJob *job, GError **error);
void pl_part_solver_clear(PlPartSolver *solver);

/* Solves with these rates, by aggregate, starting from the latest solution, and gives the reference's
 * throughput. */
gboolean pl_part_solve(PlPartSolver *solver, const double *rates, double *throughput, PlJob *job,
                       GError **error);
