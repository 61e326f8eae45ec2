/* Regression on control variates, which may be many, collinear and mostly irrelevant. */
#pragma once

#include <glib.h>

#define PL_FOLDS 4

/* `x` holds the columns one after another, each of `n_rows` samples with expectation 0. The rows form
 * PL_FOLDS independent parts of equal size.
 *
 * `fitted` gets, by row, the part of `y` that the columns explain. It is cross-fitted: the coefficients for a
 * row come from the other folds, so it has expectation 0 and `y` less it has an honest variance.
 * `coefficients` gets their mean over the folds. Linear in the size of `x`. */
void pl_regress(const double *x, guint n_columns, const double *y, guint n_rows, double *fitted,
                double *coefficients);
