/* What keeps a large drawing readable: arcs clear of nodes, labels by their own nodes, notes on top, aliases.
 */
#include "analysis/net/edit.h"
#include "tests/support/nets.h"
#include "ui/draw/scene/style.h"

static PlId id_of(const PlNet *net, const char *name)
{
    return pl_net_find_node(net, name)->element.id;
}

/* On a grid, so that many arcs would run through nodes. */
static PlNet *grid_net(guint32 seed, guint columns, double pitch)
{
    PlNet *net = pl_random_net(seed, PL_RANDOM_EVERYTHING);
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const guint row = i / columns;
        pl_net_edit_node(net, pl_net_node_at(net, i)->element.id)->at =
            (PlPoint){pitch * (i % columns), pitch * row};
    }
    return net;
}

/* Returns how many arcs go round a node. */
static guint assert_arcs_are_clear(const PlScene *scene)
{
    guint detours = 0;
    for (guint i = 0; i < pl_net_count(scene->net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(scene->net, i);
        const PlItem *item = &scene->items[arc->element.id];
        detours += item->detour.count > 0;
        for (guint k = 0; k < pl_net_n_nodes(scene->net); k++) {
            const PlNode *node = pl_net_node_at(scene->net, k);
            if (node->element.id == arc->place || node->element.id == arc->transition ||
                !pl_box_meets(item->reach, pl_node_box(node)))
                continue;
            if (node->element.kind == PL_PLACE)
                g_assert_cmpfloat(pl_line_distance(item->line, node->at), >, PL_PLACE_RADIUS);
            for (guint s = 1; node->element.kind == PL_TRANSITION && s < item->line.count; s++)
                g_assert_cmpfloat(
                    pl_segment_inside(item->line.points[s - 1], item->line.points[s], pl_node_box(node)), ==,
                    0);
        }
    }
    return detours;
}

static void assert_same_lines(const PlScene *a, const PlScene *b)
{
    for (guint i = 0; i < pl_net_count(a->net, PL_ARC); i++) {
        const PlId id = pl_net_arc_at(a->net, i)->element.id;
        const PlLine x = a->items[id].line, y = b->items[id].line;
        g_assert_cmpuint(x.count, ==, y.count);
        for (guint k = 0; k < x.count; k++)
            g_assert_cmpfloat(pl_distance(x.points[k], y.points[k]), ==, 0);
    }
}

static void test_arcs_avoid_nodes(void)
{
    guint detours = 0;
    for (guint32 seed = 1; seed <= pl_test_seeds(60); seed++) {
        g_test_message("seed %u", seed);
        g_autoptr(PlNet) net = grid_net(seed, 2 + seed % 9, 80 + 16 * (seed % 3));
        g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
        detours += assert_arcs_are_clear(scene);

        g_autoptr(PlNet) moved = pl_net_copy(net);
        pl_net_edit_node(moved, pl_net_node_at(net, seed % pl_net_n_nodes(net))->element.id)->at =
            (PlPoint){-96, 0};
        pl_scene_update(scene, moved, NULL);
        g_autoptr(PlScene) fresh = pl_scene_new(moved, NULL);
        assert_arcs_are_clear(scene);
        assert_same_lines(scene, fresh);
    }
    g_assert_cmpuint(detours, >, 100);
}

static void test_closing_arc_of_a_long_row(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < PL_LARGE_NET; i++)
        g_string_append_printf(text, "t%u: p%u -> p%u;", i, i, (i + 1) % PL_LARGE_NET);
    g_autoptr(PlNet) net = pl_test_net(text->str);
    for (guint i = 0; i < PL_LARGE_NET; i++) {
        pl_net_edit_node(net, pl_net_place_at(net, i)->element.id)->at = (PlPoint){160.0 * i, 0};
        pl_net_edit_node(net, pl_net_transition_at(net, i)->element.id)->at = (PlPoint){160.0 * i + 80, 0};
    }
    g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
    g_assert_cmpuint(assert_arcs_are_clear(scene), ==, 1);
}

