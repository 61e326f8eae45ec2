#include "analysis/states/packing.h"

#include "analysis/states/polling.h"

enum {
    WORD_BITS = 64,
    WIDEST = 30,     /* bits that hold PL_MAX_TOKENS */
    FEW_PLACES = 32, /* up to which reading every field is faster than finding the set bits */
};

/* Lays the fields out in order, and returns the number of words. */
static guint lay_out(guint n_places, const guint8 *widths, guint extra, PlBitField *fields)
{
    guint32 word = 0, shift = 0;
    for (guint p = 0; p < n_places; p++) {
        const guint width = MIN(widths[p] + extra, WIDEST);
        if (shift + width > WORD_BITS) {
            word++;
            shift = 0;
        }
        fields[p] = (PlBitField){word, shift, (1U << width) - 1};
        shift += width;
    }
    return word + 1;
}

PlPacking *pl_packing_new(guint n_places, const gint32 *needed)
{
    g_autofree guint8 *widths = g_new(guint8, n_places);
    for (guint p = 0; p < n_places; p++)
        widths[p] = (guint8)g_bit_storage((gulong)needed[p]);

    PlPacking *packing = g_new(PlPacking, 1);
    packing->n_places = n_places;
    packing->fields = g_new(PlBitField, n_places);
    packing->n_words = lay_out(n_places, widths, 0, packing->fields);
    guint extra = 0;
    while (extra < WIDEST && lay_out(n_places, widths, extra + 1, packing->fields) == packing->n_words)
        extra++;
    lay_out(n_places, widths, extra, packing->fields);

    packing->owner = g_new(guint32, (gsize)packing->n_words * WORD_BITS);
    for (guint p = 0; p < n_places; p++) {
        const PlBitField field = packing->fields[p];
        for (guint bit = 0; field.most >> bit; bit++)
            packing->owner[field.word * WORD_BITS + field.shift + bit] = p;
    }
    return packing;
}

void pl_packing_free(PlPacking *packing)
{
    g_free(packing->fields);
    g_free(packing->owner);
    g_free(packing);
}

PlUnpacked pl_unpacked_new(guint n_places)
{
    return (PlUnpacked){g_new0(gint32, n_places + 1), g_new(guint32, n_places + 1), 0};
}

void pl_unpacked_clear(PlUnpacked *marking)
{
    g_free(marking->tokens);
    g_free(marking->marked);
}

void pl_pack(const PlPacking *packing, const gint32 *tokens, guint64 *words)
{
    memset(words, 0, packing->n_words * sizeof *words);
    for (guint p = 0; p < packing->n_places; p++)
        words[packing->fields[p].word] |= (guint64)tokens[p] << packing->fields[p].shift;
}

/* Fields that stay side by side, and so move as one. */
typedef struct {
    PlBitField from, to; /* of the first */
    guint64 mask;
} Run;

static guint find_runs(const PlPacking *from, const PlPacking *to, Run *runs)
{
    guint count = 0;
    for (guint p = 0; p < from->n_places; p++) {
        const PlBitField a = from->fields[p], b = to->fields[p];
        const Run *last = &runs[count - (count > 0)];
        if (count == 0 || a.word != last->from.word || b.word != last->to.word ||
            a.shift - last->from.shift != b.shift - last->to.shift)
            runs[count++] = (Run){a, b, 0};
        runs[count - 1].mask |= (guint64)a.most << (a.shift - runs[count - 1].from.shift);
    }
    return count;
}

gboolean pl_repack(const PlPacking *from, const PlPacking *to, guint64 *markings, guint32 count,
                   const PlJob *job, GError **error)
{
    g_autofree Run *runs = g_new(Run, from->n_places);
    g_autofree guint64 *old = g_new(guint64, from->n_words);
    const guint n_runs = find_runs(from, to, runs);
    for (gsize i = count; i-- > 0;) {
        guint64 *words = markings + i * to->n_words, word = 0;
        memcpy(old, markings + i * from->n_words, from->n_words * sizeof *old);
        for (const Run *run = runs; run < runs + n_runs; run++) {
            const guint64 moved = ((old[run->from.word] >> run->from.shift) & run->mask) << run->to.shift;
            words[run->to.word] = word = (run->to.shift ? word : 0) | moved;
        }
        if (!pl_pass_continues(job, (guint32)i, error))
            return FALSE;
    }
    return TRUE;
}

void pl_unpack(const PlPacking *packing, const guint64 *words, PlUnpacked *marking)
{
    gint32 *restrict tokens = marking->tokens;
    guint32 *restrict marked = marking->marked;
    const guint n_places = packing->n_places;
    guint count = 0;
    if (n_places <= FEW_PLACES) {
        for (guint p = 0; p < n_places; p++) {
            tokens[p] = pl_field_read(packing->fields[p], words);
            marked[count] = p;
            count += tokens[p] != 0;
        }
    } else {
        for (guint i = 0; i < marking->n_marked; i++)
            tokens[marked[i]] = 0;
        for (guint32 w = 0, previous = PL_NONE; w < packing->n_words; w++) {
            for (guint64 rest = words[w]; rest; rest &= rest - 1) {
                const guint32 p = packing->owner[w * WORD_BITS + (guint)__builtin_ctzll(rest)];
                marked[count] = p;
                count += p != previous;
                tokens[p] = pl_field_read(packing->fields[p], words);
                previous = p;
            }
        }
    }
    marking->n_marked = count;
}
