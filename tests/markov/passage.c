/* Passage times against closed forms, Little's law, and each other's methods. */
#include "analysis/passage/passage.h"

#include <math.h>

#include "analysis/markov/accumulated.h"
#include "analysis/markov/transient.h"
#include "analysis/passage/critical-path.h"
#include "analysis/passage/curves.h"
#include "analysis/passage/ending.h"
#include "analysis/study/evaluation.h"
#include "tests/support/nets.h"

#define EXACT 1e-6 /* relative */

static const char queue[] =
    "room = 60; queue = 0; serve: queue -> room, exp 2, k 1; arrive: room -> queue, exp 1, k 1;";
static const char workflow[] =
    "start = 1; split: start -> a b, imm 1; slow: a -> c, exp 1; fast: b -> d, exp 3;"
    "join: c d -> end, imm 1;";

static void assert_close(double value, double truth)
{
    g_assert_cmpfloat_with_epsilon(value, truth, EXACT * truth + 1e-300);
}

/* Within twice the half-width, which a right estimate misses once in some thousands. */
static void assert_covers(PlEstimate estimate, double truth)
{
    g_assert_cmpfloat(2 * estimate.low - estimate.mean, <=, truth * (1 + EXACT));
    g_assert_cmpfloat(2 * estimate.high - estimate.mean, >=, truth * (1 - EXACT));
}

static PlPassage *find(const PlSystem *system, PlPassageRequest request, PlPassageMethod method,
                       GError **error)
{
    PlJob job = pl_job_default();
    request.method = method;
    request.max_states = 5000;
    request.max_work = 2e7;
    request.sampling.precision = 0.05;
    request.sampling.max_events = 2000000;
    return pl_passage(system, &request, &job, error);
}

static PlPassage *through(const PlSystem *system, guint32 place, PlPassageMethod method, GError **error)
{
    PlPassageRequest request = pl_passage_defaults(PL_PASSAGE_THROUGH);
    request.places = (PlNodes){&place, 1};
    return find(system, request, method, error);
}

static PlPassage *until(const char *text, const char *condition, PlPassageMethod method)
{
    g_autoptr(PlNet) net = pl_test_net(text);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(PlExpr) expr = pl_passage_condition(net, system, condition, NULL);
    PlPassageRequest request = pl_passage_defaults(PL_PASSAGE_UNTIL);
    request.condition = expr;
    g_autoptr(GError) error = NULL;
    PlPassage *passage = find(system, request, method, &error);
    g_assert_no_error(error);
    return passage;
}

/* The response time of an M/M/1 queue is exponential, at the difference of the rates. */
static void test_queue(void)
{
    g_autoptr(PlSystem) system = pl_test_system(queue);
    g_autoptr(PlPassage) passage = through(system, 1, PL_PASSAGE_EXACT, NULL);
    assert_close(pl_passage_mean(passage).mean, 1);
    assert_close(pl_passage_quantile(passage, 0.95).mean, log(20));
    assert_close(pl_passage_cdf(passage, 2).mean, 1 - exp(-2));
}

static void test_intervals_cover(void)
{
    g_autoptr(PlSystem) system = pl_test_system(queue);
    const guint32 seeds = pl_test_seeds(20);
    guint32 place = 1, covered = 0;
    for (guint32 seed = 1; seed <= seeds; seed++) {
        PlPassageRequest request = pl_passage_defaults(PL_PASSAGE_THROUGH);
        request.places = (PlNodes){&place, 1};
        request.sampling.seed = seed;
        g_autoptr(PlPassage) passage = find(system, request, PL_PASSAGE_SIMULATED, NULL);
        const PlEstimate mean = pl_passage_mean(passage), quantile = pl_passage_quantile(passage, 0.95);
        covered += (guint32)(mean.low <= 1 && mean.high >= 1) +
                   (quantile.low <= log(20) && quantile.high >= log(20));
    }
    g_test_message("%u of %u intervals hold the truth", covered, 2 * seeds);
    g_assert_cmpfloat(covered, >=, 0.85 * 2 * seeds);
}

