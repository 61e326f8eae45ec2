/* Scenarios that are kept with a net. */
#include "analysis/net/scenarios.h"

#include "analysis/net/edit.h"
#include "tests/support/nets.h"

#define RING "N := 2; a = N; t: a -> b, exp 1; u: b -> a, det 3"

static PlId id_of(const PlNet *net, const char *name)
{
    return pl_net_find_node(net, name)->element.id;
}

static void test_values_are_remembered(void)
{
    g_autoptr(PlNet) before = pl_test_net(RING);
    g_autoptr(PlNet) net = pl_net_copy(before);
    pl_net_keep_scenario(net, "old", net);
    g_assert_true(pl_net_same_meaning(net, before));
    g_assert_false(pl_net_equal(net, before));

    pl_net_assign(net, "N", "5", NULL);
    pl_net_edit_node(net, id_of(net, "u"))->timing = PL_EXPONENTIAL;
    g_autoptr(PlNet) restored = pl_net_in_scenario(net, 0);
    g_autoptr(GArray) differing = pl_net_differing_values(net, restored);
    g_assert_true(pl_net_same_meaning(restored, before));
    g_assert_cmpuint(differing->len, ==, 2);

    pl_net_keep_scenario(net, "old", net);
    g_autoptr(PlNet) replaced = pl_net_in_scenario(net, 0);
    g_assert_cmpuint(pl_net_n_scenarios(net), ==, 1);
    g_assert_true(pl_net_same_meaning(replaced, net));
}

static void test_edits_of_the_structure(void)
{
    g_autoptr(PlNet) kept = pl_test_net(RING);
    pl_net_keep_scenario(kept, "old", kept);
    g_autoptr(PlNet) net = pl_net_copy(kept);
    const PlId removed = id_of(net, "u");
    pl_net_assign(net, "a", "7", NULL);
    g_assert_true(pl_net_rename(net, pl_net_parameter_at(net, 0)->element.id, "M", NULL));
    pl_net_remove(net, &removed, 1);
    pl_net_add_node(net, PL_PLACE, "c", (PlPoint){0, 0});
    pl_net_assign(net, "c", "4", NULL);

    g_autoptr(PlNet) restored = pl_net_in_scenario(net, 0), untouched = pl_net_in_scenario(kept, 0);
    g_assert_cmpstr(pl_net_find_node(restored, "a")->tokens, ==, "M");
    g_assert_cmpstr(pl_net_find_node(restored, "c")->tokens, ==, "4");
    g_assert_null(pl_net_find_node(restored, "u"));
    g_assert_cmpstr(pl_net_find_node(untouched, "a")->tokens, ==, "N");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scenarios/values-are-remembered", test_values_are_remembered);
    g_test_add_func("/scenarios/edits-of-the-structure", test_edits_of_the_structure);
    return g_test_run();
}
