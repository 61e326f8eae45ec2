/* Private to base/lp: a quick test of a floating-point optimum. It proves nothing: it only decides whether to
 * certify this basis or to look for a better one, and guesses which values are 0. */
#pragma once

#include "analysis/base/lp/model.h"

/* Sets the model's values and dual values to 0 where they look like rounding errors. Then tells whether both
 * are feasible and their objectives agree, each equation relative to its own terms. Takes linear time. */
gboolean pl_lp_residuals_are_small(PlLpModel *model);