static void test_fixed_delay(void)
{
    g_autoptr(PlSystem) system = pl_test_system("idle = 5; go: idle -> busy; back: busy -> idle, det 0.3;");
    g_autoptr(PlPassage) passage = through(system, 1, PL_PASSAGE_BEST, NULL);
    assert_close(pl_passage_quantile(passage, 0.01).mean, 0.3);
    assert_close(pl_passage_quantile(passage, 0.99).mean, 0.3);
    g_assert_cmpfloat(pl_passage_cdf(passage, 0.3).mean, ==, 1);
}

/* With a server for each token, the response time is the firing time, although tokens overtake each other. */
static void test_general_times(void)
{
    g_autoptr(PlSystem) parallel =
        pl_test_system("idle = 9; go: idle -> busy; back: busy -> idle, gen uniform(1, 3);");
    g_autoptr(PlPassage) uniform = through(parallel, 1, PL_PASSAGE_BEST, NULL);
    assert_covers(pl_passage_quantile(uniform, 0.1), 1.2);
    assert_covers(pl_passage_quantile(uniform, 0.95), 2.9);

    /* The Pollaczek-Khinchine formula. */
    g_autoptr(PlSystem) single = pl_test_system("room = 40; queue = 0; arrive: room -> queue, exp 0.5, k 1;"
                                                "serve: queue -> room, mean 1, gen erlang(3), k 1;");
    g_autoptr(PlPassage) exact = through(single, 1, PL_PASSAGE_EXACT, NULL);
    g_autoptr(PlPassage) simulated = through(single, 1, PL_PASSAGE_SIMULATED, NULL);
    assert_close(pl_passage_mean(exact).mean, 1 + 2.0 / 3);
    assert_covers(pl_passage_quantile(simulated, 0.9), pl_passage_quantile(exact, 0.9).mean);

    g_autoptr(PlPassage) erlang =
        until("a = 1; t: a -> b, mean 1.5, gen erlang(3);", "#b > 0", PL_PASSAGE_EXACT);
    assert_close(pl_passage_cdf(erlang, 1).mean, 1 - 5 * exp(-2));
}

/* One machine that fails at rate 0.01 and is mended at rate 0.5. */
static void test_downtime(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("up = 1; fail: up -> down, exp 0.01; mend: down -> up, exp 0.5;"
                       "U := P{#down > 0};");
    PlJob job = pl_job_default();
    const double limit = 0.01 / 0.51;
    for (int decade = -2; decade <= 6; decade++) {
        const double time = pow(10, decade), average = limit * (1 + expm1(-0.51 * time) / (0.51 * time));
        const PlFigures *exact = pl_period_averages(system, time, &job, NULL);
        assert_close(exact->measures[0], average);
        assert_close(exact->throughput[1], 0.5 * average);
    }
    const PlCurves *curves = pl_simulated_curves(system, &(PlCurvesRequest){4, 2, 1, 200000}, &job, NULL);
    assert_covers(curves->averages.measures[0], pl_period_averages(system, 4, &job, NULL)->measures[0]);
    assert_covers(curves->instants[1].measures[0], -limit * expm1(-0.51 * 2));
    assert_covers(curves->instants[2].mean_marking[1], -limit * expm1(-0.51 * 4));

    /* The distribution is within 0.02 of its limit almost at once, and the measure only after 7.7. */
    g_autoptr(PlTransient) transient = pl_transient(system, 0, 1, &job, NULL);
    g_assert_cmpfloat(transient->instants[1].time, >=, 7.7);
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"a = 0; b = 2; t: b -> a; u: 2*a -> 2*b;", "not-a-region"},
        {"a = 1; t: a -> b;", "no-passage"},
        {"a = 0; s = 1; t: s -> a; u: a -> e;", "no-arrivals"},
        {"a = 0; t: -> a, exp 2; u: a -> , exp 1, k 1;", "not-settled"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i][0]);
        g_autoptr(GError) error = NULL;
        g_assert_null(through(system, 0, PL_PASSAGE_BEST, &error));
        g_assert_cmpstr(pl_error_reason(error), ==, cases[i][1]);
    }
}

static double mean_by_little(const PlSystem *system, const PlSolution *solution, PlNodes places)
{
    g_auto(PlRegion) region = {0};
    g_assert_true(pl_region_init(&region, system, places, NULL));
    double tokens = 0, flow = 0;
    for (guint i = 0; i < places.n; i++)
        tokens += solution->figures.mean_marking[places.at[i]];
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (region.moves[t].from == PL_NONE && region.moves[t].to != PL_NONE)
            flow += solution->figures.throughput[t];
    return tokens / flow;
}

