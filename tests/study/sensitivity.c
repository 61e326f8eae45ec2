#include "analysis/study/sensitivity.h"

#include <math.h>

#include "tests/support/nets.h"

/* A token goes for ever to a fast loop or a slow one, by a race and then a choice. */
#define TWO_CLASSES                                                                                          \
    "s = 1; go: s -> c, exp 1; skip: s -> b, exp 0.5; left: c -> a, imm 1; right: c -> b, imm 3;"            \
    "x: a -> a, exp 4; y: b -> b, exp 1; both := X{x} + X{y}"

static const PlSensitivity *find(const PlNet *net, const PlSystem *system, const char *measure,
                                 PlEvaluationMethod method, double precision, GError **error)
{
    static const PlEvaluationBudget BUDGET = {.events = 6000000};
    PlJob job = pl_job_default();
    const PlSensitivityRequest request = {
        .quantity = {.transition = pl_net_transition_at(net, 0)->element.id, .measure = measure},
        .methods = PL_BY(method),
        .budget = &BUDGET,
        .precision = precision};
    return pl_sensitivity(net, system, &request, &job, error);
}

static double solve_at(const PlSystem *system, guint32 t, double factor, const PlExpr *measure)
{
    g_autofree double *rates = g_new(double, system->n_transitions);
    for (guint32 i = 0; i < system->n_transitions; i++)
        rates[i] = system->transitions[i].rate * (i == t ? factor : 1);
    PlJob job = pl_job_default();
    const PlSolveOptions options = {.rates = rates, .accuracy = 1e-11};
    g_autoptr(PlSolution) solution = pl_solve(pl_state_space(system, &job, NULL), &options, &job, NULL);
    return measure ? pl_solution_measure(solution, measure) : solution->figures.throughput[0];
}

/* FALSE when the net has no elasticities. */
static gboolean agrees_with_differences(const PlNet *net, const char *measure)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    const PlSensitivity *exact = find(net, system, measure, PL_BY_SOLUTION, 0, NULL);
    const PlExpr *expr = measure ? system->measures[system->n_measures - 1].expr : NULL;
    const double step = 1e-3;
    for (guint32 t = 0; exact && t < system->n_transitions; t++) {
        const double slope =
            log(solve_at(system, t, exp(step), expr) / solve_at(system, t, exp(-step), expr)) / (2 * step);
        g_assert_cmpfloat_with_epsilon(exact->elasticities[t].elasticity.value, slope,
                                       1e-5 * MAX(fabs(slope), 1));
    }
    return exact != NULL;
}

/* Many of these nets have several recurrent classes, or die. */
static void test_exact_on_random_nets(void)
{
    guint n_checked = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(120); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN);
        pl_net_add_definition(net, PL_MEASURE, "ratio", "(1 + E{#p0}) / (1 + X{t1} + P{#p1 > 0})");
        n_checked += (guint)agrees_with_differences(net, seed % 2 ? "ratio" : NULL);
    }
    g_assert_cmpuint(n_checked, >, 40);
}

static void test_exact_with_two_classes(void)
{
    g_autoptr(PlNet) net = pl_test_net(TWO_CLASSES);
    g_assert_true(agrees_with_differences(net, "both"));
}

/* The initial marking has a probability near 1e-60. */
static void test_exact_from_an_unlikely_start(void)
{
    g_autoptr(PlNet) net =
        pl_test_net("a = 60; t: a -> b, exp 10, k 1; u: b -> a, exp 1, k 1; left := E{#a} / X{t}");
    g_assert_true(agrees_with_differences(net, "left"));
}

/* Too wide to eliminate. With product form, the elasticity to a station is the growth of its queue with the
 * last job. */
static void test_exact_by_iteration(void)
{
    const PlSensitivity *exact = NULL;
    g_autoptr(PlSystem) full = NULL;
    double queues[2][6];
    for (guint more = 0; more < 2; more++) {
        g_autoptr(GString) text = g_string_new(NULL);
        g_string_printf(text, "p0 = %u", 11 + more);
        for (guint i = 0; i < 6; i++)
            g_string_append_printf(text, "; t%u: p%u -> p%u, exp %u, k 1", i, i, (i + 1) % 6, 5 + i);
        g_autoptr(PlNet) net = pl_test_net(text->str);
        g_clear_pointer(&full, pl_system_unref);
        full = pl_test_compile(net);
        exact = find(net, full, NULL, PL_BY_SOLUTION, 0, NULL);
        g_assert_cmpint(pl_steady_state_peek(full)->method, !=, PL_METHOD_ELIMINATION);
        memcpy(queues[more], pl_steady_state_peek(full)->figures.mean_marking, sizeof queues[more]);
    }
    for (guint i = 0; i < 6; i++)
        g_assert_cmpfloat_with_epsilon(exact->elasticities[i].elasticity.value, queues[1][i] - queues[0][i],
                                       1e-6);
}

