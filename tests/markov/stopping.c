/* An analysis that is stopped at any moment, or runs out of memory, fails with the right error. */
#ifdef __linux__
#include <sys/resource.h>
#endif

#include "analysis/markov/transient.h"
#include "analysis/states/behaviour.h"
#include "tests/support/nets.h"

/* Stiff, with vanishing markings and a transient part, so that it passes through most phases. */
static const char *const network =
    "s = 1; a = 14; fast = 1; go: s -> on;"
    "t: a on -> b on, exp 1, k 1; u: b -> v, exp 1.1, k 1; w: c -> d, exp 0.9, k 1;"
    "left: v -> c, imm 2; right: v -> a, imm 1; x: d fast -> a fast, exp 2;"
    "y: fast -> slow, exp 1e-6; z: slow -> fast, exp 1e-6; e: d -> a, exp 0.1, k 1";

/* NULL when stopped. */
static const PlSolution *analyse(const PlSystem *system, double seconds)
{
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    pl_job_limit_time(&job, seconds);
    g_autoptr(PlTransient) transient =
        pl_behaviour(system, &job, &error) ? pl_transient(system, 1, 2, &job, &error) : NULL;
    g_assert_true(transient ? error == NULL : pl_error_is_time_limit(error));
    return transient ? transient->limit : NULL;
}

/* What an interrupted attempt leaves on the system must not change the result. */
static void test_any_moment(void)
{
    g_autoptr(PlSystem) reference = pl_test_system(network);
    const double expected = analyse(reference, 1e6)->figures.throughput[1];
    g_autoptr(PlSystem) system = pl_test_system(network);
    const PlSolution *solution = NULL;
    for (guint microseconds = 20; !solution; microseconds += microseconds / 8)
        solution = analyse(system, microseconds * 1e-6);
    g_assert_cmpfloat(solution->figures.throughput[1], ==, expected);
}

static void test_address_limit(void)
{
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    if (!g_test_subprocess()) {
        g_test_trap_subprocess(NULL, 0, 0);
        g_test_trap_assert_passed();
        return;
    }
    g_autoptr(PlSystem) system = pl_test_system("a = 2000; t: a -> b; u: b -> c; v: c -> d; w: d -> a");
    const struct rlimit limit = {160 << 20, 160 << 20};
    g_assert_cmpint(setrlimit(RLIMIT_AS, &limit), ==, 0);
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    job.limits.max_memory = G_MAXUINT32; /* so that the system refuses first */
    g_assert_null(pl_steady_state(system, &job, &error));
    g_assert_cmpstr(pl_error_reason(error), ==, "out-of-memory");
#else
    g_test_skip("needs a limit on address space, which sanitizers cannot run under");
#endif
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stopping/any-moment", test_any_moment);
    g_test_add_func("/stopping/address-limit", test_address_limit);
    return g_test_run();
}
