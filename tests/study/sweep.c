#include "analysis/study/sweep.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/study/sweep-range.h"
#include "tests/support/nets.h"

static void test_ranges(void)
{
    static const char *const cases[][2] = {
        {"1..5", "1 2 3 4 5"},
        {" 1..3 , 10,15, 2", "1 2 3 10 15"},
        {"3..1", "1 2 3"},
        {"0.1..0.5:0.1", "0.1 0.2 0.3 0.4 0.5"},
        {"-0.3..0.1:0.1", "-0.3 -0.2 -0.1 0 0.1"},
        {"1..10:4", "1 5 9"},
        {"0.5..1", "0.5 0.55 0.6 0.65 0.7 0.75 0.8 0.85 0.9 0.95 1"},
        {"0.01..100*10", "0.01 0.1 1 10 100"},
        {"0, 0.5..0.5", "0 0.5"},
        {"", NULL},
        {"1..", NULL},
        {"a", NULL},
        {"1,,2", NULL},
        {"1..5:0", NULL},
        {"0..5*2", NULL},
        {"1..5*1", NULL},
        {"1..1e9", NULL},
        {"-1e308..1e308", NULL},
        {"1..2..3", NULL},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GArray) values = pl_range_parse(cases[i][0], &error);
        g_autoptr(GString) text = g_string_new(NULL);
        for (guint k = 0; values && k < values->len; k++)
            g_string_append_printf(text, "%s%s", k ? " " : "",
                                   pl_number_exact(g_array_index(values, double, k)).text);
        g_assert_cmpstr(values ? text->str : NULL, ==, cases[i][1]);
        g_assert_true(values || error->code == PL_ERROR_USAGE);
    }
}

static PlSweep *sweep_of(const PlNet *net, const char *name, const char *range, guint methods, GError **error)
{
    g_autoptr(GArray) values = pl_range_parse(range, NULL);
    const PlSweepRequest request = {name,    values, pl_net_transition_at(net, 0)->element.id,
                                    methods, 3000,   NULL};
    PlJob job = pl_job_default();
    job.limits.threads = 3;
    return pl_sweep_run(net, &request, &job, error);
}

/* Campos & Silva 1991, table 2. The three machines tie, so the slowest subnet changes only once. */
static void test_table_2(void)
{
    static const double table[][3] = {{31.06, 30, 30}, {21.05, 15, 20}, {17.71, 11, 16.67}, {16.03, 11, 15},
                                      {15.03, 11, 14}, {13.02, 11, 12}, {12.35, 11, 11.34}};
    static const PlSweepMethod columns[] = {PL_SWEEP_EXACT, PL_SWEEP_LP, PL_SWEEP_COMPONENTS};
    g_autoptr(PlNet) net = pl_test_example("three-machines");
    g_autoptr(PlSweep) sweep = sweep_of(net, "N", "1..5,10,15", PL_SWEEP_DEFAULT_METHODS, NULL);
    g_assert_cmpuint(sweep->n_cases, ==, G_N_ELEMENTS(table));
    for (guint i = 0; i < sweep->n_cases; i++) {
        for (guint c = 0; c < G_N_ELEMENTS(columns); c++)
            g_assert_cmpfloat_with_epsilon(pl_sweep_figure(&sweep->cases[i], columns[c], TRUE), table[i][c],
                                           0.01);
        g_assert_cmpint(sweep->cases[i].changes, ==, sweep->cases[i].value == 3);
    }
}

static void test_curves_keep_their_order(void)
{
    static const PlSweepMethod rising[] = {PL_SWEEP_LOWER, PL_SWEEP_EXACT, PL_SWEEP_GROW, PL_SWEEP_COMPONENTS,
                                           PL_SWEEP_LP};
    for (guint32 seed = 0; seed < pl_test_seeds(4); seed++) {
        g_autoptr(PlNet) net = pl_random_marked_graph(seed, 4);
        g_autoptr(PlSweep) sweep =
            sweep_of(net, pl_net_transition_at(net, 1)->name, "0.25..4*4", PL_SWEEP_DEFAULT_METHODS, NULL);
        for (guint i = 0; i < sweep->n_cases; i++)
            for (guint m = 1; m < G_N_ELEMENTS(rising); m++)
                g_assert_cmpfloat(sweep->cases[i].figure[rising[m - 1]], <=,
                                  sweep->cases[i].figure[rising[m]] * (1 + 1e-6));
    }
}

static void test_gaps(void)
{
    /* The capacity rules out the product form, which has no limit on markings. */
    g_autoptr(PlNet) net = pl_test_net("a = 1; b = 0 cap 9000; t: a -> b, exp 1, k 1; u: b -> a, exp 2, k 1");
    g_autoptr(PlSweep) sweep = sweep_of(net, "a", "0,1,5000", PL_SWEEP_BIT(PL_SWEEP_EXACT), NULL);
    g_assert_cmpfloat(sweep->cases[0].figure[PL_SWEEP_EXACT], ==, 0);
    g_assert_true(isnan(sweep->cases[2].figure[PL_SWEEP_EXACT]));
    g_assert_true(sweep->limited);
    g_assert_cmpstr(sweep->title, ==, "Tokens in a");
    g_autofree char *gap = pl_sweep_describe_gap(sweep, PL_SWEEP_EXACT, "exact"),
                    *csv = pl_sweep_csv(sweep, TRUE);
    g_assert_true(g_str_has_prefix(gap, "exact: no value for a = 5000: "));
    g_assert_true(g_str_has_prefix(csv, "a,exact,slowest\n0,inf,"));
    g_assert_nonnull(strstr(csv, "\n5000,,"));
}

static void test_overlapping_delays_are_simulated(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 1; t: a -> b, det 1; u: b -> a, exp 1; c = 1; v: c -> c, det 1");
    g_autoptr(PlSweep) sweep =
        sweep_of(net, "t", "3", PL_SWEEP_BIT(PL_SWEEP_EXACT) | PL_SWEEP_BIT(PL_SWEEP_SIMULATION), NULL);
    g_assert_nonnull(sweep->cases[0].why_not[PL_SWEEP_EXACT]);
    g_assert_false(sweep->limited);
    double low, high;
    pl_sweep_interval(&sweep->cases[0], TRUE, &low, &high);
    g_assert_cmpfloat(low, <, high);
    g_assert_cmpfloat_with_epsilon((low + high) / 2, 4, 0.04);
}

static void test_bad_requests(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 1; t: a -> a");
    g_autoptr(GError) unknown = NULL, fraction = NULL;
    g_assert_null(sweep_of(net, "nobody", "1", PL_SWEEP_DEFAULT_METHODS, &unknown));
    g_assert_error(unknown, PL_ERROR, PL_ERROR_USAGE);
    g_assert_null(sweep_of(net, "a", "1,1.5,2.5", PL_SWEEP_DEFAULT_METHODS, &fraction));
    g_assert_error(fraction, PL_ERROR, PL_ERROR_INVALID);
    g_assert_true(g_str_has_prefix(fraction->message, "with a = 1.5, "));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sweep/ranges", test_ranges);
    g_test_add_func("/sweep/table-2", test_table_2);
    g_test_add_func("/sweep/curves-keep-their-order", test_curves_keep_their_order);
    g_test_add_func("/sweep/gaps", test_gaps);
    g_test_add_func("/sweep/overlapping-delays-are-simulated", test_overlapping_delays_are_simulated);
    g_test_add_func("/sweep/bad-requests", test_bad_requests);
    return g_test_run();
}
