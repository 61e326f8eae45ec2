/* Cuts through nets with capacities, and through nets of neither class. */
#include "analysis/decomposition/capacities.h"
#include "analysis/decomposition/cut-range.h"
#include "analysis/markov/steady.h"
#include "tests/support/nets.h"

static void test_complements_keep_the_chain(void)
{
    guint compared = 0;
    for (guint32 seed = 1; seed <= pl_test_seeds(300); seed++) {
        g_autoptr(PlNet) net =
            pl_random_net(seed, PL_RANDOM_CAPACITIES | PL_RANDOM_WEIGHTS | PL_RANDOM_SELF_LOOPS);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        job.limits.max_states = 2000;
        const PlComplemented *plain = pl_complement_capacities(system, &job, NULL);
        const PlSolution *before =
            plain && plain->complemented.n > 0 ? pl_steady_state(system, &job, NULL) : NULL;
        if (!before)
            continue;
        const PlSolution *after = pl_steady_state(plain->system, &job, NULL);
        g_assert_cmpuint(pl_space_n_states(after->space), ==, pl_space_n_states(before->space));
        for (guint32 t = 0; t < system->n_transitions; t++)
            g_assert_cmpfloat_with_epsilon(after->figures.throughput[t], before->figures.throughput[t], 1e-6);
        compared++;
    }
    g_assert_cmpuint(compared, >=, 5);
}

static void test_any_cut_holds_the_truth(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(60); seed++) {
        g_autoptr(PlNet) net =
            pl_random_net(seed, PL_RANDOM_WEIGHTS | PL_RANDOM_INHIBITORS | PL_RANDOM_CAPACITIES);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        job.limits.max_states = 2000;
        const PlSolution *exact = pl_steady_state(system, &job, NULL);
        if (!exact)
            continue;
        g_auto(PlNodes) cut = {0};
        for (guint32 p = seed % 2; p < system->n_places; p += 2)
            pl_nodes_add(&cut, p);
        g_autoptr(PlCutSides) sides = pl_cut_sides_new(system, cut);
        const PlRange range = pl_cut_range(system, sides, 0, 0, 1e7, &job, NULL)->throughput[0];
        g_assert_cmpfloat(range.lower, <=, exact->figures.throughput[0] + 1e-7);
        g_assert_cmpfloat(range.upper, >=, exact->figures.throughput[0] - 1e-7);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/capacities/keep-the-chain", test_complements_keep_the_chain);
    g_test_add_func("/cut/holds-the-truth", test_any_cut_holds_the_truth);
    return g_test_run();
}
