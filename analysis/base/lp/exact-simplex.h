/* Private to base/lp: the primal simplex method in rationals. */
#pragma once

#include "analysis/base/lp/model.h"

/* Solves the program, starting from the model's basis. An optimum has passed both certificates, and is left
 * in the model. PL_LP_FAILED past the limit. */
PlLpStatus pl_exact_simplex(PlLpModel *model, PlWorkLimit *limit);
