/* A sparse matrix in single precision for fast products: rows of about the same length lie side by side in
 * slices, so that the inner loop has no branch (SELL-C-σ, Kreutzer et al. 2014). */
#pragma once

#include <glib.h>

typedef struct {
    guint32 index[2]; /* the row and the column */
    float value;
} PlTriplet;

typedef struct PlSlicedMatrix PlSlicedMatrix;

/* The position of each row (`axis` 0) or column (1) when they are sorted by length, in a new array. */
guint32 *pl_sliced_order(const PlTriplet *entries, guint32 n_entries, guint axis, guint32 count);

/* The matrix of the entries, or for `axis` 1 its transpose. It has `count` rows, which are in that order. */
PlSlicedMatrix *pl_sliced_matrix_new(const PlTriplet *entries, guint32 n_entries, guint axis, guint32 count);
void pl_sliced_matrix_free(PlSlicedMatrix *matrix);

/* The entries to allocate for a vector of `count`, since a product writes whole slices. */
gsize pl_sliced_length(guint32 count);

void pl_sliced_multiply(const PlSlicedMatrix *matrix, const float *vector, float *product);

/* The same with the absolute values of the entries. */
void pl_sliced_multiply_absolute(const PlSlicedMatrix *matrix, const float *vector, float *product);
