#include "analysis/base/lp/certificate.h"

#define NOISE 1e-13
#define ACCURACY 1e-10

/* A sum that remembers the size of its terms, by which its rounding is judged. */
typedef struct {
    double value, size;
} Sum;

static void add(Sum *sum, double term)
{
    sum->value += term;
    sum->size += fabs(term);
}

static double settled(Sum sum)
{
    return fabs(sum.value) <= ACCURACY * sum.size ? 0 : sum.value;
}

static double without_noise(double value, double largest)
{
    return fabs(value) <= NOISE * largest ? 0 : value;
}

/* The bound against which a dual value presses. */
static double active_bound(const PlLpLine *line, PlLpSense sense)
{
    return (line->dual > 0) == (sense == PL_LP_MAXIMISE) ? line->upper : line->lower;
}

static void clean_values(PlLpLine *columns, guint count)
{
    double largest = 0;
    for (guint i = 0; i < count; i++)
        largest = MAX(largest, fabs(columns[i].value));
    for (guint i = 0; i < count; i++)
        columns[i].value =
            CLAMP(without_noise(columns[i].value, largest), columns[i].lower, columns[i].upper);
}

static void clean_duals(PlLpLine *rows, guint count, PlLpSense sense)
{
    double largest = 0;
    for (guint i = 0; i < count; i++)
        largest = MAX(largest, fabs(rows[i].dual));
    for (guint i = 0; i < count; i++)
        rows[i].dual = isinf(active_bound(&rows[i], sense)) ? 0 : without_noise(rows[i].dual, largest);
}

gboolean pl_lp_certify(GArray *rows, GArray *columns, const GArray *coefficients, PlLpSense sense,
                       double *objective)
{
    PlLpLine *row = (PlLpLine *)rows->data, *column = (PlLpLine *)columns->data;
    clean_values(column, columns->len);
    clean_duals(row, rows->len, sense);

    g_autofree Sum *activity = g_new0(Sum, rows->len), *reduced = g_new0(Sum, columns->len);
    for (guint i = 0; i < coefficients->len; i++) {
        const PlLpCoefficient a = g_array_index(coefficients, PlLpCoefficient, i);
        add(&activity[a.row], a.value * column[a.column].value);
        add(&reduced[a.column], -a.value * row[a.row].dual);
    }

    Sum primal = {0}, gap = {0};
    for (guint i = 0; i < rows->len; i++) {
        const double margin = ACCURACY * activity[i].size;
        if (activity[i].value < row[i].lower - margin || activity[i].value > row[i].upper + margin)
            return FALSE;
        if (row[i].dual != 0)
            add(&gap, row[i].dual * active_bound(&row[i], sense));
    }
    for (guint j = 0; j < columns->len; j++) {
        add(&reduced[j], column[j].cost);
        column[j].dual = settled(reduced[j]);
        if (column[j].dual != 0)
            add(&gap, column[j].dual * active_bound(&column[j], sense));
        add(&primal, column[j].cost * column[j].value);
        add(&gap, -column[j].cost * column[j].value);
    }
    *objective = settled(primal);
    return isfinite(gap.size) && settled(gap) == 0;
}
