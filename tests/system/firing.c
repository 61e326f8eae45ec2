/* The compiled net, its firing rule and the results kept on it. */

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/system/firing.h"
#include "analysis/system/origins.h"
#include "tests/support/nets.h"

/* What can fire first: "a 2, b 0.5". */
static char *first_choices(const PlSystem *system, GError **error)
{
    g_autofree PlChoice *choices = g_new(PlChoice, system->n_transitions);
    guint count;
    if (!pl_choices(system, system->marking, choices, &count, error))
        return NULL;
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < count; i++)
        g_string_append_printf(text, "%s%s %s", i ? ", " : "",
                               system->transitions[choices[i].transition].name,
                               pl_number(choices[i].rate).text);
    return g_string_free(text, FALSE);
}

static void assert_choices(const char *net, const char *wanted)
{
    g_autoptr(PlSystem) system = pl_test_system(net);
    g_autofree char *choices = first_choices(system, NULL);
    g_assert_cmpstr(choices, ==, wanted);
}

static void test_priorities(void)
{
    assert_choices("p = 1; a: p ->, exp 9; b: p ->, imm 2, prio 0; c: p ->, det 1;", "b 2");
    assert_choices("p = 1; a: p ->, imm 1; b: p ->, imm 2, prio 3; c: p ->, imm 3; d: p ->, imm 4, prio 3;",
                   "b 2, d 4");
    assert_choices("p = 1; a: q ->, imm 1, prio 9; b: p ->, imm 2;", "b 2");
    assert_choices("p = 1; a: p ->, exp 2, prio 9; b: p ->, det 4;", "a 2, b 0.25");
}

static void test_zero_never_fires(void)
{
    assert_choices("p = 1; a: p ->, imm 0, prio 2; b: p ->, imm #q; c: p ->, exp 0; d: p ->, exp 3; q = 0;",
                   "d 3");
}

static void test_servers(void)
{
    assert_choices("p = 7; a: p ->, exp 2; b: p ->, exp 2, k 1; c: p ->, exp 2, k 3; d: p ->, mean 2, k 9;",
                   "a 14, b 2, c 6, d 3.5");
    assert_choices("p = 7; q = 9; a: 2*p q ->; b: p 4*q ->; c: 8*p ->; source: -> p, exp 5;",
                   "a 3, b 2, source 5");
    assert_choices("p = 7; a: p ->, imm 2;", "a 2");
}

static void test_marking_dependent_rates(void)
{
    assert_choices("mu := 2; p = 3; a: p ->, exp mu * #p, k 1; b: p ->, mean #p + 1; c: q ->, exp 1 / #q;",
                   "a 6, b 0.25");
    assert_choices("p = 3; a: p ->, imm #p; b: p ->, imm 1;", "a 3, b 1");
}

static void test_invalid_rates(void)
{
    static const char *const cases[][2] = {
        {"p = 3; a: p ->, exp 1 - #p;", "the rate of “a” is -2 in the marking 3·p"},
        {"p = 1; a: p -> q, mean #q;", "the rate of “a” is ∞ in the marking p"},
        {"a: -> q, imm #q / #q;", "the weight of “a” is undefined in the marking no tokens"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i][0]);
        g_autoptr(GError) error = NULL;
        g_assert_null(first_choices(system, &error));
        g_assert_error(error, PL_ERROR, PL_ERROR_INVALID);
        g_assert_true(g_str_has_prefix(error->message, cases[i][1]));
    }
    assert_choices("p = 3; a: p ->, exp 1 - #p; b: p ->, imm 1;", "b 1");
}

static void test_inhibitors(void)
{
    assert_choices("p = 2; a: !p ->; b: !2*p ->; c: !3*p ->; d: !q ->; e: p !3*p ->;", "c 1, d 1, e 2");
    assert_choices("p = 2; a: !3*p !2*p ->; b: !0*p ->;", "b 1");
}

static void test_capacities(void)
{
    assert_choices("p = 2 cap 3; a: -> p; b: -> 2*p; c: p -> 2*p, k 1; d: p -> 3*p;", "a 1, c 1");
    assert_choices("p = 3 cap 3; loop: p -> p; q = 5 cap 0; b: -> q;", "loop 3, b 1");
}

static void test_guards(void)
{
    assert_choices("N := 2; p = 2; a: ->, if #p = N; b: ->, if #p > N; c: ->, if N > 2; d: ->, if N;",
                   "a 1, d 1");
    assert_choices("p = 1; a: p ->, imm 1, if #p > 1; b: p ->;", "b 1");
}

