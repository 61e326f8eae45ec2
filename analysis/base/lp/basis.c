#include "analysis/base/lp/basis.h"

#include "analysis/base/lp/elimination.h"

void pl_basis_start(const PlLpModel *model, PlRationals *values)
{
    for (guint i = 0; i < values->n; i++) {
        const PlLpVariable *variable = pl_lp_variable(model, i);
        double value = 0;
        if (variable->state == PL_LP_AT_LOWER)
            value = variable->lower;
        else if (variable->state == PL_LP_AT_UPPER)
            value = variable->upper;
        if (value != 0 || mpq_sgn(values->at[i]) != 0)
            pl_rational_set(values->at[i], value);
    }
}

void pl_basis_load_costs(const PlLpModel *model, PlRationals *costs)
{
    for (guint j = 0; j < model->columns->len; j++)
        if (pl_lp_column(model, j)->cost != 0 || mpq_sgn(costs->at[j]) != 0)
            pl_rational_set(costs->at[j], pl_lp_column(model, j)->cost);
}

static gboolean is_unknown(const PlLpVariable *column, gboolean guess_zeros)
{
    return column->state == PL_LP_BASIC && !(guess_zeros && column->value == 0);
}

static gboolean has_unknown(const PlLpModel *model, guint row, gboolean guess_zeros)
{
    for (guint i = model->first_term[row]; i < model->first_term[row + 1]; i++)
        if (is_unknown(pl_lp_column(model, g_array_index(model->terms, PlLpTerm, i).column), guess_zeros))
            return TRUE;
    return FALSE;
}

gint pl_basis_solve_primal(PlLpModel *model, PlRationals *values, gboolean guess_zeros, PlWorkLimit *limit)
{
    g_autoptr(PlEquations) equations = pl_equations_new(model->rows->len, model->columns->len);
    PlRationals *right = pl_lp_scratch(model, PL_SCRATCH_RIGHT);
    for (guint row = 0; row < model->rows->len; row++) {
        if (pl_lp_row(model, row)->state == PL_LP_BASIC || !has_unknown(model, row, guess_zeros))
            continue;
        const gsize work = pl_lp_exact_activity(model, row, values, right->at[row]);
        mpq_sub(right->at[row], values->at[model->columns->len + row], right->at[row]);
        const GArray *entries = pl_lp_exact_row(model, row);
        for (guint i = 0; i < entries->len; i++) {
            const PlRationalEntry *entry = &g_array_index(entries, PlRationalEntry, i);
            if (is_unknown(pl_lp_column(model, entry->index), guess_zeros))
                pl_equations_set(equations, row, entry->index, entry->value);
        }
        if (!pl_work_spend(limit, work + entries->len))
            return -1;
    }
    return pl_equations_solve(equations, right->at, values->at, limit);
}

gint pl_basis_solve_dual(PlLpModel *model, PlRationals *costs, PlRationals *duals, gboolean guess_zeros,
                         PlWorkLimit *limit)
{
    g_autoptr(PlEquations) equations = pl_equations_new(model->columns->len, model->rows->len);
    mpq_t *row_duals = duals->at + model->columns->len;
    for (guint row = 0; row < model->rows->len; row++) {
        if (guess_zeros && pl_lp_row(model, row)->dual == 0)
            continue;
        gsize work = 0;
        if (pl_lp_row(model, row)->state == PL_LP_BASIC) {
            work = pl_lp_subtract_row(model, row, row_duals[row], costs);
        } else {
            const GArray *entries = pl_lp_exact_row(model, row);
            for (guint i = 0; i < entries->len; i++) {
                const PlRationalEntry *entry = &g_array_index(entries, PlRationalEntry, i);
                if (pl_lp_column(model, entry->index)->state == PL_LP_BASIC)
                    pl_equations_set(equations, entry->index, row, entry->value);
            }
            work = entries->len;
        }
        if (!pl_work_spend(limit, work))
            return -1;
    }
    return pl_equations_solve(equations, costs->at, row_duals, limit);
}
