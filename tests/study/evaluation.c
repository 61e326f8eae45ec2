#include "analysis/study/evaluation.h"

#include <math.h>

#include "analysis/markov/steady.h"
#include "analysis/study/scenario-evaluation.h"
#include "tests/support/nets.h"

/* One token that spends 1 in a and 1/2 in b: the throughput is 2/3, and b is marked a third of the time. */
#define CYCLE "a = 1; t: a -> b, exp 1; u: b -> a, exp 2"

static PlQuantity quantity_of(const PlNet *net, const char *measure)
{
    return (PlQuantity){pl_net_transition_at(net, 0)->element.id, measure};
}

static void test_bounds_hold_the_exact_value(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(6); seed++) {
        g_autoptr(PlNet) net = (seed % 2 ? pl_random_marked_graph : pl_random_free_choice)(seed, 4);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        const PlEvaluationRequest request = {.quantity = quantity_of(net, NULL),
                                             .methods = PL_BY(PL_BY_DECOMPOSITION) - 1};
        g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, &job, NULL);
        const PlFigure *best = pl_evaluation_best(evaluation);
        g_assert_cmpint(best->method, ==, PL_BY_SOLUTION);
        g_assert_true(best->quality == PL_EXACT && best->low == best->value && best->high == best->value);
        for (PlEvaluationMethod method = 0; method < PL_BY_SOLUTION; method++) {
            g_assert_cmpfloat(evaluation->figures[method].low, <=, best->value * (1 + 1e-6));
            g_assert_cmpfloat(evaluation->figures[method].high, >=, best->value * (1 - 1e-6));
        }
        g_assert_cmpint(evaluation->figures[PL_BY_SIMULATION].quality, ==, PL_UNLABELLED);
    }
}

static void test_a_measure_and_its_formula_agree(void)
{
    g_autoptr(PlNet) drawn = pl_test_net(CYCLE);
    g_autoptr(PlNet) net = pl_net_copy(drawn);
    pl_net_add_definition(net, PL_MEASURE, "stay", "E{#b} / X{u}");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    static const char *const measures[] = {"stay", "E{#b}/X{u}"};
    for (gsize i = 0; i < G_N_ELEMENTS(measures); i++) {
        PlJob job = pl_job_default();
        const PlEvaluationRequest request = {.quantity = quantity_of(net, measures[i]),
                                             .methods = PL_BY_MEASURE_METHODS};
        g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, &job, NULL);
        const PlFigure *simulated = &evaluation->figures[PL_BY_SIMULATION];
        g_assert_cmpfloat_with_epsilon(evaluation->figures[PL_BY_SOLUTION].value, 0.5, 1e-9);
        g_assert_cmpfloat_with_epsilon(simulated->value, 0.5, 0.02);
        g_assert_true(simulated->quality == PL_ESTIMATE && simulated->low < simulated->high);
    }
}

static void test_patches_bound_a_throughput_and_a_formula(void)
{
    g_autoptr(PlNet) net = pl_test_net(CYCLE);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    static const char *const measures[] = {NULL, "E{#b}/X{u}"};
    for (gsize i = 0; i < G_N_ELEMENTS(measures); i++) {
        PlJob job = pl_job_default();
        const PlEvaluationRequest request = {.quantity = quantity_of(net, measures[i]),
                                             .methods = PL_BY(PL_BY_PATCHES) | PL_BY(PL_BY_SOLUTION)};
        g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, &job, NULL);
        const PlFigure *range = &evaluation->figures[PL_BY_PATCHES];
        const double exact = evaluation->figures[PL_BY_SOLUTION].value;
        g_assert_true(range->low <= exact + 1e-9 && exact - 1e-9 <= range->high);
        g_assert_cmpfloat(range->high - range->low, <, 1e-3);
    }
}

static void test_bad_quantities(void)
{
    g_autoptr(PlNet) net = pl_test_net(CYCLE);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    const PlEvaluationRequest requests[] = {
        {.quantity = {PL_NO_ID, NULL}, .methods = PL_BY(PL_BY_SOLUTION)},
        {.quantity = quantity_of(net, "unknown"), .methods = PL_BY(PL_BY_SOLUTION)},
        {.quantity = quantity_of(net, "E{#unknown}"), .methods = PL_BY(PL_BY_SOLUTION)},
        {.quantity = quantity_of(net, "E{#a}"), .methods = PL_BY(PL_BY_LP)},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(requests); i++) {
        PlJob job = pl_job_default();
        g_autoptr(GError) error = NULL;
        g_assert_null(pl_evaluate(net, system, &requests[i], &job, &error));
        g_assert_error(error, PL_ERROR, PL_ERROR_USAGE);
    }
}

