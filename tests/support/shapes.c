#include "tests/support/shapes.h"

static guint below(GRand *random, guint n)
{
    return (guint)g_rand_int_range(random, 0, (gint32)n);
}

PlSystem *pl_random_arcs(guint32 seed, guint n_places, guint n_transitions, gint32 heaviest, gboolean leaky)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint p = 0; p < n_places; p++)
        g_string_append_printf(text, "p%u = %u;", p, below(random, 2) * (1 + below(random, (guint)heaviest)));
    for (guint t = 0; t < n_transitions; t++) {
        const guint n_arcs = 1 + below(random, 3), weight = 1 + below(random, (guint)heaviest);
        g_string_append_printf(text, "t%u:", t);
        for (guint side = 0; side < 2; side++) {
            const guint first = below(random, n_places), step = 1 + below(random, n_places / 3);
            const guint count = leaky ? n_arcs - (below(random, 6) == 0) : n_arcs;
            for (guint i = 0; i < count; i++)
                g_string_append_printf(text, " %u*p%u", leaky ? 1 + below(random, (guint)heaviest) : weight,
                                       (first + i * step) % n_places);
            g_string_append(text, side ? ";" : " ->");
        }
    }
    return pl_test_system(text->str);
}

/* Outputs to `count` places in a row. */
static void write_outputs(GString *text, GRand *random, const guint *weights, guint n_places, guint first,
                          guint count)
{
    for (guint i = 0; i < MIN(count, n_places); i++) {
        const guint place = (first + i) % n_places;
        g_string_append_printf(text, " %u*p%u", below(random, 3) ? weights[place] : 1, place);
    }
}

PlSystem *pl_random_equal_conflict(guint32 seed, guint widest, gint32 heaviest, gboolean timed)
{
    static const char *const timings[] = {"exp", "exp", "exp", "exp", "imm", "imm", "imm", "det"};
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    guint weights[8], set_of[8], sizes[8] = {0};
    const guint n_sets = 2 + below(random, 4), n_places = n_sets + below(random, 4);
    for (guint p = 0; p < n_places; p++) {
        weights[p] = 1 + below(random, (guint)heaviest);
        set_of[p] = p < n_sets ? p : below(random, n_sets);
        sizes[set_of[p]]++;
        g_string_append_printf(text, "p%u = %u;", p, below(random, 2 + (guint)heaviest));
    }
    for (guint set = 0, next = 1; set < n_sets; next += sizes[set++]) {
        const char *timing = timed ? timings[below(random, G_N_ELEMENTS(timings))] : "exp";
        for (guint member = 0, n = 1 + below(random, widest); member < n; member++) {
            g_string_append_printf(text, "t%u_%u:", set, member);
            for (guint p = 0; p < n_places; p++)
                if (set_of[p] == set)
                    g_string_append_printf(text, " %u*p%u", weights[p], p);
            g_string_append(text, " ->");
            write_outputs(text, random, weights, n_places, member ? below(random, n_places) : next,
                          sizes[set] + (below(random, 12) == 0));
            g_string_append_printf(text, ", %s %u;", timing, 1 + below(random, 3));
        }
    }
    return pl_test_system(text->str);
}

static PlSystem *compile_and_free(PlNet *net)
{
    PlSystem *system = pl_test_compile(net);
    pl_net_unref(net);
    return system;
}

PlSystem *pl_random_system(guint32 seed)
{
    switch (seed % 10) {
    case 0:
        return compile_and_free(pl_random_net(seed, PL_RANDOM_EVERYTHING));
    case 1:
        return compile_and_free(pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN));
    case 2:
        return compile_and_free(
            pl_random_net(seed, seed % 20 == 2 ? PL_RANDOM_CAPACITIES : PL_RANDOM_IMMEDIATES));
    case 3:
        return compile_and_free(seed % 20 == 3 ? pl_random_marked_graph(seed, 4)
                                               : pl_random_free_choice(seed, 3));
    case 4:
        return pl_random_arcs(seed, 6, 6, 1, FALSE);
    case 5:
        return pl_random_arcs(seed, 5, 5, 2, seed % 20 == 5);
    case 6:
        return pl_random_equal_conflict(seed, 2, 1, FALSE);
    case 7:
        return pl_random_equal_conflict(seed, 2, 1, TRUE);
    case 8:
        return pl_random_equal_conflict(seed, 1, seed % 20 == 8 ? 1 : 3, TRUE);
    default:
        return pl_random_equal_conflict(seed, 2, 2, TRUE);
    }
}

guint32 pl_test_bits(PlRow row)
{
    guint32 bits = 0;
    for (guint i = 0; i < row.n; i++)
        bits |= 1U << row.at[i].node;
    return bits;
}
