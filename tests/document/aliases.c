/* Aliases of places under the editor's commands, and the commands that serve large drawings. */
#include "analysis/net/aliases.h"

#include "analysis/formats/formats.h"
#include "analysis/net/edit.h"
#include "analysis/system/checked-edit.h"
#include "tests/support/nets.h"
#include "ui/document/edits/arrange.h"
#include "ui/document/edits/clipboard.h"
#include "ui/document/edits/free-space.h"
#include "ui/document/edits/sketch.h"

static PlId id_of(const PlNet *net, const char *name)
{
    return pl_net_find_node(net, name)->element.id;
}

static PlNet *reopen(const PlNet *net)
{
    g_autoptr(GBytes) bytes = pl_write_native(net);
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, &error);
    g_assert_no_error(error);
    return pl_net_ref(import->net);
}

static void assert_saved_alike(const PlNet *a, const PlNet *b)
{
    g_autoptr(GBytes) first = pl_write_native(a);
    g_autoptr(GBytes) second = pl_write_native(b);
    g_assert_true(g_bytes_equal(first, second));
}

static void test_aliases_change_no_meaning(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(30); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING);
        g_autoptr(PlNet) aliased = pl_net_copy(net);
        for (guint i = seed % 2; i < pl_net_count(net, PL_ARC); i += 2)
            g_array_unref(pl_sketch_aliases(aliased, &pl_net_arc_at(net, i)->element.id, 1));
        g_assert_cmpuint(pl_net_n_aliases(aliased), >, 0);
        g_assert_true(pl_net_same_meaning(net, aliased));
        g_assert_false(pl_net_equal(net, aliased));

        g_autoptr(PlNet) reopened = reopen(aliased);
        assert_saved_alike(reopened, aliased);
        g_autoptr(PlNet) merged = pl_net_merge_aliases(reopened);
        assert_saved_alike(merged, net);
    }
}

/* The arcs of `second` to the shared place are drawn at an alias. */
static PlNet *two_users(PlId *alias)
{
    PlNet *net = pl_test_net("free = 2; first: free -> free; second: free -> free, exp #free;");
    const PlId place = id_of(net, "free"), second = id_of(net, "second");
    const PlId arcs[] = {pl_net_find_arc(net, PL_ARC_INPUT, place, second)->element.id,
                         pl_net_find_arc(net, PL_ARC_OUTPUT, place, second)->element.id};
    g_autoptr(GArray) made = pl_sketch_aliases(net, arcs, 2);
    g_assert_cmpuint(made->len, ==, 1);
    *alias = g_array_index(made, PlId, 0);
    return net;
}

static void test_edit_through_alias(void)
{
    PlId alias;
    g_autoptr(PlNet) net = two_users(&alias);
    g_assert_true(pl_net_set_attribute(net, alias, PL_ATTRIBUTE_NAME, "idle", NULL));
    g_assert_true(pl_sketch_count(net, (PlId[]){alias, id_of(net, "idle")}, 2, 1, NULL));
    g_assert_cmpstr(pl_net_find_node(net, "idle")->tokens, ==, "3");
    g_assert_cmpstr(pl_net_node(net, alias)->name, ==, "idle");
    g_assert_cmpstr(pl_net_find_node(net, "second")->value, ==, "#idle");
}

static void test_delete(void)
{
    PlId alias;
    g_autoptr(PlNet) net = two_users(&alias);
    const PlId place = id_of(net, "free");
    const PlId victims[] = {alias, place};
    for (guint i = 0; i < 2; i++) {
        g_autoptr(PlNet) edited = pl_net_copy(net);
        g_assert_cmpuint(pl_net_erase(edited, &victims[i], 1), ==, i);
        g_assert_cmpuint(pl_net_n_aliases(edited), ==, 0);
        g_assert_cmpuint(pl_net_count(edited, PL_ARC), ==, 2);
        g_assert_nonnull(pl_net_find_arc(edited, PL_ARC_INPUT, place, id_of(net, i ? "second" : "first")));
        g_assert_cmpfloat(pl_distance(pl_net_node(edited, place)->at, pl_net_node(net, victims[1 - i])->at),
                          ==, 0);
    }
    pl_net_erase(net, victims, 2);
    g_assert_cmpuint(pl_net_n_drawn_nodes(net), ==, 2);
    g_assert_cmpuint(pl_net_count(net, PL_ARC), ==, 0);
}

static void test_copy_and_paste(void)
{
    PlId alias;
    g_autoptr(PlNet) net = two_users(&alias);
    g_autoptr(PlNet) copied = pl_clip_copy(net, (PlId[]){alias, id_of(net, "second")}, 2);
    g_autoptr(PlNet) clip = reopen(copied);

    g_autoptr(PlNet) same = pl_net_copy(net);
    g_array_unref(pl_clip_paste(same, clip, (PlPoint){0, 400}));
    g_assert_cmpuint(pl_net_count(same, PL_PLACE), ==, 1);
    g_assert_cmpuint(pl_net_n_aliases(same), ==, 2);
    g_assert_cmpuint(pl_net_count(same, PL_ARC), ==, 6);
    g_assert_cmpstr(pl_net_find_node(same, "second2")->value, ==, "#free");

    g_autoptr(PlNet) other = pl_net_new();
    g_autoptr(GArray) pasted = pl_clip_paste(other, clip, (PlPoint){0, 0});
    g_assert_cmpuint(pasted->len, ==, 4);
    g_assert_cmpuint(pl_net_n_aliases(other), ==, 0);
    g_assert_cmpstr(pl_net_find_node(other, "free")->tokens, ==, "2");

    g_autoptr(GArray) all = pl_drawn_ids(net);
    g_autoptr(PlNet) whole = pl_clip_copy(net, (const PlId *)all->data, all->len);
    g_array_unref(pl_clip_paste(net, whole, (PlPoint){0, 400}));
    g_assert_cmpuint(pl_net_alias_at(net, 1)->alias_of, ==, id_of(net, "free2"));
}

static void test_duplicate_lands_in_free_space(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(20); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING);
        const PlId ids[] = {pl_net_place_at(net, 0)->element.id, pl_net_transition_at(net, 0)->element.id};
        g_autoptr(PlNet) clip = pl_clip_copy(net, ids, 2);
        for (guint round = 0; round < 12; round++) {
            const PlPoint offset = pl_free_offset(net, clip);
            const PlBox landed =
                pl_box_grow(pl_box_shift(pl_positions_box(clip, ids, 2), offset), 2 * PL_PLACE_RADIUS);
            for (guint i = 0; i < pl_net_n_nodes(net); i++)
                g_assert_false(pl_box_meets(landed, pl_node_box(pl_net_node_at(net, i))));
            g_array_unref(pl_clip_paste(net, clip, offset));
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/aliases/no-meaning", test_aliases_change_no_meaning);
    g_test_add_func("/aliases/edit", test_edit_through_alias);
    g_test_add_func("/aliases/delete", test_delete);
    g_test_add_func("/aliases/copy-and-paste", test_copy_and_paste);
    g_test_add_func("/aliases/duplicate", test_duplicate_lands_in_free_space);
    return g_test_run();
}
