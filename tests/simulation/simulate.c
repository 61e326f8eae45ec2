#include <math.h>

#include "analysis/markov/steady.h"
#include "analysis/simulation/simulation.h"
#include "analysis/simulation/statistics.h"
#include "tests/support/nets.h"

static PlSimulationOptions options_for(guint32 reference, double precision)
{
    PlSimulationOptions options = pl_simulation_defaults(reference);
    options.precision = precision;
    options.max_events = 4000000;
    return options;
}

/* At 99.9% confidence, for the first transition. */
static const PlSimulation *simulate(const PlSystem *system, double precision)
{
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    PlSimulationOptions options = options_for(0, precision);
    options.confidence = 0.999;
    const PlSimulation *simulation = pl_simulate(system, &options, &job, &error);
    g_assert_no_error(error);
    return simulation;
}

static gboolean holds(PlEstimate estimate, double value)
{
    return estimate.low - 1e-7 <= value && value <= estimate.high + 1e-7;
}

#define assert_holds(estimate, value)                                                                        \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_assert_cmpfloat((estimate).low - 1e-9, <=, value);                                                 \
        g_assert_cmpfloat((estimate).high + 1e-9, >=, value);                                                \
    }                                                                                                        \
    G_STMT_END

static void assert_remark(const PlSystem *system, const PlSimulation *simulation, const char *part)
{
    g_auto(GStrv) remarks = pl_simulation_remarks(system, simulation);
    g_autofree char *text = g_strjoinv("\n", remarks);
    g_assert_nonnull(strstr(text, part));
}

static void test_student(void)
{
    g_assert_cmpfloat_with_epsilon(pl_student_quantile(0.95, 1), 12.7062, 1e-4);
    g_assert_cmpfloat_with_epsilon(pl_student_quantile(0.95, 2), 4.3027, 1e-4);
    g_assert_cmpfloat_with_epsilon(pl_student_quantile(0.99, 15), 2.9467, 1e-4);
    g_assert_cmpfloat_with_epsilon(pl_student_quantile(0.9, 30), 1.6973, 1e-4);
    g_assert_cmpfloat_with_epsilon(pl_student_quantile(0.95, 100000), 1.96, 3e-3);
}

/* Random nets with every feature, many of them reducible or dead. */
static void test_coverage(void)
{
    guint hits = 0, intervals = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(30); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        const PlSolution *exact = pl_steady_state(system, &job, NULL);
        if (!exact)
            continue;
        guint32 busiest = 0;
        for (guint32 t = 0; t < system->n_transitions; t++)
            busiest = exact->figures.throughput[t] > exact->figures.throughput[busiest] ? t : busiest;
        PlSimulationOptions options = options_for(busiest, 0.05);
        options.seed = seed;
        options.max_events = 500000;
        const PlSimulation *simulation = pl_simulate(system, &options, &job, NULL);
        g_assert_nonnull(simulation);
        const PlEstimate reference = simulation->throughput[busiest];
        g_assert_cmpfloat_with_epsilon(reference.mean, exact->figures.throughput[busiest],
                                       3 * (reference.high - reference.mean) + 1e-9);
        if (simulation->precise)
            g_assert_cmpfloat(reference.high - reference.mean, <=,
                              0.05 * reference.mean + (reference.mean == 0));
        for (guint t = 0; t < system->n_transitions; t++) {
            intervals += exact->figures.throughput[t] > 0;
            hits += exact->figures.throughput[t] > 0 &&
                    holds(simulation->throughput[t], exact->figures.throughput[t]);
        }
        for (guint p = 0; p < system->n_places; p++) {
            const gboolean varies = simulation->mean_marking[p].low < simulation->mean_marking[p].high;
            intervals += (guint)varies;
            hits += varies && holds(simulation->mean_marking[p], exact->figures.mean_marking[p]);
        }
    }
    g_test_message("%u of %u intervals hold", hits, intervals);
    g_assert_cmpuint(intervals, >, 50);
    g_assert_cmpfloat(hits, >=, 0.87 * intervals);
}

