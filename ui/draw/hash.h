/* Hashes of 64 bits, by which a scene tells that a piece of work would come out as it did before. */
#pragma once

#include <glib.h>
#include <string.h>

static inline void pl_hash_mix(guint64 *hash, guint64 value)
{
    *hash = (*hash ^ value) * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
    *hash ^= *hash >> 29;
}

static inline void pl_hash_number(guint64 *hash, double number)
{
    guint64 bits;
    memcpy(&bits, &number, sizeof bits);
    pl_hash_mix(hash, bits);
}
