/* What is written for GreatSPN behaves like the net that it came from. */
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/system/firing.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"

static const char *const file_names[] = {"net.PNPRO", "net.net"};

static PlNet *through(const PlNet *net, const char *name, GPtrArray *warnings)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = pl_test_scratch_path(name);
    pl_write_file(net, path, warnings, &error);
    g_assert_no_error(error);
    g_autoptr(PlImport) import = pl_test_read_file(path);
    return pl_net_ref(import->net);
}

/* Walks at random, and compares what can fire, how fast, and where it leads. Places keep their order. */
static void assert_same_behaviour(const PlSystem *ours, const PlSystem *theirs, GRand *random)
{
    gsize size = ours->n_places * sizeof(gint32);
    g_assert_cmpuint(ours->n_places, ==, theirs->n_places);
    g_assert_true(memcmp(ours->marking, theirs->marking, size) == 0);
    g_autofree gint32 *marking = g_memdup2(ours->marking, size);
    g_autofree PlChoice *wanted = g_new(PlChoice, ours->n_transitions);
    g_autofree PlChoice *found = g_new(PlChoice, theirs->n_transitions);
    guint n_wanted = 1, n_found = 0;
    for (guint step = 0; step < 60 && n_wanted > 0; step++) {
        g_assert_true(pl_choices(ours, marking, wanted, &n_wanted, NULL));
        g_assert_true(pl_choices(theirs, marking, found, &n_found, NULL));
        g_assert_cmpuint(n_found, ==, n_wanted);
        for (guint i = 0; i < n_wanted; i++) {
            const PlTransition *a = &ours->transitions[wanted[i].transition];
            const PlTransition *b = &theirs->transitions[found[i].transition];
            g_assert_cmpstr(a->name, ==, b->name);
            g_assert_cmpint(a->timing, ==, b->timing);
            g_assert_true(pl_row_equal(a->change, b->change));
            g_assert_cmpfloat_with_epsilon(found[i].rate / wanted[i].rate, 1, 1e-14);
        }
        if (n_wanted > 0)
            pl_fire(&ours->transitions[wanted[g_rand_int_range(random, 0, (gint32)n_wanted)].transition],
                    marking);
    }
}

/* A .net file cannot give a fixed delay more than one server. */
static PlNet *as_written(const PlNet *net, const char *name, const GPtrArray *warnings)
{
    PlNet *expected = pl_net_copy(net);
    for (guint t = 0; g_str_has_suffix(name, ".net") && t < pl_net_count(net, PL_TRANSITION); t++) {
        const PlNode *transition = pl_net_transition_at(net, t);
        if (transition->timing != PL_DETERMINISTIC || g_strcmp0(transition->servers, "1") == 0)
            continue;
        g_assert_true(pl_test_has_warning(warnings, "one server only"));
        pl_set_text(&pl_net_edit_node(expected, transition->element.id)->servers, "1");
    }
    return expected;
}

static void assert_survives(const PlNet *net, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (guint i = 0; i < G_N_ELEMENTS(file_names); i++) {
        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(PlNet) back = through(net, file_names[i], warnings);
        g_autoptr(PlNet) expected = as_written(net, file_names[i], warnings);
        g_autoptr(PlSystem) ours = pl_test_compile(expected);
        g_autoptr(PlSystem) theirs = pl_test_compile(back);
        assert_same_behaviour(ours, theirs, random);
    }
}

static void test_random_nets(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(60); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING | PL_RANDOM_DETERMINISTIC);
        assert_survives(net, seed);
    }
}

static void test_awkward_nets(void)
{
    static const char *const nets[] = {
        "N := 2; p = 3*N; t: p N*p !9*q !4*q -> q q, mean N/3, k N; u: q -> p, exp N;",
        "p = 0 cap 2; q = 1 cap 3; t: -> 3*p; u: q -> 2*q; v: 2*q -> p; w: p -> q, exp cap(q) - #q;",
        "p = 90000; t: 25000*p -> q, exp 0.000001 * #p; u: q -> 25000*p, mean #q;",
        "p = 1; a: p -> q, imm 1, prio 0; b: p -> r, imm 2, prio 0; c: q -> p; d: r -> p;",
    };
    for (guint i = 0; i < G_N_ELEMENTS(nets); i++) {
        g_autoptr(PlNet) net = pl_test_net(nets[i]);
        assert_survives(net, i);
    }
}

