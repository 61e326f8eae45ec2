/* Chains that deceive iterative solvers, too large for cheap elimination. The error must be within its
 * estimate, and the estimate within the accuracy. */
#include <math.h>

#include "analysis/markov/solvers/chain.h"
#include "tests/support/nets.h"

enum { SIDE = 6, DIMENSIONS = 4, GRID = SIDE * SIDE * SIDE * SIDE };

typedef struct {
    PlChain chain;
    guint32 n_arcs;
    double *exact;
} Problem;

static void problem_clear(Problem *problem)
{
    pl_chain_clear(&problem->chain);
    g_free(problem->exact);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Problem, problem_clear)

static Problem new_problem(guint32 n, guint32 degree)
{
    Problem problem = {.exact = g_new(double, n)};
    g_assert_true(pl_chain_init(&problem.chain, n, n * degree, &(PlBudget){0, G_MAXUINT64}, NULL));
    return problem;
}

/* In the order of the sources. */
static void add_arc(Problem *problem, guint32 from, guint32 to, double rate)
{
    problem->chain.target[problem->n_arcs] = to;
    problem->chain.rate[problem->n_arcs] = rate;
    problem->chain.start[from + 1] = ++problem->n_arcs;
}

/* Solves with too little memory for elimination, and returns the method. */
static PlSolverKind check(Problem *problem, const double *guess)
{
    PlJob job = pl_job_default();
    PlSolver solver = {
        .job = &job, .budget = {0, 800 * (guint64)problem->chain.n}, .accuracy = PL_DEFAULT_ACCURACY};
    g_autoptr(GError) error = NULL;
    g_autofree double *x = pl_stationary(&problem->chain, guess, &solver, &error);
    g_assert_no_error(error);
    g_assert_cmpfloat(solver.error, <=, PL_DEFAULT_ACCURACY);
    pl_normalize(problem->exact, problem->chain.n);
    for (guint32 i = 0; i < problem->chain.n; i++)
        g_assert_cmpfloat_with_epsilon(x[i], problem->exact[i],
                                       (solver.error + 1e-13) * problem->exact[i] + 1e-20);
    return solver.method;
}

/* A reversible walk on a grid whose distribution is `exact`: the flow each way between neighbours is the
 * lesser probability times the speed of their dimension. */
static PlSolverKind check_grid(Problem *problem, const double speeds[DIMENSIONS])
{
    for (guint32 i = 0; i < GRID; i++) {
        for (guint32 d = 0, stride = 1; d < DIMENSIONS; d++, stride *= SIDE) {
            if (i / stride % SIDE > 0)
                add_arc(problem, i, i - stride,
                        speeds[d] * fmin(1, problem->exact[i - stride] / problem->exact[i]));
            if (i / stride % SIDE < SIDE - 1)
                add_arc(problem, i, i + stride,
                        speeds[d] * fmin(1, problem->exact[i + stride] / problem->exact[i]));
        }
    }
    return check(problem, NULL);
}

static void test_stiff(void)
{
    guint on_levels = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(8); seed++) {
        g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
        g_auto(Problem) problem = new_problem(GRID, 2 * DIMENSIONS);
        double speeds[DIMENSIONS];
        for (guint d = 0; d < DIMENSIONS; d++)
            speeds[d] = pow(10, g_rand_double_range(chance, -6, 6));
        for (guint32 i = 0; i < GRID; i++)
            problem.exact[i] = pow(10, g_rand_double_range(chance, 0, seed % 4));
        on_levels += check_grid(&problem, speeds) == PL_METHOD_MULTILEVEL;
    }
    g_assert_cmpuint(on_levels, >, 0);
}

/* Two wells at opposite corners. No rate is small, but the way between them is so steep that sweeps settle
 * with each well's share still as it began. */
static void test_two_wells(void)
{
    g_auto(Problem) problem = new_problem(GRID, 2 * DIMENSIONS);
    for (guint32 i = 0; i < GRID; i++) {
        double distance = 0;
        for (guint32 rest = i; rest > 0; rest /= SIDE)
            distance += rest % SIDE;
        problem.exact[i] = fmax(pow(60, -distance), 7 * pow(60, distance - DIMENSIONS * (SIDE - 1)));
    }
    check_grid(&problem, (const double[]){1, 1, 1, 1});
}

/* Layers that are visited in turn against the order of the sweeps, which then circle. */
static void test_periodic(void)
{
    enum { WIDTH = 150 };
    for (guint32 layers = 3; layers <= 7; layers++) {
        g_auto(Problem) problem = new_problem(layers * WIDTH, 3);
        for (guint32 i = 0; i < layers * WIDTH; i++) {
            const guint32 next = (i / WIDTH + layers - 1) % layers * WIDTH;
            const double rate = 1 + i % 7 + (i < WIDTH ? 10U : 0);
            for (guint32 k = 0; k < 3; k++)
                add_arc(&problem, i, next + (7 * i + k * k * 11) % WIDTH, rate);
            problem.exact[i] = 1 / rate;
        }
        g_autofree double *guess = g_new(double, problem.chain.n);
        for (guint32 i = 0; i < problem.chain.n; i++)
            guess[i] = problem.exact[i] * (1 + floor((double)i / WIDTH));
        check(&problem, guess);
    }
}

/* The probabilities of a long queue span far more than a double can. */
static void test_vast_range(void)
{
    for (guint growing = 0; growing < 2; growing++) {
        g_autoptr(PlSystem) system =
            pl_test_system(growing ? "free = 2000; in: free -> used, exp 10, k 1; out: used -> free, k 1;"
                                   : "used = 2000; in: free -> used, exp 10, k 1; out: used -> free, k 1;");
        PlJob job = pl_job_default();
        const PlSolution *solution = pl_steady_state(system, &job, NULL);
        g_assert_cmpfloat_with_epsilon(solution->figures.mean_marking[pl_test_place(system, "free")], 1.0 / 9,
                                       1e-13);
    }
}

static void test_out_of_reach(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("a = 8; t: a -> b; u: b -> c; v: c -> d; w: d -> e; x: e -> f; y: f -> a;");
    PlJob job = pl_job_default();
    g_autoptr(PlSpace) space = pl_space_explore(system, &job, NULL);
    g_autoptr(GError) numeric = NULL, limit = NULL;
    job.limits.max_memory = 1 << 20;
    g_assert_null(pl_solve(space, &(PlSolveOptions){.accuracy = 1e-30}, &job, &numeric));
    g_assert_error(numeric, PL_ERROR, PL_ERROR_NUMERIC);
    job.limits.max_memory = 60000;
    g_assert_null(pl_solve(space, NULL, &job, &limit));
    g_assert_error(limit, PL_ERROR, PL_ERROR_LIMIT);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/hard/stiff", test_stiff);
    g_test_add_func("/hard/two-wells", test_two_wells);
    g_test_add_func("/hard/periodic", test_periodic);
    g_test_add_func("/hard/vast-range", test_vast_range);
    g_test_add_func("/hard/out-of-reach", test_out_of_reach);
    return g_test_run();
}