static void assert_near(PlFigure figure, double value)
{
    g_assert_cmpint(figure.quality, ==, PL_ESTIMATE);
    g_assert_cmpfloat_with_epsilon(figure.value, value, figure.high - figure.low + 1e-3);
}

static void test_simulated_agrees_with_exact(void)
{
    static const struct {
        const char *net, *measure;
        double precision;
    } cases[] = {
        {"a = 4; t: a -> c, exp 2, k 1; good: c -> b, imm 4; bad: c -> a, imm 1; u: b -> a, exp 1, k 2", NULL,
         0.03},
        {"a = 5; t: a -> b, exp 0.3; u: b -> a, exp 2, k 1", "E{#b} / X{u}", 0.03},
        {TWO_CLASSES, "both", 0.5},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlNet) net = pl_test_net(cases[i].net);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        const PlSensitivity *exact = find(net, system, cases[i].measure, PL_BY_SOLUTION, 0, NULL);
        const PlSensitivity *found =
            find(net, system, cases[i].measure, PL_BY_SIMULATION, cases[i].precision, NULL);
        for (guint t = 0; t < exact->n_elasticities; t++)
            assert_near(found->elasticities[t].elasticity, exact->elasticities[t].elasticity.value);
        const PlQuantity quantity = {.transition = exact->elasticities[0].transition,
                                     .measure = cases[i].measure};
        g_assert_true(pl_sensitivity_peek(system, &quantity) == exact);
    }
}

static void test_fixed_and_general_times(void)
{
    /* A cycle of 1 + 2 + 3 + 4, in which each time has its share. */
    g_autoptr(PlNet) cycle = pl_test_net(
        "a = 1; t: a -> b, det 1; u: b -> c, det 2; v: c -> d, mean 3; w: d -> a, mean 4, gen erlang(3)");
    g_autoptr(PlSystem) system = pl_test_compile(cycle);
    const PlSensitivity *found = find(cycle, system, NULL, PL_BY_SIMULATION, 0.02, NULL);
    g_assert_true(found->precise);
    for (guint t = 0; t < 4; t++)
        assert_near(found->elasticities[t].elasticity, (t + 1) / 10.0);

    /* A timeout of d wins against a rate of 1 with probability exp(-d), so it fires at 1 / (exp(d) - 1). */
    g_autoptr(PlNet) race =
        pl_test_net("a = 1; out: a -> b, det 1; end: a -> b, exp 1; again: b -> a, imm 1");
    g_autoptr(PlSystem) racing = pl_test_compile(race);
    found = find(race, racing, NULL, PL_BY_SIMULATION, 0.05, NULL);
    assert_near(found->elasticities[0].elasticity, G_E / (G_E - 1));
    assert_near(found->elasticities[1].elasticity, 1 - G_E / (G_E - 1));
}

static void test_zero_has_no_elasticity(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 1; t: a -> b; u: b -> b");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    static const PlEvaluationMethod methods[] = {PL_BY_SOLUTION, PL_BY_SIMULATION};
    for (gsize i = 0; i < G_N_ELEMENTS(methods); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(find(net, system, NULL, methods[i], 0, &error));
        g_assert_cmpstr(pl_error_reason(error), ==, "zero-quantity");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sensitivity/exact-on-random-nets", test_exact_on_random_nets);
    g_test_add_func("/sensitivity/exact-with-two-classes", test_exact_with_two_classes);
    g_test_add_func("/sensitivity/exact-from-an-unlikely-start", test_exact_from_an_unlikely_start);
    g_test_add_func("/sensitivity/exact-by-iteration", test_exact_by_iteration);
    g_test_add_func("/sensitivity/simulated-agrees-with-exact", test_simulated_agrees_with_exact);
    g_test_add_func("/sensitivity/fixed-and-general-times", test_fixed_and_general_times);
    g_test_add_func("/sensitivity/zero-has-no-elasticity", test_zero_has_no_elasticity);
    return g_test_run();
}
