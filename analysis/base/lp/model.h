/* Private to base/lp: a linear program as the solvers share it, in rationals and in floating point. */
#pragma once

#include "analysis/base/lp/lp.h"
#include "analysis/base/lp/rational.h"

/* A variable is basic, or held at a bound, or at 0 when it has no bound. */
typedef enum { PL_LP_BASIC, PL_LP_AT_LOWER, PL_LP_AT_UPPER, PL_LP_AT_ZERO } PlLpState;

/* A column, or the activity of a row. */
typedef struct {
    double lower, upper, cost;
    double value, dual;
    PlLpState state;
    gboolean changed; /* its bounds or cost, since GLPK saw them */
} PlLpVariable;

/* factor·weight / divisor, as part of a coefficient. */
typedef struct {
    guint row, column;
    double factor, weight, divisor;
} PlLpTerm;

/* A coefficient rounded to a double. */
typedef struct {
    guint row, column;
    double value;
} PlLpCoefficient;

/* The uses of a dense vector. RIGHT is the right-hand side of the equations at hand. */
typedef enum {
    PL_SCRATCH_VALUES,
    PL_SCRATCH_DUALS,
    PL_SCRATCH_DIRECTION,
    PL_SCRATCH_RIGHT,
    PL_N_SCRATCH
} PlLpScratch;

typedef struct {
    GArray *rows, *columns; /* of PlLpVariable */
    GArray *terms;          /* of PlLpTerm */
    PlLpSense sense;
    double constant, objective;

    /* Derived from the terms by pl_lp_model_prepare(). */
    GArray *coefficients;  /* of PlLpCoefficient, by row */
    guint *first_term;     /* by row, and one more */
    GPtrArray *exact_rows; /* of GArray; NULL until a row is asked for */

    PlRationals *scratch[PL_N_SCRATCH];

    gboolean terms_changed;                 /* since the last pl_lp_model_prepare() */
    gboolean matrix_changed, costs_changed; /* since GLPK saw them */
    gboolean basis_changed;                 /* by the exact simplex method, since GLPK saw it */
} PlLpModel;

void pl_lp_model_init(PlLpModel *model);
void pl_lp_model_clear(PlLpModel *model);

/* Brings the derived fields up to date. FALSE when a coefficient is not finite. */
gboolean pl_lp_model_prepare(PlLpModel *model);

/* A vector of zeros, by variable. The model keeps it, since making one costs more than most certificates. */
PlRationals *pl_lp_scratch(PlLpModel *model, PlLpScratch use);

/* A row's exact coefficients, as a sparse vector by column. It is the model's. */
const GArray *pl_lp_exact_row(PlLpModel *model, guint row);

/* Sets `activity` to row·values, and returns the work done. */
gsize pl_lp_exact_activity(PlLpModel *model, guint row, const PlRationals *values, mpq_ptr activity);

/* Subtracts multiplier·row from a vector by column, and returns the work done. */
gsize pl_lp_subtract_row(PlLpModel *model, guint row, mpq_srcptr multiplier, PlRationals *from);

static inline PlLpVariable *pl_lp_row(const PlLpModel *model, guint row)
{
    g_assert(row < model->rows->len);
    return &g_array_index(model->rows, PlLpVariable, row);
}

static inline PlLpVariable *pl_lp_column(const PlLpModel *model, guint column)
{
    g_assert(column < model->columns->len);
    return &g_array_index(model->columns, PlLpVariable, column);
}

/* The variables are the columns, then the rows. */
static inline guint pl_lp_n_variables(const PlLpModel *model)
{
    return model->columns->len + model->rows->len;
}

static inline PlLpVariable *pl_lp_variable(const PlLpModel *model, guint index)
{
    const guint n = model->columns->len;
    return index < n ? &g_array_index(model->columns, PlLpVariable, index)
                     : &g_array_index(model->rows, PlLpVariable, index - n);
}

/* The bound that limits the objective, given the sign of a variable's dual value, which is not 0. */
static inline double pl_lp_active_bound(const PlLpVariable *variable, gboolean positive, PlLpSense sense)
{
    return positive == (sense == PL_LP_MAXIMISE) ? variable->upper : variable->lower;
}
