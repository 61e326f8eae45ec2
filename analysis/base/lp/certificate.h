/* Private to base/lp: the checks, in rationals and against the program's exact coefficients, on which every
 * proof rests. They do not depend on how a solution was found. Vectors are by variable. */
#pragma once

#include "analysis/base/lp/model.h"

/* Whether the values of the columns meet every constraint. If so they become the model's values, and its
 * objective is theirs, rounded away from the optimum. Fills in the rows' values. */
gboolean pl_certify_primal(PlLpModel *model, PlRationals *values, PlWorkLimit *limit);

/* Whether the dual values of the rows bound the objective, by weak duality. If so they become the model's
 * dual values, and its objective is that bound, rounded outward. Fills in the columns' reduced costs. */
gboolean pl_certify_dual(PlLpModel *model, PlRationals *duals, PlWorkLimit *limit);

/* The same for the solution that the model's basis determines, on the support of the floating-point one. */
gboolean pl_certify_primal_basis(PlLpModel *model, PlWorkLimit *limit);
gboolean pl_certify_dual_basis(PlLpModel *model, PlWorkLimit *limit);
