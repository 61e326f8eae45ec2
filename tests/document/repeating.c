/* Repeat, and the edits of a repeated part. */
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/net/colours.h"
#include "analysis/net/scenarios.h"
#include "analysis/system/checked-edit.h"
#include "analysis/system/origins.h"
#include "tests/support/nets.h"
#include "tests/support/oracle.h"
#include "ui/document/edits/clipboard.h"
#include "ui/document/edits/repeat.h"
#include "ui/document/edits/sketch.h"
#include "ui/document/edits/typing.h"
#include "ui/draw/colour-caption.h"
#include "ui/lenses/lenses.h"
#include "ui/view/play.h"

#define MAX_MARKINGS 80
#define TIME 0.7

static const PlArcPen pen = {0};

static PlId id(const PlNet *net, const char *name)
{
    const PlNode *node = pl_net_find_node(net, name);
    g_assert_nonnull(node);
    return node->element.id;
}

static const PlArc *arc(const PlNet *net, PlArcKind kind, const char *place, const char *transition)
{
    return pl_net_find_arc(net, kind, id(net, place), id(net, transition));
}

static GArray *ids_of(const PlNet *net, const char *names)
{
    g_auto(GStrv) words = g_strsplit(names, " ", -1);
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; words[i]; i++)
        g_array_append_vals(ids, &(PlId){id(net, words[i])}, 1);
    return ids;
}

static gboolean repeat(PlNet *net, const char *names, const char *count)
{
    g_autoptr(GArray) ids = ids_of(net, names);
    return pl_repeat(net, (const PlId *)ids->data, ids->len, count, NULL);
}

static void send_arc(PlNet *net, const PlArc *sent, PlCopyTarget target)
{
    g_assert_true(pl_repeat_send(net, &(PlId){sent->element.id}, 1, target, NULL));
}

static guint instances(const PlNet *net, const char *name)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    return pl_instances(system, pl_net_find_node(net, name)->element.kind, id(net, name)).n;
}

/* The net drawn out in full, with no use of colours. */

typedef struct {
    const PlNet *plain;
    guint count;
    gboolean *repeated;    /* by id */
    PlCopyTarget *targets; /* by id, of arcs and markings */
} Plan;

static guint copies_of(const Plan *plan, PlId node)
{
    return plan->repeated[node] ? plan->count : 1;
}

static char *copy_name(const Plan *plan, PlId node, guint copy)
{
    return g_strdup_printf("%s_%u", pl_net_node(plan->plain, node)->name, plan->repeated[node] ? copy : 0);
}

typedef struct {
    const Plan *plan;
    PlId transition;
    guint copy;
} Reader;

static gboolean spell_read(const GMatchInfo *match, GString *text, gpointer data)
{
    const Reader *reader = data;
    g_autofree char *name = g_match_info_fetch(match, 1);
    const PlId place = id(reader->plan->plain, name);
    g_string_append(text, "(0");
    for (guint copy = 0; copy < copies_of(reader->plan, place); copy++) {
        g_autofree char *own = copy_name(reader->plan, place, copy);
        if (!reader->plan->repeated[place] || !reader->plan->repeated[reader->transition] ||
            copy == reader->copy)
            g_string_append_printf(text, " + #%s", own);
    }
    g_string_append_c(text, ')');
    return FALSE;
}

static void spell_reads(char **slot, Reader reader)
{
    g_autoptr(GRegex) read = g_regex_new("#(\\w+)", 0, 0, NULL);
    g_autofree char *text =
        *slot ? g_regex_replace_eval(read, *slot, -1, 0, 0, spell_read, &reader, NULL) : NULL;
    pl_set_text(slot, text);
}

static guint times_reached(PlCopyTarget target, guint from, guint to, guint count)
{
    const guint own = to == from, next = to == (from + 1) % count, previous = from == (to + 1) % count;
    const guint times[] = {own, next, previous, own + next, !own, 1, to == 0};
    return times[target];
}

