/* Seeded random nets. They are written as text for pl_test_net(). */
#include "tests/support/nets.h"

static gint32 between(GRand *random, gint32 least, gint32 most)
{
    return g_rand_int_range(random, least, most + 1);
}

static gboolean one_in(GRand *random, gint32 n)
{
    return between(random, 1, n) == 1;
}

static PlId pick(const PlNet *net, PlKind kind, GRand *random)
{
    return pl_net_at(net, kind, (guint)between(random, 0, (gint32)pl_net_count(net, kind) - 1))->id;
}

static void write_timing(GString *text, GRand *random, const char *kind)
{
    g_string_append_printf(text, ", %s %d/4", kind, between(random, 1, 12));
    if (one_in(random, 2))
        g_string_append_printf(text, ", k %d", between(random, 1, 2));
}

/* Each of `count` tokens goes to or comes from a random place. */
static void write_places(GString *text, GRand *random, gint32 n_places, gint32 count, gint32 avoided,
                         gboolean weights)
{
    gint32 place = avoided;
    for (gint32 i = 0; i < count; i++) {
        if (i == 0 || !weights || one_in(random, 2))
            place = (place + between(random, 1, n_places - 1)) % n_places;
        if (place == avoided && !weights)
            place = (place + 1) % n_places;
        g_string_append_printf(text, " p%d", place);
    }
}

static void write_transition(GString *text, GRand *random, gint32 t, gint32 n_places,
                             PlRandomFeatures features)
{
    const gboolean weights = (features & PL_RANDOM_WEIGHTS) != 0,
                   open = features & PL_RANDOM_OPEN && one_in(random, 4);
    const gboolean source = open && t >= n_places && one_in(random, 2);
    const gint32 first = t < n_places ? t : between(random, 0, n_places - 1);
    const gint32 last = t < n_places ? (t + 1) % n_places : between(random, 0, n_places - 1);
    const gint32 extra = !source && one_in(random, 3);

    g_string_append_printf(text, "t%d:", t);
    if (!source)
        g_string_append_printf(text, " p%d", first);
    write_places(text, random, n_places, extra, first, weights);
    if (weights && one_in(random, 5) && !source)
        g_string_append_printf(text, " p%d -> p%d", first, last);
    else if (features & PL_RANDOM_INHIBITORS && one_in(random, 4))
        g_string_append_printf(text, " !%d*p%d ->", between(random, 1, 3), between(random, 0, n_places - 1));
    else
        g_string_append(text, " ->");
    if (source || !open || one_in(random, 2))
        g_string_append_printf(text, " p%d", last);
    write_places(text, random, n_places, extra + (open && !source && one_in(random, 3)), last, weights);

    if (features & PL_RANDOM_IMMEDIATES && t > 0 && !source && one_in(random, 3))
        g_string_append_printf(text, ", imm %d, prio %d", between(random, 1, 4), one_in(random, 4) ? 2 : 1);
    else if (features & PL_RANDOM_MARKING_RATES && one_in(random, 5))
        g_string_append_printf(text, ", exp 0.5 + #p%d", between(random, 0, n_places - 1));
    else
        write_timing(text, random, features & PL_RANDOM_DETERMINISTIC && one_in(random, 3) ? "det" : "exp");
    if (features & PL_RANDOM_GUARDS && one_in(random, 5))
        g_string_append_printf(text, ", if #p%d < %d", between(random, 0, n_places - 1),
                               between(random, 1, 3));
    g_string_append_c(text, ';');
}

/* The place usually gets tokens enough for the loop, so that the transition is not simply dead. */
static void add_self_loops(PlNet *net, GRand *random)
{
    for (gint32 loops = between(random, 1, 2); loops > 0; loops--) {
        const PlId place = pick(net, PL_PLACE, random), transition = pick(net, PL_TRANSITION, random);
        const gint32 weight = between(random, 1, 3);
        for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_OUTPUT; kind++)
            pl_net_add_arc(net, kind, place, transition)->weight = g_strdup_printf("%d", weight);
        PlNode *node = pl_net_edit_node(net, place);
        if (!node->capacity && !one_in(random, 4)) {
            g_autofree char *tokens = node->tokens;
            node->tokens = g_strdup_printf("%s + %d", tokens, weight);
        }
    }
}

static void scale_values(PlNet *net, GRand *random)
{
    for (guint t = 0; t < pl_net_count(net, PL_TRANSITION); t++) {
        PlNode *node = pl_net_edit_node(net, pl_net_at(net, PL_TRANSITION, t)->id);
        g_autofree char *value = node->value;
        node->value = g_strdup_printf("(%s) * 1e%d", value, between(random, -8, 8));
    }
}

