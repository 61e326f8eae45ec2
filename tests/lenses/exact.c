/* The lenses on the state space: steady, states and transient. */
#include <math.h>

#include "tests/support/nets.h"
#include "tests/support/overlays.h"
#include "ui/lenses/lenses.h"
#include "ui/view/reachability/picture.h"

#define QUEUE "free = 3; arrive: free -> queue, exp 1, k 1; serve: queue -> free, exp 2, k 1;"
#define MORTAL "up = 1; fail: up -> down; test: down -> up, imm 3; scrap: down -> gone, imm 1;"

/* `settings` is "key=value;key=value". */
static PlView *view_of(const PlLens *lens, const PlNet *net, const char *settings, const char *selected)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(GHashTable) table = g_uri_parse_params(settings, -1, ";", G_URI_PARAMS_NONE, NULL);
    const PlId id = selected ? pl_net_find_node(net, selected)->element.id : PL_NO_ID;
    PlJob job = pl_job_default();
    return pl_lens_run(lens, &(PlLensCall){net, system, .selection = &id, .n_selected = selected != NULL,
                                           .as_cycle_time = g_hash_table_contains(table, "cycle"),
                                           .settings = table, .job = &job});
}

static PlView *run(const PlLens *lens, const char *text, const char *settings)
{
    g_autoptr(PlNet) net = pl_test_net(text);
    return view_of(lens, net, settings, NULL);
}

static void assert_says(const PlView *view, const char *words)
{
    g_autofree char *text = pl_view_to_text(view);
    if (!strstr(text, words))
        g_error("\"%s\" is missing from:\n%s", words, text);
}

/* The first block of a kind, with that text unless it is NULL. */
static const PlBlock *find_block(const PlView *view, PlBlockKind kind, const char *text)
{
    for (guint i = 0; i < view->blocks->len; i++) {
        const PlBlock *block = view->blocks->pdata[i];
        if (block->kind == kind && (!text || g_str_equal(block->text, text)))
            return block;
    }
    return NULL;
}

static double tag_value(const PlView *view, const GArray *tags, const char *node)
{
    return pl_overlay_find(tags, pl_net_find_node(view->net, node)->element.id)->value;
}

static void test_steady_figures(void)
{
    g_autoptr(PlNet) net = pl_test_net(QUEUE);
    g_autoptr(PlView) view = view_of(&pl_lens_steady, net, "tab=places", "queue");
    assert_says(view, "Throughput of arrive | 0.933333 | exact");
    assert_says(view, "Place | Mean tokens | Response time\nqueue | 0.73333 | 0.78571\n");
    g_assert_cmpfloat_with_epsilon(tag_value(view, view->overlay->shades, "queue"), 11.0 / 34, 1e-9);
    g_assert_cmpuint(view->overlay->flows->len, ==, 4);
    g_assert_cmpuint(find_block(view, PL_BLOCK_TABLE, NULL)->cells->len, ==, 2 * 3);
    g_assert_nonnull(find_block(view, PL_BLOCK_PICTURE, "Distribution of tokens"));
}

static void test_measures(void)
{
    g_autoptr(PlView) typed = run(&pl_lens_steady, QUEUE, "tab=measures;measure=P{#queue > 2}");
    assert_says(typed, "0.0666667");
    g_autoptr(PlView) saved =
        view_of(&pl_lens_steady, find_block(typed, PL_BLOCK_BUTTON, "Save with the Net")->action->net,
                "tab=measures", NULL);
    assert_says(saved, "measure1 | P{#queue > 2} | 0.0666667");
    g_auto(PlListRow) row = {0};
    pl_block_row(find_block(saved, PL_BLOCK_LIST, NULL), 0, &row);
    g_assert_cmpuint(pl_net_count(row.button_action->net, PL_MEASURE), ==, 0);

    g_autoptr(PlView) wrong = run(&pl_lens_steady, QUEUE, "tab=measures;measure=E{#nowhere}");
    assert_says(wrong, "nowhere");
    g_assert_null(find_block(wrong, PL_BLOCK_BUTTON, "Save with the Net"));
}

static void test_large_on_request(void)
{
    /* The capacity rules out the product form. */
    const char *large = "a = 100000; b = 0 cap 200000; t: a -> b, k 1; u: b -> a, exp 2, k 1;";
    const PlLens *const lenses[] = {&pl_lens_steady, &pl_lens_states, &pl_lens_transient};
    for (gsize i = 0; i < G_N_ELEMENTS(lenses); i++) {
        g_autoptr(PlView) waiting = run(lenses[i], large, "");
        g_assert_cmpint(find_block(waiting, PL_BLOCK_BUTTON, NULL)->action->kind, ==, PL_ACTION_REQUEST);
        g_autoptr(PlView) limited = run(lenses[i], large, "solve=1;max-states=50");
        assert_says(limited, "more than 50 tangible markings");
        g_assert_nonnull(find_block(limited, PL_BLOCK_ENTRY, "Most markings"));
    }
    g_autoptr(PlView) solved = run(&pl_lens_steady, large, "solve=1");
    assert_says(solved, "100,001 tangible markings");
}

