/* Private to base/lp: sparse linear equations, solved by Gaussian elimination in rationals. */
#pragma once

#include "analysis/base/lp/rational.h"

typedef struct PlEquations PlEquations;

/* Equations and unknowns are numbered below these counts. Those without a coefficient cost next to nothing.
 */
PlEquations *pl_equations_new(guint n_equations, guint n_unknowns);
void pl_equations_free(PlEquations *equations);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlEquations, pl_equations_free)

/* Sets a coefficient, once, to a value that is not 0. */
void pl_equations_set(PlEquations *equations, guint equation, guint unknown, mpq_srcptr value);

/* Solves them, once, and returns their rank; or -1 past the limit. `right` is by equation, and is
 * overwritten. `solution` is by unknown, and must be 0 at each that has a coefficient; the others are left
 * alone. An equation that depends on others is ignored, so the caller checks the rank or the solution. */
gint pl_equations_solve(PlEquations *equations, mpq_t *right, mpq_t *solution, PlWorkLimit *limit);