static double distance_to(const PlNode *node, PlBox box)
{
    return pl_node_distance(node, pl_box_nearest(box, node->at));
}

static void assert_nearest(const PlNet *net, PlId owner, PlBox box)
{
    const double own = distance_to(pl_net_node(net, owner), box);
    for (guint i = 0; !pl_box_is_empty(box) && i < pl_net_n_nodes(net); i++)
        g_assert_cmpfloat(distance_to(pl_net_node_at(net, i), box), >=, own);
}

static void test_labels_stand_by_their_nodes(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(40); seed++) {
        g_test_message("seed %u", seed);
        g_autoptr(PlNet) net = grid_net(seed, 4, 152);
        g_autoptr(PlOverlay) overlay = pl_overlay_new();
        for (guint i = 0; i < pl_net_n_nodes(net); i++) {
            const PlId id = pl_net_node_at(net, i)->element.id;
            g_autofree char *name = g_strdup_printf((seed + i) % 3 ? "n%u" : "complete the assessment %u", i);
            pl_net_put_attribute(net, id, PL_ATTRIBUTE_NAME, name);
            if (i % 2)
                pl_overlay_badge(overlay, id, PL_ROLE_SECOND, "0.25");
        }
        g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
        for (guint i = 0; i < pl_net_n_nodes(net); i++) {
            const PlId id = pl_net_node_at(net, i)->element.id;
            assert_nearest(net, id, pl_scene_label_box(scene, id, PL_PART_NAME));
            assert_nearest(net, id, pl_scene_label_box(scene, id, PL_PART_DETAIL));
        }
        for (guint i = 0; i < scene->badges->len; i++) {
            const PlBadge *badge = &g_array_index(scene->badges, PlBadge, i);
            assert_nearest(net, badge->node, pl_badge_box(scene, badge));
        }
    }
}

static void test_labels_clear_rings(void)
{
    g_autoptr(PlNet) net = pl_test_example("kanban");
    g_autoptr(PlOverlay) overlay = pl_overlay_new();
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        pl_overlay_ring(overlay, pl_net_node_at(net, i)->element.id, PL_ROLE_SECOND);
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
        const PlBox rate =
            pl_scene_label_box(scene, pl_net_transition_at(net, i)->element.id, PL_PART_DETAIL);
        for (guint k = 0; !pl_box_is_empty(rate) && k < pl_net_n_nodes(net); k++)
            g_assert_cmpfloat(distance_to(pl_net_node_at(net, k), rate), >,
                              PL_RING_MARGIN + PL_RING_WIDTH / 2 + 1);
    }
}

/* The pixels of a box, with `overlay` both as the scene's own and as a highlight. */
static GBytes *pixels_of(const PlNet *net, const PlOverlay *overlay, PlBox box)
{
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)pl_box_width(box), (int)pl_box_height(box));
    cairo_t *cr = cairo_create(image);
    cairo_translate(cr, -box.left, -box.top);
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
    pl_scene_paint(scene, cr, pl_theme(FALSE), FALSE);
    if (overlay)
        pl_scene_paint_highlight(scene, cr, pl_theme(FALSE), overlay);
    cairo_destroy(cr);
    GBytes *bytes = g_bytes_new(cairo_image_surface_get_data(image),
                                (gsize)cairo_image_surface_get_stride(image) * (gsize)pl_box_height(box));
    cairo_surface_destroy(image);
    return bytes;
}

