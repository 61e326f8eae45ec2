/* The slowest-subnet and throughput lenses. */
#include "tests/support/nets.h"
#include "tests/support/overlays.h"
#include "ui/lenses/lenses.h"

#define TWO_LOOPS "a = 2; c = 1; t: a c -> b d, mean 1; u: b -> a, mean 9; v: d -> c, mean 3"

static void keep_view(const PlView *view, gpointer views)
{
    g_ptr_array_add(views, pl_view_ref(view));
}

/* Every view that the lens gives, the last one last. `key` may be NULL. */
static GPtrArray *run(const PlLens *lens, const PlNet *net, const char *key, const char *value)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(GHashTable) settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (key)
        g_hash_table_insert(settings, g_strdup(key), g_strdup(value));
    GPtrArray *views = g_ptr_array_new_with_free_func((GDestroyNotify)pl_view_unref);
    PlJob job = pl_job_default();
    const PlLensCall call = {.net = net,
                             .system = system,
                             .as_cycle_time = g_strcmp0(key, "cycle") == 0,
                             .settings = settings,
                             .job = &job,
                             .publish = keep_view,
                             .publish_data = views};
    g_ptr_array_add(views, pl_lens_run(lens, &call));
    return views;
}

static const PlView *last(const GPtrArray *views)
{
    return views->pdata[views->len - 1];
}

static gboolean says(const PlView *view, const char *phrase)
{
    g_autofree char *text = pl_view_to_text(view);
    return strstr(text, phrase) != NULL;
}

static gboolean lights(const PlView *view, PlRole role, const char *name)
{
    return pl_overlay_lights(view->overlay, role, pl_net_find_node(view->net, name)->element.id);
}

static const char *badge(const PlView *view, const char *name)
{
    const PlTag *tag = pl_overlay_find(view->overlay->badges, pl_net_find_node(view->net, name)->element.id);
    return tag ? tag->text : NULL;
}

/* The net that a click on a row commits. */
static PlNet *click(const PlView *view, const char *title)
{
    for (guint i = 0; i < view->blocks->len; i++) {
        const PlBlock *block = view->blocks->pdata[i];
        for (guint j = 0; block->kind == PL_BLOCK_LIST && j < block->count; j++) {
            g_auto(PlListRow) row = {0};
            pl_block_row(block, j, &row);
            if (g_str_equal(row.title, title))
                return pl_net_ref(row.action->net);
        }
    }
    g_error("no row is “%s”", title);
}

static void test_sum_comes_first(void)
{
    g_autoptr(PlNet) net = pl_test_net(TWO_LOOPS);
    g_autoptr(GPtrArray) views = run(&pl_lens_slowest, net, NULL, NULL);
    const PlView *first = views->pdata[0];
    g_assert_true(says(first, "a and b hold 2 tokens") && says(first, "(1 + 9) / 2 = 5") &&
                  says(first, "≤ 0.2"));
    g_assert_true(lights(first, PL_ROLE_FOCUS, "b") && !lights(first, PL_ROLE_FOCUS, "d"));
    g_assert_cmpstr(badge(first, "u"), ==, "9");
    g_assert_false(says(first, "What would help"));
    g_assert_true(says(last(views), "slack 25%") && says(last(views), "after each change, solved exactly"));
    guint interim = 0;
    while (interim + 1 < views->len && !says(views->pdata[interim], "What would help"))
        interim++;
    g_assert_true(says(views->pdata[interim], "These gains are in the bound"));
    g_autoptr(GPtrArray) further = run(&pl_lens_slowest, net, "how-far", "token a");
    g_assert_true(says(last(further), "with 1 more, the limit moves to c and d"));

    g_autoptr(GPtrArray) inverted = run(&pl_lens_slowest, net, "cycle", "");
    g_assert_true(says(last(inverted), "Cycle time of t") && says(last(inverted), "Γ(t) ≥ 5"));
    g_assert_true(says(last(inverted), "slack 20%"));
    g_assert_false(says(last(inverted), "X(t)") || says(last(inverted), "| +"));
}

static void test_advice_moves_the_light(void)
{
    g_autoptr(PlNet) net = pl_test_net(TWO_LOOPS);
    g_autoptr(GPtrArray) before = run(&pl_lens_slowest, net, NULL, NULL);
    g_autoptr(PlNet) changed = click(last(before), "Add a token to a");
    g_autoptr(GPtrArray) after = run(&pl_lens_slowest, changed, NULL, NULL);
    g_assert_true(lights(last(after), PL_ROLE_FOCUS, "d") && !lights(last(after), PL_ROLE_FOCUS, "b"));
    g_assert_true(says(last(after), "≤ 0.25"));
}

static void test_faults_are_lit(void)
{
    g_autoptr(PlNet) dead = pl_test_net("a = 1; t: a c -> b d; u: b -> a; v: d -> c");
    g_autoptr(PlNet) endless = pl_test_net("a = 1; t: a -> 2*a");
    const PlLens *const lenses[] = {&pl_lens_slowest, &pl_lens_throughput};
    for (gsize i = 0; i < G_N_ELEMENTS(lenses); i++) {
        g_autoptr(GPtrArray) stops = run(lenses[i], dead, NULL, NULL),
                             grows = run(lenses[i], endless, NULL, NULL);
        g_assert_true(says(last(stops), "stops for good: c and d hold no tokens"));
        g_assert_true(lights(last(stops), PL_ROLE_FAULT, "c") && !lights(last(stops), PL_ROLE_FAULT, "a"));
        g_assert_true(says(last(grows), "No subnet limits") && lights(last(grows), PL_ROLE_FAULT, "a"));
    }
}

