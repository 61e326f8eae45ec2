/* A linear program written out in full, for people and for other solvers. */
#pragma once

#include "analysis/base/lp/lp.h"

typedef enum { PL_LP_AT_MOST, PL_LP_AT_LEAST, PL_LP_EQUAL } PlLpRelation;

typedef struct {
    guint n_rows, n_columns;
    double *matrix;         /* dense, row by row, rounded to doubles */
    PlLpRelation *relation; /* by row */
    double *right;          /* by row */
    double *cost;           /* by column */
    guint8 *is_zero;        /* by column: it is fixed at 0; any other is at least 0 */
} PlLpListing;

/* For a program in which each row is an equation or has one bound, and each column's bounds are as above. */
PlLpListing *pl_lp_list(const PlLp *lp);
void pl_lp_listing_free(PlLpListing *listing);

static inline double pl_lp_listed(const PlLpListing *listing, guint row, guint column)
{
    return listing->matrix[(gsize)row * listing->n_columns + column];
}
