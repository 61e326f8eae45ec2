/* The edits behind the canvas's tools. */
#include "analysis/net/edit.h"
#include "analysis/system/checked-edit.h"
#include "tests/support/nets.h"
#include "ui/document/edits/arrange.h"
#include "ui/document/edits/clipboard.h"
#include "ui/document/edits/navigate.h"
#include "ui/document/edits/sketch.h"
#include "ui/document/edits/snap.h"
#include "ui/document/edits/typing.h"

static const PlArcPen plain_pen = {0}, inhibitor_pen = {.inhibitor = TRUE};

#define assert_point(point, wanted_x, wanted_y)                                                              \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_assert_cmpfloat((point).x, ==, wanted_x);                                                          \
        g_assert_cmpfloat((point).y, ==, wanted_y);                                                          \
    }                                                                                                        \
    G_STMT_END

static const PlNode *node(const PlNet *net, const char *name)
{
    const PlNode *found = pl_net_find_node(net, name);
    g_assert_nonnull(found);
    return found;
}

static PlId id(const PlNet *net, const char *name)
{
    return node(net, name)->element.id;
}

static const PlArc *arc(const PlNet *net, PlArcKind kind, const char *place, const char *transition)
{
    return pl_net_find_arc(net, kind, id(net, place), id(net, transition));
}

static PlId add_place(PlNet *net, double x, double y)
{
    return pl_sketch_node(net, PL_PLACE, PL_EXPONENTIAL, (PlPoint){x, y});
}

static void test_cycle(void)
{
    static const PlPoint corners[] = {{80, 0}, {160, 0}, {160, 80}, {160, 160}, {80, 160}, {0, 160}, {0, 80}};
    g_autoptr(PlNet) net = pl_net_new();
    PlId first = add_place(net, 0, 0), last = first;
    for (guint i = 0; i < G_N_ELEMENTS(corners); i++)
        last = pl_sketch_extend(net, last, corners[i], &plain_pen);
    pl_sketch_join(net, last, first, &plain_pen, NULL);

    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_assert_cmpuint(system->n_places, ==, 4);
    for (guint t = 0; t < 4; t++) {
        g_assert_cmpint(pl_row_weight(system->transitions[t].inputs, t), ==, 1);
        g_assert_cmpint(pl_row_weight(system->transitions[t].outputs, (t + 1) % 4), ==, 1);
        g_assert_cmpfloat(pl_net_transition_at(net, t)->angle, ==, t % 2 ? 90 : 0);
    }
}

static void test_a_return_arc_goes_round(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    PlId last = add_place(net, 0, 0);
    for (guint i = 1; i <= 5; i++)
        last = pl_sketch_extend(net, last, (PlPoint){80.0 * i, 0}, &plain_pen);
    pl_sketch_join(net, last, id(net, "p1"), &plain_pen, NULL);
    pl_sketch_join(net, last, id(net, "p2"), &plain_pen, NULL);

    const PlArc *outer = arc(net, PL_ARC_OUTPUT, "p1", "t3"), *inner = arc(net, PL_ARC_OUTPUT, "p2", "t3");
    g_assert_cmpuint(arc(net, PL_ARC_OUTPUT, "p2", "t1")->n_bends, ==, 0);
    g_assert_true(outer->n_bends == 2 && inner->n_bends == 2);
    assert_point(outer->bends[0], 400, 56);
    assert_point(outer->bends[1], 0, 56);
    assert_point(inner->bends[1], 160, -56);
}

static void test_join_alike(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    PlId a = add_place(net, 0, 0), b = add_place(net, 0, 160);
    PlId forth = pl_sketch_join(net, a, b, &(PlArcPen){.timing = PL_IMMEDIATE}, NULL);
    PlId back = pl_sketch_join(net, b, a, &plain_pen, NULL);
    assert_point(pl_net_node(net, forth)->at, 0, 80);
    g_assert_cmpint(pl_net_node(net, forth)->timing, ==, PL_IMMEDIATE);
    g_assert_cmpfloat(pl_distance(pl_net_node(net, forth)->at, pl_net_node(net, back)->at), >,
                      PL_TRANSITION_LENGTH);
    g_assert_cmpfloat(pl_net_node(net, back)->angle, ==, 90);
    g_assert_nonnull(arc(net, PL_ARC_INPUT, "p2", "t2"));
    g_assert_nonnull(arc(net, PL_ARC_OUTPUT, "p1", "t2"));

    PlPoint bends[] = {{-80, 0}, {-80, 80}, {-80, 160}};
    pl_sketch_join(net, a, b, &(PlArcPen){.bends = bends, .n_bends = 3}, NULL);
    assert_point(node(net, "t3")->at, -80, 80);
    assert_point(arc(net, PL_ARC_INPUT, "p1", "t3")->bends[0], -80, 0);
    assert_point(arc(net, PL_ARC_OUTPUT, "p2", "t3")->bends[0], -80, 160);

    g_autoptr(GError) error = NULL;
    g_assert_cmpuint(pl_sketch_join(net, a, b, &inhibitor_pen, &error), ==, PL_NO_ID);
    g_assert_error(error, PL_ERROR, PL_ERROR_USAGE);
}

