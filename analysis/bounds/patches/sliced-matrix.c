#include "analysis/bounds/patches/sliced-matrix.h"

#include <math.h>

#include "analysis/base/counting-sort.h"
#include "analysis/base/vectorize.h"

#define LANES 8

/* A row of this length or more is dealt over the lanes of a slice of its own. */
#define LONG_ROW 96

struct PlSlicedMatrix {
    guint32 n_short, n_long; /* rows */
    guint32 n_short_slices;
    gsize *first; /* by slice: its first entry. Entry k of a lane is LANES·k further on. */
    guint32 *columns;
    float *values;
};

static guint32 *row_lengths(const PlTriplet *entries, guint32 n_entries, guint axis, guint32 count)
{
    guint32 *length = g_new0(guint32, count + 1);
    for (guint32 i = 0; i < n_entries; i++)
        length[entries[i].index[axis]]++;
    return length;
}

guint32 *pl_sliced_order(const PlTriplet *entries, guint32 n_entries, guint axis, guint32 count)
{
    guint32 *keys = row_lengths(entries, n_entries, axis, count);
    for (guint32 i = 0; i < count; i++)
        keys[i] = MIN(keys[i], LONG_ROW);
    guint32 first[LONG_ROW + 2];
    g_autofree guint32 *sorted = g_new(guint32, count + 1);
    pl_counting_sort(keys, sizeof *keys, count, LONG_ROW + 1, first, sorted);
    for (guint32 i = 0; i < count; i++)
        keys[sorted[i]] = i;
    return keys;
}

gsize pl_sliced_length(guint32 count)
{
    return (gsize)count + LANES;
}

PlSlicedMatrix *pl_sliced_matrix_new(const PlTriplet *entries, guint32 n_entries, guint axis, guint32 count)
{
    g_autofree guint32 *length = row_lengths(entries, n_entries, axis, count);
    PlSlicedMatrix *self = g_new0(PlSlicedMatrix, 1);
    while (self->n_short < count && length[self->n_short] < LONG_ROW)
        self->n_short++;
    self->n_long = count - self->n_short;
    self->n_short_slices = (self->n_short + LANES - 1) / LANES;
    const guint32 n_slices = self->n_short_slices + self->n_long;
    self->first = g_new0(gsize, n_slices + 1);
    for (guint32 s = 0; s < n_slices; s++) {
        const guint32 depth = s < self->n_short_slices
                                  ? length[MIN((s + 1) * LANES, self->n_short) - 1]
                                  : (length[self->n_short + s - self->n_short_slices] + LANES - 1) / LANES;
        self->first[s + 1] = self->first[s] + (gsize)depth * LANES;
    }
    self->columns = g_new0(guint32, self->first[n_slices] + 1);
    self->values = g_new0(float, self->first[n_slices] + 1);
    memset(length, 0, count * sizeof *length);
    for (guint32 i = 0; i < n_entries; i++) {
        const guint32 row = entries[i].index[axis];
        const gsize k = length[row]++;
        const gsize at = row < self->n_short ? self->first[row / LANES] + k * LANES + row % LANES
                                             : self->first[self->n_short_slices + row - self->n_short] + k;
        self->columns[at] = entries[i].index[!axis];
        self->values[at] = entries[i].value;
    }
    return self;
}

void pl_sliced_matrix_free(PlSlicedMatrix *matrix)
{
    if (!matrix)
        return;
    g_free(matrix->first);
    g_free(matrix->columns);
    g_free(matrix->values);
    g_free(matrix);
}

typedef float Lanes __attribute__((vector_size(LANES * sizeof(float))));
typedef gint32 LaneBits __attribute__((vector_size(LANES * sizeof(float))));

PL_INLINE void multiply(const PlSlicedMatrix *self, const float *vector, float *product, gboolean absolute)
{
    for (guint32 s = 0; s < self->n_short_slices + self->n_long; s++) {
        Lanes sums = {0};
        for (gsize at = self->first[s]; at < self->first[s + 1]; at += LANES) {
            const guint32 *c = self->columns + at;
            const Lanes gathered = {vector[c[0]], vector[c[1]], vector[c[2]], vector[c[3]],
                                    vector[c[4]], vector[c[5]], vector[c[6]], vector[c[7]]};
            Lanes values;
            memcpy(&values, self->values + at, sizeof values);
            sums += gathered * (absolute ? (Lanes)((LaneBits)values & G_MAXINT32) : values);
        }
        if (s < self->n_short_slices)
            memcpy(product + (gsize)s * LANES, &sums, sizeof sums);
        else
            product[self->n_short + s - self->n_short_slices] =
                sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7];
    }
}

PL_VECTORIZED PL_UNSANITIZED void pl_sliced_multiply(const PlSlicedMatrix *matrix, const float *vector,
                                                     float *product)
{
    multiply(matrix, vector, product, FALSE);
}

void pl_sliced_multiply_absolute(const PlSlicedMatrix *matrix, const float *vector, float *product)
{
    multiply(matrix, vector, product, TRUE);
}