static void test_highlight_spares_notes(void)
{
    g_autoptr(PlNet) net = pl_test_net("t: p -> q;");
    const PlId ids[] = {id_of(net, "p"), id_of(net, "t")};
    pl_net_edit_node(net, ids[0])->at = (PlPoint){0, 400};
    pl_net_edit_node(net, ids[1])->at = (PlPoint){400, 400};
    const PlBox note = pl_box_grow(pl_note_box(pl_net_add_note(net, "On\nthe arc", (PlPoint){160, 380})), -4);
    g_autoptr(PlOverlay) overlay = pl_overlay_new();
    pl_overlay_band(overlay, PL_ROLE_FAULT, ids, G_N_ELEMENTS(ids));
    for (guint shift = 0; shift <= 100; shift += 100) {
        const PlBox box = pl_box_shift(note, (PlPoint){shift, 0});
        g_autoptr(GBytes) plain = pixels_of(net, NULL, box);
        g_autoptr(GBytes) lit = pixels_of(net, overlay, box);
        g_assert_cmpint(g_bytes_equal(plain, lit), ==, shift == 0);
    }
}

static void test_long_note_is_cut_short(void)
{
    for (const char *filler = "x\n "; *filler; filler++) {
        g_autofree char *text = g_strnfill(1 << 20, *filler);
        const PlNote note = {.text = text, .width = 400};
        g_autofree char *shown = pl_caption_note(&note);
        g_assert_cmpuint(strlen(shown), <, 10000);
        g_assert_true(g_str_has_suffix(shown, "…]"));
        g_assert_cmpfloat(pl_box_height(pl_note_box(&note)), <, 5000);
    }
}

static void test_alias(void)
{
    g_autoptr(PlNet) net = pl_test_net("free = 2; take: free -> held; give: held -> free;");
    const PlId place = id_of(net, "free"), give = id_of(net, "give");
    const PlId alias = pl_net_add_alias(net, place, (PlPoint){600, 600})->element.id;
    const PlId arc = pl_net_find_arc(net, PL_ARC_OUTPUT, place, give)->element.id;
    pl_arc_attach(net, pl_net_edit_arc(net, arc), alias);
    g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
    g_assert_cmpuint(pl_item_tokens(&scene->items[alias]).dots, ==, 2);
    g_assert_cmpfloat(pl_node_distance(pl_net_node(net, alias), pl_scene_arc_point(scene, arc, 1)), <, 1e-6);
    g_assert_true(pl_style_item(&(PlStyle){pl_theme(FALSE), FALSE}, scene, &scene->items[alias]).dashed);

    g_autoptr(PlNet) edited = pl_net_copy(net);
    g_assert_true(pl_net_rename(edited, alias, "idle", NULL));
    pl_net_put_attribute(edited, place, PL_ATTRIBUTE_TOKENS, "3");
    g_assert_cmpuint(pl_scene_update(scene, edited, NULL).count, >, 0);
    g_assert_cmpstr(scene->items[alias].name.text, ==, "idle");
    g_assert_cmpuint(pl_item_tokens(&scene->items[alias]).dots, ==, 3);

    g_autoptr(PlOverlay) overlay = pl_overlay_new();
    pl_overlay_band(overlay, PL_ROLE_FAULT, (PlId[]){place, give}, 2);
    pl_overlay_tokens(overlay, place, 1);
    pl_scene_update(scene, edited, overlay);
    g_assert_true(scene->items[alias].look.lit && scene->items[arc].look.lit);
    g_assert_cmpuint(pl_item_tokens(&scene->items[alias]).dots, ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/legibility/arcs-avoid-nodes", test_arcs_avoid_nodes);
    g_test_add_func("/legibility/closing-arc", test_closing_arc_of_a_long_row);
    g_test_add_func("/legibility/labels-by-their-nodes", test_labels_stand_by_their_nodes);
    g_test_add_func("/legibility/labels-clear-rings", test_labels_clear_rings);
    g_test_add_func("/legibility/highlight-spares-notes", test_highlight_spares_notes);
    g_test_add_func("/legibility/long-note", test_long_note_is_cut_short);
    g_test_add_func("/legibility/alias", test_alias);
    return g_test_run();
}
