/* The span of some dense vectors, modulo a prime. It tells which linear functions of the marking a patch
 * fixes. */
#pragma once

#include <glib.h>

#define PL_SPAN_PRIME ((G_GUINT64_CONSTANT(1) << 61) - 1)

static inline guint64 pl_residue(gint64 value)
{
    const gint64 rest = value % (gint64)PL_SPAN_PRIME;
    return (guint64)(rest < 0 ? rest + (gint64)PL_SPAN_PRIME : rest);
}

/* sum + a·b, of residues. */
static inline guint64 pl_residue_add_product(guint64 sum, guint64 a, guint64 b)
{
    __extension__ const unsigned __int128 all = (unsigned __int128)a * b + sum;
    const guint64 folded = (guint64)(all & PL_SPAN_PRIME) + (guint64)(all >> 61);
    return folded >= PL_SPAN_PRIME ? folded - PL_SPAN_PRIME : folded;
}

typedef struct PlSpan PlSpan;

/* A vector has `width` entries that count, and then `carried` more that undergo the same row operations. */
PlSpan *pl_span_new(guint width, guint carried);
void pl_span_free(PlSpan *span);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSpan, pl_span_free)

/* Whether the vector lies in the span. Subtracts multiples of the span's vectors from it. */
gboolean pl_span_reduce(const PlSpan *span, guint64 *vector);

/* Reduces the vector, and adds it unless it lies in the span. Returns whether it was added. */
gboolean pl_span_add(PlSpan *span, guint64 *vector);
