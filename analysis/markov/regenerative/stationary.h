/* The stationary solution of an irreducible Markov regenerative process. */
#pragma once

#include "analysis/markov/regenerative/subordinated.h"

typedef enum {
    PL_REGENERATIVE_BEST,
    PL_REGENERATIVE_EMBEDDED,    /* builds the embedded chain row by row */
    PL_REGENERATIVE_MATRIX_FREE, /* iterative aggregation, in memory linear in the process */
} PlRegenerativeMethod;

/* Fills in the process's solution, and what the solver tells. */
gboolean pl_process_solve(PlProcess *process, PlRegenerativeMethod method, PlSolver *solver, GError **error);

/* What the two methods share. */
typedef struct {
    PlProcess *process;
    GPtrArray *chains; /* PlSubordinated */
    guint8 *is_start;  /* by state: whether a clock can start there */
    double *starts;    /* by state: how often one does */
} PlRegenerations;

/* Follows every subordinated chain from `starts`. */
gboolean pl_regenerations_follow(const PlRegenerations *regenerations, PlSolver *solver, GError **error);

gboolean pl_solve_embedded(const PlRegenerations *regenerations, PlSolver *solver, GError **error);

/* Fails with PL_ERROR_NUMERIC when it does not converge. */
gboolean pl_solve_matrix_free(const PlRegenerations *regenerations, PlSolver *solver, GError **error);
