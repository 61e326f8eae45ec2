/* Private to analysis/lp: the parts of a program, and the check of an optimum. */
#pragma once

#include "analysis/base/lp/lp.h"

/* A row or a column. */
typedef struct {
    double lower, upper, cost;
    double value, dual;
    gboolean changed; /* its bounds or cost, since GLPK saw them */
} PlLpLine;

typedef struct {
    guint row, column;
    double value;
} PlLpCoefficient;

/* Whether the values are feasible, the duals are feasible and their objectives agree. Sets noise to 0 in
 * both, and `objective` to what remains. */
gboolean pl_lp_certify(GArray *rows, GArray *columns, const GArray *coefficients, PlLpSense sense,
                       double *objective);
