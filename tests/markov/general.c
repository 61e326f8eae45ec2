/* Exact solutions beyond exponential times: against closed forms, against each other, and against simulation.
 */
#include <math.h>

#include "analysis/markov/regenerative/regenerative.h"
#include "analysis/markov/transient.h"
#include "analysis/simulation/simulation.h"
#include "analysis/study/sensitivity.h"
#include "analysis/system/builder.h"
#include "analysis/system/firing-time.h"
#include "analysis/system/timing.h"
#include "tests/support/nets.h"

/* Each has the mean 1, or is scaled to it. The first N_PHASE_TYPE are phase-type. */
static const char *const distributions[] = {
    "erlang(3)",
    "hyperexponential(0.2|3, 0.7)",
    "coxian(1|2|0.5, 0.4|0.8)",
    "gamma(2)",
    "moments(0.6)",
    "moments(2)",
    "uniform(1, 1)",
    "uniform(0, 2)",
    "uniform(1, 3)",
    "triangular(0.5, 0.8, 4)",
    "normal(1, 0.7)",
    "lognormal(1.5)",
    "gamma(0.4)",
    "gamma(7.5)",
    "weibull(0.7, 1)",
    "weibull(3, 1)",
    "pareto(1, 4.5)",
    "truncated-exponential(1, 2)",
    "empirical(0|1|2|7)",
};
enum { N_PHASE_TYPE = 6 };

static PlSystem *system_of(const char *format, ...) G_GNUC_PRINTF(1, 2);
static PlSystem *system_of(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return pl_test_system(text);
}

static const PlSolution *solved(const PlSystem *system)
{
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    const PlSolution *solution = pl_steady_state(system, &job, &error);
    g_assert_no_error(error);
    g_assert_cmpfloat(solution->error_estimate, <, 2 * PL_DEFAULT_ACCURACY);
    return solution;
}

/* The error estimate must cover the error. `slack` is that of the expected value. */
static void assert_exact(const PlSolution *solution, double value, double expected, double slack)
{
    g_assert_cmpfloat(fabs(value - expected), <=, (solution->error_estimate + slack) * fabs(expected));
}

static double throughput(const PlSystem *system, const char *name)
{
    return solved(system)->figures.throughput[pl_test_transition(system, name)];
}

static double tokens(const PlSystem *system, const char *name)
{
    return solved(system)->figures.mean_marking[pl_test_place(system, name)];
}

static double second_moment(const PlTransition *transition)
{
    return pl_time_variance(transition) + pow(pl_mean_time(transition), 2);
}

/* With room for so many, hardly a customer is lost. */
static void test_pollaczek_khinchine(void)
{
    const double load = 0.2;
    for (gsize i = 0; i < G_N_ELEMENTS(distributions); i++) {
        g_autoptr(PlSystem) system = system_of(
            "free = 200; serve: queue -> free, mean 1, gen %s, k 1; arrive: free -> queue, exp 0.2, k 1",
            distributions[i]);
        const gboolean heavy =
            g_str_has_prefix(distributions[i], "pareto") || g_str_has_prefix(distributions[i], "logn");
        const PlSolution *solution = solved(system);
        g_test_message("%s", distributions[i]);
        g_assert_cmpint(solution->process, ==,
                        i < N_PHASE_TYPE ? PL_PROCESS_PHASE_TYPE : PL_PROCESS_REGENERATIVE);
        g_assert_cmpuint(pl_space_n_states(solution->space), ==, 201);
        assert_exact(solution, tokens(system, "queue"),
                     load + load * load * second_moment(&system->transitions[0]) / (2 * (1 - load)),
                     heavy ? 1e-5 : 1e-12);
        assert_exact(solution, solution->figures.utilisation[0], load, heavy ? 1e-7 : 1e-12);
        assert_exact(solution, throughput(system, "serve"), throughput(system, "arrive"), 1e-12);
    }
}

