#include "analysis/simulation/estimation/estimation.h"

#include <math.h>

#include "analysis/markov/steady.h"
#include "analysis/simulation/trajectory.h"
#include "tests/support/nets.h"

#define QUEUE "room = 60; serve: queue -> room, exp 1, k 1; arrive: room -> queue, exp 0.85, k 1"
#define REWORK "a = 3; x: a -> b, exp 1, k 1; y: b -> c, exp 2, k 2; z: c -> a, imm 1; w: c -> b, imm 2"

static const guint32 FIRST = 0;

static const PlEstimation *estimate_on(const PlSystem *system, guint64 seed, double precision, guint threads,
                                       PlEstimateFunc on_progress, gpointer data)
{
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    job.limits.threads = threads;
    PlSimulationOptions options = pl_simulation_defaults(0);
    options.seed = seed;
    options.precision = precision;
    options.max_events = 4000000;
    const PlTarget target = {system, {&FIRST, 1}, system->n_measures > 0 ? 0 : PL_NONE};
    const PlEstimation *estimation = pl_estimate(system, &target, &options, on_progress, data, &job, &error);
    g_assert_no_error(error);
    return estimation;
}

static const PlEstimation *estimate(const PlSystem *system, guint64 seed, double precision)
{
    return estimate_on(system, seed, precision, 1, NULL, NULL);
}

static guint holds(PlEstimate estimate, double value)
{
    return estimate.low - 1e-9 <= value && value <= estimate.high + 1e-9;
}

static void assert_near(PlEstimate estimate, double value)
{
    g_assert_cmpfloat_with_epsilon(estimate.mean, value, estimate.high - estimate.low + 1e-6);
}

static void test_coverage_on_a_busy_queue(void)
{
    g_autoptr(PlSystem) system = pl_test_system(QUEUE);
    PlJob job = pl_job_default();
    const PlFigures *exact = &pl_steady_state(system, &job, NULL)->figures;
    const guint32 seeds = pl_test_seeds(30), queue = pl_test_place(system, "queue");
    guint hits[2] = {0};
    for (guint32 seed = 1; seed <= seeds; seed++) {
        const PlEstimation *found = estimate(system, seed, 0.01);
        g_assert_true(found->controlled && found->simulation->precise);
        g_assert_cmpfloat(found->figure.high - found->figure.low, <=, 0.02 * found->figure.mean);
        hits[0] += holds(found->figure, exact->throughput[0]);
        hits[1] += holds(found->simulation->mean_marking[queue], exact->mean_marking[queue]);
    }
    g_test_message("%u and %u of %u intervals hold", hits[0], hits[1], seeds);
    g_assert_cmpfloat(MIN(hits[0], hits[1]), >=, 0.95 * seeds - 3 * sqrt(0.05 * seeds));
}

/* Random nets with every feature, many of them reducible or dead. */
static void test_random_nets(void)
{
    guint hits = 0, intervals = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(120); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        const PlSolution *exact = pl_steady_state(system, &job, NULL);
        if (!exact || exact->figures.throughput[0] == 0)
            continue;
        const PlEstimate found = estimate(system, seed, 0.05)->figure;
        g_assert_cmpfloat_with_epsilon(found.mean, exact->figures.throughput[0],
                                       1.5 * (found.high - found.low));
        intervals++;
        hits += holds(found, exact->figures.throughput[0]);
    }
    g_test_message("%u of %u intervals hold", hits, intervals);
    g_assert_cmpuint(intervals, >, 10);
    g_assert_cmpfloat(hits, >=, 0.95 * intervals - 3 * sqrt(0.05 * intervals));
}

static void test_all_figures_are_kept(void)
{
    g_autoptr(PlSystem) system = pl_test_system(REWORK "; stay := E{#b} / X{x}");
    PlJob job = pl_job_default();
    const PlFigures *exact = &pl_steady_state(system, &job, NULL)->figures;
    g_assert_null(pl_estimation_peek(system));
    const PlEstimation *found = estimate(system, 1, 0.01);
    const PlSimulation *run = pl_estimation_peek(system);
    g_assert_true(run == found->simulation && estimate(system, 1, 0.01) == found);
    assert_near(found->figure, exact->measures[0]);
    for (guint t = 0; t < system->n_transitions; t++) {
        assert_near(run->throughput[t], exact->throughput[t]);
        assert_near(run->utilisation[t], exact->utilisation[t]);
    }
    for (guint p = 0; p < system->n_places; p++) {
        assert_near(run->mean_marking[p], exact->mean_marking[p]);
        g_assert_cmpuint(run->n_levels[p], ==, exact->n_levels[p]);
        for (guint tokens = 0; tokens < run->n_levels[p]; tokens++)
            g_assert_cmpfloat_with_epsilon(run->distribution[p][tokens], exact->distribution[p][tokens],
                                           0.01);
    }
}

