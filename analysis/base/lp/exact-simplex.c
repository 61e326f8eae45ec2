/* It starts from the basis of a floating-point solution, so it takes few pivots, and each solves its
 * equations afresh. While a basic variable is out of bounds, the objective is to bring it back (phase 1).
 * GLPK's own exact solver would not do: it replaces each coefficient by a simple fraction nearby. */
#include "analysis/base/lp/exact-simplex.h"

#include "analysis/base/index.h"
#include "analysis/base/lp/basis.h"
#include "analysis/base/lp/certificate.h"

/* After this many pivots in a row that move nothing, Bland's rule takes over, which cannot cycle. */
#define MAX_DEGENERATE_PIVOTS 50

typedef struct {
    PlLpModel *model;
    PlWorkLimit *limit;
    PlRationals *values, *duals, *direction; /* by variable */
    gboolean feasible;
    guint degenerate_pivots;
} Simplex;

static PlLpState nonbasic_state(const PlLpVariable *variable, gboolean prefer_upper)
{
    if (isfinite(variable->upper) && (prefer_upper || isinf(variable->lower)))
        return PL_LP_AT_UPPER;
    return isfinite(variable->lower) ? PL_LP_AT_LOWER : PL_LP_AT_ZERO;
}

/* Finds all basic variables from the nonbasic ones. FALSE for a singular basis, and past the limit. */
static gboolean solve_basics(const Simplex *simplex, PlRationals *values)
{
    PlLpModel *model = simplex->model;
    const gint rank = pl_basis_solve_primal(model, values, FALSE, simplex->limit);
    gint basic_columns = 0, nonbasic_rows = 0;
    for (guint j = 0; j < model->columns->len; j++)
        basic_columns += pl_lp_column(model, j)->state == PL_LP_BASIC;
    for (guint row = 0; row < model->rows->len; row++) {
        if (pl_lp_row(model, row)->state != PL_LP_BASIC)
            nonbasic_rows++;
        else if (!pl_work_spend(
                     simplex->limit,
                     1 + pl_lp_exact_activity(model, row, values, values->at[model->columns->len + row])))
            return FALSE;
    }
    return rank == basic_columns && rank == nonbasic_rows;
}

/* Takes the model's basis or, with `slack`, that of all rows. */
static gboolean start(Simplex *simplex, gboolean slack)
{
    PlLpModel *model = simplex->model;
    for (guint i = 0; i < simplex->values->n; i++) {
        PlLpVariable *variable = pl_lp_variable(model, i);
        const gboolean basic = slack ? i >= model->columns->len : variable->state == PL_LP_BASIC;
        variable->state = basic ? PL_LP_BASIC : nonbasic_state(variable, variable->state == PL_LP_AT_UPPER);
    }
    model->basis_changed |= slack;
    pl_basis_start(model, simplex->values);
    return solve_basics(simplex, simplex->values);
}

/* -1 below its lower bound, 1 above its upper bound, and otherwise 0. */
static int violation(const Simplex *simplex, guint index)
{
    const PlLpVariable *variable = pl_lp_variable(simplex->model, index);
    if (variable->state != PL_LP_BASIC)
        return 0;
    return (pl_rational_compare(simplex->values->at[index], variable->upper) > 0) -
           (pl_rational_compare(simplex->values->at[index], variable->lower) < 0);
}

/* Sets the dual values of all nonbasic variables, under the objective of the present phase. */
static gboolean price(Simplex *simplex)
{
    PlLpModel *model = simplex->model;
    const guint n_columns = model->columns->len;
    const long penalty = model->sense == PL_LP_MINIMISE ? 1 : -1;
    PlRationals *duals = simplex->duals;
    simplex->feasible = TRUE;
    for (guint i = 0; i < duals->n; i++) {
        /* A cost on a basic row acts as a dual value of the opposite sign. */
        const long cost = penalty * violation(simplex, i);
        mpq_set_si(duals->at[i], i < n_columns ? cost : -cost, 1);
        simplex->feasible &= cost == 0;
    }
    if (simplex->feasible)
        pl_basis_load_costs(model, duals);

    PlRationals *costs = pl_lp_scratch(model, PL_SCRATCH_RIGHT);
    for (guint j = 0; j < n_columns; j++)
        mpq_set(costs->at[j], duals->at[j]);
    if (pl_basis_solve_dual(model, costs, duals, FALSE, simplex->limit) < 0)
        return FALSE;
    for (guint row = 0; row < model->rows->len; row++)
        if (!pl_work_spend(simplex->limit, pl_lp_subtract_row(model, row, duals->at[n_columns + row], duals)))
            return FALSE;
    return TRUE;
}

