/* What a lens prints of a figure stays true after rounding, and agrees with what stands beside it. */
#include <math.h>

#include "tests/support/nets.h"
#include "tests/support/overlays.h"
#include "ui/lenses/lenses.h"
#include "ui/view/figure-text.h"
#include "ui/view/ranges.h"

static PlView *view_of(const PlLens *lens, const PlSystem *system, const PlNet *net, const char *settings)
{
    g_autoptr(GHashTable) table = g_uri_parse_params(settings, -1, ";", G_URI_PARAMS_NONE, NULL);
    PlJob job = pl_job_default();
    return pl_lens_run(lens, &(PlLensCall){net, system, .settings = table, .job = &job});
}

static const char *badge_of(const PlView *view, const char *node)
{
    return pl_overlay_find(view->overlay->badges, pl_net_find_node(view->net, node)->element.id)->text;
}

static void test_availability(void)
{
    g_autoptr(PlNet) net = pl_test_net("up = 1; fail: up -> down, exp 5e-9; repair: down -> up, exp 1;");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(PlView) places = view_of(&pl_lens_steady, system, net, "tab=places");
    g_assert_cmpstr(badge_of(places, "up"), ==, "0.999999995");
    g_autofree char *hover =
        pl_overlay_hover_text(places->overlay, pl_net_find_node(net, "fail")->element.id);
    g_assert_true(g_pattern_match_simple("*Utilisation 0.999999995*", hover));

    g_autofree char *range = pl_range_text((PlRange){0.999999995, 1}, FALSE);
    g_assert_true(g_pattern_match_simple("0.9999* – 1", range));
    g_assert_cmpstr(pl_percentage(1 - 1e-15).text, ==, "100");
}

/* Lopsided intervals too, such as one that is cut off at a probability of 1. */
static void test_printed_interval_contains_the_estimate(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < 2000; i++) {
        const double mean = pow(10, g_rand_double_range(random, -6, 6));
        const PlEstimate estimate = {.mean = mean,
                                     .low = mean * (1 - pow(10, g_rand_double_range(random, -9, 0))),
                                     .high = mean * (1 + pow(10, g_rand_double_range(random, -9, 0)))};
        g_autofree char *text = pl_estimate_text(estimate);
        g_auto(GStrv) parts = g_strsplit(text, " ± ", -1);
        g_assert_cmpuint(g_strv_length(parts), ==, 2);
        const double centre = g_ascii_strtod(parts[0], NULL), reach = g_ascii_strtod(parts[1], NULL);
        g_assert_cmpfloat(centre - reach, <=, estimate.low + 1e-14 * mean);
        g_assert_cmpfloat(centre + reach, >=, estimate.high - 1e-14 * mean);
    }
}

/* Three tokens enable t three times at the start, but two of them can be lost for good. */
static void test_liveness_badge_gives_the_known_value(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 3; t: a -> b; u: b -> a; lose: 2*a -> a;");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(PlView) view = view_of(&pl_lens_liveness, system, net, "");
    g_autofree char *text = pl_view_to_text(view);
    g_assert_cmpstr(badge_of(view, "t"), ==, "= 1");
    g_assert_cmpstr(badge_of(view, "lose"), ==, "= 0");
    g_assert_true(g_pattern_match_simple("*\nt | E = 3, L = 1; the structure allows 3 | = 1\n*", text));
}

/* At a confidence of one half, some of a few seeds miss and some do not. */
static void test_miss_is_explained(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 1; t: a -> b; u: b -> a;");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    pl_view_unref(view_of(&pl_lens_steady, system, net, ""));
    enum { SEEDS = 16 };
    guint misses = 0;
    for (guint seed = 1; seed <= SEEDS; seed++) {
        g_autofree char *settings = g_strdup_printf("simulate=1;confidence=0.5;precision=0.05;seed=%u", seed);
        g_autoptr(PlView) view = view_of(&pl_lens_simulation, system, net, settings);
        g_autofree char *text = pl_view_to_text(view);
        misses +=
            g_pattern_match_simple("*The exact value, 0.5, is outside this interval*50%*", text) ? 1 : 0;
    }
    g_assert_cmpuint(misses, >, 0);
    g_assert_cmpuint(misses, <, SEEDS);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/availability", test_availability);
    g_test_add_func("/printed-interval-contains-the-estimate", test_printed_interval_contains_the_estimate);
    g_test_add_func("/liveness-badge-gives-the-known-value", test_liveness_badge_gives_the_known_value);
    g_test_add_func("/miss-is-explained", test_miss_is_explained);
    return g_test_run();
}
