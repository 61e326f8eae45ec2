/* A solution on several threads has the same bits as on one. */
#include "analysis/markov/solvers/pipelined-sweeps.h"
#include "tests/support/nets.h"

enum { STATES = 3000, DEGREE = 4, SWEEPS = 5 };

/* Arcs go at most `back` states back and `forth` forward. The first of each state goes to its successor. */
static void make_chain(PlChain *chain, GRand *chance, gint32 back, gint32 forth)
{
    g_assert_true(pl_chain_init(chain, STATES, (guint64)STATES * DEGREE, &(PlBudget){0, G_MAXUINT64}, NULL));
    for (guint32 arc = 0; arc < STATES * DEGREE; arc++) {
        const gint32 from = (gint32)(arc / DEGREE);
        const gint32 to = arc % DEGREE        ? from + g_rand_int_range(chance, -back, forth + 1)
                          : from + 1 < STATES ? from + 1
                                              : from - 1;
        chain->target[arc] = (guint32)CLAMP(to, 0, STATES - 1);
        chain->rate[arc] = g_rand_double_range(chance, 0.1, 10);
        chain->start[from + 1] = arc + 1;
    }
}

static gboolean same(const double *a, const double *b, guint count)
{
    for (guint i = 0; i < count; i++)
        if (a[i] != b[i])
            return FALSE;
    return TRUE;
}

static void begin(PlGaussSeidel *gauss_seidel, const PlChain *chain)
{
    static const PlJob never_cancelled = {0};
    g_assert_true(
        pl_gauss_seidel_init(gauss_seidel, chain, &(PlBudget){0, G_MAXUINT64}, &never_cancelled, NULL));
    pl_gauss_seidel_update(gauss_seidel);
    pl_gauss_seidel_load(gauss_seidel, gauss_seidel->holding_time);
}

static void test_pipelined_sweeps(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(60); seed++) {
        g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
        g_auto(PlChain) chain = {0};
        g_auto(PlGaussSeidel) in_turn = {0}, at_once = {0};
        double expected[STATES], got[STATES];
        make_chain(&chain, chance, 1 << (seed % 12), 1 << (seed % 7));
        begin(&in_turn, &chain);
        begin(&at_once, &chain);
        for (guint i = 0; i < SWEEPS; i++)
            pl_gauss_seidel_sweep(&in_turn, expected);

        PlJob job = pl_job_default();
        job.limits.threads = 1 + seed % 5;
        g_autoptr(PlPipelinedSweeps) pipeline =
            pl_pipelined_sweeps_new(&at_once, (guint32)g_rand_int_range(chance, 1, 200));
        g_assert_true(pl_pipelined_sweeps_run(pipeline, SWEEPS, got, &job, NULL));
        g_assert_true(same(got, expected, STATES));
        g_assert_true(same(at_once.flow, in_turn.flow, STATES));
    }
}

static gpointer cancel_soon(gpointer cancellable)
{
    g_usleep(2000);
    g_cancellable_cancel(cancellable);
    return NULL;
}

static void test_cancel_wakes_every_thread(void)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(1);
    g_auto(PlChain) chain = {0};
    g_auto(PlGaussSeidel) gauss_seidel = {0};
    make_chain(&chain, chance, STATES / 2, 10);
    begin(&gauss_seidel, &chain);
    g_autoptr(PlPipelinedSweeps) pipeline = pl_pipelined_sweeps_new(&gauss_seidel, 50);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    job.limits.threads = 4;
    job.cancellable = cancellable;
    GThread *canceller = g_thread_new("cancel", cancel_soon, cancellable);
    while (pl_pipelined_sweeps_run(pipeline, SWEEPS, NULL, &job, &error))
        continue;
    g_thread_join(canceller);
    g_assert_error(error, PL_ERROR, PL_ERROR_CANCELLED);
}

static void test_whole_solution(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("a = 22; t: a -> b, k 1; u: b -> c, exp 1.3, k 1; v: c -> d, exp 0.9, k 1;"
                       "w: d -> e, k 2; x: e -> f, exp 1.1, k 1; y: f -> a, k 1;");
    PlJob job = pl_job_default();
    g_autoptr(PlSpace) space = pl_space_explore(system, &job, NULL);
    job.limits.threads = 1;
    g_autoptr(PlSolution) alone = pl_solve(space, NULL, &job, NULL);
    job.limits.threads = 3;
    g_autoptr(PlSolution) together = pl_solve(space, NULL, &job, NULL);
    g_assert_cmpint(alone->method, ==, PL_METHOD_GAUSS_SEIDEL);
    g_assert_true(same(alone->occupancy, together->occupancy, 80730)); /* 22 jobs at 6 stations */
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/threads/pipelined-sweeps", test_pipelined_sweeps);
    g_test_add_func("/threads/cancel-wakes-every-thread", test_cancel_wakes_every_thread);
    g_test_add_func("/threads/whole-solution", test_whole_solution);
    return g_test_run();
}