static void draw_out_arc(const Plan *plan, PlNet *full, const PlArc *model)
{
    const PlCopyTarget target = plan->targets[model->element.id];
    for (guint from = 0; from < copies_of(plan, model->transition); from++) {
        for (guint to = 0; to < copies_of(plan, model->place); to++) {
            g_autofree char *place = copy_name(plan, model->place, to);
            g_autofree char *transition = copy_name(plan, model->transition, from);
            const guint times = times_reached(target, from, to, plan->count);
            if (times > 0)
                pl_net_add_arc(full, model->kind, id(full, place), id(full, transition))->weight =
                    g_strdup_printf("%u * %s", times, model->weight ? model->weight : "1");
        }
    }
}

static PlNet *draw_out(const Plan *plan)
{
    PlNet *full = pl_net_new();
    for (guint i = 0; i < pl_net_n_nodes(plan->plain); i++) {
        const PlElement *model = &pl_net_node_at(plan->plain, i)->element;
        for (guint copy = 0; copy < copies_of(plan, model->id); copy++) {
            PlNode *node = (PlNode *)pl_net_add_copy(full, model);
            g_autofree char *name = copy_name(plan, model->id, copy);
            pl_set_text(&node->name, name);
            spell_reads(&node->guard, (Reader){plan, model->id, copy});
            spell_reads(&node->value, (Reader){plan, model->id, copy});
            if (plan->targets[model->id] == PL_COPY_FIRST && copy > 0)
                pl_set_text(&node->tokens, NULL);
        }
    }
    for (guint i = 0; i < pl_net_count(plan->plain, PL_ARC); i++)
        draw_out_arc(plan, full, pl_net_arc_at(plan->plain, i));
    return full;
}

/* Repeats some nodes, in two goes, and sends some arcs to other copies. */
static PlNet *repeat_at_random(Plan *plan, GRand *random)
{
    PlNet *net = pl_net_copy(plan->plain);
    g_autofree char *count = g_strdup_printf("N = %u", plan->count);
    for (guint go = 0; go < 2; go++) {
        g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
        for (guint i = 0; i < pl_net_n_nodes(net); i++) {
            const PlId node = pl_net_node_at(net, i)->element.id;
            if (g_rand_boolean(random)) {
                g_array_append_val(ids, node);
                plan->repeated[node] = TRUE;
            }
        }
        g_assert_true(pl_repeat(net, (const PlId *)ids->data, ids->len, count, NULL));
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *each = pl_net_arc_at(net, i);
        PlCopyTarget *target = &plan->targets[each->element.id];
        *target = plan->repeated[each->place] && plan->repeated[each->transition] ? PL_COPY_OWN : PL_COPY_ALL;
        if (*target == PL_COPY_OWN && g_rand_int_range(random, 0, 3) == 0)
            send_arc(net, each, *target = (PlCopyTarget)g_rand_int_range(random, 0, PL_COPY_UNKNOWN));
    }
    for (guint i = 0; i < pl_net_count(net, PL_PLACE); i++) {
        const PlNode *place = pl_net_place_at(net, i);
        if (plan->repeated[place->element.id] && place->tokens && g_rand_boolean(random))
            pl_repeat_mark(net, place->element.id, plan->targets[place->element.id] = PL_COPY_FIRST);
    }
    return net;
}

/* The throughputs, then the mean markings. NULL when the net is too large or has a timeless trap. */
static double *figures_of(const PlSystem *system, guint *n_markings)
{
    g_autoptr(PlOracle) oracle = pl_oracle_new(system, MAX_MARKINGS);
    *n_markings = oracle ? oracle->n : 0;
    if (!oracle || pl_oracle_has_trap(oracle))
        return NULL;
    double *figures = g_new(double, system->n_transitions + system->n_places);
    pl_oracle_figures(oracle, TIME, figures, figures + system->n_transitions);
    return figures;
}