/* 1 or -1 where the objective gains as a nonbasic variable rises or falls, and it can; otherwise 0. */
static int gainful_direction(const Simplex *simplex, guint index)
{
    const PlLpVariable *variable = pl_lp_variable(simplex->model, index);
    const int sign = mpq_sgn(simplex->duals->at[index]) * (simplex->model->sense == PL_LP_MAXIMISE ? 1 : -1);
    if (variable->state == PL_LP_BASIC || variable->lower == variable->upper)
        return 0;
    return variable->state == (sign > 0 ? PL_LP_AT_UPPER : PL_LP_AT_LOWER) ? 0 : sign;
}

static guint choose_entering(const Simplex *simplex)
{
    guint best = PL_NONE;
    double best_gain = -1;
    for (guint i = 0; i < simplex->duals->n; i++) {
        if (gainful_direction(simplex, i) == 0)
            continue;
        if (simplex->degenerate_pivots > MAX_DEGENERATE_PIVOTS)
            return i;
        const double gain = fabs(mpq_get_d(simplex->duals->at[i]));
        if (gain > best_gain) {
            best = i;
            best_gain = gain;
        }
    }
    return best;
}

/* The ratio test: the first variable to reach a bound along the direction, or PL_NONE. */
static guint choose_leaving(const Simplex *simplex, mpq_ptr step, PlLpState *state)
{
    g_autoptr(PlRationals) scratch = pl_rationals_new(1);
    mpq_ptr ratio = scratch->at[0];
    guint leaving = PL_NONE;
    for (guint i = 0; i < simplex->direction->n; i++) {
        const int sign = mpq_sgn(simplex->direction->at[i]);
        const int outside = sign != 0 ? violation(simplex, i) : 0;
        if (sign == outside)
            continue;
        const PlLpVariable *variable = pl_lp_variable(simplex->model, i);
        const gboolean to_upper = (outside != 0 ? outside : sign) > 0;
        const double bound = to_upper ? variable->upper : variable->lower;
        if (isinf(bound))
            continue;
        pl_rational_set(ratio, bound);
        mpq_sub(ratio, ratio, simplex->values->at[i]);
        mpq_div(ratio, ratio, simplex->direction->at[i]);
        if (leaving == PL_NONE || mpq_cmp(ratio, step) < 0) {
            leaving = i;
            mpq_swap(step, ratio);
            *state = to_upper ? PL_LP_AT_UPPER : PL_LP_AT_LOWER;
        }
    }
    return leaving;
}

/* Moves along the direction to the next vertex. FALSE when there is none. */
static gboolean pivot(Simplex *simplex, guint entering)
{
    g_autoptr(PlRationals) scratch = pl_rationals_new(1);
    mpq_ptr step = scratch->at[0];
    PlLpState state = PL_LP_AT_LOWER;
    const guint leaving = choose_leaving(simplex, step, &state);
    if (leaving == PL_NONE)
        return FALSE;
    simplex->degenerate_pivots = mpq_sgn(step) == 0 ? simplex->degenerate_pivots + 1 : 0;
    mpq_neg(step, step);
    for (guint i = 0; i < simplex->values->n; i++)
        pl_rational_subtract_product(simplex->values->at[i], simplex->direction->at[i], step);
    pl_lp_variable(simplex->model, entering)->state = PL_LP_BASIC;
    pl_lp_variable(simplex->model, leaving)->state = state;
    simplex->model->basis_changed = TRUE;
    return TRUE;
}

static PlLpStatus conclude(const Simplex *simplex)
{
    if (!simplex->feasible)
        return PL_LP_INFEASIBLE;
    const gboolean certified = pl_certify_primal(simplex->model, simplex->values, simplex->limit) &&
                               pl_certify_dual(simplex->model, simplex->duals, simplex->limit);
    return certified ? PL_LP_OPTIMAL : PL_LP_FAILED;
}

PlLpStatus pl_exact_simplex(PlLpModel *model, PlWorkLimit *limit)
{
    if (limit->left <= 0)
        return PL_LP_FAILED;
    PlRationals *values = pl_lp_scratch(model, PL_SCRATCH_VALUES),
                *duals = pl_lp_scratch(model, PL_SCRATCH_DUALS);
    PlRationals *direction = pl_lp_scratch(model, PL_SCRATCH_DIRECTION);
    Simplex simplex = {
        .model = model, .limit = limit, .values = values, .duals = duals, .direction = direction};
    if (!start(&simplex, FALSE) && (limit->left < 0 || !start(&simplex, TRUE)))
        return PL_LP_FAILED;
    while (price(&simplex)) {
        const guint entering = choose_entering(&simplex);
        if (entering == PL_NONE)
            return conclude(&simplex);
        pl_rationals_set_zero(direction);
        mpq_set_si(direction->at[entering], gainful_direction(&simplex, entering), 1);
        if (!solve_basics(&simplex, direction))
            break;
        if (!pivot(&simplex, entering))
            return simplex.feasible ? PL_LP_UNBOUNDED : PL_LP_FAILED;
    }
    return PL_LP_FAILED;
}
