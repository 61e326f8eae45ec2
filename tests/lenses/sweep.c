/* The sweep lens: what it varies unasked, and what it plots. */
#include "analysis/study/sweep-default.h"
#include "analysis/study/sweep-range.h"
#include "analysis/system/origins.h"
#include "tests/support/nets.h"
#include "ui/draw/plot/plot-private.h"
#include "ui/lenses/lenses.h"
#include "ui/view/sweep-plot.h"

static PlSweep *suggested_sweep(const PlNet *net, guint methods)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    const char *name = pl_sweep_suggest_name(net, system);
    g_autofree char *range = pl_sweep_suggest_values(net, name);
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) values = pl_range_parse(range, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(values->len, >=, 2);
    PlJob job = pl_job_default();
    PlSweep *sweep = pl_sweep_run(
        net, &(PlSweepRequest){name, values, pl_origin(system, PL_TRANSITION, 0).id, methods, 1000, NULL},
        &job, &error);
    g_assert_no_error(error);
    return sweep;
}

static void test_suggestions(void)
{
    static const char *const cases[][3] = {
        {"p = 0 cap 3; t: -> p; u: p -> ;", "p", "1..3"},
        {"p = 1 cap 1; t: p -> p;", "p", "0..1"},
        {"p = 50 cap 65; t: p -> p;", "p", "10..60:10"},
        {"K := 6; p = 4 cap K; t: p -> p;", "K", "4..15"},
        {"r := 0.5; p = 1; t: p -> p, exp r;", "r", "0.1..1:0.1"},
        {"N := 7; p = N/7 cap 1; t: p -> p;", "p", "0..1"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlNet) net = pl_test_net(cases[i][0]);
        g_autoptr(PlSweep) sweep = suggested_sweep(net, 0);
        g_autofree char *range = pl_sweep_suggest_values(net, sweep->name);
        g_assert_cmpstr(sweep->name, ==, cases[i][1]);
        g_assert_cmpstr(range, ==, cases[i][2]);
    }
}

static void test_any_net_takes_the_suggestion(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(100); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING | PL_RANDOM_DETERMINISTIC);
        pl_sweep_unref(suggested_sweep(net, 0));
    }
}

static void test_curves_that_coincide_are_one(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; t: p -> q; u: q -> p;");
    g_autoptr(PlSweep) sweep = suggested_sweep(net, PL_SWEEP_BIT(PL_SWEEP_EXACT) | PL_SWEEP_BIT(PL_SWEEP_LP) |
                                                        PL_SWEEP_BIT(PL_SWEEP_GROW));
    g_autoptr(PlPlot) plot = pl_sweep_plot(sweep, FALSE);
    g_assert_cmpuint(plot->series->len, ==, 1);
    g_assert_cmpstr(pl_plot_series(plot, 0)->name, ==, "Exact = LP = grown");
}

static void test_a_method_keeps_its_look(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; t: p -> q, k 1; u: q -> p, k 1;");
    g_autoptr(PlSweep) both = suggested_sweep(net, PL_SWEEP_BIT(PL_SWEEP_EXACT) | PL_SWEEP_BIT(PL_SWEEP_LP));
    g_autoptr(PlSweep) alone = suggested_sweep(net, PL_SWEEP_BIT(PL_SWEEP_LP));
    g_autoptr(PlPlot) second = pl_sweep_plot(both, FALSE);
    g_autoptr(PlPlot) first = pl_sweep_plot(alone, FALSE);
    g_assert_cmpuint(pl_plot_series(first, 0)->look, ==, pl_plot_series(second, 1)->look);
    g_assert_cmpuint(pl_plot_series(first, 0)->role, ==, pl_plot_series(second, 1)->role);
}

static void test_simulation_is_offered_above_the_plot(void)
{
    g_autoptr(PlNet) net = pl_test_net("K := 2; a = K; t: a -> b, det 1, k 2; u: b -> a, exp 2");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    g_autoptr(PlView) view = pl_lens_run(&pl_lens_sweep, &(PlLensCall){net, system, .job = &job});
    g_autofree char *text = pl_view_to_text(view);
    g_assert_true(g_regex_match_simple("Exact: no value.*Simulate.*Click a point", text, G_REGEX_DOTALL, 0));
    g_assert_null(strstr(text, "pproximation"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sweep/suggestions", test_suggestions);
    g_test_add_func("/sweep/any-net-takes-the-suggestion", test_any_net_takes_the_suggestion);
    g_test_add_func("/sweep/curves-that-coincide-are-one", test_curves_that_coincide_are_one);
    g_test_add_func("/sweep/a-method-keeps-its-look", test_a_method_keeps_its_look);
    g_test_add_func("/sweep/simulation-is-offered-above-the-plot", test_simulation_is_offered_above_the_plot);
    return g_test_run();
}