static gboolean compare_with_full(const Plan *plan, const PlNet *net)
{
    g_autoptr(PlNet) full = draw_out(plan);
    g_autoptr(PlSystem) folded = pl_test_compile(net);
    g_autoptr(PlSystem) drawn = pl_test_compile(full);
    guint n_folded, n_drawn;
    g_autofree double *found = figures_of(folded, &n_folded);
    g_autofree double *wanted = figures_of(drawn, &n_drawn);
    g_assert_cmpuint(n_folded, ==, n_drawn);
    g_assert_cmpint(!found, ==, !wanted);
    for (guint i = 0; found && wanted && i < pl_net_n_nodes(net); i++) {
        const PlElement *node = &pl_net_node_at(net, i)->element;
        const PlInstances copies = pl_instances(folded, node->kind, node->id);
        g_assert_cmpuint(copies.n, ==, copies_of(plan, node->id));
        for (guint copy = 0; copy < copies.n; copy++) {
            g_autofree char *name = copy_name(plan, node->id, copy);
            const gboolean is_place = node->kind == PL_PLACE;
            const double value = found[copies.at[copy] + (is_place ? folded->n_transitions : 0)];
            const guint other = is_place ? drawn->n_transitions + pl_test_place(drawn, name)
                                         : pl_test_transition(drawn, name);
            g_assert_cmpfloat_with_epsilon(value, wanted[other], 1e-8 * (1 + fabs(value)));
        }
    }
    return found && n_folded > 1;
}

static void test_same_as_drawn_out(void)
{
    const guint32 n_seeds = pl_test_seeds(200);
    guint n_compared = 0;
    for (guint32 seed = 0; seed < n_seeds; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(PlNet) plain = pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN);
        g_autofree gboolean *repeated = g_new0(gboolean, pl_net_id_limit(plain));
        g_autofree PlCopyTarget *targets = g_new0(PlCopyTarget, pl_net_id_limit(plain));
        Plan plan = {plain, 1 + seed % 3, repeated, targets};
        g_autoptr(PlNet) net = repeat_at_random(&plan, random);
        g_test_message("seed %u", seed);
        n_compared += compare_with_full(&plan, net) ? 1 : 0;
    }
    g_assert_cmpuint(n_compared, >, n_seeds / 4);
}

static void test_stopping_gives_the_net_back(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(50); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(PlNet) plain = pl_random_net(seed, PL_RANDOM_EVERYTHING);
        g_autoptr(PlNet) net = pl_net_copy(plain);
        g_autoptr(GArray) all = pl_drawn_ids(net);
        const PlId *ids = (const PlId *)all->data;
        const guint some = (guint)g_rand_int_range(random, 1, (gint32)pl_net_n_nodes(net));
        g_assert_true(pl_repeat(net, ids, all->len, "2", NULL));
        g_assert_true(pl_unrepeat(net, ids, some, NULL));
        pl_system_unref(pl_test_compile(net));
        g_assert_true(pl_unrepeat(net, ids, all->len, NULL));
        g_assert_false(pl_net_is_coloured(net));
        for (guint i = 0; i < all->len; i++) {
            for (PlAttribute attribute = 0; attribute <= PL_ATTRIBUTE_DOMAIN; attribute++) {
                g_autofree char *before = pl_net_attribute(plain, ids[i], attribute);
                g_autofree char *after = pl_net_attribute(net, ids[i], attribute);
                if (!pl_net_arc(net, ids[i]) || !g_str_equal(before, "1"))
                    g_assert_cmpstr(after, ==, before);
            }
        }
    }
}

static PlNet *philosophers(void)
{
    PlNet *net = pl_test_net("think = 1; fork = 1; take: think fork -> eat; put: eat -> think fork, exp 2");
    g_assert_true(repeat(net, "think fork eat take put", "N = 5"));
    send_arc(net, arc(net, PL_ARC_INPUT, "fork", "take"), PL_COPY_OWN_AND_NEXT);
    send_arc(net, arc(net, PL_ARC_OUTPUT, "fork", "put"), PL_COPY_OWN_AND_NEXT);
    return net;
}

