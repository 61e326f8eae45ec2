/* The map from a system's nodes to the drawn ones, where it is not one to one. */
#include "analysis/system/origins.h"

#include "analysis/system/builder.h"
#include "tests/support/nets.h"

enum { DRAWN = 7, OTHER = 3 };

/* Places 0 and 3 are instances of one drawn place, 1 comes from another, and 2 from none. */
static PlSystem *unfolded(void)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    for (guint i = 0; i < 4; i++)
        pl_builder_add_place(builder, &(PlPlace){.name = "p"});
    pl_builder_set_drawn(builder, PL_PLACE, 0, DRAWN, 0);
    pl_builder_set_drawn(builder, PL_PLACE, 1, OTHER, 0);
    pl_builder_set_drawn(builder, PL_PLACE, 3, DRAWN, 1);
    return pl_builder_finish(builder, NULL);
}

static void assert_origin(const PlSystem *system, PlKind kind, guint32 index, PlOrigin wanted)
{
    const PlOrigin origin = pl_origin(system, kind, index);
    g_assert_cmpuint(origin.id, ==, wanted.id);
    g_assert_cmpuint(origin.instance, ==, wanted.instance);
    g_assert_cmpuint(origin.parent, ==, wanted.parent);
}

static void test_instances(void)
{
    g_autoptr(PlSystem) system = unfolded();
    const PlInstances instances = pl_instances(system, PL_PLACE, DRAWN);
    g_assert_true(instances.n == 2 && instances.at[0] == 0 && instances.at[1] == 3);
    assert_origin(system, PL_PLACE, 3, (PlOrigin){DRAWN, 1, PL_NONE, NULL});
    assert_origin(system, PL_PLACE, 2, (PlOrigin){PL_NO_ID, 0, PL_NONE, NULL});
    g_assert_cmpuint(pl_first_instance(system, PL_PLACE, OTHER), ==, 1);
    g_assert_cmpuint(pl_instances(system, PL_PLACE, PL_NO_ID).n, ==, 0);
    g_assert_cmpuint(pl_instances(system, PL_PLACE, DRAWN - 1).n, ==, 0);
    g_assert_cmpuint(pl_instances(system, PL_PLACE, DRAWN + 1).n, ==, 0);
    g_assert_cmpuint(pl_instances(system, PL_TRANSITION, DRAWN).n, ==, 0);
}

static void test_derived_systems(void)
{
    g_autoptr(PlSystem) parent = unfolded();
    g_autoptr(PlBuilder) builder = pl_builder_new();
    pl_builder_copy_place(builder, parent, 3);
    pl_builder_copy_place(builder, parent, 2);
    g_autoptr(PlSystem) part = pl_builder_finish(builder, NULL);
    assert_origin(part, PL_PLACE, 0, (PlOrigin){DRAWN, 1, 3, NULL});
    assert_origin(part, PL_PLACE, 1, (PlOrigin){PL_NO_ID, 0, 2, NULL});

    g_autoptr(PlNet) net = pl_test_net("t: p -> q; u: q -> p;");
    g_autoptr(PlSystem) whole = pl_test_compile(net);
    g_autoptr(PlBuilder) extension = pl_builder_new_from(whole);
    const guint32 added = pl_builder_add_place(extension, &(PlPlace){.name = "added"});
    g_autoptr(PlSystem) extended = pl_builder_finish(extension, NULL);
    assert_origin(extended, PL_TRANSITION, 1, (PlOrigin){pl_net_find_node(net, "u")->element.id, 0, 1, NULL});
    assert_origin(extended, PL_PLACE, added, (PlOrigin){PL_NO_ID, 0, PL_NONE, NULL});
}

static void test_each_drawn_node_is_blamed_once(void)
{
    g_autoptr(PlSystem) system = unfolded();
    g_auto(PlWitness) why = {0};
    for (guint32 p = 0; p < system->n_places; p++)
        pl_nodes_add(&why.places, p);
    pl_witness_explain(&why, "some-reason", "some text");
    g_autoptr(GError) error = NULL;
    pl_witness_fail(&why, system, &error);
    g_autoptr(GError) copy = g_error_copy(error);
    guint count;
    const PlId *culprits = pl_error_culprits(copy, &count);
    g_assert_true(count == 2 && culprits[0] == DRAWN && culprits[1] == OTHER);
    g_assert_cmpstr(pl_error_reason(copy), ==, "some-reason");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/origins/instances", test_instances);
    g_test_add_func("/origins/derived-systems", test_derived_systems);
    g_test_add_func("/origins/each-drawn-node-is-blamed-once", test_each_drawn_node_is_blamed_once);
    return g_test_run();
}
