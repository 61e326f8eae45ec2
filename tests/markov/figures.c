/* Steady-state and transient figures: against a dense solver, the operational laws and closed forms. */
#include <math.h>

#include "analysis/markov/transient.h"
#include "tests/support/nets.h"
#include "tests/support/oracle.h"

#define assert_near(got, want) g_assert_cmpfloat_with_epsilon(got, want, 1e-7 * fabs((double)(want)) + 1e-10)

static const PlSolution *solve(const PlSystem *system)
{
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    const PlSolution *solution = pl_steady_state(system, &job, &error);
    g_assert_no_error(error);
    return solution;
}

static PlTransient *follow(const PlSystem *system, double horizon, guint intervals)
{
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    PlTransient *transient = pl_transient(system, horizon, intervals, &job, &error);
    g_assert_no_error(error);
    return transient;
}

static void compare(const PlOracle *oracle, double time, const PlFigures *figures)
{
    g_autofree double *throughput = g_new(double, oracle->system->n_transitions);
    g_autofree double *tokens = g_new(double, oracle->system->n_places);
    pl_oracle_figures(oracle, time, throughput, tokens);
    for (guint t = 0; t < oracle->system->n_transitions; t++)
        g_assert_cmpfloat_with_epsilon(figures->throughput[t], throughput[t], 1e-6 * (throughput[t] + 0.01));
    for (guint p = 0; p < oracle->system->n_places; p++)
        g_assert_cmpfloat_with_epsilon(figures->mean_marking[p], tokens[p], 1e-6 * (tokens[p] + 0.01));
}

static void test_against_oracle(void)
{
    guint reducible = 0, with_vanishing = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(256); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, seed % (PL_RANDOM_EVERYTHING + 1));
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_autoptr(PlOracle) oracle = pl_oracle_new(system, 30);
        if (oracle && pl_oracle_has_trap(oracle)) {
            PlJob job = pl_job_default();
            g_autoptr(GError) error = NULL;
            g_assert_null(pl_steady_state(system, &job, &error));
            g_assert_error(error, PL_ERROR, PL_ERROR_NOT_APPLICABLE);
        } else if (oracle) {
            const double horizon = seed % 3 ? 1.5 : 200;
            g_autoptr(PlTransient) transient = follow(system, horizon, 2);
            compare(oracle, INFINITY, &transient->limit->figures);
            compare(oracle, horizon, &transient->instants[2].figures);
            reducible += transient->limit->n_recurrent_classes > 1;
            with_vanishing += pl_space_n_tangible(transient->limit->space) < oracle->n;
        }
    }
    g_assert_cmpuint(reducible, >, 3);
    g_assert_cmpuint(with_vanishing, >, 10);
}

static double sum_flows(PlRow row, const double *throughput)
{
    double flow = 0;
    for (guint i = 0; i < row.n; i++)
        flow += row.at[i].weight * throughput[row.at[i].node];
    return flow;
}

static void check_laws(const PlSystem *system, const PlFigures *f)
{
    for (guint p = 0; p < system->n_places; p++) {
        const double arriving = sum_flows(system->places[p].producers, f->throughput);
        double total = 0, mean = 0;
        for (guint tokens = 0; tokens < f->n_levels[p]; tokens++) {
            total += f->distribution[p][tokens];
            mean += tokens * f->distribution[p][tokens];
        }
        assert_near(total, 1);
        assert_near(f->mean_marking[p], mean);
        assert_near(sum_flows(system->places[p].consumers, f->throughput), arriving);
        if (arriving > 0)
            assert_near(f->mean_marking[p], arriving * f->residence_time[p]); /* Little's law */
    }
    for (guint t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (transition->timing == PL_IMMEDIATE || transition->rate_expr)
            continue;
        const double busy = f->throughput[t] * pl_mean_time(transition);
        if (transition->servers == PL_INFINITE)
            assert_near(busy, f->mean_enabling[t]); /* the enabling law */
        if (transition->servers == 1)
            assert_near(busy, f->utilisation[t]);
        g_assert_cmpfloat(busy, <=, f->mean_enabling[t] * (1 + 1e-9));
    }
}

static PlNet *varied_net(guint32 seed)
{
    if (seed % 8 == 0)
        return pl_random_marked_graph(seed, 6);
    return seed % 8 == 1 ? pl_random_free_choice(seed, 5)
                         : pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN);
}

static void test_laws_in_any_order(void)
{
    guint iterated = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(160); seed++) {
        g_autoptr(PlNet) net = varied_net(seed), shuffled = pl_test_shuffle(net, seed);
        g_autoptr(PlSystem) system = pl_test_compile(net), other = pl_test_compile(shuffled);
        PlJob job = pl_job_default();
        job.limits.max_states = 3000;
        const PlSolution *solution = pl_steady_state(system, &job, NULL);
        if (!solution)
            continue;
        check_laws(system, &solution->figures);
        const PlFigures *again = &solve(other)->figures;
        for (guint t = 0; t < system->n_transitions; t++)
            assert_near(again->throughput[pl_test_transition(other, system->transitions[t].name)],
                        solution->figures.throughput[t]);
        for (guint p = 0; p < system->n_places; p++)
            assert_near(again->mean_marking[pl_test_place(other, system->places[p].name)],
                        solution->figures.mean_marking[p]);
        iterated += solution->method != PL_METHOD_ELIMINATION;
    }
    g_assert_cmpuint(iterated, >, 0);
}