static void test_counts(void)
{
    static const char *const bad[] = {"", "0", "2.5", "-1", "M", "N = 0", "#eat", "3 = 4", "2}"};
    g_autoptr(PlNet) net = philosophers();
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autoptr(PlNet) copy = pl_net_copy(net);
        g_assert_false(repeat(copy, "eat", bad[i]));
    }
    g_autofree char *offered = pl_repeat_suggestion(net, NULL, 0);
    g_assert_cmpstr(offered, ==, "N = 5");
    g_assert_true(repeat(net, "eat", "N + 2"));
    g_assert_cmpuint(instances(net, "take"), ==, 7);

    pl_net_add_node(net, PL_TRANSITION, "alone", (PlPoint){0, 500});
    g_assert_true(repeat(net, "alone", "2"));
    g_assert_cmpuint(instances(net, "alone"), ==, 2);
    g_assert_false(repeat(net, "alone eat", "2"));
}

static void test_drawing_on(void)
{
    g_autoptr(PlNet) net = philosophers();
    const PlId rest = pl_sketch_extend(net, id(net, "put"), (PlPoint){0, 400}, &pen);
    const PlId shared = pl_sketch_node(net, PL_PLACE, PL_EXPONENTIAL, (PlPoint){400, 400});
    const PlId between = pl_sketch_join(net, shared, rest, &pen, NULL);
    const PlId outside = pl_sketch_extend(net, shared, (PlPoint){400, 600}, &pen);
    const PlId to_all = pl_sketch_join(net, outside, rest, &pen, NULL);
    g_assert_cmpuint(instances(net, pl_net_node(net, rest)->name), ==, 5);
    g_assert_cmpuint(instances(net, pl_net_node(net, between)->name), ==, 5);
    g_assert_cmpuint(instances(net, pl_net_node(net, shared)->name), ==, 1);
    g_assert_cmpuint(instances(net, pl_net_node(net, outside)->name), ==, 1);
    g_assert_cmpstr(pl_net_arc(net, to_all)->weight, ==, "<All>");
    g_assert_false(pl_repeat_send(net, &to_all, 1, PL_COPY_NEXT, NULL));

    pl_sketch_join(net, outside, rest, &pen, NULL);
    g_assert_cmpstr(pl_net_arc(net, to_all)->weight, ==, "2<All>");
    g_assert_true(pl_sketch_reconnect(net, to_all, id(net, "take"), NULL));
    g_assert_cmpstr(pl_net_arc(net, to_all)->weight, ==, "2<i>");
    g_assert_true(pl_sketch_reconnect(net, to_all, shared, NULL));
    g_assert_cmpstr(pl_net_arc(net, to_all)->weight, ==, "2");

    g_autoptr(PlCopies) before = pl_copies_new(net);
    pl_net_remove(net, &rest, 1);
    pl_repeat_keep(net, before);
    g_assert_cmpuint(instances(net, pl_net_node(net, between)->name), ==, 5);
}

static void assert_typed(PlNet *net, PlId element, PlAttribute attribute, const char *text,
                         const char *stored, const char *caption)
{
    g_autoptr(GError) error = NULL;
    pl_type_attribute(net, &element, 1, attribute, text, &error);
    g_assert_no_error(error);
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    g_autofree char *found = pl_net_attribute(net, element, attribute);
    g_autofree char *shown = pl_caption_coloured(pl_net_element(net, element), net, copies);
    g_assert_cmpstr(found, ==, stored);
    g_assert_cmpstr(shown, ==, caption);
    pl_system_unref(pl_test_compile(net));
}

static void test_typing(void)
{
    g_autoptr(PlNet) net = philosophers();
    const PlId fork = arc(net, PL_ARC_INPUT, "fork", "take")->element.id;
    const PlId eat = arc(net, PL_ARC_INPUT, "eat", "put")->element.id;
    assert_typed(net, fork, PL_ATTRIBUTE_VALUE, "K = 2", "K<i + i++>", "K, own and next copy");
    assert_typed(net, fork, PL_ATTRIBUTE_VALUE, "K - 1", "(K - 1)*<i + i++>", "K - 1, own and next copy");
    assert_typed(net, fork, PL_ATTRIBUTE_VALUE, "<i--> + <c2>", "<i--> + <c2>", "<i--> + <c2>");
    assert_typed(net, fork, PL_ATTRIBUTE_VALUE, "", "<i>", NULL);
    assert_typed(net, eat, PL_ATTRIBUTE_VALUE, "all", "(#eat[i])*<i>", "#eat[i]");
    pl_repeat_mark(net, id(net, "fork"), PL_COPY_FIRST);
    assert_typed(net, id(net, "fork"), PL_ATTRIBUTE_TOKENS, "2", "2<c1>", "× N\nfirst copy marked");
    assert_typed(net, id(net, "eat"), PL_ATTRIBUTE_DOMAIN, "Copy", "Copy", "× N");
    g_assert_false(pl_type_attribute(net, &fork, 1, PL_ATTRIBUTE_VALUE, "<i, i>", NULL));
}

