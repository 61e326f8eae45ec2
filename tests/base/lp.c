#include "analysis/base/lp/lp.h"

/* Maximises 3x + 2y under x + y ≤ 4 and x + 3y ≤ 9, with x ≤ 3. */
static PlLp *small_program(void)
{
    PlLp *lp = pl_lp_new();
    pl_lp_add_columns(lp, 2, 0, INFINITY);
    pl_lp_set_column_bounds(lp, 0, 0, 3);
    pl_lp_set_cost(lp, 0, 3);
    pl_lp_set_cost(lp, 1, 2);
    pl_lp_add_rows(lp, 1, -INFINITY, 4);
    pl_lp_add_rows(lp, 1, -INFINITY, 9);
    pl_lp_add(lp, 0, 0, 1);
    pl_lp_add(lp, 0, 1, 1);
    pl_lp_add(lp, 1, 0, 1);
    pl_lp_add(lp, 1, 1, 4);
    pl_lp_add(lp, 1, 1, -1);
    return lp;
}

static void test_optimum_and_duals(void)
{
    const PlJob job = pl_job_default();
    PlLpStatus (*const solvers[])(PlLp *, PlLpSense, const PlJob *, GError **) = {
        pl_lp_solve, pl_lp_solve_checked, pl_lp_solve_feasibly, pl_lp_solve_exactly};
    for (gsize i = 0; i < G_N_ELEMENTS(solvers); i++) {
        g_autoptr(PlLp) lp = small_program();
        g_assert_cmpint(solvers[i](lp, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_OPTIMAL);
        g_assert_cmpfloat_with_epsilon(pl_lp_objective(lp), 11, 1e-12);
        g_assert_cmpfloat_with_epsilon(pl_lp_value(lp, 1), 1, 1e-12);
        g_assert_cmpfloat_with_epsilon(pl_lp_dual(lp, 0), 2, 1e-12);
        g_assert_cmpfloat_with_epsilon(pl_lp_reduced_cost(lp, 0), 1, 1e-12);
        g_assert_cmpfloat(pl_lp_dual(lp, 1), ==, 0);
    }
}

static void test_changes(void)
{
    const PlJob job = pl_job_default();
    g_autoptr(PlLp) lp = small_program();
    pl_lp_solve(lp, PL_LP_MAXIMISE, &job, NULL);
    pl_lp_add(lp, pl_lp_add_rows(lp, 1, 2, INFINITY), 1, 1);
    g_assert_cmpint(pl_lp_solve(lp, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_OPTIMAL);
    g_assert_cmpfloat_with_epsilon(pl_lp_objective(lp), 10, 1e-12);
    g_assert_cmpint(pl_lp_solve(lp, PL_LP_MINIMISE, &job, NULL), ==, PL_LP_OPTIMAL);
    g_assert_cmpfloat_with_epsilon(pl_lp_objective(lp), 4, 1e-12);
    pl_lp_set_row_bounds(lp, 0, -INFINITY, 1);
    g_assert_cmpint(pl_lp_solve(lp, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_INFEASIBLE);
    pl_lp_set_row_bounds(lp, 0, 5, 4);
    g_assert_cmpint(pl_lp_solve(lp, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_INFEASIBLE);
}

static void test_empty_and_unbounded(void)
{
    const PlJob job = pl_job_default();
    g_autoptr(PlLp) lp = pl_lp_new();
    g_assert_cmpint(pl_lp_solve_exactly(lp, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_OPTIMAL);
    pl_lp_add_columns(lp, 2, 0, INFINITY);
    pl_lp_set_cost(lp, 0, 1);
    pl_lp_add_rows(lp, 1, 7, 7);
    pl_lp_add(lp, 0, 0, 2);
    pl_lp_add(lp, 0, 1, -1);
    g_assert_cmpint(pl_lp_solve(lp, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_UNBOUNDED);
    g_autofree double *ray = pl_lp_find_ray(lp, PL_LP_MAXIMISE, &job, NULL);
    g_assert_cmpfloat(ray[0], ==, 1);
    g_assert_cmpfloat(ray[1], ==, 2);
}

/* A cost under the simplex method's tolerance, on a variable with a vast range, decides the optimum. */
static void test_check_sees_small_costs(void)
{
    const PlJob job = pl_job_default();
    g_autoptr(PlLp) lp = small_program();
    pl_lp_set_cost(lp, pl_lp_add_columns(lp, 1, 0, 1e15), 1e-13);
    g_assert_cmpint(pl_lp_solve_checked(lp, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_OPTIMAL);
    g_assert_cmpfloat_with_epsilon(pl_lp_objective(lp), 111, 1e-6);

    pl_lp_set_cost(lp, pl_lp_add_columns(lp, 1, 0, 1e15), 1e-13);
    pl_lp_limit_exact_work(lp, 0);
    g_assert_cmpint(pl_lp_solve_checked(lp, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_FAILED);
}

/* Coefficients that differ in their twelfth digit are not taken for the same. */
static void test_close_coefficients(void)
{
    const PlJob job = pl_job_default();
    g_autoptr(PlLp) lp = pl_lp_new();
    pl_lp_add_columns(lp, 2, 0, INFINITY);
    pl_lp_set_cost(lp, 0, 1);
    pl_lp_add_rows(lp, 1, 0, 0);
    pl_lp_add_rows(lp, 1, -INFINITY, 1);
    pl_lp_add(lp, 0, 0, 1);
    pl_lp_add(lp, 0, 1, -1);
    pl_lp_add(lp, 1, 0, 1 + 0x1p-40);
    pl_lp_add(lp, 1, 1, -1);
    g_assert_cmpint(pl_lp_solve_checked(lp, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_OPTIMAL);
    g_assert_cmpfloat(pl_lp_objective(lp), ==, 0x1p40);
}

/* No double is 1/3, so the greatest and the least are its two neighbours. */
static void test_outward_rounding(void)
{
    const PlJob job = pl_job_default();
    g_autoptr(PlLp) lp = pl_lp_new();
    pl_lp_set_cost(lp, pl_lp_add_columns(lp, 1, 0, INFINITY), 1);
    pl_lp_add_fraction(lp, pl_lp_add_rows(lp, 1, 1, 1), 0, 0.1, 3, 0.1);
    pl_lp_solve_checked(lp, PL_LP_MINIMISE, &job, NULL);
    g_assert_cmpfloat(pl_lp_objective(lp), ==, 1.0 / 3);
    pl_lp_solve_checked(lp, PL_LP_MAXIMISE, &job, NULL);
    g_assert_cmpfloat(pl_lp_objective(lp), ==, nextafter(1.0 / 3, 1));
}

/* max c·x under A·x ≤ b has the optimum of min b·y under y·A ≥ c, however far apart the numbers lie. */
static void check_duality(guint32 seed, guint *counts)
{
    const PlJob job = pl_job_default();
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(PlLp) primal = pl_lp_new(), dual = pl_lp_new();
    const guint n = 2 + seed % 7;
    pl_lp_add_columns(primal, n, 0, INFINITY);
    pl_lp_add_columns(dual, n, 0, INFINITY);
    pl_lp_add_rows(primal, n, -INFINITY, 0);
    pl_lp_add_rows(dual, n, 0, INFINITY);
    for (guint i = 0; i < n * (n + 2); i++) {
        const double value = g_rand_int_range(random, -1, 4) * pow(10, g_rand_int_range(random, -9, 10));
        const guint row = i % n, column = i / n;
        if (column == n) {
            pl_lp_set_row_bounds(primal, row, -INFINITY, value);
            pl_lp_set_cost(dual, row, value);
        } else if (column > n) {
            pl_lp_set_cost(primal, row, value);
            pl_lp_set_row_bounds(dual, row, value, INFINITY);
        } else if (g_rand_boolean(random)) {
            pl_lp_add(primal, row, column, value);
            pl_lp_add(dual, column, row, value);
        }
    }
    const PlLpStatus status = pl_lp_solve_exactly(primal, PL_LP_MAXIMISE, &job, NULL);
    const PlLpStatus dual_status = pl_lp_solve_exactly(dual, PL_LP_MINIMISE, &job, NULL);
    counts[status]++;
    g_assert_cmpint(status == PL_LP_OPTIMAL, ==, dual_status == PL_LP_OPTIMAL);
    g_assert_true(status != PL_LP_UNBOUNDED || dual_status == PL_LP_INFEASIBLE);
    if (status != PL_LP_OPTIMAL)
        return;
    const double above = pl_lp_objective(primal), below = pl_lp_objective(dual);
    g_assert_true(above == below || above == nextafter(below, INFINITY));
    g_assert_cmpint(pl_lp_solve_checked(primal, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_OPTIMAL);
    g_assert_cmpfloat(pl_lp_objective(primal), >=, above);
}

static void test_duality(void)
{
    guint counts[PL_LP_UNBOUNDED + 1] = {0};
    for (guint32 seed = 1; seed <= 1000; seed++)
        check_duality(seed, counts);
    g_assert_cmpuint(counts[PL_LP_FAILED], ==, 0);
    for (PlLpStatus status = PL_LP_OPTIMAL; status <= PL_LP_UNBOUNDED; status++)
        g_assert_cmpuint(counts[status], >, 100);
}

static void test_failures(void)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    g_autoptr(PlLp) bad = small_program(), good = small_program();
    pl_lp_add(bad, 0, 0, NAN);
    g_assert_cmpint(pl_lp_solve(bad, PL_LP_MAXIMISE, &job, &error), ==, PL_LP_FAILED);
    g_assert_error(error, PL_ERROR, PL_ERROR_NUMERIC);
    g_clear_error(&error);

    job.cancellable = cancellable;
    g_cancellable_cancel(cancellable);
    g_assert_cmpint(pl_lp_solve(good, PL_LP_MAXIMISE, &job, &error), ==, PL_LP_FAILED);
    g_assert_error(error, PL_ERROR, PL_ERROR_CANCELLED);
}

static gpointer cancel_soon(gpointer cancellable)
{
    g_usleep(30 * G_TIME_SPAN_MILLISECOND);
    g_cancellable_cancel(cancellable);
    return NULL;
}

/* Leaving the simplex method half way drops all that GLPK holds on the thread, yet no program is lost. */
static void test_cancel_while_solving(void)
{
    enum { SIZE = 3000 };
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    PlJob job = pl_job_default();
    g_autoptr(PlLp) other = small_program(), lp = pl_lp_new();
    pl_lp_solve(other, PL_LP_MAXIMISE, &job, NULL);
    pl_lp_add_columns(lp, SIZE, 0, INFINITY);
    pl_lp_add_rows(lp, SIZE, -INFINITY, 1);
    for (guint i = 0; i < 10 * SIZE; i++) {
        pl_lp_add(lp, (guint)g_rand_int_range(random, 0, SIZE), i % SIZE,
                  g_rand_double_range(random, 0.5, 2));
        pl_lp_set_cost(lp, i % SIZE, 1);
    }
    job.cancellable = cancellable;
    GThread *thread = g_thread_new("cancel", cancel_soon, cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_cmpint(pl_lp_solve(lp, PL_LP_MAXIMISE, &job, &error), ==, PL_LP_FAILED);
    g_assert_error(error, PL_ERROR, PL_ERROR_CANCELLED);
    g_thread_join(thread);

    job.cancellable = NULL;
    g_assert_cmpint(pl_lp_solve(other, PL_LP_MAXIMISE, &job, NULL), ==, PL_LP_OPTIMAL);
    g_assert_cmpfloat_with_epsilon(pl_lp_objective(other), 11, 1e-12);
}

static gpointer solve_on_thread(gpointer data G_GNUC_UNUSED)
{
    test_optimum_and_duals();
    return NULL;
}

/* The leak checker sees what a finished thread leaves behind. */
static void test_threads(void)
{
    GThread *threads[4];
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new("lp", solve_on_thread, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++)
        g_thread_join(threads[i]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lp/optimum-and-duals", test_optimum_and_duals);
    g_test_add_func("/lp/changes", test_changes);
    g_test_add_func("/lp/empty-and-unbounded", test_empty_and_unbounded);
    g_test_add_func("/lp/check-sees-small-costs", test_check_sees_small_costs);
    g_test_add_func("/lp/close-coefficients", test_close_coefficients);
    g_test_add_func("/lp/outward-rounding", test_outward_rounding);
    g_test_add_func("/lp/duality", test_duality);
    g_test_add_func("/lp/failures", test_failures);
    g_test_add_func("/lp/cancel-while-solving", test_cancel_while_solving);
    g_test_add_func("/lp/threads", test_threads);
    return g_test_run();
}