static void test_a_refusal_is_a_reason(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 2; t: a -> b, det 1, k 1; u: b -> a, det 1, k 1");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    const PlEvaluationRequest request = {.quantity = quantity_of(net, NULL),
                                         .methods = PL_BY(PL_BY_SLOWEST_SUBNET) | PL_BY(PL_BY_SOLUTION)};
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, &job, NULL);
    g_assert_error(evaluation->figures[PL_BY_SOLUTION].reason, PL_ERROR, PL_ERROR_NOT_APPLICABLE);
    g_assert_cmpint(pl_evaluation_best(evaluation)->quality, ==, PL_BOUND);
    g_assert_cmpfloat_with_epsilon(pl_evaluation_best(evaluation)->high, 1, 1e-9);
}

static void count_report(const PlEvaluation *so_far, gpointer count)
{
    g_assert_nonnull(pl_evaluation_best(so_far));
    ++*(guint *)count;
}

static void test_a_budget_chooses_the_method(void)
{
    static const struct {
        PlEvaluationBudget budget;
        PlEvaluationMethod best;
    } cases[] = {{{0, 0, 1000, 0}, PL_BY_SLOWEST_SUBNET},
                 {{0, 10, 5, 0}, PL_BY_COMPONENTS},
                 {{10, 10, 5, 0}, PL_BY_GROWTH},
                 {{0, 10, 5, 1000000}, PL_BY_SIMULATION},
                 {{10, 10, 1000, 1000000}, PL_BY_SOLUTION}};
    g_autoptr(PlNet) net = pl_test_net("a = 9; s: a -> b, exp 1, k 1; t: b -> c, exp 1, k 1; u: c -> a");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        guint n_reports = 0;
        const PlEvaluationRequest request = {.quantity = quantity_of(net, NULL),
                                             .budget = &cases[i].budget,
                                             .on_progress = count_report,
                                             .data = &n_reports};
        g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, &job, NULL);
        g_assert_cmpint(pl_evaluation_best(evaluation)->method, ==, cases[i].best);
        g_assert_cmpuint(n_reports, >, 0);

        /* A solution that is there already costs nothing, whatever the budget. */
        pl_steady_state(system, &job, NULL);
        g_autoptr(PlEvaluation) later = pl_evaluate(net, system, &request, &job, NULL);
        g_assert_cmpint(pl_evaluation_best(later)->method, ==, PL_BY_SOLUTION);
    }
}

static void keep_value(guint index, G_GNUC_UNUSED const PlSystem *system, const PlEvaluation *evaluation,
                       G_GNUC_UNUSED PlJob *job, gpointer values)
{
    ((double *)values)[index] = pl_evaluation_best(evaluation)->value;
}

static void test_scenarios(void)
{
    g_autoptr(PlNet) net = pl_test_net(CYCLE);
    g_autoptr(GPtrArray) scenarios = g_ptr_array_new_with_free_func((GDestroyNotify)pl_scenario_free);
    g_ptr_array_add(scenarios, pl_scenario_new());
    g_ptr_array_add(scenarios, pl_scenario_new());
    pl_scenario_assign(scenarios->pdata[1], "t", "2 * 3");
    pl_scenario_assign_number(scenarios->pdata[1], "u", 3);
    const PlEvaluationRequest request = {.quantity = quantity_of(net, NULL),
                                         .methods = PL_BY(PL_BY_SOLUTION)};
    PlJob job = pl_job_default();
    double values[2] = {0};
    g_assert_true(pl_evaluate_scenarios(net, scenarios, &request, keep_value, values, &job, NULL));
    g_assert_cmpfloat_with_epsilon(values[0], 2.0 / 3, 1e-9);
    g_assert_cmpfloat_with_epsilon(values[1], 2, 1e-9);

    g_autoptr(GError) error = NULL;
    pl_scenario_assign_number(scenarios->pdata[1], "a", 0.5);
    g_assert_false(pl_evaluate_scenarios(net, scenarios, &request, keep_value, values, &job, &error));
    g_assert_true(g_str_has_prefix(error->message, "with t = 2 * 3, u = 3, a = 0.5, "));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/evaluation/patches", test_patches_bound_a_throughput_and_a_formula);
    g_test_add_func("/evaluation/bounds-hold-the-exact-value", test_bounds_hold_the_exact_value);
    g_test_add_func("/evaluation/a-measure-and-its-formula-agree", test_a_measure_and_its_formula_agree);
    g_test_add_func("/evaluation/bad-quantities", test_bad_quantities);
    g_test_add_func("/evaluation/a-refusal-is-a-reason", test_a_refusal_is_a_reason);
    g_test_add_func("/evaluation/a-budget-chooses-the-method", test_a_budget_chooses_the_method);
    g_test_add_func("/evaluation/scenarios", test_scenarios);
    return g_test_run();
}