/* The .def file numbers its measures' section as it does the 256th transition. */
static void test_transition_256(void)
{
    g_autoptr(GString) text = g_string_new("p = 2;");
    for (guint t = 1; t <= 257; t++)
        g_string_append_printf(text, "t%u: p -> p, exp %u * #p;", t, t);
    g_autoptr(PlNet) net = pl_test_net(text->str);
    assert_survives(net, 0);
}

static void test_names_and_parameters(void)
{
    g_autoptr(PlNet) net =
        pl_test_net("N := 2; mu := 0.5; a = N; a_b = 0; t: N*a -> a_b, exp mu; u: a_b -> a;");
    pl_net_add_node(net, PL_PLACE, "a b", (PlPoint){0, 0});
    pl_net_add_definition(net, PL_PARAMETER, "t", NULL);
    pl_net_add_definition(net, PL_MEASURE, "größe", "E{#\"a b\"}");
    for (guint i = 0; i < G_N_ELEMENTS(file_names); i++) {
        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(PlNet) back = through(net, file_names[i], warnings);
        g_autofree char *description = pl_test_describe(back);
        g_autoptr(GString) plain = g_string_new(description);
        /* A project takes any name for a measure. */
        g_assert_cmpuint(g_string_replace(plain, "größe", "grosse", 0), ==, i == 0);
        g_assert_cmpstr(plain->str, ==,
                        "N := 2; mu := 0.5; t_2 := ?; grosse := E{#a_b_2}; a = N; a_b; a_b_2; "
                        "t: 2*a -> a_b, exp mu; u: a_b -> a, exp 1; ");
        g_assert_true(pl_test_has_warning(warnings, "a b → a_b_2"));
    }
}

static void assert_near(PlPoint a, PlPoint b)
{
    g_assert_cmpfloat(hypot(a.x - b.x, a.y - b.y), <, 0.02);
}

static void test_geometry(void)
{
    g_autofree char *path = pl_test_sample_path("classic.net");
    g_autoptr(PlImport) import = pl_test_read_file(path);
    const PlNet *net = import->net;
    pl_net_remove(import->net, &(PlId){pl_net_at(net, PL_NOTE, 0)->id}, 1);
    for (guint i = 0; i < G_N_ELEMENTS(file_names); i++) {
        g_autoptr(PlNet) back = through(net, file_names[i], NULL);
        for (guint k = 0; k < pl_net_n_nodes(net); k++) {
            const PlNode *a = pl_net_node_at(net, k), *b = pl_net_node_at(back, k);
            assert_near(a->at, b->at);
            g_assert_cmpfloat(a->angle, ==, b->angle);
        }
        assert_near(pl_net_place_at(net, 0)->label, pl_net_place_at(back, 0)->label);
        assert_near(pl_net_arc_at(net, 0)->bends[0], pl_net_arc_at(back, 0)->bends[0]);
    }
}

static void test_wrong_expression_writes_nothing(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; t: p -> p;");
    pl_set_text(&pl_net_edit_node(net, pl_net_transition_at(net, 0)->element.id)->value, "2 *");
    for (guint i = 0; i < G_N_ELEMENTS(file_names); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *path = pl_test_scratch_path(file_names[i]);
        g_assert_false(pl_write_file(net, path, NULL, &error));
        g_assert_nonnull(strstr(error->message, "“2 *” at t"));
        g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/export/random-nets", test_random_nets);
    g_test_add_func("/export/awkward-nets", test_awkward_nets);
    g_test_add_func("/export/transition-256", test_transition_256);
    g_test_add_func("/export/names-and-parameters", test_names_and_parameters);
    g_test_add_func("/export/geometry", test_geometry);
    g_test_add_func("/export/wrong-expression-writes-nothing", test_wrong_expression_writes_nothing);
    return g_test_run();
}