static void keep_width(PlEstimate so_far, G_GNUC_UNUSED guint64 events, gpointer widths)
{
    g_array_append_vals(widths, &(double){so_far.high - so_far.low}, 1);
}

static void test_it_narrows_alike_on_any_threads(void)
{
    g_autoptr(PlSystem) one = pl_test_system(REWORK);
    g_autoptr(PlSystem) three = pl_test_system(REWORK);
    g_autoptr(GArray) widths = g_array_new(FALSE, FALSE, sizeof(double));
    const PlEstimate a = estimate(one, 7, 0.005)->figure;
    const PlEstimate b = estimate_on(three, 7, 0.005, 3, keep_width, widths)->figure;
    g_assert_true(a.mean == b.mean && a.low == b.low && a.high == b.high);
    g_assert_cmpuint(widths->len, >, 1);
    g_assert_cmpfloat(g_array_index(widths, double, 0), >, b.high - b.low);
}

/* In a cycle of one token, the times that were drawn explain nearly everything. */
static void test_controls_save_firings(void)
{
    static const char *const nets[] = {
        "a = 1; t: a -> b, exp 1; u: b -> a, exp 1",
        "a = 1; t: a -> b, mean 1, gen erlang(2); u: b -> a, gen uniform(0, 2)",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(nets); i++) {
        g_autoptr(PlSystem) system = pl_test_system(nets[i]);
        const PlEstimation *found = estimate(system, 1, 0.002);
        assert_near(found->figure, 0.5);
        g_assert_cmpuint(found->simulation->events, <, 250000); /* without them, 400,000 or more */
    }
}

static void test_more_transitions_than_controls(void)
{
    g_autoptr(GString) text = g_string_new("p0 = 1");
    for (guint i = 0; i < 300; i++)
        g_string_append_printf(text, "; t%u: p%u -> p%u, mean %u", i, i, (i + 1) % 300, 1 + i % 3);
    g_autoptr(PlSystem) system = pl_test_system(text->str);
    assert_near(estimate(system, 1, 0.01)->figure, 1 / 600.0);
}

static void test_irregular_nets_are_replicated(void)
{
    static const struct {
        const char *net;
        double value;
    } cases[] = {
        {"a = 3; t: a -> b", 0},
        {"s = 1; x: a -> a, exp 4; left: s -> a, imm 1; right: s -> b, imm 1; y: b -> b", 2},
        {"s = 1; x: a -> a, exp 4; left: s -> a, imm 24; right: s -> b, imm 1; y: b -> b", 3.84},
        {"a = 1; serve: q -> , exp 1, k 1; arrive: a -> a q, exp 2", 1},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        const PlEstimation *found = estimate(system, 1, 0.05);
        g_assert_false(found->controlled);
        assert_near(found->figure, cases[i].value);
    }
}

static double common_throughput(const char *net, guint64 replication)
{
    g_autoptr(PlSystem) system = pl_test_system(net);
    g_autoptr(PlTrajectory) run = pl_trajectory_new(system);
    g_assert_true(pl_trajectory_start_common(run, 1, replication, NULL));
    g_assert_true(pl_trajectory_advance(run, 3000, G_MAXUINT64, NULL));
    return (double)pl_trajectory_firings(run, 0) / 3000;
}

/* A second loop interleaves its events with those of the first, which keeps its luck. */
static void test_common_random_numbers(void)
{
    g_autoptr(PlSystem) system = pl_test_system(REWORK);
    PlJob job = pl_job_default();
    double sum = 0;
    for (guint64 replication = 0; replication < 10; replication++) {
        const double alone = common_throughput(REWORK "; d = 1; v: d -> e, exp 1; r: e -> d", replication);
        g_assert_cmpfloat(alone, ==,
                          common_throughput(REWORK "; d = 1; v: d -> e, exp 3; r: e -> d", replication));
        sum += alone;
    }
    g_assert_cmpfloat_with_epsilon(sum / 10, pl_steady_state(system, &job, NULL)->figures.throughput[0],
                                   0.015);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/estimation/coverage-on-a-busy-queue", test_coverage_on_a_busy_queue);
    g_test_add_func("/estimation/random-nets", test_random_nets);
    g_test_add_func("/estimation/all-figures-are-kept", test_all_figures_are_kept);
    g_test_add_func("/estimation/it-narrows-alike-on-any-threads", test_it_narrows_alike_on_any_threads);
    g_test_add_func("/estimation/more-transitions-than-controls", test_more_transitions_than_controls);
    g_test_add_func("/estimation/irregular-nets-are-replicated", test_irregular_nets_are_replicated);
    g_test_add_func("/estimation/common-random-numbers", test_common_random_numbers);
    g_test_add_func("/estimation/controls-save-firings", test_controls_save_firings);
    return g_test_run();
}