/* The queue starts far from its mean, so a warm-up that is too short would show. */
static void test_coverage_from_a_bad_start(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 30; fast: a -> b, exp 2, k 1; slow: b -> a, exp 1, k 1");
    const double mean_tokens = 1 - 31 / (pow(2, 31) - 1);
    const guint32 seeds = pl_test_seeds(4);
    guint hits = 0;
    for (guint32 seed = 0; seed < seeds; seed++) {
        PlJob job = pl_job_default();
        PlSimulationOptions options = options_for(0, 0.05);
        options.seed = seed;
        const PlSimulation *simulation = pl_simulate(system, &options, &job, NULL);
        hits +=
            (guint)(holds(simulation->throughput[0], 1) + holds(simulation->mean_marking[0], mean_tokens));
    }
    g_test_message("%u of %u intervals hold", hits, 2 * seeds);
    g_assert_cmpfloat(hits, >=, 0.88 * 2 * seeds - 1.5);
}

static void test_repeatable(void)
{
    double means[3];
    for (guint i = 0; i < G_N_ELEMENTS(means); i++) {
        g_autoptr(PlSystem) system =
            pl_test_system("a = 3; x: a -> b; y: b -> c, det 1, k 2; z: c -> a, imm 1; w: c -> b, imm 2");
        PlJob job = pl_job_default();
        PlSimulationOptions options = options_for(0, 0.1);
        job.limits.threads = i == 1 ? 3 : 1;
        options.seed = i == 2 ? 8 : 7;
        g_assert_null(pl_simulation_peek(system));
        const PlSimulation *simulation = pl_simulate(system, &options, &job, NULL);
        g_assert_true(pl_simulation_peek(system) == simulation);
        g_assert_true(pl_simulate(system, &options, &job, NULL) == simulation);
        means[i] = simulation->mean_marking[1].mean;
    }
    g_assert_cmpfloat(means[0], ==, means[1]);
    g_assert_cmpfloat(means[0], !=, means[2]);
}

/* Pollaczek and Khinchine give rho + rho^2 / 2(1 - rho) customers, and Little's law their stay. */
static void test_md1(void)
{
    g_autoptr(PlNet) net = pl_test_net("arrive: -> queue, exp 0.3; serve: queue -> , det 2, k 1");
    pl_net_add_definition(net, PL_MEASURE, "busy", "P{#queue > 0}");
    pl_net_add_definition(net, PL_MEASURE, "stay", "E{#queue} / X{serve}");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    const PlSimulation *simulation = simulate(system, 0.015);
    g_assert_true(simulation->precise);
    g_assert_cmpuint(simulation->n_growing, ==, 0);
    assert_holds(simulation->throughput[1], 0.3);
    assert_holds(simulation->mean_marking[0], 1.05);
    assert_holds(simulation->measures[0], 0.6);
    assert_holds(simulation->measures[1], 3.5);
    g_assert_cmpfloat(simulation->measures[1].high - simulation->measures[1].low, <, 0.3);
}