static void test_join_again(void)
{
    g_autoptr(PlNet) net = pl_test_net("N := 2; t: a -> b;");
    pl_sketch_join(net, id(net, "a"), id(net, "t"), &plain_pen, NULL);
    g_assert_cmpstr(arc(net, PL_ARC_INPUT, "a", "t")->weight, ==, "2");
    g_assert_cmpuint(pl_net_count(net, PL_ARC), ==, 2);

    pl_net_set_attribute(net, arc(net, PL_ARC_INPUT, "a", "t")->element.id, PL_ATTRIBUTE_VALUE, "N", NULL);
    g_assert_cmpuint(pl_sketch_join(net, id(net, "a"), id(net, "t"), &plain_pen, NULL), ==, PL_NO_ID);
    g_assert_cmpstr(arc(net, PL_ARC_INPUT, "a", "t")->weight, ==, "N");
}

static void test_deleted_inhibitor_blocks_nothing(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 1; alarm = 1; t: a -> a;");
    PlId inhibitor = pl_sketch_join(net, id(net, "t"), id(net, "alarm"), &inhibitor_pen, NULL);
    g_assert_cmpuint(pl_arc_tail(pl_net_arc(net, inhibitor)), ==, id(net, "alarm"));
    g_autoptr(PlSystem) blocked = pl_test_compile(net);
    g_assert_cmpuint(blocked->transitions[0].inhibitors.n, ==, 1);
    pl_net_remove(net, &inhibitor, 1);
    g_autoptr(PlSystem) freed = pl_system_compile(net, blocked, NULL);
    g_assert_cmpuint(freed->transitions[0].inhibitors.n, ==, 0);
}

static void test_reverse(void)
{
    g_autoptr(PlNet) net = pl_test_net("t: a 2*b !c -> b;");
    PlId input = arc(net, PL_ARC_INPUT, "a", "t")->element.id;
    pl_arc_set_bends(pl_net_edit_arc(net, input), (PlPoint[]){{1, 1}, {2, 2}}, 2);
    g_assert_true(pl_sketch_reverse(net, &input, 1, NULL));
    assert_point(arc(net, PL_ARC_OUTPUT, "a", "t")->bends[0], 2, 2);

    PlId loop[] = {arc(net, PL_ARC_INPUT, "b", "t")->element.id,
                   arc(net, PL_ARC_OUTPUT, "b", "t")->element.id};
    PlId inhibitor = arc(net, PL_ARC_INHIBITOR, "c", "t")->element.id;
    g_assert_false(pl_sketch_reverse(net, loop, 1, NULL));
    g_assert_false(pl_sketch_reverse(net, &inhibitor, 1, NULL));
    g_assert_false(pl_sketch_toggle_inhibitor(net, loop, 2, NULL));
    g_assert_true(pl_sketch_reverse(net, loop, 2, NULL));
    g_assert_cmpstr(arc(net, PL_ARC_OUTPUT, "b", "t")->weight, ==, "2");
    g_assert_true(pl_sketch_toggle_inhibitor(net, &inhibitor, 1, NULL));
    g_assert_false(pl_sketch_reconnect(net, inhibitor, id(net, "b"), NULL));
    g_assert_true(pl_sketch_reconnect(net, inhibitor, id(net, "a"), NULL));
    g_assert_nonnull(arc(net, PL_ARC_INPUT, "a", "t"));
}

