/* Real gains, their caveats, and the paired intervals behind them. */
#include "analysis/study/advice/ranking.h"

#include "analysis/markov/steady.h"
#include "tests/support/nets.h"

#define REPAIR                                                                                               \
    "C := 1; up = 2; crew = C; fail: up -> down, exp 0.1; begin: down crew -> fixing, imm 1;"                \
    "repair: fixing -> up crew, exp 1; U := P{#up = 0}"
#define TANDEM "a = 3; b = 0 cap 1; t: a -> b, exp 1, k 1; u: b -> c, exp 1.5, k 1; v: c -> a, exp 2, k 1"

static const PlExperimentBudget SMALL = {20000, 400000, 3000000};

static PlRanking *rank(const PlNet *net, const char *measure, guint methods, guint threads, GError **error)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    job.limits.threads = threads;
    const PlRankingRequest request = {.quantity = {pl_net_transition_at(net, 0)->element.id, measure},
                                      .minimise = measure != NULL,
                                      .options = {methods, &SMALL, 1}};
    return pl_rank_changes(net, system, &request, &job, error);
}

static const PlRankedChange *change_at(const PlRanking *ranking, guint index)
{
    return &g_array_index(ranking->changes, PlRankedChange, index);
}

static const PlRankedChange *find(const PlNet *net, const PlRanking *ranking, PlNetChangeKind kind,
                                  const char *name)
{
    for (guint i = 0; i < ranking->changes->len; i++)
        if (change_at(ranking, i)->change.kind == kind &&
            g_str_equal(pl_net_change_subject(net, change_at(ranking, i)->change), name))
            return change_at(ranking, i);
    return NULL;
}

static double throughput(const PlNet *net)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    return pl_steady_state(system, &job, NULL)->figures.throughput[0];
}

static double true_gain(const PlNet *net, PlNetChange change, double amount)
{
    g_autoptr(PlNet) changed = pl_net_change_apply(net, change, amount);
    return throughput(changed) / throughput(net) - 1;
}

static void test_exact_gains_are_true(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(6); seed++) {
        g_autoptr(PlNet) net = pl_random_free_choice(seed, 4);
        g_autoptr(PlRanking) ranking = rank(net, NULL, PL_BY(PL_BY_SOLUTION), 2, NULL);
        g_assert_cmpuint(ranking->changes->len, >, 0);
        for (guint i = 0; i < ranking->changes->len; i++) {
            const PlRankedChange *ranked = change_at(ranking, i);
            g_assert_cmpfloat_with_epsilon(
                ranked->gain.value, true_gain(net, ranked->change, pl_net_change_unit(ranked->change)), 1e-6);
            g_assert_true(i == 0 || ranked->gain.value <= change_at(ranking, i - 1)->gain.value);
        }
    }
}

static void test_direction_and_caveat(void)
{
    g_autoptr(PlNet) net = pl_test_net(REPAIR);
    g_autoptr(PlRanking) ranking = rank(net, "U", 0, 2, NULL);
    g_assert_cmpfloat(find(net, ranking, PL_NET_CHANGE_SLOWER, "fail")->gain.value, >, 0.5);
    g_assert_cmpfloat(find(net, ranking, PL_NET_CHANGE_FASTER, "fail")->gain.value, <, -1);
    g_assert_cmpint(find(net, ranking, PL_NET_CHANGE_PARAMETER, "C")->caveat, ==, PL_CAVEAT_SECOND_TOKEN);
    g_assert_cmpint(find(net, ranking, PL_NET_CHANGE_TOKEN, "up")->caveat, ==, PL_CAVEAT_NONE);
    g_assert_null(find(net, ranking, PL_NET_CHANGE_TOKEN, "crew"));
}

