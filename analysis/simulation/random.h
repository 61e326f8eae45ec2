/* Random numbers by xoshiro256++ (Blackman & Vigna 2021). GRand costs several times as much a number, and
 * its 2.5 kB of state make a short run slow to seed. */
#pragma once

#include <glib.h>

typedef struct {
    guint64 state[4];
} PlRandom;

/* The finaliser of SplitMix64: a bijection under which neighbours become unrelated. */
static inline guint64 pl_random_mix(guint64 value)
{
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
    value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
    return value ^ (value >> 31);
}

/* One of the independent streams of a seed. */
static inline PlRandom pl_random_stream(guint64 seed, guint64 stream)
{
    PlRandom random;
    guint64 counter = pl_random_mix(pl_random_mix(seed) + stream);
    for (guint i = 0; i < G_N_ELEMENTS(random.state); i++) {
        counter += 0x9e3779b97f4a7c15;
        random.state[i] = pl_random_mix(counter);
    }
    return random;
}

static inline guint64 pl_random_bits(PlRandom *random)
{
    guint64 *s = random->state;
    const guint64 sum = s[0] + s[3], shifted = s[1] << 17;
    const guint64 result = (sum << 23 | sum >> 41) + s[0];
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = s[3] << 45 | s[3] >> 19;
    return result;
}

/* Uniform between 0 and 1, and never either. */
static inline double pl_random_unit(PlRandom *random)
{
    return ((double)(gint64)(pl_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}
