/* Markings packed into 64-bit words: each place has a field of a few bits, inside one word. */
#pragma once

#include "analysis/system/system.h"

typedef struct {
    guint32 word, shift;
    guint32 most; /* the most tokens that fit, which is also the field's mask */
} PlBitField;

typedef struct {
    guint n_places, n_words;
    PlBitField *fields;
    guint32 *owner; /* the place at each bit */
} PlPacking;

/* Fields that hold at least `needed[p]` tokens. Bits that would be left over widen them. */
PlPacking *pl_packing_new(guint n_places, const gint32 *needed);
void pl_packing_free(PlPacking *packing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlPacking, pl_packing_free)

/* An unpacked marking with the list of its marked places, so that a pass over the states of a wide net costs
 * only what is marked. */
typedef struct {
    gint32 *tokens;
    guint32 *marked;
    guint n_marked;
} PlUnpacked;

PlUnpacked pl_unpacked_new(guint n_places);
void pl_unpacked_clear(PlUnpacked *marking);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlUnpacked, pl_unpacked_clear)

void pl_pack(const PlPacking *packing, const gint32 *tokens, guint64 *words);

/* Moves markings in place to a packing with no narrower field. The array has room for the wider ones. Fails
 * only when cancelled, and the markings are then lost. */
gboolean pl_repack(const PlPacking *from, const PlPacking *to, guint64 *markings, guint32 count,
                   const PlJob *job, GError **error);

/* `marking` is new, or was last filled by this function. */
void pl_unpack(const PlPacking *packing, const guint64 *words, PlUnpacked *marking);

static inline gint32 pl_field_read(PlBitField field, const guint64 *words)
{
    return (gint32)((words[field.word] >> field.shift) & field.most);
}
