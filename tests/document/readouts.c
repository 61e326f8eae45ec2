/* What the inspector says of routing, and the strip of throughput. */
#include <math.h>

#include "analysis/bounds/bounds.h"
#include "analysis/markov/steady.h"
#include "tests/support/nets.h"
#include "ui/view/routing.h"
#include "ui/view/strip-summary.h"

static void assert_routing(const char *text, const char *node, const char *wanted)
{
    g_autoptr(PlNet) net = pl_test_net(text);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autofree char *said = pl_routing_describe(system, pl_net_find_node(net, node)->element.id);
    g_autofree char *spaced = said ? g_utf8_normalize(said, -1, G_NORMALIZE_NFKC) : NULL;
    g_assert_cmpstr(spaced, ==, wanted);
}

static void test_shares(void)
{
    assert_routing("a: p ->, imm 1; b: p ->, imm 3;", "b", "a 25% · b 75%");
    assert_routing("a: p ->, imm 1; b: p ->, imm 2; c: p ->, imm 0;", "p", "a 33.3% · b 66.7% · c 0%");
    assert_routing("a: p ->, exp 1; b: p ->, mean 0.25;", "a", "a 20% · b 80%");
    assert_routing("a: p ->, imm 9999; b: p ->, imm 1;", "a", "a 99.99% · b 0.01%");
    assert_routing("a: p ->, imm 1; b: p q ->, imm 1;", "a", "a 50% · b 50%, when both are enabled");
    assert_routing("a: p ->, imm #p; b: p ->, imm 1;", "b", "The shares depend on the marking");
    assert_routing("late: p ->; urgent: p ->, imm 1, prio 2; a: p ->, imm 1; b: p ->, imm 4;", "p",
                   "a 20% · b 80%");
}

static void test_no_shares(void)
{
    assert_routing("a: p ->, imm 1;", "a", NULL);
    assert_routing("a: -> p, imm 1;", "p", NULL);
    assert_routing("a: p ->, imm 1; b: p ->, imm 1, prio 2;", "a", NULL);
    assert_routing("a: p ->, imm 1; b: p ->;", "p", NULL);
    assert_routing("a: p ->, imm 0; b: p ->, imm 0;", "a", NULL);
    assert_routing("a: p ->, k 1; b: p ->, k 2;", "a", NULL);
    assert_routing("a: p ->, det 1; b: p ->, det 2;", "a", NULL);
}

static void test_long_conflict_names_its_own_share(void)
{
    assert_routing(
        "a: p ->; b: p ->; c: p ->; d: p ->; e: p ->; f: p ->; g: p ->; h: p ->; i: p ->; j: p ->, exp 11;",
        "j", "a 5% · b 5% · c 5% · d 5% · e 5% · f 5% · g 5% · j 55% and 2 more");
}

