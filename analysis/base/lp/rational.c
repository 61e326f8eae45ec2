#include "analysis/base/lp/rational.h"

#include <float.h>
#include <math.h>

/* About a millisecond. */
#define WORK_BETWEEN_POLLS 5000

PlRationals *pl_rationals_new(guint n)
{
    PlRationals *vector = g_malloc(sizeof *vector + n * sizeof(mpq_t));
    vector->n = n;
    for (guint i = 0; i < n; i++)
        mpq_init(vector->at[i]);
    return vector;
}

void pl_rationals_free(PlRationals *vector)
{
    for (guint i = 0; i < vector->n; i++)
        mpq_clear(vector->at[i]);
    g_free(vector);
}

void pl_rationals_set_zero(PlRationals *vector)
{
    for (guint i = 0; i < vector->n; i++)
        if (mpq_sgn(vector->at[i]) != 0)
            mpq_set_ui(vector->at[i], 0, 1);
}

static void clear_entry(gpointer entry)
{
    mpq_clear(((PlRationalEntry *)entry)->value);
}

GArray *pl_sparse_rationals_new(void)
{
    GArray *vector = g_array_sized_new(FALSE, FALSE, sizeof(PlRationalEntry), 3);
    g_array_set_clear_func(vector, clear_entry);
    return vector;
}

mpq_ptr pl_sparse_rationals_add(GArray *vector, guint index)
{
    g_array_set_size(vector, vector->len + 1);
    PlRationalEntry *entry = &g_array_index(vector, PlRationalEntry, vector->len - 1);
    entry->index = index;
    mpq_init(entry->value);
    return entry->value;
}

static gboolean is_small_integer(double value)
{
    return fabs(value) <= G_MAXINT32 && value == (gint32)value;
}

void pl_rational_set(mpq_ptr rational, double value)
{
    if (is_small_integer(value))
        mpq_set_si(rational, (long)value, 1);
    else
        mpq_set_d(rational, value);
}

int pl_rational_compare(mpq_srcptr rational, double value)
{
    if (isinf(value))
        return value > 0 ? -1 : 1;
    if (is_small_integer(value))
        return mpq_cmp_si(rational, (long)value, 1);
    mpq_t other;
    mpq_init(other);
    mpq_set_d(other, value);
    const int order = mpq_cmp(rational, other);
    mpq_clear(other);
    return order;
}

double pl_rational_round(mpq_srcptr rational, gboolean up)
{
    const double truncated = mpq_get_d(rational);
    const int order = pl_rational_compare(rational, truncated);
    if (up ? order > 0 : order < 0)
        return nextafter(truncated, up ? INFINITY : -INFINITY);
    return truncated;
}

double pl_rational_nearest(mpq_srcptr rational)
{
    if (mpq_sgn(rational) == 0)
        return 0;
    if (mpz_sizeinbase(mpq_numref(rational), 2) <= DBL_MANT_DIG &&
        mpz_sizeinbase(mpq_denref(rational), 2) <= DBL_MANT_DIG)
        return mpz_get_d(mpq_numref(rational)) / mpz_get_d(mpq_denref(rational));
    const double truncated = mpq_get_d(rational);
    const double next = nextafter(truncated, mpq_sgn(rational) > 0 ? INFINITY : -INFINITY);
    if (truncated == 0 || isinf(next))
        return next;
    g_autoptr(PlRationals) ends = pl_rationals_new(2);
    mpq_ptr middle = ends->at[0];
    mpq_set_d(middle, truncated);
    mpq_set_d(ends->at[1], next);
    mpq_add(middle, middle, ends->at[1]);
    mpq_div_2exp(middle, middle, 1);
    return (mpq_cmp(rational, middle) > 0) == (next > 0) ? next : truncated;
}

/* 1 or -1 for those numbers, which most coefficients are, and otherwise 0. */
static int unit_sign(mpq_srcptr rational)
{
    const gboolean unit = mpz_size(mpq_numref(rational)) == 1 && mpz_size(mpq_denref(rational)) == 1 &&
                          mpz_getlimbn(mpq_numref(rational), 0) == 1 &&
                          mpz_getlimbn(mpq_denref(rational), 0) == 1;
    return unit ? mpq_sgn(rational) : 0;
}

gsize pl_rational_subtract_product(mpq_ptr from, mpq_srcptr a, mpq_srcptr b)
{
    if (mpq_sgn(a) == 0 || mpq_sgn(b) == 0)
        return 0;
    const int sign = unit_sign(a);
    if (sign > 0) {
        mpq_sub(from, from, b);
    } else if (sign < 0) {
        mpq_add(from, from, b);
    } else {
        mpq_t product;
        mpq_init(product);
        mpq_mul(product, a, b);
        mpq_sub(from, from, product);
        mpq_clear(product);
    }
    return mpz_size(mpq_numref(from)) + mpz_size(mpq_denref(from));
}

gboolean pl_work_spend(PlWorkLimit *limit, gsize work)
{
    limit->left -= (double)work;
    limit->since_poll += work;
    if (limit->since_poll >= WORK_BETWEEN_POLLS) {
        limit->since_poll = 0;
        if (!pl_job_continues(limit->job, NULL))
            limit->left = -1;
    }
    return limit->left >= 0;
}
