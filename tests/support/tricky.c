#include "tests/support/tricky.h"

#include <math.h>

#include "analysis/system/builder.h"
#include "tests/support/nets.h"

static gint32 between(GRand *random, gint32 least, gint32 most)
{
    return g_rand_int_range(random, least, most + 1);
}

/* Spoils a well-behaved net in one of the ways that a theorem's conditions are there to catch. */
static void spoil(PlBuilder *builder, const PlSystem *system, GRand *random, PlId id)
{
    const guint32 p = (guint32)between(random, 0, (gint32)system->n_places - 1);
    const guint32 t = (guint32)between(random, 0, (gint32)system->n_transitions - 1);
    const guint32 u = (guint32)between(random, 0, (gint32)system->n_transitions - 1);
    switch (between(random, 0, 6)) {
    case 0:
        pl_builder_add_arc(builder, PL_ARC_INHIBITOR, p, t, between(random, 1, 2));
        break;
    case 1:
        pl_builder_place(builder, p)->capacity = MAX(system->marking[p], 1);
        break;
    case 2:
        pl_builder_transition(builder, t)->priority += system->transitions[t].timing == PL_IMMEDIATE;
        break;
    case 3:
        pl_builder_add_arc(builder, PL_ARC_INPUT, p, t, 1);
        pl_builder_add_arc(builder, PL_ARC_OUTPUT, p, t, 1);
        break;
    case 4: {
        const guint32 link = pl_builder_add_place(builder, &(PlPlace){.name = "link", .tokens = 1});
        pl_builder_set_drawn(builder, PL_PLACE, link, id, 0);
        pl_builder_add_arc(builder, PL_ARC_INPUT, link, t, 1);
        pl_builder_add_arc(builder, PL_ARC_OUTPUT, link, u, 1);
        break;
    }
    case 5:
        pl_builder_place(builder, p)->tokens = 0;
        break;
    default:
        pl_builder_transition(builder, t)->rate *= pow(10, between(random, -6, 6));
    }
}

PlSystem *pl_random_spoiled(guint32 seed, guint faults, gboolean delays)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(PlNet) net =
        seed % 3 ? pl_random_free_choice(seed, 3 + seed % 2) : pl_random_marked_graph(seed, 5);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (guint i = 0; i < faults; i++)
        spoil(builder, system, random, 1000 + i);
    for (guint32 t = 0; delays && t < system->n_transitions; t++) {
        PlTransition *transition = pl_builder_transition(builder, t);
        transition->rate = system->transitions[t].rate;
        if (transition->timing == PL_EXPONENTIAL && between(random, 0, 3) > 0)
            transition->timing = PL_DETERMINISTIC;
    }
    return pl_builder_finish(builder, NULL);
}

/* Adds a place from one or two transitions to another, weighted so that `visits` balance it. */
static void add_balanced_place(PlBuilder *builder, GRand *random, const gint32 *visits, const guint32 ends[3],
                               guint32 id)
{
    const gboolean merges = ends[2] != ends[0] && between(random, 0, 2) == 0;
    const gint32 arriving = visits[ends[0]] + (merges ? visits[ends[2]] : 0), leaving = visits[ends[1]];
    const gint32 common = arriving % leaving == 0 ? leaving : leaving % arriving == 0 ? arriving : 1;
    const gint32 in = leaving / common, out = arriving / common;
    g_autofree char *name = g_strdup_printf("p%u", id);
    const PlPlace place = {.name = name,
                           .tokens = between(random, 0, 1) * between(random, out, 2 * out + in)};
    const guint32 p = pl_builder_add_place(builder, &place);
    pl_builder_set_drawn(builder, PL_PLACE, p, id, 0);
    pl_builder_add_arc(builder, PL_ARC_OUTPUT, p, ends[0], in);
    pl_builder_add_arc(builder, PL_ARC_OUTPUT, p, ends[2], merges ? in : 0);
    pl_builder_add_arc(builder, PL_ARC_INPUT, p, ends[1], out);
}