static void test_simulated_gains(void)
{
    g_autoptr(PlNet) net = pl_test_net(TANDEM);
    g_autoptr(PlRanking) one = rank(net, NULL, PL_BY(PL_BY_SIMULATION), 1, NULL);
    g_autoptr(PlRanking) two = rank(net, NULL, PL_BY(PL_BY_SIMULATION), 2, NULL);
    g_assert_nonnull(find(net, one, PL_NET_CHANGE_CAPACITY, "b"));
    g_assert_nonnull(find(net, one, PL_NET_CHANGE_SERVER, "t"));
    g_assert_null(find(net, one, PL_NET_CHANGE_SERVER, "u"));
    for (guint i = 0; i < one->changes->len; i++) {
        const PlRankedChange *ranked = change_at(one, i);
        g_assert_cmpint(ranked->gain.quality, ==, PL_ESTIMATE);
        g_assert_cmpfloat(ranked->gain.value, ==, change_at(two, i)->gain.value);
        g_assert_cmpfloat_with_epsilon(ranked->gain.value,
                                       true_gain(net, ranked->change, pl_net_change_unit(ranked->change)),
                                       2 * pl_figure_half_width(ranked->gain));
    }
}

/* Pairing must also pay: the interval of a small change is narrower than that of either figure. */
static void test_paired_intervals_cover(void)
{
    g_autoptr(PlNet) net = pl_test_net(TANDEM);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    const PlNetChange change = {PL_NET_CHANGE_FASTER, pl_net_find_node(net, "u")->element.id};
    g_autoptr(PlNet) changed = pl_net_change_apply(net, change, 1.1);
    const PlQuantity quantity = {pl_net_transition_at(net, 0)->element.id, NULL};
    const double truth = true_gain(net, change, 1.1);
    const guint32 n = pl_test_seeds(40);
    guint covered = 0;
    double paired = 0, alone = 0;
    for (guint32 seed = 1; seed <= n; seed++) {
        PlJob job = pl_job_default();
        const PlExperimentOptions options = {PL_BY(PL_BY_SIMULATION), &(PlExperimentBudget){0, 0, 400000},
                                             seed};
        g_autoptr(PlExperiment) experiment =
            pl_experiment_new(net, system, &quantity, 1, FALSE, options, NULL);
        const guint variant = pl_experiment_add(experiment, changed);
        g_assert_true(pl_experiment_run(experiment, &variant, 1, 0, &job, NULL));
        const PlFigure gain = pl_experiment_change(experiment, variant, PL_BASELINE, 0);
        const PlFigure figure = pl_experiment_figure(experiment, variant, 0, 0);
        covered += gain.low <= truth && truth <= gain.high;
        paired += pl_figure_half_width(gain);
        alone += pl_figure_half_width(figure) / figure.value;
    }
    g_assert_cmpfloat(covered, >=, (n > 100 ? 0.93 : 0.85) * n);
    g_assert_cmpfloat(paired, <, alone);
    g_test_message("%u of %u intervals cover; paired width %.3f of the plain one", covered, n,
                   paired / alone);
}

static void test_curve(void)
{
    g_autoptr(PlNet) net = pl_test_net(TANDEM);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    const PlNetChange change = {PL_NET_CHANGE_TOKEN, pl_net_find_node(net, "a")->element.id};
    const PlRankingRequest request = {.quantity = {pl_net_transition_at(net, 0)->element.id, NULL}};
    PlJob job = pl_job_default();
    PlGainCurve curve;
    g_assert_true(pl_gain_curve(net, system, change, &request, &curve, &job, NULL));
    g_assert_cmpuint(curve.n, ==, PL_GAIN_CURVE_POINTS);
    for (guint i = 0; i < curve.n; i++)
        g_assert_cmpfloat_with_epsilon(curve.gain[i].value, true_gain(net, change, curve.amount[i]), 1e-6);
}

static void test_dead_net_has_no_gains(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 1; t: a -> b");
    g_autoptr(GError) error = NULL;
    g_assert_null(rank(net, NULL, 0, 1, &error));
    g_assert_cmpstr(pl_error_reason(error), ==, "no-relative-gain");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/advice/exact-gains-are-true", test_exact_gains_are_true);
    g_test_add_func("/advice/direction-and-caveat", test_direction_and_caveat);
    g_test_add_func("/advice/simulated-gains", test_simulated_gains);
    g_test_add_func("/advice/paired-intervals-cover", test_paired_intervals_cover);
    g_test_add_func("/advice/curve", test_curve);
    g_test_add_func("/advice/dead-net-has-no-gains", test_dead_net_has_no_gains);
    return g_test_run();
}
