/* What a scene puts into pixels. */
#include "analysis/base/text.h"
#include "tests/support/nets.h"
#include "ui/draw/scene/items.h"

#define WIDTH 460
#define HEIGHT 300
#define ROUNDING 24 /* of 255: Cairo's edges differ a little with the clip */

typedef cairo_surface_t Image;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Image, cairo_surface_destroy)

static void repaint(Image *image, const PlScene *scene, double zoom, PlBox area, gboolean stale)
{
    if (pl_box_is_empty(area))
        return;
    cairo_t *cr = cairo_create(image);
    cairo_rectangle(cr, floor(zoom * area.left) - 2, floor(zoom * area.top) - 2,
                    ceil(zoom * pl_box_width(area)) + 5, ceil(zoom * pl_box_height(area)) + 5);
    cairo_clip(cr);
    pl_set_color(cr, pl_theme(FALSE)->paper, 1);
    cairo_paint(cr);
    cairo_scale(cr, zoom, zoom);
    pl_scene_paint(scene, cr, pl_theme(FALSE), stale);
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
}

static void repair(Image *image, const PlScene *scene, double zoom, PlDamage damage, gboolean stale)
{
    for (guint i = 0; i < damage.count; i++)
        repaint(image, scene, zoom, damage.boxes[i], stale);
}

static gboolean is_damaged(const PlDamage *damage, PlPoint point)
{
    for (guint i = 0; i < damage->count; i++)
        if (pl_box_holds(damage->boxes[i], point))
            return TRUE;
    return FALSE;
}

static Image *paint_scene(const PlScene *scene, double zoom, gboolean stale)
{
    Image *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    repaint(image, scene, zoom, (PlBox){0, 0, WIDTH / zoom, HEIGHT / zoom}, stale);
    return image;
}

static Image *paint_net(const PlNet *net, const PlOverlay *overlay, double zoom)
{
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
    return paint_scene(scene, zoom, FALSE);
}

static guint count_differences(Image *a, Image *b)
{
    const guint8 *first = cairo_image_surface_get_data(a), *second = cairo_image_surface_get_data(b);
    guint count = 0;
    for (gsize i = 0; i < (gsize)4 * WIDTH * HEIGHT; i += 4)
        count += memcmp(first + i, second + i, 3) != 0 &&
                 (abs(first[i] - second[i]) > ROUNDING || abs(first[i + 2] - second[i + 2]) > ROUNDING);
    return count;
}

static PlColor pixel_at(Image *image, int x, int y)
{
    guint32 pixel = ((const guint32 *)(gpointer)cairo_image_surface_get_data(image))[y * WIDTH + x];
    return (PlColor){(pixel >> 16 & 255) / 255.0, (pixel >> 8 & 255) / 255.0, (pixel & 255) / 255.0};
}

static PlId any_node(const PlNet *net, GRand *chance)
{
    return pl_net_node_at(net, (guint)g_rand_int_range(chance, 0, (gint32)pl_net_n_nodes(net)))->element.id;
}

/* With regions and a cut when `outlined`. */
static PlOverlay *random_overlay(const PlNet *net, GRand *chance, gboolean outlined)
{
    PlOverlay *overlay = pl_overlay_new();
    for (guint i = 0; i < 3; i++) {
        PlId ids[12];
        for (gsize k = 0; k < G_N_ELEMENTS(ids); k++)
            ids[k] = any_node(net, chance);
        pl_overlay_band(overlay, PL_ROLE_SERIES + i, ids, G_N_ELEMENTS(ids));
        pl_overlay_badge(overlay, ids[0], PL_ROLE_FOCUS, "0.125");
        pl_overlay_ring(overlay, ids[1], PL_ROLE_GOOD);
        pl_overlay_shade(overlay, ids[2], PL_ROLE_SECOND, 0.7);
        pl_overlay_tokens(overlay, ids[3], (gint32)(4 * i));
        pl_overlay_flow(overlay, pl_net_arc_at(net, i)->element.id, 1);
        if (outlined) {
            pl_overlay_region(overlay, PL_ROLE_SERIES + i, "Side", ids + 4, 3);
            pl_overlay_cut(overlay, ids + 7, 1);
        }
    }
    guint ghost = pl_overlay_ghost(overlay, PL_ROLE_SECOND, "g1", 2);
    pl_overlay_ghost_arc(overlay, ghost, PL_ARC_INPUT, pl_net_transition_at(net, 0)->element.id, 2);
    return overlay;
}

