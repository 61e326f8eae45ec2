/* What decides whether a net has one firing count vector, and what follows from it. */
#include "analysis/bounds/bounds.h"
#include "analysis/bounds/slowest/unfolding.h"
#include "analysis/states/ergodicity.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/classes/free-relation.h"
#include "tests/support/nets.h"

static guint count_classes(const PlNet *net)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    g_autoptr(PlFreeRelation) relation = pl_free_relation_new(system, &job, NULL);
    return relation->n;
}

static void test_free_relation(void)
{
    g_autoptr(PlNet) philosophers = pl_test_example("philosophers");
    g_assert_cmpuint(count_classes(philosophers), ==, 4);
    /* Sharing a transition connects nothing. */
    g_autoptr(PlNet) shared = pl_test_net("a = 1; k = 1; t: a -> b; u: b k -> a k; v: b -> a");
    g_assert_cmpuint(count_classes(shared), ==, 2);
    for (guint32 seed = 1; seed <= pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = pl_random_free_choice(seed, 8);
        g_assert_cmpuint(count_classes(net), ==, 1);
    }
}

static void test_ergodicity(void)
{
    static const char *const cases[][3] = {
        {"a = 2; t: a -> b; u: b -> a", "strong", "strong"},
        {"a = 1; t: a -> b, det 1; u: b -> a, det 2", "weak", "weak"},
        {"a = 1; t: a -> b; u: a -> c", "none", "strong"},
        {"a = 1; t: a -> b; u: a -> c; v: b -> b; w: c -> c, exp 2", "undecided", "undecided"},
        {"a = 1; t: a -> b, det 1; u: a -> c, det 2; v: b -> a; w: c -> a", "undecided", "undecided"},
        {"a = 1; t: a -> b; u: b -> c, imm 1; v: c -> b, imm 1", "none", "none"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i][0]);
        PlJob job = pl_job_default();
        const PlBehaviour *behaviour = pl_behaviour(system, &job, NULL);
        g_assert_cmpstr(pl_ergodicity_code(pl_marking_ergodicity(behaviour).kind), ==, cases[i][1]);
        g_assert_cmpstr(pl_ergodicity_code(pl_firing_ergodicity(behaviour).kind), ==, cases[i][2]);
    }
}

/* With fixed delays, the graph's slowest circuit gives the net's exact throughput. */
static void test_unfolding(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(30); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        int n[6];
        for (gsize i = 0; i < G_N_ELEMENTS(n); i++)
            n[i] = g_rand_int_range(random, 1, 5);
        g_autofree char *text =
            g_strdup_printf("a = %d; t: %d*a -> %d*b, det %d, k %d; u: %d*b -> %d*a, det %d",
                            n[0] + n[1] + n[2], n[0], n[0], n[3], n[4], n[1], n[1], n[5]);
        g_autoptr(PlSystem) system = pl_test_system(text);
        PlJob job = pl_job_default();
        g_auto(PlNodes) left_out = {0};
        g_autoptr(PlSystem) graph = pl_unfold_persistent(system, &left_out, &job, NULL);
        g_assert_true(pl_is_marked_graph(graph, NULL) && left_out.n == 0);
        double copies = 0;
        for (guint32 t = 0; t < graph->n_transitions; t++)
            copies += graph->transitions[t].name[0] == 't';
        const PlRange exact =
            pl_bounds(system, &(PlBoundsRequest){.effort = PL_EFFORT_COMPONENTS}, &job, NULL)->throughput[0];
        g_assert_cmpfloat_with_epsilon(exact.lower, exact.upper, 1e-6);
        const double each = pl_bottleneck(graph, pl_test_transition(graph, "t_1"), &job, NULL)->upper;
        g_assert_cmpfloat_with_epsilon(copies * each, exact.upper, 1e-6);
    }
}

static void test_unfolding_needs_persistence(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 1; t: a -> b; u: a -> b; v: b -> a");
    PlJob job = pl_job_default();
    g_auto(PlNodes) left_out = {0};
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_unfold_persistent(system, &left_out, &job, &error));
    g_assert_cmpstr(pl_error_reason(error), ==, "not-persistent");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/free-relation/classes", test_free_relation);
    g_test_add_func("/ergodicity/verdicts", test_ergodicity);
    g_test_add_func("/unfolding/cycle-time", test_unfolding);
    g_test_add_func("/unfolding/needs-persistence", test_unfolding_needs_persistence);
    return g_test_run();
}