static void test_tokens(void)
{
    g_autoptr(PlNet) net = pl_test_net("N := 2; a = 1 cap N; b = 0; c = N;");
    PlId ids[] = {id(net, "a"), id(net, "b"), id(net, "c")};
    g_assert_true(pl_sketch_count(net, ids, 2, 5, NULL));
    g_assert_cmpstr(node(net, "a")->tokens, ==, "2");
    g_assert_cmpstr(node(net, "b")->tokens, ==, "5");
    g_assert_false(pl_sketch_count(net, ids, 3, -1, NULL));
    g_assert_cmpstr(node(net, "b")->tokens, ==, "5");
    g_assert_true(pl_sketch_count(net, ids, 2, -9, NULL));
    g_assert_null(node(net, "b")->tokens);
}

static void test_arrange(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    PlId ids[] = {add_place(net, 100, 10), add_place(net, 0, 50), add_place(net, 20, 20)};
    pl_arrange_distribute(net, ids, 3, PL_AXIS_X);
    pl_arrange_align(net, ids, 3, PL_AXIS_Y, 0.5);
    assert_point(node(net, "p1")->at, 100, 30);
    assert_point(node(net, "p3")->at, 50, 30);
    pl_arrange_flip(net, ids, 3, PL_AXIS_X);
    assert_point(node(net, "p1")->at, 0, 30);
    pl_arrange_quarter_turn(net, ids, 3);
    g_assert_cmpfloat(node(net, "p1")->at.x, ==, node(net, "p2")->at.x);
    g_assert_cmpfloat(node(net, "p2")->at.y - node(net, "p1")->at.y, ==, 100);
}

static void test_bends_follow(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    PlId place = add_place(net, 0, 0);
    PlId ids[] = {place, pl_sketch_extend(net, place, (PlPoint){80, 80},
                                          &(PlArcPen){.bends = &(PlPoint){80, 0}, .n_bends = 1})};
    g_assert_cmpfloat(node(net, "t1")->angle, ==, 90);
    pl_arrange_move(net, ids, 1, (PlPoint){8, 8});
    assert_point(pl_net_arc_at(net, 0)->bends[0], 80, 0);
    pl_arrange_move(net, ids, 2, (PlPoint){8, 8});
    assert_point(pl_net_arc_at(net, 0)->bends[0], 88, 8);
}

static void test_adopt_after_edits(void)
{
    g_autoptr(PlNet) before = pl_test_net("t: a -> b;");
    g_autoptr(PlNet) laid_out = pl_net_copy(before);
    g_autoptr(PlNet) net = pl_net_copy(before);
    PlId ids[] = {id(net, "a"), id(net, "b")};
    pl_arrange_move(laid_out, ids, 2, (PlPoint){1000, 0});
    pl_net_rename(net, ids[0], "renamed", NULL);
    pl_net_remove(net, &ids[1], 1);
    pl_net_edit_node(net, id(net, "t"))->at = (PlPoint){7, 7};
    pl_arrange_adopt(net, before, laid_out);
    g_assert_cmpfloat(node(net, "renamed")->at.x, ==, node(laid_out, "a")->at.x);
    assert_point(node(net, "t")->at, 7, 7);
}

static void test_snap(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    add_place(net, 3, 13);
    add_place(net, 103, 13);
    PlId moving = add_place(net, 300, 300);
    g_autoptr(GArray) targets = pl_snap_targets(net, (PlBox){0, 0, 500, 500}, &moving, 1);
    PlSnap free = pl_snap(targets, (PlPoint){299, 301}, 6), in_row = pl_snap(targets, (PlPoint){250, 17}, 6);
    assert_point(free.at, 296, 304);
    g_assert_false(free.guides[PL_AXIS_X].shown || free.guides[PL_AXIS_Y].shown);
    assert_point(in_row.at, 248, 13);
    assert_point(in_row.guides[PL_AXIS_Y].from, 103, 13);
    assert_point(pl_snap(targets, (PlPoint){207, 10}, 6).at, 203, 13);
    assert_point(pl_snap(targets, (PlPoint){50, 10}, 6).at, 53, 13);
}