PlNet *pl_random_net(guint32 seed, PlRandomFeatures features)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    const gint32 n_places = between(random, 3, 6), n_transitions = n_places + between(random, -1, 3);
    for (gint32 p = 0; p < n_places; p++) {
        const gint32 tokens = p == 0 ? between(random, 1, 3) : between(random, 0, 3) / 2;
        g_string_append_printf(text, "p%d = %d", p, tokens);
        if (features & PL_RANDOM_CAPACITIES && one_in(random, 4))
            g_string_append_printf(text, " cap %d", tokens + between(random, tokens == 0, 2));
        g_string_append_c(text, ';');
    }
    for (gint32 t = 0; t < n_transitions; t++)
        write_transition(text, random, t, n_places, features);
    PlNet *net = pl_test_net(text->str);
    if (features & PL_RANDOM_SELF_LOOPS)
        add_self_loops(net, random);
    if (features & PL_RANDOM_STIFF)
        scale_values(net, random);
    return net;
}

/* One activity as it is, as a choice between two, or with a check that may send it round again. */
static void write_activity(GString *text, GRand *random, guint i, const char *inputs, const char *outputs,
                           gboolean choices)
{
    const gint32 shape = choices ? between(random, 0, 3) : 0;
    if (shape == 2) {
        for (int side = 'a'; side <= 'b'; side++) {
            g_string_append_printf(text, "t%u%c:%s -> q%u%c, imm %d;", i, side, inputs, i, side,
                                   between(random, 1, 4));
            g_string_append_printf(text, "u%u%c: q%u%c ->%s", i, side, i, side, outputs);
            write_timing(text, random, "exp");
            g_string_append_c(text, ';');
        }
        return;
    }
    if (shape == 3) {
        g_string_append_printf(text, "t%u:%s -> q%u", i, inputs, i);
        write_timing(text, random, "exp");
        g_string_append_printf(text,
                               "; pass%u: q%u ->%s, imm 3; fail%u: q%u -> r%u, imm 1; redo%u: r%u -> q%u", i,
                               i, outputs, i, i, i, i, i, i);
    } else {
        g_string_append_printf(text, "t%u:%s ->%s", i, inputs, outputs);
    }
    write_timing(text, random, "exp");
    g_string_append_c(text, ';');
}

static void free_string(gpointer string)
{
    g_string_free(string, TRUE);
}

/* Every circuit has a backward place, and those hold the tokens. */
static PlNet *random_live_net(guint32 seed, guint size, gboolean choices)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GPtrArray) sides =
        g_ptr_array_new_with_free_func(free_string); /* inputs, outputs, inputs, ... */
    for (guint i = 0; i < 2 * size; i++)
        g_ptr_array_add(sides, g_string_new(NULL));
    for (guint i = 1; i < size; i++) {
        for (guint backward = 0; backward < 2; backward++) {
            const guint other = i - (guint)between(random, 1, (gint32)MIN(i, 3 + backward)),
                        place = 2 * i + backward - 2;
            g_string_append_printf(text, "p%u = %d;", place, backward ? between(random, 1, 2) : 0);
            g_string_append_printf(sides->pdata[2 * (backward ? other : i)], " p%u", place);
            g_string_append_printf(sides->pdata[2 * (backward ? i : other) + 1], " p%u", place);
        }
    }
    for (guint i = 0; i < size; i++)
        write_activity(text, random, i, ((GString *)sides->pdata[2 * i])->str,
                       ((GString *)sides->pdata[2 * i + 1])->str, choices);
    return pl_test_net(text->str);
}

PlNet *pl_random_marked_graph(guint32 seed, guint size)
{
    return random_live_net(seed, size, FALSE);
}

PlNet *pl_random_free_choice(guint32 seed, guint size)
{
    return random_live_net(seed, size, TRUE);
}

PlNet *pl_test_shuffle(const PlNet *net, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree PlId *new_id = g_new0(PlId, pl_net_id_limit(net));
    PlNet *shuffled = pl_net_new();
    for (PlKind kind = PL_PLACE; kind < PL_N_KINDS; kind++) {
        const guint count = pl_net_count(net, kind);
        g_autofree guint *order = g_new0(guint, count);
        for (guint i = 0; i < count; i++) {
            const gint32 j = between(random, 0, (gint32)i);
            order[i] = order[j];
            order[j] = i;
        }
        for (guint i = 0; i < count; i++) {
            const PlElement *element = pl_net_at(net, kind, order[i]);
            PlElement *copy = pl_net_add_copy(shuffled, element);
            new_id[element->id] = copy->id;
            if (kind == PL_ARC) {
                PlArc *arc = (PlArc *)copy;
                arc->place = new_id[arc->place];
                arc->transition = new_id[arc->transition];
            }
        }
    }
    return shuffled;
}
