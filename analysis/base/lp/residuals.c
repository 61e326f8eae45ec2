#include "analysis/base/lp/residuals.h"

/* Beside the largest value, one this small is likely a rounding error: some hundreds of ulps. */
#define LIKELY_ZERO 1e-13

/* The residual that an equation may have, relative to its terms: below the least gain that makes a step. */
#define MAX_RESIDUAL 1e-10

/* A sum with the size of its terms, by which its rounding is judged. */
typedef struct {
    double value, size;
} Sum;

static void add(Sum *sum, double term)
{
    sum->value += term;
    sum->size += fabs(term);
}

static gboolean cancels(Sum sum)
{
    return fabs(sum.value) <= MAX_RESIDUAL * sum.size;
}

static void guess_zero_values(PlLpVariable *columns, guint count)
{
    double largest = 0;
    for (guint i = 0; i < count; i++)
        largest = MAX(largest, fabs(columns[i].value));
    for (guint i = 0; i < count; i++) {
        const double value = fabs(columns[i].value) <= LIKELY_ZERO * largest ? 0 : columns[i].value;
        columns[i].value = CLAMP(value, columns[i].lower, columns[i].upper);
    }
}

static void guess_zero_duals(PlLpVariable *rows, guint count, PlLpSense sense)
{
    double largest = 0;
    for (guint i = 0; i < count; i++)
        largest = MAX(largest, fabs(rows[i].dual));
    for (guint i = 0; i < count; i++)
        if (fabs(rows[i].dual) <= LIKELY_ZERO * largest ||
            isinf(pl_lp_active_bound(&rows[i], rows[i].dual > 0, sense)))
            rows[i].dual = 0;
}

gboolean pl_lp_residuals_are_small(PlLpModel *model)
{
    const guint n_rows = model->rows->len, n_columns = model->columns->len;
    PlLpVariable *row = (PlLpVariable *)model->rows->data, *column = (PlLpVariable *)model->columns->data;
    guess_zero_values(column, n_columns);
    guess_zero_duals(row, n_rows, model->sense);

    g_autofree Sum *activity = g_new0(Sum, n_rows), *reduced = g_new0(Sum, n_columns);
    for (guint i = 0; i < model->coefficients->len; i++) {
        const PlLpCoefficient a = g_array_index(model->coefficients, PlLpCoefficient, i);
        add(&activity[a.row], a.value * column[a.column].value);
        add(&reduced[a.column], -a.value * row[a.row].dual);
    }

    Sum gap = {0};
    for (guint i = 0; i < n_rows; i++) {
        const double margin = MAX_RESIDUAL * activity[i].size;
        if (activity[i].value < row[i].lower - margin || activity[i].value > row[i].upper + margin)
            return FALSE;
        if (row[i].dual != 0)
            add(&gap, row[i].dual * pl_lp_active_bound(&row[i], row[i].dual > 0, model->sense));
    }
    for (guint j = 0; j < n_columns; j++) {
        add(&reduced[j], column[j].cost);
        if (!cancels(reduced[j]))
            add(&gap, reduced[j].value * pl_lp_active_bound(&column[j], reduced[j].value > 0, model->sense));
        add(&gap, -column[j].cost * column[j].value);
    }
    return isfinite(gap.size) && cancels(gap);
}
