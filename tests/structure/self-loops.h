/* Random nets with weighted self-loops, where Pre and Post say more than C does. */
#pragma once

#include "analysis/system/builder.h"
#include "tests/support/shapes.h"

static inline gint32 random_between(GRand *random, gint32 least, gint32 most)
{
    return g_rand_int_range(random, least, most + 1);
}

/* A conservative and consistent choice-free net: a ring of transitions, with some places that have a second
 * input transition, and some that close other circuits. */
static inline PlSystem *random_choice_free(GRand *random)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const gint32 n = random_between(random, 2, 3);
    for (gint32 i = 0; i < n; i++) {
        const gint32 next = (i + 1) % n, direct = random_between(random, 0, 2);
        const gint32 a = random_between(random, 1, 2), b = random_between(random, 1, 2);
        g_string_append_printf(text, "p%d = %d; a%d = %d; b%d = %d;", i, random_between(random, 0, 2), i,
                               random_between(random, 0, 3), i, random_between(random, 0, 1));
        g_string_append_printf(text, "t%d: %d*p%d -> %d*a%d %d*b%d", i, a + b + direct, i, a, i, b, i);
        if (direct)
            g_string_append_printf(text, " %d*p%d", direct, next);
        g_string_append_printf(text, "; u%d: a%d -> p%d; v%d: %d*b%d -> %d*p%d;", i, i, next, i, b, i, b,
                               next);
    }
    return pl_test_system(text->str);
}

static inline void add_self_loop(PlBuilder *builder, guint32 place, guint32 transition, gint32 weight)
{
    pl_builder_add_arc(builder, PL_ARC_INPUT, place, transition, weight);
    pl_builder_add_arc(builder, PL_ARC_OUTPUT, place, transition, weight);
}

/* For an even seed, a net of pl_random_system(). For an odd one, such a net or a choice-free one with
 * self-loops added, and sometimes capacities. Most loops go to every output transition of a place, which
 * keeps conflicts equal and choices absent. */
static inline PlSystem *random_system_with_self_loops(guint32 seed)
{
    if (seed % 2 == 0)
        return pl_random_system(seed / 2);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(PlSystem) base = seed % 6 == 1 ? random_choice_free(random) : pl_random_system(seed / 2);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(base);
    const gboolean capacities = random_between(random, 0, 2) == 0;
    for (gint32 loops = random_between(random, 1, 2); loops > 0; loops--) {
        const guint32 p = (guint32)random_between(random, 0, (gint32)base->n_places - 1);
        const gint32 weight = random_between(random, 1, 3);
        const PlRow consumers = base->places[p].consumers;
        if (random_between(random, 0, 3) == 0)
            add_self_loop(builder, p, (guint32)random_between(random, 0, (gint32)base->n_transitions - 1),
                          weight);
        else
            for (guint i = 0; i < consumers.n; i++)
                add_self_loop(builder, p, consumers.at[i].node, weight);

        PlPlace *place = pl_builder_place(builder, p);
        place->tokens += random_between(random, 0, weight);
        if (capacities || place->capacity != PL_INFINITE)
            place->capacity = place->tokens + random_between(random, 1, 4);
        const guint32 other = (guint32)random_between(random, 0, (gint32)base->n_places - 1);
        if (pl_builder_place(builder, other)->capacity == PL_INFINITE)
            pl_builder_place(builder, other)->tokens += random_between(random, 0, weight);
    }
    return pl_builder_finish(builder, NULL);
}
