/* The decomposition lens and its knife. */
#include "analysis/decomposition/decomposition.h"
#include "tests/support/nets.h"
#include "tests/support/overlays.h"
#include "ui/lenses/lenses.h"

#define RING "p1 = 3; t1: p1 -> p2; t2: p2 -> p3; t3: p3 -> p4; t4: p4 -> p5; t5: p5 -> p6; t6: p6 -> p1;"

static PlView *run(const PlNet *net, const char *page)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(GHashTable) settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_hash_table_insert(settings, g_strdup("page"), g_strdup(page));
    PlJob job = pl_job_default();
    return pl_lens_run(&pl_lens_decomposition,
                       &(PlLensCall){.net = net, .system = system, .settings = settings, .job = &job});
}

static void assert_says(const PlView *view, const char *phrase)
{
    g_autofree char *text = pl_view_to_text(view);
    if (!strstr(text, phrase))
        g_error("\"%s\" is not in:\n%s", phrase, text);
}

static GPtrArray *blocks_of(const PlView *view, PlBlockKind kind)
{
    GPtrArray *found = g_ptr_array_new();
    for (guint i = 0; i < view->blocks->len; i++)
        if (((const PlBlock *)view->blocks->pdata[i])->kind == kind)
            g_ptr_array_add(found, view->blocks->pdata[i]);
    return found;
}

static const PlAction *button(const PlView *view, const char *label)
{
    g_autoptr(GPtrArray) buttons = blocks_of(view, PL_BLOCK_BUTTON);
    for (guint i = 0; i < buttons->len; i++)
        if (g_str_equal(((const PlBlock *)buttons->pdata[i])->text, label))
            return ((const PlBlock *)buttons->pdata[i])->action;
    return NULL;
}

static void assert_cut(const PlNet *net, const char *names)
{
    g_autoptr(GString) cut = g_string_new(NULL);
    for (guint p = 0; p < pl_net_count(net, PL_PLACE); p++)
        if (pl_net_place_at(net, p)->place_in_cut)
            g_string_append_printf(cut, "%s%s", cut->len ? " " : "", pl_net_place_at(net, p)->name);
    g_assert_cmpstr(cut->str, ==, names);
}

static PlId id_of(const PlNet *net, const char *name)
{
    return pl_net_find_node(net, name)->element.id;
}

static void test_saved_cut(void)
{
    g_autoptr(PlNet) net = pl_test_example("factory");
    g_autoptr(PlView) view = run(net, "parts");
    g_assert_cmpuint(view->overlay->regions->len, ==, 4);
    g_assert_cmpuint(view->overlay->cut->len, ==, 4);
    g_assert_nonnull(pl_overlay_find(view->overlay->rings, id_of(net, "load1")));
    g_assert_null(pl_overlay_find(view->overlay->rings, id_of(net, "saw")));
    assert_says(view, "Throughput of load1");
    assert_says(view, "Exact: 0.689, so this is 0.31% too low");
    assert_cut(button(view, "Clear the cut")->net, "");

    g_autoptr(GPtrArray) pictures = blocks_of(view, PL_BLOCK_PICTURE);
    g_autoptr(GPtrArray) lists = blocks_of(view, PL_BLOCK_LIST);
    g_assert_cmpuint(pictures->len, ==, 5);
    g_auto(PlListRow) row = {0};
    pl_block_row(lists->pdata[lists->len - 1], 0, &row);
    g_assert_cmpint(row.button_action->kind, ==, PL_ACTION_OPEN);
    g_assert_cmpstr(pl_net_name(row.button_action->net), ==, "Four-machine factory, skeleton");
    g_assert_null(pl_net_find_node(row.button_action->net, "saw"));
}

static void note_controls(const PlView *view, gpointer stages)
{
    GString *kinds = g_string_new(NULL);
    for (guint i = 0; i < view->blocks->len && !strchr(kinds->str, 'a' + PL_BLOCK_CHOICE); i++)
        g_string_append_c(kinds, (char)('a' + ((const PlBlock *)view->blocks->pdata[i])->kind));
    g_ptr_array_add(stages, g_string_free(kinds, FALSE));
}