static PlNet *randomly_edited(const PlNet *before, GRand *chance)
{
    PlNet *net = pl_net_copy(before);
    PlId id = any_node(net, chance);
    PlPoint near = {pl_net_node(net, id)->at.x + g_rand_int_range(chance, -60, 60),
                    pl_net_node(net, id)->at.y + g_rand_int_range(chance, -60, 60)};
    PlId arc =
        pl_net_arc_at(net, (guint)g_rand_int_range(chance, 0, (gint32)pl_net_count(net, PL_ARC)))->element.id;
    switch (g_rand_int_range(chance, 0, 8)) {
    case 0:
        pl_net_remove(net, &id, 1);
        break;
    case 1:
        pl_net_add_node(net, PL_PLACE, "new", near);
        break;
    case 2:
        pl_net_add_arc(net, PL_ARC_INHIBITOR, pl_net_arc(net, arc)->place, pl_net_arc(net, arc)->transition);
        break;
    case 3:
        pl_arc_set_bends(pl_net_edit_arc(net, arc), &near, 1);
        break;
    case 4:
        pl_set_text(&pl_net_edit_node(net, id)->name, "a rather longer name");
        break;
    case 5:
        pl_net_add_note(net, "A note", near);
        break;
    default:
        pl_net_edit_node(net, id)->at = near;
    }
    return net;
}

/* Repainting only the damage keeps the picture right, through edits and undos. */
static void check_edits(const PlNet *start, guint32 seed, double zoom, gboolean same_as_fresh)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    g_autoptr(PlNet) net = pl_net_ref(start);
    g_autoptr(PlOverlay) overlay = seed % 3 > 0 ? random_overlay(net, chance, seed % 3 == 2) : NULL;
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
    g_autoptr(Image) kept = paint_scene(scene, zoom, FALSE);
    for (guint step = 0; step < 8; step++) {
        g_test_message("seed %u, step %u", seed, step);
        g_autoptr(PlNet) before = net;
        net = step % 4 == 3 ? pl_net_ref(start) : randomly_edited(before, chance);
        repair(kept, scene, zoom, pl_scene_update(scene, net, overlay), FALSE);
        g_autoptr(Image) expected =
            same_as_fresh ? paint_net(net, overlay, zoom) : paint_scene(scene, zoom, FALSE);
        g_assert_cmpuint(count_differences(kept, expected), ==, 0);
    }
    g_assert_cmpuint(pl_scene_update(scene, net, overlay).count, ==, 0);
}

static void test_edits_of_a_small_net(void)
{
    g_autoptr(PlNet) net = pl_test_example("three-machines");
    for (guint32 seed = 1; seed <= pl_test_seeds(6); seed++)
        check_edits(net, seed, 0.55, TRUE);
}

static PlNet *large_net(void)
{
    PlNet *net = pl_random_marked_graph(1, 220);
    g_assert_cmpuint(pl_net_n_nodes(net), >, PL_LARGE_NET + 10);
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        guint row = i / 30;
        pl_net_edit_node(net, pl_net_node_at(net, i)->element.id)->at =
            (PlPoint){72.0 * (i % 30), 72.0 * row};
    }
    return net;
}

static void test_edits_of_a_large_net(void)
{
    g_autoptr(PlNet) net = large_net();
    for (guint32 seed = 1; seed <= pl_test_seeds(3); seed++)
        check_edits(net, seed, 0.21, FALSE);
}

static void check_overlays(const PlNet *net, guint32 seed, double zoom)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
    g_autoptr(Image) kept = paint_scene(scene, zoom, FALSE);
    g_autoptr(PlOverlay) overlay = NULL;
    gboolean was_stale = FALSE;
    for (guint step = 0; step < 10; step++) {
        g_test_message("seed %u, step %u", seed, step);
        const gboolean stale = step % 3 == 1;
        if (!stale) {
            g_clear_pointer(&overlay, pl_overlay_unref);
            overlay = random_overlay(net, chance, step == 5);
            g_array_set_size(overlay->ghost_arcs, 0);
            g_array_set_size(overlay->ghosts, 0);
        }
        repair(kept, scene, zoom, pl_scene_change_overlay(scene, overlay, stale != was_stale), stale);
        g_autoptr(Image) expected = paint_scene(scene, zoom, stale);
        g_assert_cmpuint(count_differences(kept, expected), ==, 0);
        was_stale = stale;
    }
    g_assert_cmpuint(pl_scene_change_overlay(scene, overlay, FALSE).count, ==, 0);
}

static void test_new_overlays(void)
{
    g_autoptr(PlNet) small = pl_test_example("three-machines");
    g_autoptr(PlNet) large = large_net();
    for (guint32 seed = 1; seed <= pl_test_seeds(1); seed++) {
        check_overlays(small, seed, 0.55);
        check_overlays(large, seed, 0.21);
    }
}

