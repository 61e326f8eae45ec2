/* The state equation m = m0 + C·σ as a linear program. */
#pragma once

#include "analysis/base/lp/lp.h"
#include "analysis/system/system.h"

/* Column t is σ[t] ≥ 0. Row p is m[p] - m0[p], bounded so that m[p] ≥ 0. */
PlLp *pl_state_equation(const PlSystem *system);

/* Adds a column k, fixed at 0, that asks for k times these tokens on top. Returns its index. */
guint pl_state_equation_demand(PlLp *lp, PlRow tokens);