static void test_new_rates(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("a = 9; t: a -> b, k 1; u: b -> c, k 2; v: c -> d; w: d -> e, exp 1 + #a;"
                       "x: e -> f, imm 1; y: e -> a, imm 2; z: f -> a;");
    const PlSolution *first = solve(system);
    const double rates[] = {1.1, 0.9, 1, 1.05, 1.2, 2, 1};
    PlJob job = pl_job_default();
    g_autoptr(PlSolution) warm = pl_solve(first->space, &(PlSolveOptions){rates, first, 0}, &job, NULL);
    g_autoptr(PlSystem) changed =
        pl_test_system("a = 9; t: a -> b, exp 1.1, k 1; u: b -> c, exp 0.9, k 2; v: c -> d;"
                       "w: d -> e, exp 1.05 * (1 + #a); x: e -> f, imm 1.2; y: e -> a, imm 2; z: f -> a;");
    g_assert_cmpint(warm->method, ==, PL_METHOD_GAUSS_SEIDEL);
    g_assert_cmpuint(warm->iterations, <, solve(changed)->iterations);
    for (guint t = 0; t < system->n_transitions; t++)
        assert_near(warm->figures.throughput[t], solve(changed)->figures.throughput[t]);

    g_autoptr(GError) error = NULL;
    g_assert_null(pl_solve(first->space, &(PlSolveOptions){.rates = (const double[7]){0}}, &job, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_USAGE);
}

/* 401 markings with as many rates: a binomial distribution, right even where it is 1e-190. */
static void test_measures_and_tails(void)
{
    g_autoptr(PlNet) net = pl_test_net("off = 400; start: off -> on, exp 2; stop: on -> off;");
    pl_net_add_definition(net, PL_MEASURE, "variance", "E{#on * #on} - E{#on} * E{#on}");
    pl_net_add_definition(net, PL_MEASURE, "rare", "P{#on = 0} / X{stop}");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    const PlSolution *solution = solve(system);
    assert_near(solution->figures.measures[0], 400 * 2.0 / 9);
    assert_near(solution->figures.measures[1] / pow(3, -400), 3.0 / 800);
    assert_near(solution->figures.distribution[pl_test_place(system, "on")][0] / pow(3, -400), 1);
    assert_near(pl_solution_measure(solution, system->measures[0].expr), 400 * 2.0 / 9);
}

static void test_deadlock_times(void)
{
    g_autoptr(PlSystem) stiff =
        pl_test_system("a = 1; there: a -> b, exp 1e6; back: b -> a, exp 1e6; die: b ->, exp 1e-6;");
    assert_near(solve(stiff)->time_to_deadlock, 2e6 + 1e-6);
    g_autoptr(PlTransient) transient = follow(stiff, 4e6, 4);
    for (guint i = 0; i < transient->n_instants; i++)
        assert_near(transient->instants[i].deadlock_probability, 1 - exp(-transient->instants[i].time / 2e6));

    g_autoptr(PlSystem) either =
        pl_test_system("a = 1; die: a ->, exp 1; live: a -> b, exp 3; spin: b -> b, exp 2;");
    assert_near(solve(either)->deadlock_probability, 0.25);
    assert_near(solve(either)->figures.throughput[2], 1.5);
    g_assert_true(isinf(solve(either)->time_to_deadlock));

    g_autoptr(PlSystem) dead = pl_test_system("t: a -> b;");
    g_assert_cmpfloat(solve(dead)->time_to_deadlock, ==, 0);
    g_autoptr(PlTransient) still = follow(dead, 0, 2);
    assert_near(still->instants[0].deadlock_probability, 1);
}

/* A loop of immediates that is left once in a million turns. */
static void test_loop_of_immediates(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("a = 1; enter: a -> b, exp 2; turn: b -> c, imm 1; again: c -> b, imm 999999;"
                       "leave: c -> d, imm 1; back: d -> a, exp 2;");
    assert_near(solve(system)->figures.throughput[pl_test_transition(system, "turn")], 1e6);
    g_autoptr(PlTransient) transient = follow(system, 0.5, 1);
    assert_near(transient->instants[1].figures.throughput[pl_test_transition(system, "turn")],
                1e6 * (1 + exp(-2)));
}

/* Too many markings for a dense matrix, and a time that only the steady state can reach. */
static void test_long_horizon(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 20; t: a -> b; u: b -> c; v: c -> d; w: d -> a;");
    g_autoptr(PlTransient) transient = follow(system, 1e12, 2);
    assert_near(transient->instants[1].figures.mean_marking[0], 5);
    g_autoptr(PlTransient) automatic = follow(system, 0, 1);
    g_assert_cmpfloat(automatic->instants[1].time, <=, 20);
    g_assert_cmpfloat_with_epsilon(automatic->instants[1].figures.mean_marking[0], 5, 0.2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/figures/against-oracle", test_against_oracle);
    g_test_add_func("/figures/laws-in-any-order", test_laws_in_any_order);
    g_test_add_func("/figures/new-rates", test_new_rates);
    g_test_add_func("/figures/measures-and-tails", test_measures_and_tails);
    g_test_add_func("/figures/deadlock-times", test_deadlock_times);
    g_test_add_func("/figures/loop-of-immediates", test_loop_of_immediates);
    g_test_add_func("/figures/long-horizon", test_long_horizon);
    return g_test_run();
}