static void test_deterministic(void)
{
    static const struct {
        const char *net;
        double throughput;
    } cases[] = {
        /* Two servers for five tokens, and a server for each. */
        {"a = 5; t: a -> a, det 4, k 2", 0.5},
        {"a = 5; t: a -> b, det 3; u: b -> a, det 0.7", 5 / 3.7},
        /* Erlang's loss formula holds for any distribution: 2/5 are lost at load 2 on two servers. */
        {"free = 2; t: busy -> free, det 2; u: free -> busy, exp 1, k 1", 0.6},
        /* A timeout that loses its time when the race is lost: it wins 1/e of rounds of length 1 - 1/e. */
        {"a = 1; t: a -> b, det 1; u: a -> b; back: b -> a, imm 1", 1 / (G_E - 1)},
        /* Ties are fair, also when rounding errors hide them. */
        {"a = 1; t: a -> b, det 1; u: a -> b, det 1; back: b -> a, imm 1", 0.5},
        {"a = 1; r = 1; t: r -> won, det 0.3; first: a -> b, det 0.1;"
         "wait: b -> c, det 0.2, if #won = 0; win: won b -> a r, imm 1; lose: c r -> d, imm 1; again: d -> a "
         "r, imm 1",
         0.5 / 0.3},
        /* Each clock has the same chance, so three servers win three ties in four. */
        {"p = 3; q = 1; t: p -> p flag, det 1, if #flag = 0; u: q -> q flag, det 1, if #flag = 0; reset: "
         "flag -> , imm 1",
         0.75},
        /* The same holds for what is left of a tie: both clocks of t beat that of u in one round in three. */
        {"p = 2; q = 1; won: 2*done q -> 2*p fresh, imm 1; t: p -> done, det 1, if #q = 1; u: q -> lost, det "
         "1;"
         "undo: done lost -> p lost, imm 1; restart: lost -> fresh, imm 1, if #done = 0; go: fresh -> q, imm "
         "1",
         1 / 3.0},
        /* A hundred delays of 0.1 tie with one of 10, however late in the run. */
        {"run = 1; t: run -> stop, det 10; tick: run -> run n, det 0.1; finish: run 100*n -> run2, imm 1;"
         "clear: stop 99*n -> run2, imm 1; again: run2 -> run, imm 1",
         0.05},
        /* Short delays stay apart, however late in the run. */
        {"s = 1; t: a -> s, det 1e-9; u: a -> s, det 2e-9; wait: s -> a, exp 1e-6", 1e-6},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].net);
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        const PlSimulation *simulation = simulate(system, 0.03);
        g_assert_true(simulation->precise);
        assert_holds(simulation->throughput[0], cases[i].throughput);
    }
}

/* All runs of a periodic net may count the same whole number of firings, which is not quite the mean. */
static void test_periodic_nets_are_always_covered(void)
{
    for (guint i = 0; i < pl_test_seeds(3); i++) {
        g_autofree char *net =
            g_strdup_printf("a = 1; b = 1; t: a -> a, det 1.000%u; u: b -> b, det 1", i + 1);
        g_autoptr(PlSystem) system = pl_test_system(net);
        assert_holds(simulate(system, 0.01)->throughput[0], system->transitions[0].rate);
    }
}

static void test_dead(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 1; work: a -> a, exp 1; fail: a -> b, exp 0.1");
    const PlSimulation *simulation = simulate(system, 0.1);
    g_assert_true(simulation->precise);
    g_assert_cmpfloat(simulation->throughput[0].high, ==, 0);
    g_assert_cmpuint(simulation->dead_runs, ==, simulation->runs);
    assert_holds(simulation->time_to_deadlock, 10);
    assert_holds(simulation->mean_marking[1], 1);
    assert_remark(system, simulation, "Every run ended in a deadlock");
}

/* The first thousands of firings look steady. */
static void test_slow_death(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 1; work: a -> a, exp 1; fail: a -> b, exp 0.0005");
    g_assert_cmpfloat(simulate(system, 0.2)->throughput[0].high, ==, 0);

    g_autoptr(PlSystem) stiff = pl_test_system("a = 1; work: a -> a, exp 1e6; fail: a -> b, exp 1e-6");
    const PlSimulation *simulation = simulate(stiff, 0.2);
    g_assert_false(simulation->precise);
    assert_remark(stiff, simulation, "fail is too slow");
}

static void test_recurrent_classes(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("s = 1; work: a -> a, exp 2; other: b -> b; left: s -> a, exp 3; right: s -> b");
    const PlSimulation *simulation = simulate(system, 0.1);
    g_assert_true(simulation->precise);
    assert_holds(simulation->throughput[0], 1.5);
    assert_remark(system, simulation, "several recurrent classes");
}