static void test_a_move_in_a_large_net_is_local(void)
{
    g_autoptr(PlNet) net = large_net();
    PlId loner = pl_net_add_node(net, PL_PLACE, "loner", (PlPoint){-400, 0})->element.id;
    g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
    g_autoptr(PlNet) moved = pl_net_copy(net);
    pl_net_edit_node(moved, loner)->at.y = 40;
    const PlDamage damage = pl_scene_update(scene, moved, NULL);
    for (guint i = 0; i < damage.count; i++)
        g_assert_cmpfloat(damage.boxes[i].right, <, -300);
    g_assert_true(is_damaged(&damage, pl_box_centre(pl_scene_label_box(scene, loner, PL_PART_NAME))));
}

static void test_what_lies_between_two_changes_is_kept(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    const PlId first = pl_net_add_node(net, PL_PLACE, "first", (PlPoint){0, 0})->element.id;
    const PlId second = pl_net_add_node(net, PL_PLACE, "second", (PlPoint){600, 600})->element.id;
    g_autoptr(PlScene) scene = pl_scene_new(net, NULL);
    g_autoptr(PlNet) edited = pl_net_copy(net);
    pl_set_text(&pl_net_edit_node(edited, first)->tokens, "1");
    pl_set_text(&pl_net_edit_node(edited, second)->tokens, "2");
    const PlDamage damage = pl_scene_update(scene, edited, NULL);
    g_assert_true(is_damaged(&damage, (PlPoint){0, 0}) && is_damaged(&damage, (PlPoint){600, 600}));
    g_assert_false(is_damaged(&damage, (PlPoint){300, 300}));
}

static void test_damage_holds_every_box(void)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(1);
    PlDamage damage = {0};
    PlBox boxes[300];
    for (gsize i = 0; i < G_N_ELEMENTS(boxes); i++) {
        const PlPoint centre = {g_rand_double_range(chance, -5e3, 5e3),
                                g_rand_double_range(chance, -5e3, 5e3)};
        boxes[i] =
            pl_box_around(centre, g_rand_double_range(chance, 1, 400), g_rand_double_range(chance, 1, 400));
        pl_damage_add(&damage, boxes[i]);
        for (gsize k = 0; k <= i; k++)
            g_assert_true(is_damaged(&damage, (PlPoint){boxes[k].left, boxes[k].top}) &&
                          is_damaged(&damage, (PlPoint){boxes[k].right, boxes[k].bottom}));
    }
}

/* As the canvas takes an edit: first under the old overlay, and then the new overlay comes. */
static void test_labels_end_as_in_a_fresh_scene(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(6); seed++) {
        g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
        g_autoptr(PlNet) net = pl_test_example("three-machines");
        g_autoptr(PlOverlay) overlay = random_overlay(net, chance, FALSE);
        g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
        for (guint step = 0; step < 8; step++) {
            g_autoptr(PlNet) before = net;
            net = step % 2 ? randomly_edited(before, chance) : pl_net_copy(before);
            if (step % 2 == 0)
                pl_set_text(&pl_net_edit_node(net, pl_net_transition_at(net, step / 2)->element.id)->value,
                            "0.00125");
            pl_scene_set_provisional(scene, TRUE);
            pl_scene_update(scene, net, overlay);
            pl_scene_set_provisional(scene, FALSE);
            pl_overlay_unref(overlay);
            overlay = random_overlay(net, chance, FALSE);
            pl_scene_change_overlay(scene, overlay, TRUE);
            g_autoptr(Image) shown = paint_scene(scene, 0.55, FALSE);
            g_autoptr(Image) fresh = paint_net(net, overlay, 0.55);
            g_assert_cmpuint(count_differences(shown, fresh), ==, 0);
        }
    }
}

static void check_tiles(const PlNet *net, double zoom)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(7);
    g_autoptr(PlOverlay) overlay = random_overlay(net, chance, TRUE);
    g_autoptr(PlScene) scene = pl_scene_new(net, overlay);
    g_autoptr(Image) whole = paint_scene(scene, zoom, FALSE);
    g_autoptr(Image) tiled = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    for (int y = 0; y < HEIGHT; y += 43)
        for (int x = 0; x < WIDTH; x += 67)
            repaint(tiled, scene, zoom, (PlBox){x / zoom, y / zoom, (x + 67) / zoom, (y + 43) / zoom}, FALSE);
    g_assert_cmpuint(count_differences(whole, tiled), ==, 0);
}

static void test_pixels_do_not_depend_on_the_clip(void)
{
    g_autoptr(PlNet) small = pl_test_example("kanban");
    g_autoptr(PlNet) large = large_net();
    check_tiles(small, 0.8);
    check_tiles(large, 0.21);
    check_tiles(large, 0.05);
}