static void test_zero_is_explained(void)
{
    g_autoptr(PlNet) deadlocks =
        pl_test_net("a = 1; b = 1; r = 1; s = 1; t: a r -> c; u: c s -> a r s; v: b s -> d; w: d r -> b r s");
    g_autoptr(PlNet) live = pl_test_net(TWO_LOOPS);
    g_autoptr(GPtrArray) zero = run(&pl_lens_slowest, deadlocks, NULL, NULL),
                         positive = run(&pl_lens_slowest, live, NULL, NULL);
    g_assert_true(says(last(zero), "does not fire in the long run"));
    g_assert_false(says(last(positive), "does not fire in the long run"));
}

static void test_overload(void)
{
    g_autoptr(PlNet) net = pl_test_net("t1: -> p1, exp 3; t2: p1 ->, exp 2, k 1");
    g_autoptr(GPtrArray) views = run(&pl_lens_slowest, net, NULL, NULL);
    g_assert_true(says(last(views), "t2 cannot keep up, so p1 grows without limit"));
    g_assert_true(says(last(views), "t1's own rate") && !says(last(views), "server of t1"));
    g_assert_cmpstr(badge(last(views), "p1"), ==, "grows");
    g_assert_nonnull(pl_overlay_find(last(views)->overlay->rings, pl_net_find_node(net, "t2")->element.id));
}

static void test_replay(void)
{
    g_autoptr(PlNet) net = pl_test_example("hidden-circuit");
    g_autoptr(GPtrArray) views = run(&pl_lens_throughput, net, NULL, NULL);
    g_assert_cmpstr(badge(views->pdata[0], "t5"), ==, "≤ 0.8");
    g_assert_cmpstr(badge(last(views), "t5"), ==, "0.5");
    g_assert_true(says(last(views), "theorem 3.2") && says(last(views), "exact"));

    g_assert_true(says(last(views), "The net shows step 4") && !lights(last(views), PL_ROLE_FOCUS, "p4"));
    g_assert_cmpuint(last(views)->overlay->ghosts->len, ==, 1);

    g_autoptr(GPtrArray) first = run(&pl_lens_throughput, net, "step", "1");
    g_assert_cmpuint(last(first)->overlay->ghosts->len, ==, 0);
    g_autoptr(GPtrArray) component = run(&pl_lens_throughput, net, "step", "5");
    g_assert_cmpstr(badge(last(component), "t1"), ==, "0.2 – 0.2667");
    g_assert_cmpuint(last(component)->overlay->ghosts->len, ==, 1);
    g_assert_true(lights(last(component), PL_ROLE_FOCUS, "p3") &&
                  !lights(last(component), PL_ROLE_FOCUS, "p4"));
    g_autoptr(GPtrArray) beyond = run(&pl_lens_throughput, net, "step", "99");
    g_assert_cmpstr(badge(last(beyond), "t1"), ==, "0.25");
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        g_assert_true(lights(last(beyond), PL_ROLE_FOCUS, pl_net_node_at(net, i)->name));
    g_assert_cmpuint(last(beyond)->overlay->ghosts->len, ==, 0);
}

static void test_patches(void)
{
    g_autoptr(PlNet) net = pl_test_example("kanban");
    g_autoptr(GPtrArray) views = run(&pl_lens_throughput, net, "states", "200");
    g_assert_true(says(last(views), "The costliest border is at") && says(last(views), "Patch 2"));
    g_assert_cmpuint(last(views)->overlay->regions->len, >=, 2);
    g_assert_cmpuint(last(views)->overlay->rings->len, ==, 1);
}

static void test_mean_tokens(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 4; t: a -> b, mean 1; u: b -> a, mean 3");
    g_autoptr(GPtrArray) views = run(&pl_lens_throughput, net, "show", "tokens");
    g_assert_cmpstr(badge(last(views), "b"), ==, "3");
    g_assert_null(badge(last(views), "t"));
}

static void test_any_net(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(12); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING | PL_RANDOM_DETERMINISTIC);
        g_autoptr(GPtrArray) views =
            run(seed % 2 ? &pl_lens_slowest : &pl_lens_throughput, net, "states", "200");
        g_autofree char *text = pl_view_to_text(last(views));
        g_assert_null(strstr(text, "nan"));
        if (g_str_has_prefix(text, "Mean completion time")) /* the net ends by design */
            continue;
        if (!strstr(text, "Throughput of t0"))
            g_error("seed %u: %s", seed, text);
        g_assert_cmpuint(last(views)->overlay->bands->len + last(views)->overlay->regions->len, >=, 1);
        g_assert_true((last(views)->overlay->bands->len > 1) == says(last(views), "lit too"));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/slowest/sum-comes-first", test_sum_comes_first);
    g_test_add_func("/slowest/advice-moves-the-light", test_advice_moves_the_light);
    g_test_add_func("/slowest/faults-are-lit", test_faults_are_lit);
    g_test_add_func("/slowest/zero-is-explained", test_zero_is_explained);
    g_test_add_func("/slowest/overload", test_overload);
    g_test_add_func("/throughput/replay", test_replay);
    g_test_add_func("/throughput/patches", test_patches);
    g_test_add_func("/throughput/mean-tokens", test_mean_tokens);
    g_test_add_func("/throughput/any-net", test_any_net);
    return g_test_run();
}