static void test_intervals(void)
{
    static const struct {
        double lower, upper;
        const char *throughput, *cycle_time;
    } cases[] = {
        {1 / 30.0, 2 / 30.0, "0.03333 ≤ X ≤ 0.06667", "15 ≤ Γ ≤ 30"},
        {0, 1 / 3.0, "X ≤ 0.3334", "Γ ≥ 3"},
        {3, INFINITY, "X ≥ 3", "Γ ≤ 0.3334"},
        {0.5, 0.5, "X = 0.5", "Γ = 2"},
        {0, 0, "X = 0", "Γ = ∞"},
        {0, INFINITY, "no bound", "no bound"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        PlHeadline headline = {.range = {cases[i].lower, cases[i].upper}};
        g_autofree char *throughput = pl_headline_range(&headline);
        headline.inverted = TRUE;
        g_autofree char *cycle_time = pl_headline_range(&headline);
        g_assert_cmpstr(throughput, ==, cases[i].throughput);
        g_assert_cmpstr(cycle_time, ==, cases[i].cycle_time);
    }
}

static void test_headlines(void)
{
    static const struct {
        double lower, upper, exact;
        const char *headline, *caption, *lower_mark;
    } cases[] = {
        {1 / 6.0, 1, NAN, "0.1666 ≤ X ≤ 1", "bound", "lower 0.1666"},
        {1 / 6.0, 1, 0.25, "X = 0.25", "exact; bounds: 0.1666 ≤ X ≤ 1", "lower 0.1666"},
        {15 / 7.0, 15 / 7.0, NAN, "X = 2.143", "exact: the bounds meet", "lower"},
        {15 / 7.0, 15 / 7.0, 15 / 7.0, "X = 2.143", "exact: the bounds meet", "lower"},
        {0, INFINITY, 2, "X = 2", "exact", "lower 0"},
        {0, INFINITY, NAN, "no bound", NULL, "lower 0"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const PlNumberLine line = {cases[i].lower,
                                   cases[i].upper,
                                   {{PL_MARK_LOWER, "lower", .value = cases[i].lower},
                                    {PL_MARK_EXACT, "exact", .value = cases[i].exact}},
                                   .n_marks = isnan(cases[i].exact) ? 1 : 2};
        g_autofree char *caption = NULL;
        PlHeadline known = pl_headline_of_range(&(PlLensCall){0}, (PlRange){line.lower, line.upper}, FALSE);
        if (!isnan(cases[i].exact)) {
            known.quality = PL_EXACT;
            known.figure.mean = cases[i].exact;
        }
        g_autofree char *headline = pl_headline_equation(&known, NULL, &caption),
                        *mark = pl_mark_text(&line, 0);
        g_assert_cmpstr(headline, ==, cases[i].headline);
        g_assert_cmpstr(caption, ==, cases[i].caption);
        g_assert_cmpstr(mark, ==, cases[i].lower_mark);
    }
}

static void narrow(PlStripSummary *taken, gpointer data)
{
    g_autoptr(PlStripSummary) summary = taken;
    PlNumberLine *last = data;
    g_assert_true(summary->line.lower >= last->lower && summary->line.upper <= last->upper);
    *last = summary->line;
}

static void test_strip_narrows_round_the_exact_value(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(12); seed++) {
        g_autoptr(PlNet) net = (seed % 2 ? pl_random_marked_graph : pl_random_free_choice)(seed, 4);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        PlNumberLine last = {.upper = INFINITY};
        g_autoptr(PlStripSummary) summary =
            pl_strip_summary(&(PlLensCall){.net = net, .system = system, .job = &job}, narrow, &last);
        const PlNumberLine *line = &summary->line;
        const PlMark *exact = &line->marks[line->n_marks - 1];
        g_assert_cmpuint(last.n_marks, >, 0);
        g_assert_cmpuint(exact->kind, ==, PL_MARK_EXACT);
        g_assert_true(line->lower <= exact->value * (1 + 1e-6) && exact->value <= line->upper * (1 + 1e-6));

        g_autoptr(PlStripSummary) cached =
            pl_strip_summary(&(PlLensCall){.net = net, .system = system, .job = &job}, NULL, NULL);
        g_assert_cmpuint(cached->line.n_marks, ==, line->n_marks);
        g_assert_true(cached->line.lower == line->lower && cached->line.upper == line->upper);
    }
}

static void test_strip_takes_up_what_a_lens_has_proven(void)
{
    g_autoptr(PlNet) net = pl_random_marked_graph(1, 200);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    g_autoptr(PlStripSummary) before =
        pl_strip_summary(&(PlLensCall){.net = net, .system = system, .job = &job}, NULL, NULL);
    const PlBoundsRequest request = {.effort = PL_EFFORT_GROW, .max_states = 500};
    const double upper = pl_bounds(system, &request, &job, NULL)->throughput[0].upper;
    g_autoptr(PlStripSummary) after =
        pl_strip_summary(&(PlLensCall){.net = net, .system = system, .job = &job}, NULL, NULL);
    g_assert_cmpfloat(upper, <, before->line.upper);
    g_assert_cmpfloat(after->line.upper, ==, upper);
}

static void test_strip_leaves_a_large_space_unsolved(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 400; s: a -> b; t: b -> c; u: c -> a");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    g_assert_cmpuint(pl_space_n_tangible(pl_state_space(system, &job, NULL)), ==, 401 * 402 / 2);
    g_autoptr(PlStripSummary) summary =
        pl_strip_summary(&(PlLensCall){.net = net, .system = system, .job = &job}, NULL, NULL);
    g_assert_cmpuint(summary->line.n_marks, >, 0);
    g_assert_null(pl_steady_state_peek(system));
}

static void test_a_name_keeps_its_case(void)
{
    g_autoptr(PlNet) net = pl_test_net("idle = 1; serve: idle -> idle");
    const char *const cases[][2] = {{"serve is slow", "serve is slow."},
                                    {"idle, again", "idle, again."},
                                    {"servers are slow", "Servers are slow."}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *sentence = pl_sentence_about(net, cases[i][0]);
        g_assert_cmpstr(sentence, ==, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/routing/shares", test_shares);
    g_test_add_func("/routing/no-shares", test_no_shares);
    g_test_add_func("/routing/long-conflict-names-its-own-share", test_long_conflict_names_its_own_share);
    g_test_add_func("/strip/intervals", test_intervals);
    g_test_add_func("/strip/headlines", test_headlines);
    g_test_add_func("/strip/narrows-round-the-exact-value", test_strip_narrows_round_the_exact_value);
    g_test_add_func("/strip/takes-up-what-a-lens-has-proven", test_strip_takes_up_what_a_lens_has_proven);
    g_test_add_func("/strip/leaves-a-large-space-unsolved", test_strip_leaves_a_large_space_unsolved);
    g_test_add_func("/sentence/a-name-keeps-its-case", test_a_name_keeps_its_case);
    return g_test_run();
}