static void test_controls_hold_still(void)
{
    g_autoptr(PlNet) net = pl_test_example("factory");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(GPtrArray) stages = g_ptr_array_new_with_free_func(g_free);
    PlJob job = pl_job_default();
    const PlLensCall call = {
        .net = net, .system = system, .job = &job, .publish = note_controls, .publish_data = stages};
    g_autoptr(PlView) view = pl_lens_run(&pl_lens_decomposition, &call);
    note_controls(view, stages);
    g_assert_cmpuint(stages->len, >, 2);
    for (guint i = 1; i < stages->len; i++)
        g_assert_cmpstr(stages->pdata[i], ==, stages->pdata[0]);
}

static void test_iterations(void)
{
    g_autoptr(PlNet) net = pl_test_net(RING);
    g_autoptr(PlView) view = run(net, "rounds");
    g_autoptr(GPtrArray) pictures = blocks_of(view, PL_BLOCK_PICTURE);
    g_autoptr(GPtrArray) tables = blocks_of(view, PL_BLOCK_TABLE);
    g_assert_cmpuint(pictures->len, ==, 1);
    g_assert_cmpuint(tables->len, ==, 2);
    assert_says(view, "Scale");
}

static void test_keep_proposal(void)
{
    g_autoptr(PlNet) net = pl_test_net(RING);
    g_autoptr(PlView) proposed = run(net, "parts");
    assert_says(proposed, "Proposed cut through");
    g_autoptr(PlView) kept = run(button(proposed, "Keep this cut")->net, "parts");
    g_assert_nonnull(button(kept, "Clear the cut"));
    g_assert_cmpuint(kept->overlay->cut->len, ==, 2);
    for (guint i = 0; i < 2; i++)
        g_assert_cmpuint(g_array_index(kept->overlay->cut, PlId, i), ==,
                         g_array_index(proposed->overlay->cut, PlId, i));
}

static void test_no_cut(void)
{
    g_autoptr(PlNet) net = pl_test_net(RING);
    pl_lens_decomposition.cut_node(net, id_of(net, "p2"));
    g_autoptr(PlView) view = run(net, "parts");
    assert_says(view, "This is no cut");
    g_assert_true(pl_overlay_lights(view->overlay, PL_ROLE_FAULT, id_of(net, "p5")));
    g_assert_cmpuint(view->overlay->cut->len, ==, 1);
    g_assert_cmpuint(view->overlay->regions->len, ==, 0);
    g_assert_nonnull(button(view, "Clear the cut"));
    g_assert_null(button(view, "Bounds"));
}

static void test_neither_class(void)
{
    g_autoptr(PlNet) net = pl_test_example("philosophers");
    g_autoptr(PlView) view = run(net, "parts");
    assert_says(view, "no marked graph");
    g_assert_nonnull(pl_lens_find(button(view, "Simulation")->key));
    g_assert_cmpint(button(view, "Bounds")->kind, ==, PL_ACTION_LENS);
}

static void test_range_alone(void)
{
    g_autoptr(PlNet) net = pl_test_example("philosophers");
    pl_lens_decomposition.cut_node(net, id_of(net, "fork0"));
    g_autoptr(PlView) joined = run(net, "parts");
    assert_says(joined, "still in one piece");
    pl_lens_decomposition.cut_node(net, id_of(net, "fork2"));
    g_autoptr(PlView) view = run(net, "parts");
    assert_says(view, "Proven by overlapping patches");
    assert_says(view, "no marked graph");
    g_assert_cmpuint(view->overlay->regions->len, ==, 2);
    g_assert_nonnull(button(view, "Clear the cut"));
}

