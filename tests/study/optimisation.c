/* The best design, against a plain enumeration. */
#include "analysis/study/optimisation/optimisation.h"

#include <math.h>

#include "analysis/markov/steady.h"
#include "tests/support/nets.h"

#define LINE                                                                                                 \
    "f1 = 2; f2 = 2; t: f1 -> b1, exp 1, k 1; u: b1 f2 -> f1 b2, exp 1.2, k 1; v: b2 -> f2, exp 3, k 1;"     \
    "stock := E{#b1} + E{#b2}"
#define MOST 8

/* Too small to try every design. */
static const PlExperimentBudget TINY = {1000, 1, 1};
static const PlExperimentBudget SHORT_RUNS = {0, 0, 6000000};

static PlProblem *state(const char *conditions, const char *objective, gboolean minimise)
{
    g_autoptr(PlNet) net = pl_test_net(LINE);
    PlProblem *problem = pl_problem_new(net, pl_net_transition_at(net, 0)->element.id);
    g_assert_true(pl_problem_vary(problem, "f1", "1..8", NULL) &&
                  pl_problem_vary(problem, "f2", "1..8", NULL));
    g_assert_true(pl_problem_require(problem, conditions, NULL) &&
                  pl_problem_aim(problem, objective, minimise, NULL));
    return problem;
}

static double throughput(const PlProblem *problem, double f1, double f2)
{
    g_autoptr(PlNet) net = pl_problem_apply(problem, (const double[]){f1, f2});
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    return pl_steady_state(system, &job, NULL)->figures.throughput[0];
}

static PlOptimum *optimise(const PlProblem *problem, guint methods, const PlExperimentBudget *budget)
{
    PlJob job = pl_job_default();
    return pl_optimise(problem, (PlExperimentOptions){methods, budget, 1}, NULL, NULL, &job, NULL);
}

static void test_sharing_a_sum(void)
{
    g_autoptr(PlProblem) problem = state("f1 + f2 = 9", NULL, FALSE);
    double best = 0;
    for (guint f1 = 1; f1 <= MOST; f1++)
        best = fmax(best, throughput(problem, f1, 9 - f1));
    g_autoptr(PlOptimum) whole = optimise(problem, 0, NULL),
                         local = optimise(problem, PL_BY(PL_BY_SOLUTION), &TINY);
    g_assert_true(whole->exhaustive && !whole->simulated && !local->exhaustive);
    g_assert_cmpfloat_with_epsilon(whole->figure.value, best, 1e-9);
    g_assert_cmpfloat_with_epsilon(local->figure.value, best, 1e-9);

    g_autoptr(PlOptimum) simulated = optimise(problem, PL_BY(PL_BY_SIMULATION), &SHORT_RUNS);
    g_assert_true(simulated->simulated);
    g_assert_cmpfloat(simulated->values[0] + simulated->values[1], ==, 9);
    g_assert_cmpfloat(throughput(problem, simulated->values[0], simulated->values[1]), >, 0.99 * best);
}

static void test_cheapest_for_a_target(void)
{
    g_autoptr(PlProblem) problem = state("X{t} >= +20%", "2*f1 + f2", TRUE);
    double least = INFINITY;
    for (guint f1 = 1; f1 <= MOST; f1++)
        for (guint f2 = 1; f2 <= MOST; f2++)
            if (throughput(problem, f1, f2) >= 1.2 * throughput(problem, 2, 2))
                least = fmin(least, 2 * f1 + f2);
    g_autoptr(PlOptimum) whole = optimise(problem, 0, NULL),
                         local = optimise(problem, PL_BY(PL_BY_SOLUTION), &TINY);
    g_assert_true(whole->feasible && whole->conditions[0].certain && local->feasible && !local->exhaustive);
    g_assert_cmpfloat(whole->figure.value, ==, least);
    g_assert_cmpfloat(local->figure.value, ==, least);
}

static void test_conditions(void)
{
    g_autoptr(PlProblem) strict = state("1.5 > stock && f2 < 3; f1 = 1 || f1 = 2", "X{t}", FALSE);
    g_autoptr(PlOptimum) optimum = optimise(strict, 0, NULL);
    g_assert_true(optimum->feasible);
    g_assert_cmpfloat(optimum->values[1], ==, 2);
    g_assert_cmpfloat(optimum->values[0], <=, 2);

    g_autoptr(PlProblem) beyond = state("X{t} >= 2", "f1", TRUE);
    g_autoptr(PlOptimum) nearest = optimise(beyond, 0, NULL);
    g_assert_false(nearest->feasible);
    g_assert_cmpfloat(nearest->values[0], ==, MOST);

    g_autoptr(PlProblem) empty = state("f1 + f2 > 20", NULL, FALSE);
    g_assert_null(optimise(empty, 0, NULL));
    g_assert_false(pl_problem_require(empty, "f1 + f2", NULL));
    g_assert_false(pl_problem_require(empty, "nobody < 1", NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/optimisation/sharing-a-sum", test_sharing_a_sum);
    g_test_add_func("/optimisation/cheapest-for-a-target", test_cheapest_for_a_target);
    g_test_add_func("/optimisation/conditions", test_conditions);
    return g_test_run();
}
