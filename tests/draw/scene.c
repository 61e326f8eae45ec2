/* The layout of a scene: arcs, labels, ghosts, the cut, and what is where. */
#include "analysis/base/text.h"
#include "tests/support/nets.h"
#include "ui/draw/scene/items.h"
#include "ui/lenses/lens.h"

static const char *const examples[] = {
    "three-machines", "two-rings", "hidden-circuit", "producer-consumer", "kanban",
    "philosophers",   "race",      "round-robin",    "shared-resource",   "finite-queue"};

static PlId id_of(const PlNet *net, const char *name)
{
    return pl_net_find_node(net, name)->element.id;
}

static PlOverlay *badge_every_transition(const PlNet *net, const char *text)
{
    PlOverlay *overlay = pl_overlay_new();
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++)
        pl_overlay_badge(overlay, pl_net_transition_at(net, i)->element.id, PL_ROLE_SECOND, "%s", text);
    return overlay;
}

/* PlBox: every name, detail and badge. */
static GArray *label_boxes(const PlScene *scene)
{
    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(PlBox));
    for (PlId id = 1; id < scene->n_items; id++) {
        PlBox both[] = {pl_label_box(&scene->items[id], &scene->items[id].name),
                        pl_label_box(&scene->items[id], &scene->items[id].detail)};
        g_assert_true(!scene->items[id].detail.text || !pl_box_is_empty(both[1]));
        g_array_append_vals(boxes, both, 2);
    }
    for (guint i = 0; i < scene->badges->len; i++) {
        PlBox box = pl_badge_box(scene, &g_array_index(scene->badges, PlBadge, i));
        g_assert_false(pl_box_is_empty(box));
        g_array_append_val(boxes, box);
    }
    return boxes;
}

static void assert_nothing_covered(const PlNet *net, const PlOverlay *overlay, gboolean arcs_too)
{
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
    g_autoptr(GArray) boxes = label_boxes(scene);
    for (guint i = 0; i < boxes->len; i++) {
        PlBox box = g_array_index(boxes, PlBox, i);
        if (pl_box_is_empty(box))
            continue;
        for (guint k = 0; k < i; k++)
            g_assert_false(pl_box_meets(box, g_array_index(boxes, PlBox, k)));
        for (PlId id = 1; id < scene->n_items; id++) {
            const PlItem *item = &scene->items[id];
            if (pl_item_node(item))
                g_assert_cmpfloat(pl_node_distance(pl_item_node(item), pl_box_nearest(box, item->anchor)), >,
                                  0);
            g_assert_false(pl_item_note(item) && pl_box_meets(box, item->box));
            for (guint k = 1; arcs_too && k < item->line.count; k++)
                g_assert_cmpfloat(pl_segment_inside(item->line.points[k - 1], item->line.points[k], box), ==,
                                  0);
        }
    }
}

static void test_examples(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_test_message("%s", examples[i]);
        g_autoptr(PlNet) net = pl_test_example(examples[i]);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_assert_cmpuint(system->n_transitions, >, 0);
        g_assert_true(g_ascii_isupper(pl_net_name(net)[0]));
        g_assert_cmpuint(pl_net_count(net, PL_NOTE), ==, 1);
        g_autoptr(PlOverlay) badges = badge_every_transition(net, "0.12 – 0.345");
        assert_nothing_covered(net, NULL, FALSE);
        assert_nothing_covered(net, badges, FALSE);

        g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
        g_assert_cmpfloat(pl_box_width(pl_scene_bounds(scene)), <, 920);
        g_assert_cmpfloat(pl_box_height(pl_scene_bounds(scene)), <, 560);
    }
    g_autoptr(PlNet) first = pl_test_example("three-machines");
    assert_nothing_covered(first, NULL, TRUE);
}