static void test_unknown_ids_are_ignored(void)
{
    g_autoptr(PlNet) net = pl_test_example("three-machines");
    g_autoptr(PlOverlay) overlay = pl_overlay_new();
    PlId ids[] = {PL_NO_ID, pl_net_parameter_at(net, 0)->element.id, pl_net_note_at(net, 0)->element.id,
                  pl_net_id_limit(net), G_MAXUINT32};
    pl_overlay_band(overlay, PL_ROLE_FOCUS, ids, G_N_ELEMENTS(ids));
    pl_overlay_region(overlay, PL_ROLE_FOCUS, "Title", ids, G_N_ELEMENTS(ids));
    pl_overlay_cut(overlay, ids, G_N_ELEMENTS(ids));
    for (gsize i = 0; i < G_N_ELEMENTS(ids); i++) {
        pl_overlay_badge(overlay, ids[i], PL_ROLE_FOCUS, "1");
        pl_overlay_ring(overlay, ids[i], PL_ROLE_FOCUS);
        pl_overlay_shade(overlay, ids[i], PL_ROLE_FOCUS, 1);
        pl_overlay_flow(overlay, ids[i], 1);
        pl_overlay_tokens(overlay, ids[i], 3);
    }
    g_autoptr(Image) plain = paint_net(net, NULL, 0.5);
    g_autoptr(Image) overlaid = paint_net(net, overlay, 0.5);
    g_assert_cmpuint(count_differences(plain, overlaid), ==, 0);
}

static void test_bands(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 0; q = 1; t: p -> q;");
    PlId ids[] = {pl_net_place_at(net, 0)->element.id, pl_net_transition_at(net, 0)->element.id,
                  pl_net_place_at(net, 1)->element.id};
    for (guint i = 0; i < 3; i++)
        pl_net_edit_node(net, ids[i])->at = (PlPoint){50 + 150 * i, 100};
    g_autoptr(PlOverlay) one = pl_overlay_new();
    pl_overlay_band(one, PL_ROLE_FOCUS, ids, 2);
    g_autoptr(PlScene) scene = pl_scene_new(net, one);
    g_autoptr(Image) fresh = paint_scene(scene, 1, FALSE);
    g_autoptr(Image) stale = paint_scene(scene, 1, TRUE);
    g_assert_cmpfloat(pixel_at(fresh, 120, 104).blue, <, 0.7);
    g_assert_cmpfloat(pixel_at(stale, 120, 104).blue, >, 0.75);
    g_assert_cmpfloat(pixel_at(fresh, 270, 104).blue, ==, 1); /* under the arc that leaves the band */
    g_assert_cmpfloat(pixel_at(fresh, 350, 100).red, >, 0.4); /* a faded token */

    g_autoptr(PlOverlay) two = pl_overlay_new();
    pl_overlay_band(two, PL_ROLE_FOCUS, ids, 3);
    pl_overlay_band(two, PL_ROLE_SECOND, ids, 3);
    pl_overlay_tokens(two, ids[0], 1);
    pl_overlay_tokens(two, ids[2], 0);
    g_autoptr(Image) both = paint_net(net, two, 1);
    g_assert_cmpfloat(pixel_at(both, 120, 96).red, >, pixel_at(both, 120, 96).blue);
    g_assert_cmpfloat(pixel_at(both, 120, 104).red, <, pixel_at(both, 120, 104).blue);
    g_assert_cmpfloat(pixel_at(both, 50, 100).red, <, 0.2);
    g_assert_cmpfloat(pixel_at(both, 350, 100).red, ==, 1);
}

static void test_contrast(void)
{
    for (gboolean dark = FALSE; dark <= TRUE; dark++) {
        const PlTheme *theme = pl_theme(dark);
        g_assert_cmpfloat(pl_color_contrast(theme->muted, theme->paper), >, 4.5);
        for (PlRole role = PL_ROLE_FOCUS; role < PL_ROLE_SERIES + 30; role++)
            g_assert_cmpfloat(pl_color_contrast(pl_theme_role_text(theme, role), theme->paper), >, 4.5);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/paint/edits-of-a-small-net", test_edits_of_a_small_net);
    g_test_add_func("/paint/edits-of-a-large-net", test_edits_of_a_large_net);
    g_test_add_func("/paint/a-move-in-a-large-net-is-local", test_a_move_in_a_large_net_is_local);
    g_test_add_func("/paint/pixels-do-not-depend-on-the-clip", test_pixels_do_not_depend_on_the_clip);
    g_test_add_func("/paint/unknown-ids-are-ignored", test_unknown_ids_are_ignored);
    g_test_add_func("/paint/bands", test_bands);
    g_test_add_func("/paint/contrast", test_contrast);
    g_test_add_func("/paint/new-overlays", test_new_overlays);
    g_test_add_func("/paint/between-two-changes", test_what_lies_between_two_changes_is_kept);
    g_test_add_func("/paint/damage-holds-every-box", test_damage_holds_every_box);
    g_test_add_func("/paint/labels-as-fresh", test_labels_end_as_in_a_fresh_scene);
    return g_test_run();
}
