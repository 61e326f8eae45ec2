#include "analysis/base/lp/model.h"

static void free_row(gpointer row)
{
    if (row)
        g_array_unref(row);
}

void pl_lp_model_init(PlLpModel *model)
{
    *model = (PlLpModel){
        .rows = g_array_new(FALSE, FALSE, sizeof(PlLpVariable)),
        .columns = g_array_new(FALSE, FALSE, sizeof(PlLpVariable)),
        .terms = g_array_new(FALSE, FALSE, sizeof(PlLpTerm)),
        .coefficients = g_array_new(FALSE, FALSE, sizeof(PlLpCoefficient)),
        .exact_rows = g_ptr_array_new_with_free_func(free_row),
        .terms_changed = TRUE,
    };
}

void pl_lp_model_clear(PlLpModel *model)
{
    g_array_unref(model->rows);
    g_array_unref(model->columns);
    g_array_unref(model->terms);
    g_array_unref(model->coefficients);
    g_ptr_array_unref(model->exact_rows);
    g_free(model->first_term);
    for (PlLpScratch use = 0; use < PL_N_SCRATCH; use++)
        g_clear_pointer(&model->scratch[use], pl_rationals_free);
}

PlRationals *pl_lp_scratch(PlLpModel *model, PlLpScratch use)
{
    if (model->scratch[use] && model->scratch[use]->n == pl_lp_n_variables(model)) {
        pl_rationals_set_zero(model->scratch[use]);
    } else {
        g_clear_pointer(&model->scratch[use], pl_rationals_free);
        model->scratch[use] = pl_rationals_new(pl_lp_n_variables(model));
    }
    return model->scratch[use];
}

static int compare_terms(gconstpointer first, gconstpointer second)
{
    const PlLpTerm *a = first, *b = second;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

/* The index past the terms of the coefficient that starts at `first`. */
static guint end_of_coefficient(const GArray *terms, guint first)
{
    const PlLpTerm *all = (const PlLpTerm *)terms->data;
    guint end = first + 1;
    while (end < terms->len && compare_terms(&all[first], &all[end]) == 0)
        end++;
    return end;
}

static void sum_terms(const GArray *terms, guint first, guint end, mpq_ptr sum)
{
    const PlLpTerm *all = (const PlLpTerm *)terms->data;
    if (end == first + 1 && all[first].weight == 1 && all[first].divisor == 1) {
        pl_rational_set(sum, all[first].factor);
        return;
    }
    g_autoptr(PlRationals) scratch = pl_rationals_new(2);
    mpq_ptr term = scratch->at[0], operand = scratch->at[1];
    mpq_set_ui(sum, 0, 1);
    for (guint i = first; i < end; i++) {
        pl_rational_set(term, all[i].factor);
        pl_rational_set(operand, all[i].weight);
        mpq_mul(term, term, operand);
        pl_rational_set(operand, all[i].divisor);
        mpq_div(term, term, operand);
        mpq_add(sum, sum, term);
    }
}

/* Several terms are summed exactly, so that those which cancel leave nothing. */
static double rounded_sum(const GArray *terms, guint first, guint end)
{
    const PlLpTerm *term = &g_array_index(terms, PlLpTerm, first);
    if (end == first + 1)
        return term->factor * term->weight / term->divisor;
    g_autoptr(PlRationals) sum = pl_rationals_new(1);
    sum_terms(terms, first, end, sum->at[0]);
    return pl_rational_nearest(sum->at[0]);
}

static gboolean is_finite(const PlLpTerm *term)
{
    return isfinite(term->divisor) && isfinite(term->factor * term->weight / term->divisor);
}

gboolean pl_lp_model_prepare(PlLpModel *model)
{
    if (!model->terms_changed)
        return TRUE;
    GArray *terms = model->terms;
    g_array_sort(terms, compare_terms);
    g_free(model->first_term);
    model->first_term = g_new0(guint, model->rows->len + 1);
    for (guint i = 0; i < terms->len; i++) {
        if (!is_finite(&g_array_index(terms, PlLpTerm, i)))
            return FALSE;
        model->first_term[g_array_index(terms, PlLpTerm, i).row + 1]++;
    }
    for (guint row = 0; row < model->rows->len; row++)
        model->first_term[row + 1] += model->first_term[row];

    g_array_set_size(model->coefficients, 0);
    for (guint first = 0; first < terms->len;) {
        const PlLpTerm *term = &g_array_index(terms, PlLpTerm, first);
        const guint end = end_of_coefficient(terms, first);
        const PlLpCoefficient coefficient = {term->row, term->column, rounded_sum(terms, first, end)};
        if (!isfinite(coefficient.value))
            return FALSE;
        g_array_append_val(model->coefficients, coefficient);
        first = end;
    }
    g_ptr_array_set_size(model->exact_rows, 0);
    g_ptr_array_set_size(model->exact_rows, (gint)model->rows->len);
    model->terms_changed = FALSE;
    return TRUE;
}

const GArray *pl_lp_exact_row(PlLpModel *model, guint row)
{
    if (model->exact_rows->pdata[row])
        return model->exact_rows->pdata[row];
    GArray *entries = pl_sparse_rationals_new();
    for (guint first = model->first_term[row]; first < model->first_term[row + 1];) {
        const guint end = end_of_coefficient(model->terms, first);
        mpq_ptr value = pl_sparse_rationals_add(entries, g_array_index(model->terms, PlLpTerm, first).column);
        sum_terms(model->terms, first, end, value);
        if (mpq_sgn(value) == 0)
            g_array_set_size(entries, entries->len - 1);
        first = end;
    }
    model->exact_rows->pdata[row] = entries;
    return entries;
}

gsize pl_lp_exact_activity(PlLpModel *model, guint row, const PlRationals *values, mpq_ptr activity)
{
    mpq_set_ui(activity, 0, 1);
    gboolean all_zero = TRUE;
    for (guint i = model->first_term[row]; all_zero && i < model->first_term[row + 1]; i++)
        all_zero = mpq_sgn(values->at[g_array_index(model->terms, PlLpTerm, i).column]) == 0;
    if (all_zero)
        return 0;

    const GArray *entries = pl_lp_exact_row(model, row);
    gsize work = 0;
    for (guint i = 0; i < entries->len; i++) {
        const PlRationalEntry *entry = &g_array_index(entries, PlRationalEntry, i);
        work += pl_rational_subtract_product(activity, entry->value, values->at[entry->index]);
    }
    mpq_neg(activity, activity);
    return work;
}

gsize pl_lp_subtract_row(PlLpModel *model, guint row, mpq_srcptr multiplier, PlRationals *from)
{
    if (mpq_sgn(multiplier) == 0)
        return 0;
    const GArray *entries = pl_lp_exact_row(model, row);
    gsize work = 0;
    for (guint i = 0; i < entries->len; i++) {
        const PlRationalEntry *entry = &g_array_index(entries, PlRationalEntry, i);
        work += pl_rational_subtract_product(from->at[entry->index], entry->value, multiplier);
    }
    return work;
}