static void test_examples_under_lenses(void)
{
    static const char *const lenses[] = {"steady", "throughput", "liveness", "slowest"};
    static const char *const wide[] = {"factory", "assembly-line"};
    const gsize count = G_N_ELEMENTS(examples);
    for (gsize i = 0; i < count + G_N_ELEMENTS(wide); i++) {
        g_autoptr(PlNet) net = pl_test_example(i < count ? examples[i] : wide[i - count]);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        for (gsize k = 0; k < G_N_ELEMENTS(lenses); k++) {
            g_test_message("%s under %s", pl_net_name(net), lenses[k]);
            g_autoptr(PlView) view =
                pl_lens_run(pl_lens_find(lenses[k]), &(PlLensCall){net, system, .job = &job});
            assert_nothing_covered(net, view->overlay, FALSE);
        }
    }
}

/* On a grid with room to spare, and with transitions at any angle. */
static PlNet *spread_net(guint32 seed)
{
    PlNet *net = pl_random_net(seed, PL_RANDOM_EVERYTHING | PL_RANDOM_DETERMINISTIC);
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        guint row = i / 4;
        node->at = (PlPoint){168.0 * (i % 4), 144.0 * row};
        node->angle = node->element.kind == PL_TRANSITION ? 45 * ((seed + i) % 8) : 0;
    }
    return net;
}

static void test_random_labels(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = spread_net(seed);
        g_autoptr(PlOverlay) badges = badge_every_transition(net, "≤ 2");
        for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) /* a weight must stay by its arc */
            pl_set_text(&pl_net_edit_arc(net, pl_net_arc_at(net, i)->element.id)->weight, NULL);
        assert_nothing_covered(net, badges, FALSE);
    }
}

static void assert_on_outline(const PlNode *node, PlPoint point)
{
    g_assert_cmpfloat(pl_node_distance(node, point), <, 1e-6);
    g_assert_cmpfloat(pl_node_distance(node, pl_point_mix(node->at, point, 1.01)), >, 0);
}

static void test_arcs_end_on_outlines(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = spread_net(seed);
        pl_arc_set_bends(pl_net_edit_arc(net, pl_net_arc_at(net, 0)->element.id),
                         (PlPoint[]){{-60, -70}, {90, -70}}, 2);
        g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
        for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
            const PlArc *arc = pl_net_arc_at(net, i);
            assert_on_outline(pl_net_node(net, pl_arc_tail(arc)),
                              pl_scene_arc_point(scene, arc->element.id, 0));
            assert_on_outline(pl_net_node(net, pl_arc_head(arc)),
                              pl_scene_arc_point(scene, arc->element.id, 1));
        }
    }
}

/* A place at the origin and a transition 160 to its right. */
static PlNet *pair_net(const char *text)
{
    PlNet *net = pl_test_net(text);
    pl_net_edit_node(net, id_of(net, "p"))->at = (PlPoint){0, 0};
    pl_net_edit_node(net, id_of(net, "t"))->at = (PlPoint){160, 0};
    return net;
}

static void test_opposite_arcs(void)
{
    g_autoptr(PlNet) net = pair_net("p = 1; t: p -> p;");
    PlId there = pl_net_arc_at(net, 0)->element.id, back = pl_net_arc_at(net, 1)->element.id;
    g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
    g_assert_cmpfloat(fabs(pl_scene_arc_point(scene, there, 0.5).y - pl_scene_arc_point(scene, back, 0.5).y),
                      >, 12);

    g_autoptr(PlNet) edited = pl_net_copy(net);
    pl_net_remove(edited, &back, 1);
    pl_scene_update(scene, edited, NULL);
    g_assert_cmpfloat(pl_scene_arc_point(scene, there, 0.5).y, ==, 0);
    g_assert_true(pl_box_is_empty(pl_scene_box(scene, back)));
}

static void assert_hit(const PlScene *scene, PlPoint point, PlHit expected)
{
    PlHit hit = pl_scene_hit(scene, point, 4);
    g_assert_cmpint(hit.part, ==, expected.part);
    g_assert_cmpuint(hit.id, ==, expected.id);
    g_assert_cmpuint(hit.index, ==, expected.index);
}