static void test_navigate(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    PlId start = add_place(net, 0, 0), aside = add_place(net, 40, 80), ahead = add_place(net, 160, 0);
    g_assert_cmpuint(pl_node_towards(net, (PlPoint){0, 0}, (PlPoint){1, 0}), ==, ahead);
    g_assert_cmpuint(pl_node_towards(net, (PlPoint){0, 0}, (PlPoint){0, 1}), ==, aside);
    g_assert_cmpuint(pl_node_towards(net, (PlPoint){0, 0}, (PlPoint){-1, 0}), ==, PL_NO_ID);
    g_assert_cmpuint(pl_next_element(net, ahead, FALSE), ==, start);
    g_assert_cmpuint(pl_next_element(net, PL_NO_ID, TRUE), ==, ahead);

    pl_net_rename(net, start, "grand café", NULL);
    pl_net_rename(net, aside, "Cafe_2", NULL);
    pl_net_rename(net, ahead, "CAFÉ", NULL);
    g_autoptr(GArray) found = pl_find_by_name(net, "cafe");
    PlId wanted[] = {ahead, aside, start};
    g_assert_cmpuint(found->len, ==, 3);
    g_assert_true(memcmp(found->data, wanted, sizeof wanted) == 0);
}

static PlNet *copy_all(const PlNet *net)
{
    g_autoptr(GArray) ids = pl_drawn_ids(net);
    return pl_clip_copy(net, (const PlId *)ids->data, ids->len);
}

static void paste(PlNet *net, const PlNet *clip)
{
    g_array_unref(pl_clip_paste(net, clip, (PlPoint){40, 40}));
}

static void test_paste_follows_names(void)
{
    g_autoptr(PlNet) net = pl_test_net(
        "N := 2; idle := 9; mu := 3*N; p1 = N; t1: p1 -> p2, exp mu*#p1+#p2, if #other>0; other = 1;");
    PlId ids[] = {id(net, "p1"), id(net, "p2"), id(net, "t1")};
    g_autoptr(PlNet) clip = pl_clip_copy(net, ids, 3);
    g_assert_cmpuint(pl_net_count(clip, PL_PARAMETER), ==, 2);
    paste(net, clip);
    g_assert_cmpuint(pl_net_count(net, PL_PARAMETER), ==, 3);
    g_assert_cmpstr(node(net, "t2")->value, ==, "mu*#p3+#p4");
    g_assert_cmpstr(node(net, "t2")->guard, ==, "#other>0");
    g_assert_nonnull(arc(net, PL_ARC_OUTPUT, "p4", "t2"));
    g_assert_cmpfloat(node(net, "p3")->at.x, ==, node(net, "p1")->at.x + 40);
}

static void test_paste_keeps_values(void)
{
    g_autoptr(PlNet) source = pl_test_net("mu := 3*N; N := 2; queue = N; serve: queue -> done, exp mu;");
    g_autoptr(PlNet) net = pl_test_net("N := 5; mu := 3*N; queue = N;");
    g_autoptr(PlNet) clip = copy_all(source);
    paste(net, clip);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_assert_cmpint(system->marking[pl_test_place(system, "queue")], ==, 5);
    g_assert_cmpint(system->marking[pl_test_place(system, "queue2")], ==, 2);
    g_assert_cmpfloat(system->transitions[pl_test_transition(system, "serve")].rate, ==, 6);
}

/* A net pasted into itself is two copies side by side, whose expressions read their own places. */
static void test_paste_doubles(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(50); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING);
        g_autoptr(PlNet) clip = copy_all(net);
        paste(net, clip);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        guint places = system->n_places / 2, transitions = system->n_transitions / 2;
        g_autofree guint32 *shift = g_new(guint32, system->n_places);
        for (guint p = 0; p < system->n_places; p++)
            shift[p] = p + places;
        for (guint t = 0; t < transitions; t++) {
            const PlTransition *first = &system->transitions[t], *second = first + transitions;
            g_autoptr(PlExpr) guard = first->guard ? pl_expr_remap(first->guard, shift) : NULL;
            g_autoptr(PlExpr) rate = first->rate_expr ? pl_expr_remap(first->rate_expr, shift) : NULL;
            g_assert_true(pl_expr_equal(guard, second->guard) && pl_expr_equal(rate, second->rate_expr));
            for (guint p = 0; p < places; p++)
                g_assert_cmpint(pl_row_weight(first->change, p), ==,
                                pl_row_weight(second->change, p + places));
        }
    }
}

