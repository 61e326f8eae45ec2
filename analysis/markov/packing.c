#include "analysis/markov/packing.h"

enum { WORD_BITS = 64, WIDEST = 30, FEW_PLACES = 32 };

/* Lays the fields out in order, and returns the number of words. */
static guint lay_out(guint n_places, const guint8 *widths, guint extra, PlField *fields)
{
    guint32 word = 0, shift = 0;
    for (guint p = 0; p < n_places; p++) {
        const guint width = MIN(widths[p] + extra, WIDEST);
        if (shift + width > WORD_BITS) {
            word++;
            shift = 0;
        }
        fields[p] = (PlField){word, shift, (1U << width) - 1};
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
    packing->fields = g_new(PlField, n_places);
    packing->n_words = lay_out(n_places, widths, 0, packing->fields);
    guint extra = 0;
    while (extra < WIDEST && lay_out(n_places, widths, extra + 1, packing->fields) == packing->n_words)
        extra++;
    lay_out(n_places, widths, extra, packing->fields);

    packing->owner = g_new(guint32, (gsize)packing->n_words * WORD_BITS);
    for (guint p = 0; p < n_places; p++) {
        const PlField field = packing->fields[p];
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

static void write_field(PlField field, gint32 tokens, guint64 *words)
{
    words[field.word] |= (guint64)tokens << field.shift;
}

void pl_pack(const PlPacking *packing, const gint32 *tokens, guint64 *words)
{
    memset(words, 0, packing->n_words * sizeof *words);
    for (guint p = 0; p < packing->n_places; p++)
        write_field(packing->fields[p], tokens[p], words);
}

void pl_repack(const PlPacking *from, const guint64 *old, const PlPacking *to, guint64 *words,
               PlUnpacked *scratch)
{
    pl_unpack(from, old, scratch);
    memset(words, 0, to->n_words * sizeof *words);
    for (guint i = 0; i < scratch->n_marked; i++)
        write_field(to->fields[scratch->marked[i]], scratch->tokens[scratch->marked[i]], words);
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
        for (guint w = 0; w < packing->n_words; w++) {
            for (guint64 rest = words[w]; rest;) {
                const guint32 p = packing->owner[w * WORD_BITS + (guint)__builtin_ctzll(rest)];
                const PlField field = packing->fields[p];
                tokens[p] = pl_field_read(field, words);
                marked[count++] = p;
                rest &= ~((guint64)field.most << field.shift);
            }
        }
    }
    marking->n_marked = count;
}