/* Whatever the tail, a cycle of one token depends on the mean alone. */
static void test_heavy_tails(void)
{
    const char *const tails[] = {"pareto(1, 1.01)", "pareto(1, 1.5)",  "lognormal(100)",   "weibull(0.1, 1)",
                                 "gamma(0.001)",    "pareto(1, 1000)", "weibull(1000, 1)", "erlang(5000)"};
    for (gsize i = 0; i < G_N_ELEMENTS(tails); i++) {
        g_autoptr(PlSystem) system = system_of(
            "a = 1; x = 1; t: a -> b, mean 3, gen %s; u: b -> a; on: x -> y, exp 2; off: y -> x, exp 6",
            tails[i]);
        g_test_message("%s", tails[i]);
        PlJob job = pl_job_default();
        const PlSolution *solution = pl_steady_state(system, &job, NULL);
        g_assert_cmpfloat(solution->error_estimate, <, 1e-7);
        assert_exact(solution, solution->figures.throughput[0], 0.25, 1e-14);
        assert_exact(solution, solution->figures.mean_marking[pl_test_place(system, "y")], 0.25, 1e-14);
    }
}

/* M/D/1/K at a load of 1 loses 1 / (2K + 2/3) of its customers, but for a term that falls geometrically. */
static void test_long_queue(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("free = 1000; arrive: free -> queue, k 1; serve: queue -> free, det 1, k 1");
    const PlSolution *solution = solved(system);
    assert_exact(solution, solution->figures.distribution[pl_test_place(system, "queue")][0],
                 1 / (2000 - 1.0 / 3), 1e-12);
}

/* Erlang's loss formula, and Engset's, hold for any distribution. */
static void test_several_servers(void)
{
    for (gsize i = 0; i < N_PHASE_TYPE; i++) {
        g_autoptr(PlSystem) system =
            system_of("free = 4; arrive: free -> busy, exp 2, k 1; serve: busy -> free, mean 1, gen %s",
                      distributions[i]);
        assert_exact(solved(system), throughput(system, "serve"), 2 * (1 - 2.0 / 21), 1e-14);
    }
    /* Servers that nothing interrupts are counted by phase, not listed. */
    g_autoptr(PlSystem) many = pl_test_system("a = 30; t: a -> b, mean 1, gen erlang(2); u: b -> a");
    g_assert_cmpuint(pl_space_n_states(solved(many)->expanded->space), ==, 31 * 32 / 2);
}

#define BREAKDOWNS                                                                                           \
    "job = 1; up = 1; work: job up -> job up, %s; fail: up -> down, exp 0.5; fix: down -> up, %s"

static void test_preemption(void)
{
    /* Restarting, a period of work holds a geometric number of jobs. */
    g_autoptr(PlSystem) restarts = system_of(BREAKDOWNS, "det 3", "det 1");
    assert_exact(solved(restarts), throughput(restarts, "work"), 1 / expm1(1.5) / 3, 1e-14);
    g_autoptr(PlSystem) phases = system_of(BREAKDOWNS, "mean 3, gen erlang(2)", "det 1");
    assert_exact(solved(phases), throughput(phases, "work"), 1 / (pow(1.75, 2) - 1) / 3, 1e-14);
    /* So is a rare event exact in its own digits. */
    g_autoptr(PlSystem) rare = system_of(BREAKDOWNS, "det 300", "det 1");
    assert_exact(solved(rare), throughput(rare, "work"), 1 / expm1(150) / 3, 1e-13);
    /* Resuming, no work is lost. */
    for (gsize i = 0; i < G_N_ELEMENTS(distributions); i++) {
        g_autofree char *work = g_strdup_printf("mean 3, gen %s, age", distributions[i]);
        g_autoptr(PlSystem) resumes = system_of(BREAKDOWNS, work, "mean 1, gen erlang(2)");
        assert_exact(solved(resumes), throughput(resumes, "work"), 2.0 / 9, 1e-14);
    }
}

