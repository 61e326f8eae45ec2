/* General firing times: each family against its own samples and known values, the clocks against queueing
 * formulas, and the edits and the file against the compiled time. */
#include <math.h>

#include "analysis/net/edit.h"
#include "analysis/simulation/simulation.h"
#include "analysis/simulation/time-sample.h"
#include "analysis/system/builder.h"
#include "analysis/system/checked-edit.h"
#include "analysis/system/firing-time.h"
#include "analysis/system/time-edit.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"

#define N_SAMPLES 40000

/* The moments are from the textbook formulas. */
static const struct Case {
    const char *timing;
    double mean, variance;
    guint phases;
} cases[] = {
    {"mean 2, gen moments(0)", 2, 0, 0},
    {"mean 2, gen moments(0.6)", 2, 1.44, 3},
    {"mean 2, gen moments(1)", 2, 4, 1},
    {"mean 2, gen moments(3)", 2, 36, 2},
    {"mean 3, gen erlang(20)", 3, 0.45, 20},
    {"gen hyperexponential(4| 1| 2, 0.25| 0.5)", 2, 7, 3},
    {"gen coxian(1| 4, 0.25)", 2, 8, 2},
    {"gen uniform(1, 4)", 2.5, 0.75, 0},
    {"gen triangular(0, 1, 5)", 2, 7.0 / 6, 0},
    {"gen normal(0, 1)", 0.7978845608028654, 0.3633802276324187, 0},
    {"mean 2, gen lognormal(1.5)", 2, 9, 0},
    {"mean 2, gen gamma(0.5)", 2, 8, 0},
    {"gen weibull(0.5, 1)", 2, 20, 0},
    {"gen pareto(2, 5)", 2.5, 5.0 / 12, 0},
    {"gen truncated-exponential(1, 1)", 0.6321205588285577, 0.1289058344205026, 0},
    {"gen empirical(3 0 1 3, 1| 2)", 1.4, 1.84, 0},
};
typedef struct Case Case;

static PlNet *net_of(const char *timing)
{
    g_autofree char *text = g_strdup_printf("a = 1; t: a -> a, %s", timing);
    return pl_test_net(text);
}

static void assert_close(double value, double truth, double tolerance)
{
    g_assert_cmpfloat_with_epsilon(value, truth, tolerance * truth + 1e-14);
}

static void check_phases(const PlTransition *t)
{
    double mean = 0, square = 0;
    for (guint i = pl_time_n_phases(t); i-- > 0;) {
        const PlPhase phase = pl_time_phase(t, i);
        mean = 1 / phase.rate + phase.onward * mean;
        square = 2 * mean / phase.rate + phase.onward * square;
    }
    assert_close(mean, pl_mean_time(t), 1e-12);
    assert_close(square - mean * mean, pl_time_variance(t), 1e-12);
}

static void check_functions(const PlTransition *t)
{
    PlRandom random = pl_random_stream(1, 0);
    g_autofree double *samples = g_new(double, N_SAMPLES);
    double sum = 0;
    for (guint i = 0; i < N_SAMPLES; i++)
        sum += samples[i] = pl_time_sample(t, &random);
    g_assert_cmpfloat_with_epsilon(sum / N_SAMPLES, pl_mean_time(t),
                                   1e-9 + 4 * sqrt(pl_time_variance(t) / N_SAMPLES));
    for (guint tenth = 1; tenth < 10; tenth += 2) {
        const double tail = tenth / 10.0, x = pl_time_inverse_survival(t, tail), step = 1e-6 * x;
        guint below = 0;
        for (guint i = 0; i < N_SAMPLES; i++)
            below += samples[i] <= x;
        g_assert_cmpfloat_with_epsilon((double)below / N_SAMPLES, pl_time_cdf(t, x), 0.01);
        g_assert_cmpfloat(pl_time_survival(t, x), <=, tail + 1e-9);
        if (!pl_time_is_discrete(t) && x < pl_time_most(t)) {
            assert_close(pl_time_survival(t, x), tail, 1e-9);
            assert_close((pl_time_cdf(t, x + step) - pl_time_cdf(t, x - step)) / (2 * step),
                         pl_time_density(t, x), 1e-5);
        }
    }
}

static void assert_time(const PlNet *net, double mean, double variance)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    assert_close(pl_mean_time(system->transitions), mean, 1e-11);
    assert_close(pl_time_variance(system->transitions), variance, 1e-11);
}

static void test_family(gconstpointer data)
{
    const Case *own = data;
    g_autoptr(PlNet) net = net_of(own->timing);
    assert_time(net, own->mean, own->variance);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_assert_cmpuint(pl_time_n_phases(system->transitions), ==, own->phases);
    if (own->phases > 0)
        check_phases(system->transitions);
    check_functions(system->transitions);

    g_autoptr(PlNet) redrawn = pl_system_to_net(system, NULL);
    assert_time(redrawn, own->mean, own->variance);
    const PlId id = pl_net_transition_at(net, 0)->element.id;
    g_assert_true(pl_net_scale_speed(net, id, 4, NULL));
    assert_time(net, own->mean / 4, own->variance / 16);
    g_assert_true(pl_net_assign(net, "t", "7", NULL));
    assert_time(net, 7, own->variance * pow(7 / own->mean, 2));
    g_autoptr(PlSystem) scaled = pl_test_compile(net);
    check_functions(scaled->transitions);

    pl_net_edit_node(net, id)->age_memory = TRUE;
    g_autoptr(GBytes) saved = pl_write_native(net);
    g_autoptr(PlImport) read = pl_read_bytes(saved, NULL, NULL);
    g_assert_true(pl_net_equal(net, read->net));
}

