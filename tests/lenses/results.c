/* The headline, the tables of results, and the shares of the blame. */
#include <math.h>

#include "tests/support/nets.h"
#include "tests/support/overlays.h"
#include "ui/lenses/lenses.h"
#include "ui/view/results/headline.h"

/* Two clocks run at once, so only a simulation applies. */
#define OVERLAPPING "a = 1; c = 1; t: a -> b, det 1; u: b c -> a d; v: d -> c, det 1.5;"

/* `settings` is "key=value;key=value", and `selected` has names between blanks. */
static PlView *view_of(const PlLens *lens, const char *text, const char *settings, const char *selected)
{
    g_autoptr(PlNet) net = pl_test_net(text);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(GHashTable) table = g_uri_parse_params(settings, -1, ";", G_URI_PARAMS_NONE, NULL);
    g_auto(GStrv) names = g_strsplit(selected, " ", -1);
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (char **name = names; *name; name++)
        g_array_append_val(ids, pl_net_find_node(net, *name)->element.id);
    pl_ids_sort(ids);
    PlJob job = pl_job_default();
    return pl_lens_run(lens, &(PlLensCall){net, system, .selection = (const PlId *)(gconstpointer)ids->data,
                                           .n_selected = ids->len, .settings = table, .job = &job});
}

static void assert_matches(const PlView *view, const char *pattern)
{
    g_autofree char *text = pl_view_to_text(view);
    if (!g_regex_match_simple(pattern, text, G_REGEX_MULTILINE, 0))
        g_error("\"%s\" is missing from:\n%s", pattern, text);
}

static void test_a_simulation_leads_unasked(void)
{
    const PlLens *const lenses[] = {&pl_lens_slowest, &pl_lens_steady, &pl_lens_sensitivity};
    for (gsize i = 0; i < G_N_ELEMENTS(lenses); i++) {
        g_autoptr(PlView) view = view_of(lenses[i], OVERLAPPING, "", "");
        assert_matches(view, "\\AThroughput of t \\| 0\\.(4|39).* \\| (estimate|exact)$");
    }
    g_autoptr(PlView) places =
        view_of(&pl_lens_steady, "a = 3; t: a -> b, det 1, k 2; u: b -> a, k 1;", "", "b");
    assert_matches(places,
                   "^Place \\| Mean tokens \\| Response time\nb \\| .* ± .*\nDistribution of tokens$");
}

/* A token spends 2 in b and then, one time in two, 4 in c and 2 in b again: 8 in all. */
static void test_total_counts_a_token_once(void)
{
    g_autoptr(PlView) view =
        view_of(&pl_lens_steady,
                "a = 1; in: a -> b, mean 2; out: b -> a, mean 4; on: b -> c, mean 4; back: c -> b, mean 4;",
                "", "b c");
    assert_matches(view, "^b \\| 0\\.4 \\| 2\nc \\| 0\\.4 \\| 4\nTotal \\| 0\\.8 \\| 8$");
}

static void test_users_are_no_resource(void)
{
    g_autoptr(PlView) view = view_of(
        &pl_lens_steady,
        "users = 2; cpu = 1; ask: users -> queue; take: queue cpu -> busy, imm 1; done: busy -> users cpu;",
        "tab=resources", "");
    assert_matches(
        view, "^Resource \\| Units \\| In use \\| Utilisation\ncpu \\| 1 \\| 0\\.8 \\| 0\\.8\nA resource");
}

static void test_every_tie_is_lit(void)
{
    enum { STATIONS = 9 };
    g_autoptr(GString) ring = g_string_new("q0 = 30;");
    for (guint i = 0; i < STATIONS; i++)
        g_string_append_printf(ring, "t%u: q%u -> q%u, k 1;", i, i, (i + 1) % STATIONS);
    g_autoptr(PlView) view = view_of(&pl_lens_slowest, ring->str, "", "");
    for (guint i = 0; i < STATIONS; i++)
        g_assert_true(
            pl_overlay_lights(view->overlay, PL_ROLE_FOCUS, pl_net_transition_at(view->net, i)->element.id));
    assert_matches(view, "^8 other limits are just as slow");
}

/* One server limits the bound, but the others, which are nearly as slow, share the blame. */
static void test_blame_elsewhere(void)
{
    g_autoptr(PlView) spread =
        view_of(&pl_lens_slowest,
                "a = 5; t: a -> b, exp 0.99, k 1; u: b -> c, k 1; v: c -> d, k 1; w: d -> a, k 1;", "", "");
    assert_matches(spread, "^Most of the blame lies outside the slowest subnet, which has 25% of it");
    g_assert_cmpuint(spread->overlay->shades->len, ==, 4);

    g_autoptr(PlView) plain =
        view_of(&pl_lens_slowest, "a = 1; t: a -> b, mean 1; u: b -> a, mean 3;", "", "");
    g_autofree char *text = pl_view_to_text(plain);
    g_assert_null(strstr(text, "Most of the blame"));
    assert_matches(plain, "^u \\| 75%\nt \\| 25%$");
}

static PlHeadline headline(double value, double half_width)
{
    return (PlHeadline){.quality = half_width > 0 ? PL_ESTIMATE : PL_EXACT,
                        .figure = {value, value - half_width, value + half_width}};
}

static void test_noise_is_no_movement(void)
{
    static const struct {
        double before, before_width, after, after_width;
        gboolean inverted;
        int sign;
        const char *text;
    } cases[] = {
        {2, 0, 2.5, 0, FALSE, 1, "+25% from 2"},
        {2, 0, 2.5, 0, TRUE, 1, "−20% from 0.5"},
        {2, 0, 2 + 1e-9, 0, FALSE, 0, "unchanged"},
        {70, 0.7, 71, 0.7, FALSE, 0, "no clear change from 70"},
        {70, 0.7, 63, 0.7, FALSE, -1, "about −10% from 70"},
        {0, 0, 1, 0, FALSE, 1, "up from 0"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const PlHeadline before = headline(cases[i].before, cases[i].before_width);
        PlHeadline after = headline(cases[i].after, cases[i].after_width);
        after.inverted = cases[i].inverted;
        int sign;
        g_autofree char *text = pl_headline_movement(&before, &after, &sign);
        g_assert_cmpstr(text, ==, cases[i].text);
        g_assert_cmpint(sign, ==, cases[i].sign);
    }
}

static void test_a_bound_waits_for_the_figure(void)
{
    const PlHeadline waiting = pl_headline_of_range(&(PlLensCall){0}, (PlRange){1, 99}, TRUE);
    g_autofree char *caption = NULL;
    g_autofree char *equation = pl_headline_equation(&waiting, NULL, &caption);
    g_assert_cmpstr(equation, ==, "X = …");
    g_assert_cmpstr(caption, ==, "bounds: 1 ≤ X ≤ 99");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/a-simulation-leads-unasked", test_a_simulation_leads_unasked);
    g_test_add_func("/total-counts-a-token-once", test_total_counts_a_token_once);
    g_test_add_func("/users-are-no-resource", test_users_are_no_resource);
    g_test_add_func("/every-tie-is-lit", test_every_tie_is_lit);
    g_test_add_func("/blame-elsewhere", test_blame_elsewhere);
    g_test_add_func("/noise-is-no-movement", test_noise_is_no_movement);
    g_test_add_func("/a-bound-waits-for-the-figure", test_a_bound_waits_for_the_figure);
    return g_test_run();
}