static void test_random_regions(void)
{
    guint compared = 0;
    for (guint32 seed = 1; seed <= pl_test_seeds(240); seed++) {
        g_autoptr(PlNet) net = seed % 8 ? pl_random_net(seed, PL_RANDOM_EVERYTHING & ~PL_RANDOM_OPEN)
                                        : pl_random_free_choice(seed, 4);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlRandom random = pl_random_stream(seed, 0);
        g_auto(PlNodes) places = {0};
        for (guint i = 0; i <= seed % 3; i++)
            pl_nodes_add(&places, (guint32)(pl_random_bits(&random) % system->n_places));
        pl_nodes_sort(&places);
        PlPassageRequest request = pl_passage_defaults(PL_PASSAGE_THROUGH);
        request.places = places;
        g_autoptr(PlPassage) exact = find(system, request, PL_PASSAGE_EXACT, NULL);
        const PlSolution *solution = pl_steady_state_peek(system);
        if (!exact || solution->n_recurrent_classes > 1 || isinf(pl_passage_mean(exact).mean))
            continue;
        g_test_message("seed %u", seed);
        g_autoptr(PlPassage) simulated = find(system, request, PL_PASSAGE_SIMULATED, NULL);
        if (!simulated) /* tokens of the initial marking that never leave */
            continue;
        const double mean = pl_passage_mean(exact).mean;
        assert_close(mean, mean_by_little(system, solution, places));
        assert_covers(pl_passage_mean(simulated), mean);
        assert_covers(pl_passage_cdf(simulated, mean), pl_passage_cdf(exact, mean).mean);
        assert_covers(pl_passage_quantile(simulated, 0.9), pl_passage_quantile(exact, 0.9).mean);
        compared++;
    }
    g_assert_cmpuint(compared, >=, 25);
}

/* Two machines that fail at rate a and one repairman at rate b: both are down after (3a + b) / 2a² on
 * average. */
static void test_rare_failure(void)
{
    g_autoptr(PlPassage) passage = until("up = 2; fail: up -> down, exp 1e-5; mend: down -> up, exp 10, k 1;",
                                         "#up = 0", PL_PASSAGE_EXACT);
    const double mean = (3e-5 + 10) / 2e-10;
    assert_close(pl_passage_mean(passage).mean, mean);
    assert_close(pl_passage_quantile(passage, 0.5).mean, mean * log(2));
    assert_close(pl_passage_cdf(passage, mean / 1000).mean, -expm1(-0.001));
}

static void test_until(void)
{
    for (PlPassageMethod method = PL_PASSAGE_EXACT; method <= PL_PASSAGE_SIMULATED; method++) {
        g_autoptr(PlPassage) unbounded = until("t: -> q, exp 2;", "#q >= 3", method);
        assert_covers(pl_passage_mean(unbounded), 1.5);
        assert_covers(pl_passage_cdf(unbounded, 1), 1 - 5 * exp(-2));

        g_autoptr(PlPassage) unsure = until("a = 1; t: a -> b, exp 1; u: a -> c, exp 3;", "#b > 0", method);
        g_assert_true(isinf(pl_passage_mean(unsure).mean) && isinf(pl_passage_quantile(unsure, 0.5).mean));
        assert_covers(pl_passage_cdf(unsure, INFINITY), 0.25);
        assert_covers(pl_passage_conditional_mean(unsure), 0.25);

        g_autoptr(PlPassage) at_once = until("a = 1; t: a -> b;", "#a > 0", method);
        g_assert_cmpfloat(pl_passage_quantile(at_once, 0.99).mean, ==, 0);

        g_autoptr(PlPassage) vanishing = until("a = 1; t: a -> b; u: b -> c, imm 1;", "#b > 0", method);
        g_assert_cmpfloat(pl_passage_cdf(vanishing, INFINITY).mean, ==, 0);
    }
}