static void test_hits(void)
{
    g_autoptr(PlNet) net = pair_net("p = 1; t: 2*p -> , exp 3;");
    PlId p = id_of(net, "p"), t = id_of(net, "t"), arc = pl_net_arc_at(net, 0)->element.id;
    PlId note = pl_net_add_note(net, "A note", (PlPoint){0, 200})->element.id;
    pl_arc_set_bends(pl_net_edit_arc(net, arc), (PlPoint[]){{0, 96}, {160, 96}}, 2);
    pl_net_edit_node(net, p)->label = (PlPoint){-50, 7};
    pl_net_edit_node(net, p)->label_moved = TRUE;
    g_autoptr(PlOverlay) overlay = badge_every_transition(net, "1");
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);

    assert_hit(scene, (PlPoint){-18, 0}, (PlHit){PL_PART_NODE, p, 0});
    assert_hit(scene, (PlPoint){160, -15}, (PlHit){PL_PART_NODE, t, 0});
    assert_hit(scene, (PlPoint){-50, 7}, (PlHit){PL_PART_NAME, p, 0});
    assert_hit(scene, (PlPoint){2, 50}, (PlHit){PL_PART_ARC, arc, 0});
    assert_hit(scene, (PlPoint){40, 97}, (PlHit){PL_PART_ARC, arc, 1});
    assert_hit(scene, (PlPoint){161, 97}, (PlHit){PL_PART_BEND, arc, 1});
    assert_hit(scene, (PlPoint){10, 210}, (PlHit){PL_PART_NOTE, note, 0});
    assert_hit(scene, (PlPoint){80, 40}, (PlHit){PL_PART_NONE, PL_NO_ID, 0});
    assert_hit(scene, pl_box_centre(pl_scene_label_box(scene, t, PL_PART_DETAIL)),
               (PlHit){PL_PART_DETAIL, t, 0});
    assert_hit(scene, pl_box_centre(pl_scene_label_box(scene, arc, PL_PART_DETAIL)),
               (PlHit){PL_PART_DETAIL, arc, 0});
    assert_hit(scene, pl_box_centre(pl_badge_box(scene, &g_array_index(scene->badges, PlBadge, 0))),
               (PlHit){PL_PART_BADGE, t, 0});

    g_autoptr(GArray) some = pl_scene_within(scene, (PlBox){-40, -40, 100, 120});
    g_assert_cmpuint(some->len, ==, 1);
    g_assert_cmpuint(g_array_index(some, PlId, 0), ==, p);
    g_autoptr(GArray) all = pl_scene_within(scene, pl_scene_bounds(scene));
    g_assert_cmpuint(all->len, ==, 4);
}

static void test_ghost(void)
{
    g_autoptr(PlNet) net = pl_test_example("hidden-circuit");
    g_autoptr(PlOverlay) overlay = pl_overlay_new();
    guint ghost = pl_overlay_ghost(overlay, PL_ROLE_SECOND, "p6", 1);
    pl_overlay_ghost_arc(overlay, ghost, PL_ARC_OUTPUT, id_of(net, "t3"), 1);
    pl_overlay_ghost_arc(overlay, ghost, PL_ARC_OUTPUT, id_of(net, "t4"), 1);
    pl_overlay_ghost_arc(overlay, ghost, PL_ARC_INPUT, id_of(net, "t5"), 1);
    pl_overlay_ghost_arc(overlay, ghost, PL_ARC_INPUT, 9999, 1);
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);

    PlPoint at = pl_net_find_node(scene->net, "p6")->at;
    g_assert_cmpuint(pl_net_count(scene->net, PL_ARC), ==, pl_net_count(net, PL_ARC) + 3);
    g_assert_cmpfloat(at.x, >, pl_net_find_node(net, "t3")->at.x);
    g_assert_cmpfloat(at.x, <, pl_net_find_node(net, "t5")->at.x);
    g_assert_cmpint(pl_scene_hit(scene, at, PL_PLACE_RADIUS).part, ==, PL_PART_NONE);
    assert_nothing_covered(net, overlay, FALSE);
}