static void test_capacities(void)
{
    g_autoptr(PlNet) net = pl_test_net("b = 0 cap 2; c = 0 cap 3; d = 0 cap 2; t: -> b, k 1; u: b -> c, k 1;"
                                       "v: c -> d, k 1; w: d ->, k 1");
    pl_lens_decomposition.cut_node(net, id_of(net, "c"));
    g_autoptr(PlView) view = run(net, "parts");
    assert_says(view, "Cut through c.");
    assert_says(view, "Proven: 0.");
    assert_says(view, "States of the whole net: 36.");
}

static void test_large_waits(void)
{
    g_autoptr(PlNet) net = pl_test_net(
        "p1 = 90; t1: p1 -> p2; t2: p2 -> p3; t3: p3 -> p4; t4: p4 -> p5; t5: p5 -> p6; t6: p6 -> p1;");
    g_autoptr(PlView) view = run(net, "rounds");
    g_assert_cmpint(button(view, "Estimate")->kind, ==, PL_ACTION_REQUEST);
    assert_says(view, "States: about");
}

static PlNet *uncut_line(void)
{
    PlNet *net = pl_test_example("assembly-line");
    for (guint p = 0; p < pl_net_count(net, PL_PLACE); p++)
        if (pl_net_place_at(net, p)->place_in_cut)
            pl_lens_decomposition.cut_node(net, pl_net_place_at(net, p)->element.id);
    return net;
}

/* A stroke from top to bottom gives a cut wherever it falls, through the centres of nodes too. */
static void test_stroke_across(void)
{
    g_autoptr(PlNet) line = uncut_line();
    const double left = pl_net_find_node(line, "release")->at.x,
                 right = pl_net_find_node(line, "assemble")->at.x;
    for (int x = (int)left + 8; x < right; x += 8) {
        g_autoptr(PlNet) net = pl_net_copy(line);
        pl_lens_decomposition.cut(net, (PlPoint[]){{x, 0}, {x, 184}, {x, 900}}, 3);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_autoptr(GArray) cut = pl_saved_cut(net, system);
        PlJob job = pl_job_default();
        g_assert_cmpuint(cut->len, ==, 4);
        g_assert_cmpuint(pl_decompose(system, cut, &job, NULL)->n_sides, ==, 2);
    }
}

static void test_short_strokes(void)
{
    g_autoptr(PlNet) net = uncut_line();
    const PlPoint slots = pl_net_find_node(net, "slots1")->at, frames = pl_net_find_node(net, "frames")->at;
    pl_lens_decomposition.cut(net, (PlPoint[]){{slots.x - 60, slots.y - 24}, {slots.x + 60, slots.y - 24}},
                              2);
    assert_cut(net, "");
    pl_lens_decomposition.cut(net, (PlPoint[]){{frames.x, frames.y - 50}, {frames.x, frames.y - 10}}, 2);
    assert_cut(net, "frames");
    pl_lens_decomposition.cut(net, (PlPoint[]){{slots.x - 20, slots.y - 50}, {slots.x - 20, slots.y + 30}},
                              2);
    assert_cut(net, "frames slots1");
    pl_lens_decomposition.cut_node(net, id_of(net, "weld"));
    pl_lens_decomposition.cut_node(net, id_of(net, "frames"));
    assert_cut(net, "slots1");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lens/decomposition/saved-cut", test_saved_cut);
    g_test_add_func("/lens/decomposition/controls-hold-still", test_controls_hold_still);
    g_test_add_func("/lens/decomposition/iterations", test_iterations);
    g_test_add_func("/lens/decomposition/keep-proposal", test_keep_proposal);
    g_test_add_func("/lens/decomposition/no-cut", test_no_cut);
    g_test_add_func("/lens/decomposition/neither-class", test_neither_class);
    g_test_add_func("/lens/range-alone", test_range_alone);
    g_test_add_func("/lens/capacities", test_capacities);
    g_test_add_func("/lens/decomposition/large-waits", test_large_waits);
    g_test_add_func("/lens/decomposition/stroke-across", test_stroke_across);
    g_test_add_func("/lens/decomposition/short-strokes", test_short_strokes);
    return g_test_run();
}