static void test_unbounded(void)
{
    g_autoptr(PlSystem) system = pl_test_system("take: pile -> , exp 1, k 1; make: -> pile, exp 2");
    const PlSimulation *simulation = simulate(system, 0.05);
    assert_holds(simulation->throughput[0], 1);
    g_assert_true(isinf(simulation->mean_marking[0].mean));
    assert_remark(system, simulation, "piling up in pile");

    g_autoptr(PlSystem) capped =
        pl_test_system("pile = 0 cap 200; make: -> pile, exp 2; take: pile -> , exp 1, k 1");
    simulation = simulate(capped, 0.05);
    assert_holds(simulation->throughput[0], 1);
    assert_holds(simulation->mean_marking[0], 199);
}

static void assert_no_remarks(const PlSystem *system, const PlSimulation *simulation)
{
    g_auto(GStrv) remarks = pl_simulation_remarks(system, simulation);
    g_assert_cmpstr(remarks[0], ==, NULL);
}

/* A random walk over a million tokens rises for a long time, but has a bound. */
static void test_conservative_net_does_not_grow(void)
{
    g_autoptr(PlSystem) system = pl_test_system("p = 1000000; t: p -> q, exp 1, k 1; u: q -> p, exp 1, k 1");
    for (guint32 seed = 0; seed < pl_test_seeds(3); seed++) {
        PlJob job = pl_job_default();
        PlSimulationOptions options = options_for(0, 0.01);
        options.seed = seed;
        options.max_events = 2000000;
        const PlSimulation *simulation = pl_simulate(system, &options, &job, NULL);
        g_assert_cmpuint(simulation->n_growing, ==, 0);
        g_assert_false(simulation->settled);
    }
}

static PlSystem *rare_branch(const char *odds, const char *repair)
{
    g_autofree char *net = g_strdup_printf(
        "up = 1; check: up -> c; ok: c -> up, imm %s; fail: c -> down, imm 1; repair: down -> up, exp %s",
        odds, repair);
    return pl_test_system(net);
}

static void test_rare_immediate(void)
{
    g_autoptr(PlSystem) reachable = rare_branch("1999", "0.005");
    const PlSimulation *simulation = simulate(reachable, 0.1);
    g_assert_true(simulation->precise);
    assert_holds(simulation->throughput[0], 1 / 1.1);
    assert_no_remarks(reachable, simulation);

    g_autoptr(PlSystem) too_rare = rare_branch("1e9", "1e-8");
    simulation = simulate(too_rare, 0.1);
    g_assert_false(simulation->settled);
    assert_remark(too_rare, simulation, "fail is too slow");
    assert_holds(simulation->mean_marking[2], 1 / 11.0);
}

static void test_long_delays(void)
{
    g_autoptr(PlSystem) expires =
        pl_test_system("up = 1; work: up -> up; stop: up -> down, det 1e9; start: down -> up, det 1e9");
    const PlSimulation *simulation = simulate(expires, 0.1);
    g_assert_false(simulation->settled);
    assert_remark(expires, simulation, "stop is too slow");

    g_autoptr(PlSystem) interrupted =
        pl_test_system("a = 1; reply: a -> b; timeout: a -> c, det 1e9; send: b -> a");
    simulation = simulate(interrupted, 0.1);
    g_assert_true(simulation->precise);
    assert_remark(interrupted, simulation, "timeout was enabled but never fired");

    g_autoptr(PlSystem) preempted =
        pl_test_system("a = 1; t: a -> b; high: b -> a, imm 1, prio 2; low: b -> a, imm 1");
    assert_no_remarks(preempted, simulate(preempted, 0.1));
}