static void test_hindrances(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("p = 1; q = 1 cap 1; free: p ->; a: 2*p ->; b: !q ->; c: p -> q; d: p ->, if #q = 0;");
    const guint32 where[] = {PL_NONE, 0, 1, 1, PL_NONE};
    for (PlHindrance wanted = PL_UNBLOCKED; wanted <= PL_BLOCKED_BY_GUARD; wanted++) {
        guint32 place;
        g_assert_cmpuint(pl_blocked(system, &system->transitions[wanted], system->marking, &place), ==,
                         wanted);
        g_assert_cmpuint(place, ==, where[wanted]);
    }
}

static void test_parallel_arcs_add(void)
{
    g_autoptr(PlSystem) system = pl_test_system("p = 7; t: p 2*p 0*r -> p q 3*q;");
    gint32 marking[] = {7, 0, 0};
    g_assert_cmpint(pl_enabling_degree(system, system->transitions, marking), ==, 2);
    g_assert_true(pl_fire(system->transitions, marking));
    g_autofree char *text = pl_marking_describe(system, marking);
    g_assert_cmpstr(text, ==, "5·p + 4·q");
}

static void test_token_overflow(void)
{
    static const struct {
        const char *net;
        gboolean fits;
    } cases[] = {
        {"p = 1e9 - 1; t: -> p;", TRUE},
        {"p = 1e9; t: -> p;", FALSE},
        {"p = 1e9; t: -> 1e9*p 1e9*p 1e9*p;", FALSE},
        {"p = 1e9; t: 1e9*p -> 1e9*p;", TRUE},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        gint32 tokens = system->marking[0];
        g_assert_cmpint(pl_enabling_degree(system, system->transitions, &tokens), ==, 1);
        g_assert_cmpint(pl_fire(system->transitions, &tokens), ==, cases[i].fits);
        g_assert_cmpint(tokens, >=, PL_MAX_TOKENS);
    }
    g_autoptr(PlSystem) heavy = pl_test_system("t: 1e9*p -> 1e9*p 9e8*p;");
    g_assert_cmpint(pl_row_weight(heavy->transitions->change, 0), ==, 900000000);
}

static void test_rows_match_columns(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(200); seed++) {
        g_autoptr(PlNet) net =
            pl_random_net(seed, seed % 2 ? PL_RANDOM_EVERYTHING
                                         : PL_RANDOM_EVERYTHING | PL_RANDOM_SELF_LOOPS | PL_RANDOM_STIFF);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        for (guint32 p = 0; p < system->n_places; p++) {
            const PlPlace *place = &system->places[p];
            const PlId id = pl_origin(system, PL_PLACE, p).id;
            g_assert_cmpuint(pl_first_instance(system, PL_PLACE, id), ==, p);
            g_assert_cmpuint(pl_first_instance(system, PL_TRANSITION, id), ==, PL_NONE);
            for (guint32 t = 0; t < system->n_transitions; t++) {
                const PlTransition *transition = &system->transitions[t];
                const gint32 pre = pl_row_weight(transition->inputs, p),
                             post = pl_row_weight(transition->outputs, p);
                g_assert_cmpint(
                    pre > 0, ==,
                    pl_net_find_arc(net, PL_ARC_INPUT, id, pl_origin(system, PL_TRANSITION, t).id) != NULL);
                g_assert_cmpint(pl_row_weight(place->consumers, t), ==, pre);
                g_assert_cmpint(pl_row_weight(place->producers, t), ==, post);
                g_assert_cmpint(pl_row_weight(place->inhibited, t), ==,
                                pl_row_weight(transition->inhibitors, p));
                g_assert_cmpint(pl_row_weight(place->change, t), ==, post - pre);
                g_assert_cmpint(pl_row_weight(transition->change, p), ==, post - pre);
            }
        }
    }
}

static gint computations;

/* Needs `argument` markings. Its result is its number among all computations. */
static gpointer compute(G_GNUC_UNUSED const PlSystem *system, guint64 argument, PlJob *job, GError **error)
{
    const gint number = g_atomic_int_add(&computations, 1) + 1;
    if (!pl_job_continues(job, error) ||
        (argument > job->limits.max_states && !pl_fail(error, PL_ERROR_LIMIT, "too many")))
        return NULL;
    return g_memdup2(&number, sizeof number);
}

