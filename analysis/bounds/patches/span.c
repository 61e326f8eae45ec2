#include "analysis/bounds/patches/span.h"

typedef struct {
    guint pivot; /* the first entry that is not 0; it is 1 */
    guint64 at[];
} Row;

struct PlSpan {
    guint width, length;
    GPtrArray *rows;
};

PlSpan *pl_span_new(guint width, guint carried)
{
    PlSpan *span = g_new(PlSpan, 1);
    *span = (PlSpan){width, width + carried, g_ptr_array_new_with_free_func(g_free)};
    return span;
}

void pl_span_free(PlSpan *span)
{
    if (!span)
        return;
    g_ptr_array_unref(span->rows);
    g_free(span);
}

/* By Fermat's little theorem. */
static guint64 inverse(guint64 value)
{
    if (value == 1 || value == PL_SPAN_PRIME - 1)
        return value;
    guint64 result = 1;
    for (guint64 power = PL_SPAN_PRIME - 2; power > 0; power /= 2) {
        if (power % 2)
            result = pl_residue_add_product(0, result, value);
        value = pl_residue_add_product(0, value, value);
    }
    return result;
}

static guint first_entry(const PlSpan *span, const guint64 *vector)
{
    guint i = 0;
    while (i < span->width && vector[i] == 0)
        i++;
    return i;
}

gboolean pl_span_reduce(const PlSpan *span, guint64 *vector)
{
    for (guint r = 0; r < span->rows->len; r++) {
        const Row *row = span->rows->pdata[r];
        if (vector[row->pivot] == 0)
            continue;
        const guint64 factor = PL_SPAN_PRIME - vector[row->pivot];
        for (guint i = row->pivot; i < span->length; i++)
            if (row->at[i] != 0)
                vector[i] = pl_residue_add_product(vector[i], factor, row->at[i]);
    }
    return first_entry(span, vector) == span->width;
}

gboolean pl_span_add(PlSpan *span, guint64 *vector)
{
    if (pl_span_reduce(span, vector))
        return FALSE;
    Row *row = g_malloc(sizeof(Row) + span->length * sizeof(guint64));
    row->pivot = first_entry(span, vector);
    const guint64 factor = inverse(vector[row->pivot]);
    for (guint i = 0; i < span->length; i++)
        row->at[i] = pl_residue_add_product(0, factor, vector[i]);
    g_ptr_array_add(span->rows, row);
    return TRUE;
}