/* Both units are down with probability 2r² / (1 + 2r + 2r²), where r is the ratio of the rates. */
static void test_rare_measures(void)
{
    for (guint exponent = 3; exponent <= 7; exponent++) {
        const double r = pow(10, -(double)exponent), down = 2 * r * r / (1 + 2 * r + 2 * r * r);
        g_autofree char *text =
            g_strdup_printf("up = 2; fail: up -> down, exp 1e-%u; repair: down -> up, exp 1, k 1", exponent);
        g_autoptr(PlNet) net = pl_test_net(text);
        pl_net_add_definition(net, PL_MEASURE, "U", "P{#up = 0}");
        pl_net_add_definition(net, PL_MEASURE, "A", "1 - P{#down = 2}");
        pl_net_add_definition(net, PL_MEASURE, "common", "P{#down = 1}");
        g_autoptr(PlSystem) system = pl_test_compile(net);
        const PlSimulation *simulation = simulate(system, 0.05);
        const PlEstimate *measures = simulation->measures;
        g_assert_true(0 <= measures[0].low && measures[0].low <= down && down <= measures[0].high);
        g_assert_true(measures[1].low <= 1 - down && measures[1].high <= 1);
        if (exponent >= 5) {
            g_assert_cmpuint(simulation->rare_measures->len, ==, 2);
            assert_remark(system, simulation, "measure U seldom");
        }
    }
}

static void assert_fails(const char *net, PlErrorCode code, const char *culprit)
{
    g_autoptr(PlNet) drawn = pl_test_net(net);
    g_autoptr(PlSystem) system = pl_test_compile(drawn);
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    const PlSimulationOptions options = options_for(0, 0.05);
    g_assert_null(pl_simulate(system, &options, &job, &error));
    g_assert_error(error, PL_ERROR, (int)code);
    guint count;
    const PlId *culprits = pl_error_culprits(error, &count);
    g_assert_cmpuint(count, >, 0);
    g_assert_cmpstr(pl_net_node(drawn, culprits[0])->name, ==, culprit);
}

static void test_errors(void)
{
    assert_fails("s = 1; enter: s -> a; way: a -> b, imm 1; go: b -> c, imm 1; back: c -> b, imm 1",
                 PL_ERROR_NOT_APPLICABLE, "go");
    assert_fails("a = 2; t: a -> b, exp 1.5-#b*2; u: b -> a", PL_ERROR_INVALID, "t");
    assert_fails("t: -> 100000000*heap", PL_ERROR_UNBOUNDED, "heap");
}

/* 1/#a is infinite only while no time passes. */
static void test_vanishing_markings_do_not_count(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 1; c = 1; t: a -> b; back: b -> a, imm 1; u: c -> c, exp 1/#a");
    pl_net_add_definition(net, PL_MEASURE, "inverse", "E{1/#a}");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    const PlSimulation *simulation = simulate(system, 0.1);
    assert_holds(simulation->measures[0], 1);
    assert_holds(simulation->throughput[2], 1);
}

static void test_cancelled(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 1; t: a -> a");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    job.cancellable = cancellable;
    g_cancellable_cancel(cancellable);
    const PlSimulationOptions options = pl_simulation_defaults(0);
    g_assert_null(pl_simulate(system, &options, &job, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_CANCELLED);
    g_assert_null(pl_simulation_peek(system));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/simulate/student", test_student);
    g_test_add_func("/simulate/coverage", test_coverage);
    g_test_add_func("/simulate/coverage-from-a-bad-start", test_coverage_from_a_bad_start);
    g_test_add_func("/simulate/repeatable", test_repeatable);
    g_test_add_func("/simulate/md1", test_md1);
    g_test_add_func("/simulate/deterministic", test_deterministic);
    g_test_add_func("/simulate/periodic-nets-are-always-covered", test_periodic_nets_are_always_covered);
    g_test_add_func("/simulate/dead", test_dead);
    g_test_add_func("/simulate/slow-death", test_slow_death);
    g_test_add_func("/simulate/recurrent-classes", test_recurrent_classes);
    g_test_add_func("/simulate/unbounded", test_unbounded);
    g_test_add_func("/simulate/conservative-net-does-not-grow", test_conservative_net_does_not_grow);
    g_test_add_func("/simulate/rare-immediate", test_rare_immediate);
    g_test_add_func("/simulate/long-delays", test_long_delays);
    g_test_add_func("/simulate/rare-measures", test_rare_measures);
    g_test_add_func("/simulate/errors", test_errors);
    g_test_add_func("/simulate/vanishing-markings-do-not-count", test_vanishing_markings_do_not_count);
    g_test_add_func("/simulate/cancelled", test_cancelled);
    return g_test_run();
}