static const PlAnalysis of_arcs = {PL_SCOPE_ARCS, compute, g_free}, of_all = {PL_SCOPE_ALL, compute, g_free};

static gpointer ask(gpointer system)
{
    PlJob job = pl_job_default();
    return GINT_TO_POINTER(*(const gint *)pl_system_result(system, &of_all, 0, &job, NULL));
}

static void test_results_are_shared(void)
{
    g_autoptr(PlSystem) system = pl_test_system("t: p -> p;");
    GThread *threads[8];
    computations = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new("ask", ask, system);
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++)
        g_assert_cmpint(GPOINTER_TO_INT(g_thread_join(threads[i])), ==, 1);
    g_assert_null(pl_system_peek(system, &of_all, 1));
}

static void test_failures_that_may_pass(void)
{
    g_autoptr(PlSystem) system = pl_test_system("t: p -> p;");
    g_autoptr(GCancellable) cancelled = g_cancellable_new();
    g_cancellable_cancel(cancelled);
    PlJob job = {.limits.max_states = 9, .cancellable = cancelled};
    computations = 0;
    g_assert_null(pl_system_result(system, &of_all, 10, &job, NULL));
    job.cancellable = NULL;
    for (guint i = 0; i < 2; i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(pl_system_result(system, &of_all, 10, &job, &error));
        g_assert_error(error, PL_ERROR, PL_ERROR_LIMIT);
        g_assert_cmpint(computations, ==, 2);
    }
    job.limits.max_states = 10;
    g_assert_nonnull(pl_system_result(system, &of_all, 10, &job, NULL));
}

static void test_time_limit_is_not_kept(void)
{
    g_autoptr(PlSystem) system = pl_test_system("t: p -> p;");
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default(), late = job;
    pl_job_limit_time(&late, 0);
    pl_job_limit_time(&late, 1000); /* the earlier limit stands */
    g_assert_null(pl_system_result(system, &of_all, 0, &late, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_CANCELLED);
    g_assert_true(pl_error_is_time_limit(error));
    pl_job_limit_time(&job, INFINITY);
    pl_job_limit_time(&job, 1000);
    g_assert_nonnull(pl_system_result(system, &of_all, 0, &job, NULL));
}

static void test_results_that_carry_over(void)
{
    static const struct {
        const char *net;
        gboolean same_arcs;
    } cases[] = {
        {"p = 5; t: p -> q, imm 2;", TRUE}, {"p = 1; t: p -> 2*q;", FALSE}, {"p = 1; t: p -> r;", FALSE}};
    g_autoptr(PlSystem) previous = pl_test_system("p = 1; t: p -> q;");
    PlJob job = pl_job_default();
    gconstpointer result = pl_system_result(previous, &of_arcs, 0, &job, NULL);
    g_assert_nonnull(pl_system_result(previous, &of_all, 0, &job, NULL));
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlNet) net = pl_test_net(cases[i].net);
        g_autoptr(PlSystem) system = pl_system_compile(net, previous, NULL);
        g_assert_true(pl_system_peek(system, &of_arcs, 0) == (cases[i].same_arcs ? result : NULL));
        g_assert_null(pl_system_peek(system, &of_all, 0));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/firing/priorities", test_priorities);
    g_test_add_func("/firing/zero-never-fires", test_zero_never_fires);
    g_test_add_func("/firing/servers", test_servers);
    g_test_add_func("/firing/marking-dependent-rates", test_marking_dependent_rates);
    g_test_add_func("/firing/invalid-rates", test_invalid_rates);
    g_test_add_func("/firing/inhibitors", test_inhibitors);
    g_test_add_func("/firing/capacities", test_capacities);
    g_test_add_func("/firing/guards", test_guards);
    g_test_add_func("/firing/hindrances", test_hindrances);
    g_test_add_func("/firing/parallel-arcs-add", test_parallel_arcs_add);
    g_test_add_func("/firing/token-overflow", test_token_overflow);
    g_test_add_func("/system/rows-match-columns", test_rows_match_columns);
    g_test_add_func("/system/results-are-shared", test_results_are_shared);
    g_test_add_func("/system/failures-that-may-pass", test_failures_that_may_pass);
    g_test_add_func("/system/time-limit-is-not-kept", test_time_limit_is_not_kept);
    g_test_add_func("/system/results-that-carry-over", test_results_that_carry_over);
    return g_test_run();
}