PlSystem *pl_random_weighted(guint32 seed, PlTiming timing)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(PlBuilder) builder = pl_builder_new();
    gint32 visits[5];
    const guint32 n = (guint32)between(random, 2, 5);
    for (guint32 t = 0; t < n; t++) {
        g_autofree char *name = g_strdup_printf("t%u", t);
        const gboolean immediate = t > 0 && between(random, 0, 4) == 0;
        const PlTransition transition = {.name = name,
                                         .timing = immediate ? PL_IMMEDIATE : timing,
                                         .priority = immediate,
                                         .rate = between(random, 1, 12) / 4.0,
                                         .servers = between(random, 0, 2)};
        pl_builder_add_transition(builder, &transition);
        pl_builder_set_drawn(builder, PL_TRANSITION, t, t + 1, 0);
        visits[t] = between(random, 1, 2 + (seed % 3 == 0));
    }
    for (guint32 p = 0, count = n + (guint32)between(random, 0, 2); p < count; p++) {
        const guint32 from = p < n ? p : (guint32)between(random, 0, (gint32)n - 1);
        const guint32 to = p < n ? (p + 1) % n : (guint32)between(random, 0, (gint32)n - 1);
        add_balanced_place(builder, random, visits,
                           (const guint32[]){from, to, (guint32)between(random, 0, (gint32)n - 1)}, 10 + p);
    }
    return pl_builder_finish(builder, NULL);
}

PlSystem *pl_random_forking(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text, "start = %d; x = %d; y = 0; join: x y -> start, %s 2;",
                           between(random, 1, 4), between(random, 0, 3) / 3,
                           between(random, 0, 1) ? "imm" : "exp");
    const char *choice = between(random, 0, 1) ? "imm" : "exp";
    for (gint32 i = 0, count = between(random, 2, 3); i < count; i++) {
        const gboolean left = (i + between(random, 0, 4) / 4) % 2;
        g_string_append_printf(text, "c%d: start -> a%d %s, %s %d; w%d: a%d -> %s, exp %d/8, k %d;", i, i,
                               left ? "x" : "y", choice, between(random, 1, 4), i, i, left ? "y" : "x",
                               between(random, 1, 8), between(random, 1, 4));
    }
    return pl_test_system(text->str);
}

PlSystem *pl_random_turns(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text, "jobs = %d; turn0 = 1;", between(random, 1, 4));
    for (gint32 i = 0, count = between(random, 2, 3); i < count; i++)
        g_string_append_printf(
            text, "to%d: jobs turn%d -> queue%d turn%d, imm 1; serve%d: queue%d -> jobs, exp %d/4, k %d;", i,
            i, i, (i + 1) % count, i, i, between(random, 2, 6), between(random, 1, 2));
    return pl_test_system(text->str);
}

PlSystem *pl_random_interrupted(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const gint32 resets = between(random, 1, 2), delay = between(random, 1, 8), rate = between(random, 1, 8);
    g_autofree char *text = g_strdup_printf("ready = 1; credit = %d; work: ready %d*spent -> ready "
                                            "%d*credit, det %d/4; reset: ready credit -> away, exp %d/4;"
                                            "back: away -> ready spent, exp 8;",
                                            resets + 1, resets, resets, delay, rate);
    return pl_test_system(text);
}

PlSystem *pl_random_queues(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new("arrive: -> q0, exp 1;");
    for (gint32 i = 0, count = between(random, 1, 3); i < count; i++) {
        const char *timing = between(random, 0, 2) ? "exp" : "det";
        const gint32 time = between(random, 2, 10);
        g_string_append_printf(text, "serve%d: q%d -> done%d, %s %d/4 + 0.1, k %d;", i, i, i, timing, time,
                               between(random, 1, 2));
        g_string_append_printf(text, "on%d: done%d -> q%d, imm 3; again%d: done%d -> q%d, imm 1;", i, i,
                               i + 1, i, i, between(random, 0, i));
    }
    return pl_test_system(text->str);
}