static void test_scenarios_follow(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 2; go: 2*a -> b; back: b -> 2*a");
    pl_net_keep_scenario(net, "before", net);
    g_assert_true(pl_net_assign(net, "go", "3", NULL));
    g_assert_true(repeat(net, "a b go back", "4"));
    g_autoptr(PlNet) scenario = pl_net_in_scenario(net, 0);
    g_assert_cmpuint(instances(scenario, "go"), ==, 4);
    g_assert_cmpstr(pl_net_find_node(scenario, "go")->value, !=, "3");
}

static PlView *look(const PlNet *net, const PlLens *lens, const char *copy)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(GHashTable) settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_hash_table_insert(settings, g_strdup("copy"), g_strdup(copy));
    PlJob job = pl_job_default();
    return pl_lens_run(lens, &(PlLensCall){.net = net,
                                           .system = system,
                                           .settings = settings,
                                           .job = &job,
                                           .brief = lens == &pl_lens_slowest});
}

static void assert_says(PlView *view, const char *pattern)
{
    g_autofree char *text = pl_view_to_text(view);
    if (!g_regex_match_simple(pattern, text, 0, 0))
        g_error("no “%s” in:\n%s", pattern, text);
    pl_view_unref(view);
}

static void test_copies_in_lenses(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 1; go: a -> b; back: b -> a");
    g_assert_true(repeat(net, "a b go back", "3"));
    assert_says(look(net, &pl_lens_steady, ""), "\\bback\\s[^\\n]*1\\.5");
    assert_says(look(net, &pl_lens_steady, "c2"), "\\bback\\s+(\\|\\s+)?0\\.5");

    g_autoptr(PlNet) polling = pl_test_example("polling");
    g_assert_true(pl_net_assign(polling, "rate", "100", NULL));
    g_assert_true(pl_net_assign(polling, "walk", "5", NULL));
    assert_says(look(polling, &pl_lens_slowest, ""), "It runs through all 4 copies");
}

static void test_colours_in_the_game(void)
{
    g_autoptr(PlNet) net = philosophers();
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(PlGame) game = pl_game_new(system, 1, NULL);
    g_assert_true(pl_game_choose(game, pl_instances(system, PL_TRANSITION, id(net, "take")).at[1], NULL));
    g_autoptr(PlOverlay) overlay = pl_play_overlay(game, (PlPlayLook){.in_flight = PL_NONE});
    g_autofree char *forks = pl_overlay_hover_text(overlay, id(net, "fork"));
    g_autofree char *take = pl_overlay_hover_text(overlay, id(net, "take"));
    g_assert_cmpstr(forks, ==, "c1 + c4 + c5");
    g_assert_cmpstr(take, ==, "Can fire with i=c4\nCan fire with i=c5");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/repeat/same-as-drawn-out", test_same_as_drawn_out);
    g_test_add_func("/repeat/stopping-gives-the-net-back", test_stopping_gives_the_net_back);
    g_test_add_func("/repeat/counts", test_counts);
    g_test_add_func("/repeat/drawing-on", test_drawing_on);
    g_test_add_func("/repeat/typing", test_typing);
    g_test_add_func("/repeat/scenarios-follow", test_scenarios_follow);
    g_test_add_func("/repeat/copies-in-lenses", test_copies_in_lenses);
    g_test_add_func("/repeat/colours-in-the-game", test_colours_in_the_game);
    return g_test_run();
}
