/* Sparse Gaussian elimination without tolerances.
 *
 * Every entry is kept modulo a prime of 62 bits, and that decides which entries are 0; it errs only when the
 * prime divides a minor that is not 0. Where values are wanted, each entry also has one in floating point of
 * any precision. Exact fractions would do, but their digits grow with the size of the net. */
#pragma once

#include "analysis/system/witness.h"

typedef struct PlEchelon PlEchelon;

/* `bits` is the precision of the values, or 0 for the rank alone. */
PlEchelon *pl_echelon_new(guint n_rows, guint n_columns, guint bits);
void pl_echelon_free(PlEchelon *echelon);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlEchelon, pl_echelon_free)

/* Adds weight·factor to an entry. `factor` is positive. Finish each row before starting another. */
void pl_echelon_add(PlEchelon *echelon, guint32 row, guint32 column, gint32 weight, double factor);

/* Eliminates, shortest row first. Fails only when cancelled. */
gboolean pl_echelon_reduce(PlEchelon *echelon, const PlJob *job, GError **error);
guint pl_echelon_rank(const PlEchelon *echelon);

/* The solution of A·x = 0 with 1 in every column that has no pivot, in a new array. A value that is not
 * exactly 0 is never given as 0: it is NaN when rounding has lost it. */
long double *pl_echelon_solve(const PlEchelon *echelon);
