#include "analysis/base/lp/certificate.h"

#include "analysis/base/lp/basis.h"

static gsize add_product(mpq_ptr sum, mpq_srcptr rational, double factor)
{
    if (factor == 0 || mpq_sgn(rational) == 0)
        return 0;
    mpq_t negated;
    mpq_init(negated);
    pl_rational_set(negated, -factor);
    const gsize work = pl_rational_subtract_product(sum, negated, rational);
    mpq_clear(negated);
    return work;
}

gboolean pl_certify_primal(PlLpModel *model, PlRationals *values, PlWorkLimit *limit)
{
    const guint n_columns = model->columns->len;
    g_autoptr(PlRationals) objective = pl_rationals_new(1);
    pl_rational_set(objective->at[0], model->constant);
    for (guint i = 0; i < values->n; i++) {
        const PlLpVariable *variable = pl_lp_variable(model, i);
        const gsize work = i < n_columns ? add_product(objective->at[0], values->at[i], variable->cost)
                                         : pl_lp_exact_activity(model, i - n_columns, values, values->at[i]);
        if (!pl_work_spend(limit, work) || pl_rational_compare(values->at[i], variable->lower) < 0 ||
            pl_rational_compare(values->at[i], variable->upper) > 0)
            return FALSE;
    }
    for (guint i = 0; i < values->n; i++)
        pl_lp_variable(model, i)->value = pl_rational_nearest(values->at[i]);
    model->objective = pl_rational_round(objective->at[0], model->sense == PL_LP_MINIMISE);
    return TRUE;
}

/* For any y, c·x = y·(A·x) + (c - y·A)·x, and each term of that is limited by a bound of its variable. */
gboolean pl_certify_dual(PlLpModel *model, PlRationals *duals, PlWorkLimit *limit)
{
    pl_basis_load_costs(model, duals);
    for (guint row = 0; row < model->rows->len; row++) {
        mpq_srcptr dual = duals->at[model->columns->len + row];
        if (mpq_sgn(dual) != 0 && !pl_work_spend(limit, pl_lp_subtract_row(model, row, dual, duals)))
            return FALSE;
    }

    g_autoptr(PlRationals) objective = pl_rationals_new(1);
    pl_rational_set(objective->at[0], model->constant);
    for (guint i = 0; i < duals->n; i++) {
        const int sign = mpq_sgn(duals->at[i]);
        if (sign == 0)
            continue;
        const double bound = pl_lp_active_bound(pl_lp_variable(model, i), sign > 0, model->sense);
        if (isinf(bound) || !pl_work_spend(limit, add_product(objective->at[0], duals->at[i], bound)))
            return FALSE;
    }
    for (guint i = 0; i < duals->n; i++)
        pl_lp_variable(model, i)->dual = mpq_sgn(duals->at[i]) == 0 ? 0 : pl_rational_nearest(duals->at[i]);
    model->objective = pl_rational_round(objective->at[0], model->sense == PL_LP_MAXIMISE);
    return TRUE;
}

gboolean pl_certify_primal_basis(PlLpModel *model, PlWorkLimit *limit)
{
    PlRationals *values = pl_lp_scratch(model, PL_SCRATCH_VALUES);
    pl_basis_start(model, values);
    return pl_basis_solve_primal(model, values, TRUE, limit) >= 0 && pl_certify_primal(model, values, limit);
}

gboolean pl_certify_dual_basis(PlLpModel *model, PlWorkLimit *limit)
{
    PlRationals *costs = pl_lp_scratch(model, PL_SCRATCH_RIGHT),
                *duals = pl_lp_scratch(model, PL_SCRATCH_DUALS);
    pl_basis_load_costs(model, costs);
    return pl_basis_solve_dual(model, costs, duals, TRUE, limit) >= 0 && pl_certify_dual(model, duals, limit);
}
