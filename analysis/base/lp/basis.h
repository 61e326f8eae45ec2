/* Private to base/lp: the primal and dual solutions that a basis determines, in rationals. Vectors are by
 * variable: the columns, then the rows. Both functions return the rank of their equations, or -1 past the
 * limit.
 */
#pragma once

#include "analysis/base/lp/model.h"

/* Sets the nonbasic variables to the bounds at which they are held, and the basic ones to 0. */
void pl_basis_start(const PlLpModel *model, PlRationals *values);

/* From the values of the nonbasic variables, with the basic ones at 0, finds those of the basic columns. With
 * `guess_zeros`, those that are 0 in the floating-point solution stay 0, and the result needs checking. */
gint pl_basis_solve_primal(PlLpModel *model, PlRationals *values, gboolean guess_zeros, PlWorkLimit *limit);

/* From `costs`, which is by column and overwritten, and the dual values of the basic rows, with the other
 * rows at 0, finds the dual values of those. `guess_zeros` is as above. */
gint pl_basis_solve_dual(PlLpModel *model, PlRationals *costs, PlRationals *duals, gboolean guess_zeros,
                         PlWorkLimit *limit);

/* Sets the columns' entries to their costs. */
void pl_basis_load_costs(const PlLpModel *model, PlRationals *costs);
