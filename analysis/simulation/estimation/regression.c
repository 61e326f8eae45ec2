/* Coordinate descent, in which each coefficient is shrunk by the non-negative garrote (Breiman 1995): one
 * within about a standard error of 0 is dropped, and a clear one is hardly changed. */
#include "analysis/simulation/estimation/regression.h"

#include <math.h>
#include <string.h>

#define PASSES 5      /* the controls are nearly orthogonal, so few are needed */
#define THRESHOLD 2.0 /* the squared ratio of a coefficient to its standard error below which it is 0 */

/* The rows that a fit reads: all but those from `skip` up to `resume`. */
typedef struct {
    guint n, skip, resume;
} Rows;

static double dot(const double *a, const double *b, Rows rows)
{
    double sum = 0;
    for (guint i = 0; i < rows.skip; i++)
        sum += a[i] * b[i];
    for (guint i = rows.resume; i < rows.n; i++)
        sum += a[i] * b[i];
    return sum;
}

static guint count_of(Rows rows)
{
    return rows.n - (rows.resume - rows.skip);
}

static void centre(double *values, Rows rows)
{
    double sum = 0;
    for (guint i = 0; i < rows.n; i++)
        sum += i < rows.skip || i >= rows.resume ? values[i] : 0;
    for (guint i = 0; i < rows.n; i++)
        values[i] -= sum / count_of(rows);
}

static void fit(const double *x, guint n_columns, const double *y, Rows rows, double *coefficients)
{
    g_autofree double *residual = g_memdup2(y, rows.n * sizeof *y), *squares = g_new(double, n_columns + 1);
    for (gsize c = 0; c < n_columns; c++) {
        coefficients[c] = 0;
        squares[c] = dot(x + c * rows.n, x + c * rows.n, rows);
    }
    for (guint pass = 0; pass < PASSES; pass++) {
        centre(residual, rows);
        const double variance = dot(residual, residual, rows) / count_of(rows);
        for (gsize c = 0; c < n_columns; c++) {
            if (!(squares[c] > 0 && isfinite(squares[c])))
                continue;
            const double *column = x + c * rows.n;
            const double plain = coefficients[c] + dot(column, residual, rows) / squares[c];
            const double noise = THRESHOLD * variance / squares[c];
            const double shrunk = plain * plain > noise ? plain - noise / plain : 0;
            const double step = shrunk - coefficients[c];
            for (guint i = 0; step != 0 && i < rows.n; i++)
                residual[i] -= step * column[i];
            coefficients[c] = shrunk;
        }
    }
}

void pl_regress(const double *x, guint n_columns, const double *y, guint n_rows, double *fitted,
                double *coefficients)
{
    g_autofree double *own = g_new(double, n_columns + 1);
    memset(fitted, 0, n_rows * sizeof *fitted);
    memset(coefficients, 0, n_columns * sizeof *coefficients);
    for (guint fold = 0; fold < PL_FOLDS; fold++) {
        const Rows rows = {n_rows, n_rows / PL_FOLDS * fold, n_rows / PL_FOLDS * (fold + 1)};
        fit(x, n_columns, y, rows, own);
        for (gsize c = 0; c < n_columns; c++) {
            coefficients[c] += own[c] / PL_FOLDS;
            for (guint i = rows.skip; own[c] != 0 && i < rows.resume; i++)
                fitted[i] += own[c] * x[c * n_rows + i];
        }
    }
}