static void test_a_return_arc_goes_outside_a_fork(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    const PlId start = add_place(net, 0, 0),
               fork = pl_sketch_extend(net, start, (PlPoint){96, 0}, &plain_pen);
    const PlId join = pl_sketch_node(net, PL_TRANSITION, PL_EXPONENTIAL, (PlPoint){400, 0});
    for (int side = -1; side <= 1; side += 2)
        pl_sketch_join(net, pl_sketch_extend(net, fork, (PlPoint){248, side * 104}, &plain_pen), join,
                       &plain_pen, NULL);
    pl_sketch_join(net, join, start, &plain_pen, NULL);
    const PlArc *back = pl_net_find_arc(net, PL_ARC_OUTPUT, start, join);
    g_assert_cmpuint(back->n_bends, ==, 2);
    g_assert_cmpfloat(fabs(back->bends[0].y), >, 104);
}

static void test_no_node_covers_another(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    const PlId ids[] = {add_place(net, 80, 0), add_place(net, 0, 40), add_place(net, 80, 80)};
    pl_arrange_align(net, ids, 3, PL_AXIS_Y, 0.5);
    g_assert_true(pl_arrange_check_apart(net, ids, 2, NULL));
    g_assert_false(pl_arrange_check_apart(net, ids, 3, NULL));
}

static void test_timing_tells_what_it_clears(void)
{
    g_autoptr(PlNet) net = pl_test_net("t: p -> p, exp 2, k 2");
    g_assert_false(pl_net_set_timing(net, id(net, "t"), PL_DETERMINISTIC));
    g_assert_true(pl_net_set_timing(net, id(net, "t"), PL_IMMEDIATE));
    g_assert_false(pl_net_set_timing(net, id(net, "t"), PL_EXPONENTIAL));
}

static void test_typing_adds_a_parameter(void)
{
    g_autoptr(PlNet) net = pl_test_net("t: p -> q");
    const PlId places[] = {id(net, "p"), id(net, "q")};
    g_autoptr(GError) error = NULL;
    g_assert_false(pl_type_attribute(net, places, 2, PL_ATTRIBUTE_TOKENS, "K", &error));
    g_assert_nonnull(strstr(error->message, "type “K = 1”"));
    g_assert_true(pl_type_attribute(net, places, 2, PL_ATTRIBUTE_TOKENS, "K = 2 + 3", NULL));
    g_assert_cmpstr(pl_net_find_parameter(net, "K")->expression, ==, "2 + 3");
    g_assert_cmpstr(node(net, "p")->tokens, ==, "K");
    g_assert_cmpstr(node(net, "q")->tokens, ==, "K");

    g_assert_true(pl_type_attribute(net, places, 1, PL_ATTRIBUTE_NAME, "a = 1", NULL));
    g_assert_cmpuint(pl_net_count(net, PL_PARAMETER), ==, 1);
    g_assert_false(pl_type_attribute(net, places, 1, PL_ATTRIBUTE_TOKENS, "M = 1.5", NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sketch/cycle", test_cycle);
    g_test_add_func("/sketch/join-alike", test_join_alike);
    g_test_add_func("/sketch/join-again", test_join_again);
    g_test_add_func("/sketch/deleted-inhibitor-blocks-nothing", test_deleted_inhibitor_blocks_nothing);
    g_test_add_func("/sketch/reverse", test_reverse);
    g_test_add_func("/sketch/tokens", test_tokens);
    g_test_add_func("/arrange/align", test_arrange);
    g_test_add_func("/arrange/bends-follow", test_bends_follow);
    g_test_add_func("/arrange/adopt-after-edits", test_adopt_after_edits);
    g_test_add_func("/snap", test_snap);
    g_test_add_func("/navigate", test_navigate);
    g_test_add_func("/clipboard/follows-names", test_paste_follows_names);
    g_test_add_func("/clipboard/keeps-values", test_paste_keeps_values);
    g_test_add_func("/clipboard/doubles", test_paste_doubles);
    g_test_add_func("/sketch/a-return-arc-goes-round", test_a_return_arc_goes_round);
    g_test_add_func("/sketch/a-return-arc-goes-outside-a-fork", test_a_return_arc_goes_outside_a_fork);
    g_test_add_func("/arrange/no-node-covers-another", test_no_node_covers_another);
    g_test_add_func("/timing/tells-what-it-clears", test_timing_tells_what_it_clears);
    g_test_add_func("/typing/adds-a-parameter", test_typing_adds_a_parameter);
    return g_test_run();
}