static void test_vanishing_markings(void)
{
    const struct {
        const char *timing, *take, *give;
        double throughput;
    } cases[] = {
        {"det 2", "a -> a b", "b ->", 0.5},
        {"det 2", "a -> b", "b -> a", 0.5 / expm1(1)},
        {"det 2, age", "a -> b", "b -> a", 0.5},
        {"mean 2, gen erlang(2)", "a -> a b", "b ->", 0.5},
        {"mean 2, gen erlang(2)", "a -> b", "b -> a", 0.5 / (1.5 * 1.5 - 1)},
        {"mean 2, gen erlang(2), age", "a -> b", "b -> a", 0.5},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system =
            system_of("a = 1; t: a -> a, %s; take: %s, exp 0.5; give: %s, imm 1; stay: b -> b, imm 3",
                      cases[i].timing, cases[i].take, cases[i].give);
        assert_exact(solved(system), throughput(system, "t"), cases[i].throughput, 1e-14);
        assert_exact(solved(system), throughput(system, "stay"), 1.5, 1e-14);
    }
}

/* The clock of t runs on while u takes the net from one transient component to the next. */
static void test_several_classes(void)
{
    g_autoptr(PlSystem) system = pl_test_system(
        "a = 1; x = 1; t: a -> b, det 2; u: x -> y; v: y a -> ; loop: b -> b, gen uniform(1, 3)");
    const PlSolution *solution = solved(system);
    g_assert_cmpuint(solution->n_recurrent_classes, ==, 2);
    assert_exact(solution, solution->deadlock_probability, 1 - 3 * exp(-2), 1e-14);
    assert_exact(solution, throughput(system, "loop"), 3 * exp(-2) / 2, 1e-14);

    g_autoptr(PlSystem) ends =
        pl_test_system("a = 1; t: a -> b, det 2; u: a -> b; v: b ->, mean 5, gen erlang(4)");
    assert_exact(solved(ends), solved(ends)->time_to_deadlock, 5 - expm1(-2), 1e-14);

    /* A clock that waits for ever is in the way of no other. */
    g_autoptr(PlSystem) waits = pl_test_system("a = 1; t: a -> a, det 2, age; u: a -> b; v: b -> b, det 4");
    assert_exact(solved(waits), throughput(waits, "v"), 0.25, 1e-14);
}

