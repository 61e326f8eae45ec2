/* What keeps a beginner from misreading a net. */
#include "analysis/net/expr/expr.h"
#include "analysis/system/origins.h"
#include "tests/support/nets.h"
#include "ui/view/bottleneck/runners-up.h"
#include "ui/view/first-steps.h"
#include "ui/view/prose.h"

static PlSystem *compile(const char *text)
{
    g_autoptr(PlNet) net = pl_test_net(text);
    PlSystem *system = pl_system_compile(net, NULL, NULL);
    g_assert_nonnull(system);
    return system;
}

static guint count_infinite_servers(const char *text)
{
    g_autoptr(PlSystem) system = compile(text);
    PlJob job = pl_job_default();
    g_autoptr(GArray) ids = pl_infinite_servers_that_matter(system, &job);
    return ids->len;
}

static void test_servers(void)
{
    g_assert_cmpuint(count_infinite_servers("p = 5; a: p -> q; b: q -> p;"), ==, 2);
    g_assert_cmpuint(count_infinite_servers("p = 1; a: p -> q; b: q -> p;"), ==, 0);
    g_assert_cmpuint(count_infinite_servers("p = 5; s = 1; a: p s -> q; b: q -> p s;"), ==, 0);
    /* The structure allows five tokens in q, and the inhibitor arc only one. */
    g_assert_cmpuint(count_infinite_servers("p = 5; a: p !q -> q; b: q -> p;"), ==, 1);
}

static gboolean is_half_drawn(const char *text)
{
    g_autoptr(PlSystem) system = compile(text);
    return pl_still_to_draw(system) != NULL;
}

static void test_half_drawn(void)
{
    g_assert_true(is_half_drawn("a: p -> q; b: q -> p;"));
    g_assert_true(is_half_drawn("p = 1; a: p r -> q; b: q -> p;"));
    g_assert_false(is_half_drawn("p = 1; a: p r -> q; b: q -> p r;"));
}

static void assert_names(const char *format, const char *text, const char *expected)
{
    g_autoptr(PlNet) net = pl_test_net("the = 1; in: the -> done; if: done -> the;");
    g_autoptr(GArray) spans = pl_names_in_prose(net, format, text);
    g_autofree char *masked = g_strdup(text);
    for (guint i = 0; i < spans->len; i++) {
        const PlTextSpan span = g_array_index(spans, PlTextSpan, i);
        memset(masked + span.start, '*', span.end - span.start);
    }
    g_assert_cmpstr(masked, ==, expected);
}

static void test_names_in_prose(void)
{
    assert_names("Firings of %s if the work is done", "Firings of in if the work is done",
                 "Firings of ** if the work is done");
    assert_names("%.0f%% in %s.", "50% in done, in and if.", "50% in ****, ** and **.");
    assert_names("%s", "the server of in", "the server of **");
    assert_names("%s", "done, in and 3 more", "****, ** and 3 more");
    assert_names("in the", "in the", "in the");
}

static void test_runners_up_differ(void)
{
    g_autoptr(PlSystem) system = compile("a = 1; t: a b c d e f g h i j -> a b c d e f g h i j;");
    guint32 first[] = {0, 1, 2, 3, 4, 5, 6, 7}, second[] = {0, 1, 2, 3, 4, 5, 6, 8},
            third[] = {0, 1, 2, 3, 4, 5, 6, 9};
    PlBottleneck limits[] = {
        {.where.places = {first, 8}}, {.where.places = {second, 8}}, {.where.places = {third, 8}}};
    g_autoptr(GPtrArray) runners_up = g_ptr_array_new();
    g_ptr_array_add(runners_up, &limits[1]);
    g_ptr_array_add(runners_up, &limits[2]);
    g_autofree char *one = pl_runner_up_name(system, limits, runners_up, 0);
    g_autofree char *other = pl_runner_up_name(system, limits, runners_up, 1);
    g_assert_true(g_str_has_prefix(one, system->places[8].name));
    g_assert_true(g_str_has_prefix(other, system->places[9].name));
}

static void test_brackets_of_measures(void)
{
    g_assert_true(pl_expr_check("E[#p] / X(t) + P(#p > 0)", PL_EXPR_MEASURE, NULL, NULL));
    g_assert_false(pl_expr_check("E[#p)", PL_EXPR_MEASURE, NULL, NULL));
    g_autofree char *renamed = pl_expr_rename("E[#p]/X(t)", PL_NAME_TRANSITION, "t", "serve");
    g_assert_cmpstr(renamed, ==, "E[#p]/X(serve)");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/teaching/servers", test_servers);
    g_test_add_func("/teaching/half-drawn", test_half_drawn);
    g_test_add_func("/teaching/names-in-prose", test_names_in_prose);
    g_test_add_func("/teaching/runners-up-differ", test_runners_up_differ);
    g_test_add_func("/teaching/brackets-of-measures", test_brackets_of_measures);
    return g_test_run();
}
