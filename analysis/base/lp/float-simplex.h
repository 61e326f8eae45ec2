/* Private to base/lp: GLPK's simplex method, in floating point. */
#pragma once

#include "analysis/base/lp/model.h"

/* GLPK's copy of a model. Start it as {0}. */
typedef struct {
    struct glp_prob *problem;
    guint generation; /* of the thread's GLPK, when `problem` was made */
} PlFloatSimplex;

/* Solves a prepared model, from the last basis. Leaves the basis that it ends with in the model, and with
 * PL_LP_OPTIMAL the solution. PL_LP_FAILED on a numerical failure, and once the job is cancelled. */
PlLpStatus pl_float_simplex_solve(PlFloatSimplex *simplex, PlLpModel *model, const PlJob *job);

void pl_float_simplex_clear(PlFloatSimplex *simplex);