static void test_cut_crosses_no_arc(void)
{
    g_autoptr(PlNet) net = pl_test_example("producer-consumer");
    g_autoptr(PlOverlay) overlay = pl_overlay_new();
    pl_overlay_cut(overlay, (PlId[]){id_of(net, "holes"), id_of(net, "data"), id_of(net, "r")}, 3);
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
    g_assert_cmpuint(scene->cut->len, ==, 2 * 4);
    for (guint i = 0; i < scene->cut->len; i++)
        g_assert_cmpfloat_with_epsilon(g_array_index(scene->cut, PlPoint, i).x,
                                       pl_net_find_node(net, "r")->at.x, 1e-6);
}

static void test_subscripts(void)
{
    static const char *const cases[][3] = {
        {"p12", "p", "12"},        {"t_in", "t", "in"},
        {"queue_a", "queue", "a"}, {"wait_put", "wait_put", ""},
        {"é1", "é", "1"},          {"42", "42", ""},
        {"_1", "_1", ""},          {"a_", "a_", ""},
        {"line 2", "line 2", ""},  {"", "", ""},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        gsize stem;
        g_assert_cmpstr(pl_name_subscript(cases[i][0], &stem), ==, cases[i][2]);
        g_assert_cmpuint(stem, ==, strlen(cases[i][1]));
    }
}

static void test_captions(void)
{
    g_autoptr(PlNet) net =
        pl_test_net("N := 2; p = N; q = 5 cap 7; r = 6; t: p -> q, exp 0.3333333333, k 2, if #q<3;"
                    "u: q -> r, imm 1; v: r -> p, det 4;");
    g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
    g_assert_cmpstr(scene->items[id_of(net, "t")].detail.text, ==, "λ = 0.3333\n2 servers\n[#q<3]");
    g_assert_null(scene->items[id_of(net, "u")].detail.text);
    g_assert_cmpstr(scene->items[id_of(net, "v")].detail.text, ==, "delay 4");
    g_assert_cmpstr(scene->items[id_of(net, "q")].detail.text, ==, "at most 7");
    g_assert_cmpstr(pl_caption_tokens(pl_net_find_node(net, "p")).text, ==, "N");
    g_assert_cmpuint(pl_caption_tokens(pl_net_find_node(net, "q")).dots, ==, 5);
    g_assert_cmpstr(pl_caption_tokens(pl_net_find_node(net, "r")).text, ==, "6");

    g_autoptr(PlNet) edited = pl_net_copy(net);
    pl_set_text(&pl_net_edit_definition(edited, pl_net_parameter_at(net, 0)->element.id)->expression, "3");
    const PlDamage damage = pl_scene_update(scene, edited, NULL);
    g_assert_true(pl_box_holds(damage.boxes[0], pl_net_find_node(net, "p")->at));
    g_assert_cmpstr(scene->items[id_of(net, "p")].detail.text, ==, "N = 3");

    g_autoptr(PlOverlay) playing = pl_overlay_new();
    pl_overlay_tokens(playing, id_of(net, "p"), 1);
    pl_scene_update(scene, edited, playing);
    g_assert_null(scene->items[id_of(net, "p")].detail.text);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scene/examples", test_examples);
    g_test_add_func("/scene/examples-under-lenses", test_examples_under_lenses);
    g_test_add_func("/scene/random-labels", test_random_labels);
    g_test_add_func("/scene/arcs-end-on-outlines", test_arcs_end_on_outlines);
    g_test_add_func("/scene/opposite-arcs", test_opposite_arcs);
    g_test_add_func("/scene/hits", test_hits);
    g_test_add_func("/scene/ghost", test_ghost);
    g_test_add_func("/scene/cut-crosses-no-arc", test_cut_crosses_no_arc);
    g_test_add_func("/scene/subscripts", test_subscripts);
    g_test_add_func("/scene/captions", test_captions);
    return g_test_run();
}