static void test_endings(void)
{
    static const struct {
        const char *net;
        PlEnds ends;
    } cases[] = {
        {workflow, PL_ENDS_ALWAYS},
        {"todo = 3; clerk = 1; t: todo clerk -> busy; u: busy -> clerk done;", PL_ENDS_ALWAYS},
        {"todo = 500; t: todo -> a; u: a -> b; v: b -> done;", PL_ENDS_ALWAYS},
        {"s = 1; t: s -> a; u: s -> b; v: a b -> end;", PL_ENDS_NEVER},
        {"s = 1; t: s -> end; u: s -> b; v: b never -> end;", PL_ENDS_SOMETIMES},
        {"s = 1; t: s -> end; u: s -> b; v: b -> b;", PL_ENDS_SOMETIMES},
        {queue, PL_ENDS_NEVER},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        PlJob job = pl_job_default();
        g_assert_cmpint(pl_ending(system, &job, NULL)->ends, ==, cases[i].ends);
    }
}

static void test_completion(void)
{
    g_autoptr(PlNet) net = pl_test_net(workflow);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    const double mean = 1 + 1.0 / 3 - 1.0 / 4;
    for (PlPassageMethod method = PL_PASSAGE_EXACT; method <= PL_PASSAGE_SIMULATED; method++) {
        g_autoptr(PlPassage) passage = find(system, pl_passage_defaults(PL_PASSAGE_COMPLETION), method, NULL);
        assert_covers(pl_passage_mean(passage), mean);
        assert_covers(pl_passage_cdf(passage, 1), (1 - exp(-1)) * (1 - exp(-3)));
    }
    PlJob job = pl_job_default();
    const PlCriticalPath *path = pl_critical_path(system, &job, NULL);
    g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, path->transitions);
    g_assert_cmpstr(names, ==, "split, slow and join");
    g_assert_cmpfloat_with_epsilon(path->frequency, 0.75, 0.03);
    g_assert_cmpfloat_with_epsilon(path->time[1] + path->time[2], mean, 0.06);

    g_autoptr(PlNet) closed = pl_close_loop(net, system, pl_ending(system, &job, NULL));
    g_autoptr(PlSystem) loop = pl_test_compile(closed);
    g_assert_nonnull(pl_net_find_parameter(closed, "N"));
    assert_close(pl_steady_state(loop, &job, NULL)->figures.throughput[0], 1 / mean);
}

static void test_measures(void)
{
    g_autoptr(PlNet) net = pl_test_net(queue);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    const PlEvaluationRequest request = {.quantity = {pl_net_transition_at(net, 0)->element.id,
                                                      "Q{0.95: queue} + W{1 + 1: #queue} * X{serve}"},
                                         .methods = PL_BY_MEASURE_METHODS,
                                         .precision = 0.05};
    g_autoptr(PlEvaluation) evaluation = pl_evaluate(net, system, &request, &job, NULL);
    const PlFigure *simulated = &evaluation->figures[PL_BY_SIMULATION];
    const double truth = log(20) + 1 - exp(-2);
    assert_close(evaluation->figures[PL_BY_SOLUTION].value, truth);
    assert_covers((PlEstimate){simulated->value, simulated->low, simulated->high}, truth);

    g_autofree char *renamed = pl_expr_rename("Q{0.5: a, b}", PL_NAME_PLACE, "b", "c d");
    g_assert_cmpstr(renamed, ==, "Q{0.5: a, \"c d\"}");
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_evaluate(
        net, system, &(PlEvaluationRequest){.quantity = {request.quantity.transition, "Q{95: queue}"}}, &job,
        &error));
    g_assert_nonnull(strstr(error->message, "between 0 and 1"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/passage/queue", test_queue);
    g_test_add_func("/passage/intervals-cover", test_intervals_cover);
    g_test_add_func("/passage/fixed-delay", test_fixed_delay);
    g_test_add_func("/passage/general-times", test_general_times);
    g_test_add_func("/passage/downtime", test_downtime);
    g_test_add_func("/passage/refusals", test_refusals);
    g_test_add_func("/passage/rare-failure", test_rare_failure);
    g_test_add_func("/passage/until", test_until);
    g_test_add_func("/passage/endings", test_endings);
    g_test_add_func("/passage/completion", test_completion);
    g_test_add_func("/passage/measures", test_measures);
    g_test_add_func("/passage/random-regions", test_random_regions);
    return g_test_run();
}