static void assert_overlap(const char *net, const char *words, guint n_culprits)
{
    g_autoptr(PlSystem) system = pl_test_system(net);
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    guint count;
    g_assert_null(pl_steady_state(system, &job, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_NOT_APPLICABLE);
    g_assert_cmpstr(pl_error_reason(error), ==, "overlapping-clocks");
    g_assert_nonnull(strstr(error->message, words));
    pl_error_culprits(error, &count);
    g_assert_cmpuint(count, ==, n_culprits);
}

static void test_overlap(void)
{
    assert_overlap("a = 2; t: a -> b, det 1, k 1; u: b -> a, gen uniform(1, 2), k 1",
                   "t and u overlap in the marking a + b", 2);
    assert_overlap("a = 2; t: a -> b, det 1; u: b -> a", "servers of t overlap in the marking 2·a", 1);
    assert_overlap("a = 1; t: a -> a, det 1, age; u: a -> b; v: b -> a, det 1",
                   "v runs while that of t waits to resume, in the marking b", 2);
    /* Beyond the reach of a short walk. */
    assert_overlap("a = 900; t: a -> b, det 1, k 1; u: 899*b -> 899*a, det 1", "in the marking a + 899·b", 2);
    /* Its graph is unbounded, but the timed net is not. */
    assert_overlap("t: -> a, det 2; u: a ->, det 1, k 1", "t and u overlap", 2);
}

static void test_transient(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 3; t: a -> b, mean 2, gen erlang(2)");
    PlJob job = pl_job_default();
    g_autoptr(PlTransient) transient = pl_transient(system, 3, 3, &job, NULL);
    g_assert_cmpuint(pl_space_n_tangible(transient->limit->space), ==, 4);
    for (guint i = 0; i <= 3; i++) {
        const PlInstant *instant = &transient->instants[i];
        const double left = (1 + i) * exp(-instant->time);
        g_assert_cmpfloat_with_epsilon(instant->figures.mean_marking[0], 3 * left, 1e-10);
        g_assert_cmpfloat_with_epsilon(instant->figures.throughput[0], 3 * i * exp(-instant->time), 1e-10);
        g_assert_cmpfloat_with_epsilon(instant->deadlock_probability, pow(1 - left, 3), 1e-10);
    }
}

static void assert_elasticities(const char *text, const double *expected)
{
    g_autoptr(PlNet) net = pl_test_net(text);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    const PlSensitivityRequest request = {.quantity.transition = pl_net_transition_at(net, 0)->element.id};
    const PlSensitivity *sensitivity = pl_sensitivity(net, system, &request, &job, NULL);
    for (guint t = 0; t < system->n_transitions; t++) {
        g_assert_cmpint(sensitivity->elasticities[t].elasticity.quality, ==, PL_EXACT);
        g_assert_cmpfloat_with_epsilon(sensitivity->elasticities[t].elasticity.value, expected[t], 1e-5);
    }
}

static void test_elasticities(void)
{
    assert_elasticities("a = 1; t: a -> b, mean 3, gen erlang(3); u: b -> a, mean 1, gen moments(2)",
                        (double[]){0.75, 0.25});
    assert_elasticities("a = 1; t: a -> b, det 2; u: b -> c, mean 1, gen erlang(2); v: c -> a, exp #c",
                        (double[]){0.5, 0.25, 0.25});
    /* A job that restarts at rate r has the throughput r / (exp(r d) - 1). */
    const double own = 1.5 / -expm1(-1.5);
    assert_elasticities("a = 1; t: a -> a, det 3; u: a -> b, exp 0.5; v: b -> a, imm 1",
                        (double[]){own, 1 - own, 0});
}

/* A random net in which about one timed transition in three has a general time. */
static PlSystem *random_system(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(PlNet) net = seed % 4 == 0 ? pl_random_free_choice(seed, 4)
                                         : pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN);
    g_autoptr(PlSystem) plain = pl_test_compile(net);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(plain);
    static PlSystem *models[G_N_ELEMENTS(distributions)]; /* which own the distributions */
    for (guint32 t = 0; t < plain->n_transitions; t++) {
        PlTransition *transition = pl_builder_transition(builder, t);
        if (!pl_is_timed(transition) || transition->rate_expr || g_rand_int_range(random, 0, 3) > 0)
            continue;
        const gint32 kind = g_rand_int_range(random, 0, G_N_ELEMENTS(distributions));
        if (!models[kind])
            models[kind] = system_of("t: a -> a, mean 1, gen %s", distributions[kind]);
        transition->timing = models[kind]->transitions[0].timing;
        transition->distribution = models[kind]->transitions[0].distribution;
        transition->age_memory = g_rand_boolean(random);
        transition->servers = kind < N_PHASE_TYPE ? transition->servers : 1;
    }
    return pl_builder_finish(builder, NULL);
}

static const PlSolution *random_solution(const PlSystem *system, PlJob *job)
{
    g_autoptr(GError) error = NULL;
    job->limits.max_states = 2000;
    const PlSolution *solution = pl_steady_state(system, job, &error);
    if (error && error->code != PL_ERROR_LIMIT && error->code != PL_ERROR_UNBOUNDED)
        g_assert_error(error, PL_ERROR, PL_ERROR_NOT_APPLICABLE);
    return solution && solution->expanded ? solution : NULL;
}

static void assert_same(const double *a, const double *b, guint n, double error)
{
    for (guint i = 0; i < n; i++)
        g_assert_cmpfloat(fabs(a[i] - b[i]), <=, error * a[i]);
}

static void compare_methods(const PlSystem *system, PlJob *job)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PlSolution) rows = g_new0(PlSolution, 1), iterated = g_new0(PlSolution, 1);
    rows->space = iterated->space = pl_timed_space(system, job, NULL);
    PlSolver solver = {.job = job, .budget = {0, G_MAXUINT64}, .accuracy = PL_DEFAULT_ACCURACY};
    g_assert_true(pl_regenerative_long_run(rows, PL_REGENERATIVE_EMBEDDED, &solver, NULL));
    pl_regenerative_long_run(iterated, PL_REGENERATIVE_MATRIX_FREE, &solver, &error);
    g_assert_no_error(error);
    const double allowed = rows->error_estimate + iterated->error_estimate + 1e-14;
    assert_same(rows->figures.throughput, iterated->figures.throughput, system->n_transitions, allowed);
    assert_same(rows->figures.mean_marking, iterated->figures.mean_marking, system->n_places, allowed);
}