static void test_offers_simulation(void)
{
    g_autoptr(PlView) delayed = run(&pl_lens_transient, "a = 1; wait: a -> b, det 2; back: b -> a;", "");
    assert_says(delayed, "is deterministic");
    assert_says(delayed, "Estimate | At 20\nwait | 0.3");
    g_autoptr(PlView) trapped = run(&pl_lens_steady, "a = 1; spin: a -> a, imm 1;", "");
    assert_says(trapped, "timeless trap");
    g_assert_null(find_block(trapped, PL_BLOCK_BUTTON, "Simulate"));
}

static void test_deadlock_replay(void)
{
    g_autoptr(PlView) view = run(&pl_lens_states, MORTAL, "");
    g_auto(PlListRow) row = {0};
    pl_block_row(find_block(view, PL_BLOCK_LIST, NULL), 0, &row);
    g_assert_cmpstr(row.value, ==, "no");
    g_assert_cmpint(row.button_action->kind, ==, PL_ACTION_REPLAY);
    g_assert_cmpuint(row.button_action->ids->len, ==, 2);
    g_assert_cmpuint(g_array_index(row.button_action->ids, PlId, 1), ==,
                     pl_net_find_node(view->net, "scrap")->element.id);
}

static void test_click_shows_marking(void)
{
    g_autoptr(PlView) view = run(&pl_lens_states, MORTAL, "tab=graph");
    const PlBlock *picture = find_block(view, PL_BLOCK_PICTURE, NULL);
    g_autoptr(PlAction) lowest =
        picture->painter->click(picture->data, 320, picture->number, (PlPoint){160, picture->number - 25});
    g_assert_cmpstr(lowest->value, ==, "2");
    g_assert_null(picture->painter->click(picture->data, 320, picture->number, (PlPoint){2, 2}));

    g_autoptr(PlView) chosen = run(&pl_lens_states, MORTAL, "tab=graph;marking=2");
    assert_says(chosen, "M2 = gone");
    g_assert_cmpfloat(tag_value(chosen, chosen->overlay->marking, "gone"), ==, 1);
    g_assert_cmpfloat(tag_value(chosen, chosen->overlay->marking, "up"), ==, 0);
}

static guint count_clickable_markings(const PlBlock *picture, int width, int height)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int y = 0; y < height; y += 8) {
        for (int x = 0; x < width; x += 8) {
            g_autoptr(PlAction) action =
                picture->painter->click(picture->data, width, height, (PlPoint){x, y});
            if (action)
                g_hash_table_add(seen, g_strdup(action->value));
        }
    }
    return g_hash_table_size(seen);
}

static void test_enlarged_graph(void)
{
    g_autoptr(PlNet) net = pl_test_example("three-machines");
    g_autoptr(PlView) view = view_of(&pl_lens_states, net, "tab=graph", NULL);
    const PlBlock *picture = find_block(view, PL_BLOCK_PICTURE, NULL);
    const guint in_window = count_clickable_markings(picture, 900, 570);
    g_assert_cmpuint(in_window, >, 3 * count_clickable_markings(picture, 320, (int)picture->number));
    g_assert_cmpuint(count_clickable_markings(picture, 1920, 1030), >, in_window);
}

static void test_transient(void)
{
    g_autoptr(PlView) view = run(&pl_lens_transient, MORTAL, "time=8;at=4");
    assert_says(view, "Mean time to deadlock | 4 | exact");
    assert_says(view, "Dead by then | 0.6321 | 1");
    g_assert_cmpfloat_with_epsilon(tag_value(view, view->overlay->shades, "up"), 1 / (G_E - 1), 1e-9);
}

static void check_layout(const PlSpace *space, gboolean in_full)
{
    PlGraphLayout *layout = pl_graph_layout_new(space, NULL, 0, pl_space_n_states(space), in_full);
    guint markings = 0, names = 0;
    for (guint i = 0; i < layout->vertices->len; i++) {
        const PlLayoutVertex *vertex = pl_graph_vertex(layout, i);
        markings += vertex->state != PL_NONE;
        names += vertex->state == PL_NONE && vertex->text;
        for (guint j = 0; j < i; j++)
            g_assert_false(pl_box_meets(pl_box_grow(vertex->box, 1), pl_graph_vertex(layout, j)->box));
    }
    g_assert_cmpuint(markings, ==, pl_space_n_states(space));
    g_assert_cmpuint(names, ==, pl_space_n_firings(space));
    pl_graph_layout_free(layout);
}

static void paint_pictures(const PlView *view)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 32, 32);
    cairo_t *cr = cairo_create(surface);
    const PlBlock *picture = find_block(view, PL_BLOCK_PICTURE, NULL);
    if (picture)
        picture->painter->paint(picture->data, cr, 320, picture->number, pl_theme(FALSE));
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