static void test_impossible_arguments(void)
{
    static const struct {
        const char *timing;
        guint index;
        const char *typed, *cause;
    } faults[] = {
        {"gen uniform(1, 3)", 0, "-1", "negative"},
        {"gen uniform(1, 3)", 0, "4", "above the maximum"},
        {"gen uniform(0, 3)", 1, "0", "every time is 0"},
        {"gen triangular(1, 2, 3)", 1, "4", "mode"},
        {"gen pareto(1, 3)", 1, "1", "infinite"},
        {"gen erlang(2)", 0, "2.5", "whole number"},
        {"gen moments(2)", 0, "#a", "marking"},
        {"gen hyperexponential(1| 2)", 1, "0.5; 0.6", "add up to 1.1"},
        {"gen coxian(1| 2)", 1, "0.5; 0.5", "follows the last"},
        {"gen empirical(1| 2)", 0, "1; 2; -3", "negative"},
        {"gen empirical(1| 2)", 0, ";", "empty"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(PlNet) net = net_of(faults[i].timing);
        g_autoptr(PlNet) edited = pl_net_copy(net);
        g_autoptr(GError) error = NULL;
        g_assert_false(pl_net_set_attribute(edited, pl_net_transition_at(net, 0)->element.id,
                                            PL_ATTRIBUTE_ARGUMENT_1 + faults[i].index, faults[i].typed,
                                            &error));
        g_test_message("%s", error->message);
        g_assert_nonnull(strstr(error->message, faults[i].cause));
        g_assert_true(pl_net_equal(net, edited));
    }
}

static void test_parameters_in_lists(void)
{
    g_autoptr(PlNet) net = pl_test_net("x := 3; a = 1; t: a -> a, gen empirical(1| x| 2 * x - 1)");
    const PlId x = pl_net_find_parameter(net, "x")->element.id;
    g_assert_true(pl_net_rename(net, x, "longer", NULL));
    assert_time(net, 3, 8.0 / 3);
    g_assert_false(pl_net_set_attribute(net, x, PL_ATTRIBUTE_VALUE, "0.25", NULL));
}

static void test_change_of_family(void)
{
    g_autoptr(PlNet) net = net_of("exp 0.25");
    const PlId id = pl_net_transition_at(net, 0)->element.id;
    for (PlFamily family = 0; family < PL_N_FAMILIES; family++) {
        pl_net_set_family(net, id, family);
        assert_close(pl_net_mean_time(net, pl_net_node(net, id)), 4, 2e-3);
    }
}

/* Each net has the transition t first. */
static void test_known_throughputs(void)
{
#define BREAKDOWNS "a = 1; up = 1; t: a !down -> a, %s; fail: up -> down; mend: down -> up"
    static const struct {
        const char *net, *timing;
        double throughput;
    } known[] = {
        /* Erlang's loss formula holds for any distribution: 2 (1 - B(3, 2)). */
        {"free = 3; t: busy -> free, %s; arrive: free -> busy, exp 2, k 1", "gen lognormal(2)",
         2 * 15.0 / 19},
        /* Up half of the time, and no work is lost. */
        {BREAKDOWNS, "mean 2, gen moments(3), age", 0.25},
        {BREAKDOWNS, "det 2, age", 0.25},
        {"a = 3; up = 1; t: a !down -> a, %s; fail: up -> down; mend: down -> up", "gen uniform(1, 3), age",
         0.75},
        /* With restarts, L / (1 - L) firings in each mean cycle of 2, where L = E[exp(-T)]. */
        {BREAKDOWNS, "gen hyperexponential(0.25| 4)", 0.5},
        {BREAKDOWNS, "gen uniform(0, 1)", (G_E - 1) / 2},
        /* A tie is an even chance: t wins 1/2 + 1/4 of the races, which last 1.5. */
        {"a = 1; t: a -> b, %s; u: a -> b, det 2; back: b -> a, imm 1", "gen empirical(1| 2)", 0.5},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(known); i++) {
        g_autoptr(GString) text = g_string_new(known[i].net);
        g_string_replace(text, "%s", known[i].timing, 1);
        g_autoptr(PlSystem) system = pl_test_system(text->str);
        PlJob job = pl_job_default();
        const PlSimulationOptions options = pl_simulation_defaults(0);
        assert_close(pl_simulate(system, &options, &job, NULL)->throughput[0].mean, known[i].throughput,
                     0.02);
    }
}

static void test_too_many_servers(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 1000000000; t: a -> a, gen uniform(1, 2)");
    PlJob job = pl_job_default();
    const PlSimulationOptions options = pl_simulation_defaults(0);
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_simulate(system, &options, &job, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_INVALID);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strdup_printf("/times/family/%zu", i);
        g_test_add_data_func(path, &cases[i], test_family);
    }
    g_test_add_func("/times/impossible-arguments", test_impossible_arguments);
    g_test_add_func("/times/parameters-in-lists", test_parameters_in_lists);
    g_test_add_func("/times/change-of-family", test_change_of_family);
    g_test_add_func("/times/known-throughputs", test_known_throughputs);
    g_test_add_func("/times/too-many-servers", test_too_many_servers);
    return g_test_run();
}