/* Whole steps of the iteration diverge on it. */
static void test_very_variable_queue(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("f = 300; s: q -> f, mean 1, gen weibull(0.4, 1), k 1; a: f -> q, k 1");
    PlJob job = pl_job_default();
    compare_methods(system, &job);
}

static void test_methods_agree(void)
{
    guint compared = 0;
    for (guint32 seed = 1; seed <= pl_test_seeds(250); seed++) {
        g_autoptr(PlSystem) system = random_system(seed);
        PlJob job = pl_job_default();
        const PlSolution *best = random_solution(system, &job);
        if (!best || best->process != PL_PROCESS_REGENERATIVE)
            continue;
        g_test_message("seed %u", seed);
        compare_methods(system, &job);
        compared++;
    }
    g_assert_cmpuint(compared, >, 30);
}

static void assert_simulated(double value, PlEstimate estimate)
{
    /* Three half-widths are six standard errors; the constant allows for events too rare to be seen. */
    g_assert_cmpfloat_with_epsilon(value, estimate.mean, 3 * (estimate.high - estimate.mean) + 1e-3);
}

static void compare_with_simulation(const PlSystem *system, const PlSolution *solution, guint32 reference)
{
    PlJob job = pl_job_default();
    PlSimulationOptions options = pl_simulation_defaults(reference);
    options.precision = 0.005;
    options.max_events = 400000;
    const PlSimulation *simulation = pl_simulate(system, &options, &job, NULL);
    for (guint t = 0; t < system->n_transitions; t++)
        assert_simulated(solution->figures.throughput[t], simulation->throughput[t]);
    for (guint p = 0; p < system->n_places; p++)
        assert_simulated(solution->figures.mean_marking[p], simulation->mean_marking[p]);
}

static void test_simulation_agrees(void)
{
    guint compared[PL_PROCESS_REGENERATIVE + 1] = {0};
    for (guint32 seed = 1; seed <= pl_test_seeds(250); seed++) {
        g_autoptr(PlSystem) system = random_system(seed);
        PlJob job = pl_job_default();
        const PlSolution *solution = random_solution(system, &job);
        if (!solution || solution->n_recurrent_classes > 1 || solution->figures.throughput[0] < 0.01)
            continue;
        g_test_message("seed %u", seed);
        compare_with_simulation(system, solution, 0);
        compared[solution->process]++;
    }
    g_assert_cmpuint(compared[PL_PROCESS_PHASE_TYPE], >, 5);
    g_assert_cmpuint(compared[PL_PROCESS_REGENERATIVE], >, 15);
}

/* Which of several servers is interrupted, and which resumes, changes the throughput of a very variable time.
 */
static void test_order_of_servers(void)
{
    const char *const timings[] = {"moments(3)", "moments(3), age", "erlang(4)", "erlang(4), age"};
    for (gsize i = 0; i < G_N_ELEMENTS(timings); i++) {
        g_autoptr(PlSystem) system = system_of("a = 3; t: a -> b, mean 1, gen %s; u: b -> a, exp 2, k 1; "
                                               "take: a -> c, exp 2, k 1; give: c -> a, det 0.4, k 1",
                                               timings[i]);
        compare_with_simulation(system, solved(system), 0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/general/pollaczek-khinchine", test_pollaczek_khinchine);
    g_test_add_func("/general/heavy-tails", test_heavy_tails);
    g_test_add_func("/general/long-queue", test_long_queue);
    g_test_add_func("/general/several-servers", test_several_servers);
    g_test_add_func("/general/preemption", test_preemption);
    g_test_add_func("/general/vanishing-markings", test_vanishing_markings);
    g_test_add_func("/general/several-classes", test_several_classes);
    g_test_add_func("/general/overlap", test_overlap);
    g_test_add_func("/general/transient", test_transient);
    g_test_add_func("/general/elasticities", test_elasticities);
    g_test_add_func("/general/very-variable-queue", test_very_variable_queue);
    g_test_add_func("/general/methods-agree", test_methods_agree);
    g_test_add_func("/general/simulation-agrees", test_simulation_agrees);
    g_test_add_func("/general/order-of-servers", test_order_of_servers);
    return g_test_run();
}