static void test_random_nets(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        job.limits.max_states = 25;
        const PlSpace *space = pl_state_space(system, &job, NULL);
        if (!space || pl_space_n_states(space) > 40)
            continue;
        check_layout(space, seed % 2 == 1);
        g_autoptr(PlView) graph = view_of(&pl_lens_states, net, "tab=graph;marking=1;extent=whole", NULL);
        g_autoptr(PlView) course = view_of(&pl_lens_transient, net, "tab=tokens", NULL);
        paint_pictures(graph);
        paint_pictures(course);
    }
}

static void test_an_end_is_not_ergodic(void)
{
    g_autoptr(PlView) lively = run(&pl_lens_states, QUEUE, "");
    g_autoptr(PlView) mortal = run(&pl_lens_states, MORTAL, "");
    g_autoptr(PlView) trapped = run(&pl_lens_states, "p = 1; a: p -> q, imm 1; b: q -> p, imm 1", "");
    assert_says(lively, "always within reach | yes");
    assert_says(mortal, "Ergodic | Its only home state is a dead marking | ends dead");
    assert_says(trapped, "no long run | time stops");
}

static void test_a_filtered_list_says_so(void)
{
    g_autoptr(PlNet) net = pl_test_net(QUEUE);
    g_autoptr(PlView) view = view_of(&pl_lens_steady, net, "", "serve");
    assert_says(view, "Only the selected: 1 of 2 transitions.");
}

static void test_rows_follow_cycle_time(void)
{
    const char *ring = "a = 1; t: a -> b, det 1; u: b -> a, det 3; never: c -> c";
    g_autoptr(PlView) steady = run(&pl_lens_steady, "a = 1; t: a -> b, mean 1; u: b -> a, mean 3", "cycle=1");
    g_autoptr(PlView) simulated = run(&pl_lens_simulation, ring, "cycle=1;simulate=1");
    assert_says(steady, "Cycle time | Utilisation\nt | 4 | 0.25\nu | 4 | 0.75");
    g_autofree char *text = pl_view_to_text(simulated);
    g_assert_true(g_regex_match_simple("^u \\| (4|3\\.9)", text, G_REGEX_MULTILINE, 0));
    g_assert_null(strstr(text, "nan"));
}

static void test_a_measure_with_its_name(void)
{
    g_autoptr(PlView) view = run(&pl_lens_steady, QUEUE, "tab=measures;measure=full %3D P{#queue %3D 3}");
    const PlDefinition *measure =
        pl_net_measure_at(find_block(view, PL_BLOCK_BUTTON, "Save with the Net")->action->net, 0);
    g_assert_cmpstr(measure->name, ==, "full");
    g_assert_cmpstr(measure->expression, ==, "P{#queue = 3}");
    g_autoptr(PlView) refused = run(&pl_lens_steady, QUEUE, "tab=measures;measure=E{#nowhere}");
    g_assert_cmpuint(refused->overlay->bands->len, ==, 0);
}

static void test_utilisation_of_each_server(void)
{
    g_autoptr(PlView) view =
        run(&pl_lens_steady, "free = 5; arrive: free -> queue, exp 1.5, k 1; serve: queue -> free, k 2;",
            "tab=transitions");
    assert_says(view, "Utilisation | Per server");
    assert_says(view, "serve | 1.3723 | 0.82067 | 0.68616");
}

static void test_graph_in_full(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 2; t: a -> b, exp 1.5; u: b -> a, k 1");
    PlJob job = pl_job_default();
    const PlSolution *solution = pl_steady_state(system, &job, NULL);
    PlGraphLayout *layout = pl_graph_layout_new(solution->space, solution, 0, 3, TRUE);
    g_assert_cmpstr(pl_graph_vertex(layout, 0)->text, ==, "2·a");
    g_assert_cmpstr(pl_graph_vertex(layout, 0)->detail, ==, "M0: 0.118");
    g_assert_cmpstr(pl_graph_vertex(layout, 3)->text, ==, "t (3)");
    pl_graph_layout_free(layout);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/exact/steady-figures", test_steady_figures);
    g_test_add_func("/exact/measures", test_measures);
    g_test_add_func("/exact/large-on-request", test_large_on_request);
    g_test_add_func("/exact/offers-simulation", test_offers_simulation);
    g_test_add_func("/exact/deadlock-replay", test_deadlock_replay);
    g_test_add_func("/exact/click-shows-marking", test_click_shows_marking);
    g_test_add_func("/exact/enlarged-graph", test_enlarged_graph);
    g_test_add_func("/exact/transient", test_transient);
    g_test_add_func("/exact/random-nets", test_random_nets);
    g_test_add_func("/exact/an-end-is-not-ergodic", test_an_end_is_not_ergodic);
    g_test_add_func("/exact/a-filtered-list-says-so", test_a_filtered_list_says_so);
    g_test_add_func("/exact/rows-follow-cycle-time", test_rows_follow_cycle_time);
    g_test_add_func("/exact/a-measure-with-its-name", test_a_measure_with_its_name);
    g_test_add_func("/exact/utilisation-of-each-server", test_utilisation_of_each_server);
    g_test_add_func("/exact/graph-in-full", test_graph_in_full);
    return g_test_run();
}
