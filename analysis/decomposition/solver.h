/* A part's Markov chain, explored once and solved under changing rates. */
#pragma once

#include "analysis/decomposition/decomposition.h"
#include "analysis/markov/steady.h"

typedef struct {
    const PlCutPart *part;
    PlSpace *space;
    PlSolution *solution; /* the latest, or NULL */
    guint32 gauge;        /* the transition of the part whose throughput is compared */
} PlPartSolver;

/* `gauge` is a transition of the net. `title` names the part in messages. Fails at once when the part is
 * expected to be far over the limit, and with PL_ERROR_NOT_APPLICABLE when it can deadlock. */
gboolean pl_part_solver_open(PlPartSolver *solver, const PlCutPart *part, guint32 gauge, const char *title,
                             PlJob *job, GError **error);
void pl_part_solver_clear(PlPartSolver *solver);

/* Solves with these rates, by stand-in, starting from the latest solution. */
gboolean pl_part_solve(PlPartSolver *solver, const double *rates, double *throughput, PlJob *job,
                       GError **error);
