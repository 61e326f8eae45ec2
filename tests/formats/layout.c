/* Automatic layout, with Graphviz and without. */
#include <glib/gstdio.h>
#include <math.h>

#include "analysis/formats/layout/layout.h"
#include "analysis/formats/layout/legibility.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"

static void assert_tidy(const PlNet *net, const PlNet *laid)
{
    g_assert_true(pl_net_same_meaning(net, laid));
    for (guint i = 0; i < pl_net_n_nodes(laid); i++) {
        PlPoint a = pl_net_node_at(laid, i)->at;
        g_assert_true(a.x > 0 && a.y > 0 && fmod(a.x, 8) == 0 && fmod(a.y, 8) == 0);
        for (guint k = 0; k < i; k++) {
            PlPoint b = pl_net_node_at(laid, k)->at;
            g_assert_cmpfloat(hypot(a.x - b.x, a.y - b.y), >=, 40);
        }
    }
}

/* Returns the warnings. */
static GPtrArray *lay_out_nets(void)
{
    GPtrArray *warnings = g_ptr_array_new_with_free_func(g_free);
    PlNet *nets[] = {pl_net_new(), pl_test_net("p = 1; q = 0; t: -> ;"),
                     pl_random_net(1, PL_RANDOM_EVERYTHING), pl_random_free_choice(2, 8),
                     pl_random_marked_graph(3, 140)};
    for (guint i = 0; i < G_N_ELEMENTS(nets); i++) {
        g_autoptr(PlNet) net = nets[i];
        PlJob job = pl_job_default();
        g_autoptr(PlNet) laid = pl_layout(net, NULL, 0, &job, warnings, NULL);
        assert_tidy(net, laid);
    }
    return warnings;
}

static void test_graphviz(void)
{
    g_autofree char *dot = g_find_program_in_path("dot");
    if (!dot) {
        g_test_skip("Graphviz is not installed");
        return;
    }
    g_autoptr(GPtrArray) warnings = lay_out_nets();
    g_assert_cmpuint(warnings->len, ==, 0);
}

static void test_legibility(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; q = 0; r = 0; t: p -> ; u: q -> ;");
    const PlPoint at[] = {{0, 0}, {0, 200}, {50, 50}, {200, 200}, {200, 0}};
    for (guint i = 0; i < G_N_ELEMENTS(at); i++)
        pl_net_edit_node(net, pl_net_node_at(net, i)->element.id)->at = at[i];
    const PlLegibility is = pl_legibility(net);
    g_assert_cmpuint(is.crossings, ==, 1);
    g_assert_cmpuint(is.overlaps, ==, 1);
    g_assert_cmpfloat(is.zoom, ==, 1);
}

/* In layers, a ring of stations that share resources is a long diagonal. */
static void test_ring_fills_view(void)
{
    g_autofree char *dot = g_find_program_in_path("dot");
    if (!dot) {
        g_test_skip("Graphviz is not installed");
        return;
    }
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < 7; i++)
        g_string_append_printf(text, "idle%u = 1; fork%u = 1;", i, i);
    for (guint i = 0; i < 7; i++)
        g_string_append_printf(text,
                               "a%u: idle%u, fork%u -> half%u; b%u: half%u, fork%u -> eat%u;"
                               "c%u: eat%u -> idle%u, fork%u, fork%u;",
                               i, i, i, i, i, i, (i + 1) % 7, i, i, i, i, i, (i + 1) % 7);
    g_autoptr(PlNet) net = pl_test_net(text->str);
    PlJob job = pl_job_default();
    g_autoptr(PlNet) laid = pl_layout(net, NULL, 0, &job, NULL, NULL);
    assert_tidy(net, laid);
    const PlLegibility is = pl_legibility(laid);
    g_assert_cmpuint(is.overlaps, ==, 0);
    g_assert_cmpuint(is.crossings, <=, 10);
    g_assert_cmpfloat(is.zoom, >=, 0.6);
}

/* Leaves nothing on the PATH but, if there is a script, a dot that runs it. Returns the PATH to restore. */
static char *replace_graphviz(const char *script)
{
    char *usual = g_strdup(g_getenv("PATH"));
    g_autofree char *dot = pl_test_scratch_path("dot");
    if (script)
        g_assert_true(g_file_set_contents_full(dot, script, -1, G_FILE_SET_CONTENTS_NONE, 0755, NULL));
    g_setenv("PATH", pl_test_scratch_folder(), TRUE);
    return usual;
}

static void test_without_graphviz(void)
{
    g_autofree char *usual = replace_graphviz("#!/bin/sh\nexit 1\n");
    g_autoptr(GPtrArray) warnings = lay_out_nets();
    g_assert_true(pl_test_has_warning(warnings, "Graphviz failed"));
    g_assert_true(pl_test_has_warning(warnings, "not installed"));
    g_setenv("PATH", usual, TRUE);
}

static void cancel(G_GNUC_UNUSED const char *text, G_GNUC_UNUSED double fraction, gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
}

static void test_cancel(void)
{
    g_autofree char *usual = replace_graphviz("#!/bin/sh\nexec /bin/sleep 1000\n");
    g_autoptr(PlNet) net = pl_random_marked_graph(1, 4);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    PlJob job = pl_job_default();
    job.progress_data = job.cancellable = cancellable;
    job.progress = cancel;
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_layout(net, NULL, 0, &job, NULL, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_CANCELLED);
    g_setenv("PATH", usual, TRUE);
}

static void test_selection(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; t: p -> q; u: q -> p;");
    PlId ids[] = {pl_net_find_node(net, "p")->element.id, pl_net_find_node(net, "t")->element.id};
    pl_net_edit_node(net, ids[0])->at = pl_net_edit_node(net, ids[1])->at = (PlPoint){-800, 400};
    PlJob job = pl_job_default();
    g_autoptr(PlNet) laid = pl_layout(net, ids, G_N_ELEMENTS(ids), &job, NULL, NULL);
    PlPoint p = pl_net_node(laid, ids[0])->at, t = pl_net_node(laid, ids[1])->at;
    g_assert_cmpfloat(t.x - p.x, >=, 64);
    g_assert_cmpfloat_with_epsilon((p.x + t.x) / 2, -800, 8);
    g_assert_cmpfloat(p.y, ==, 400);
    g_assert_true(pl_net_find_node(laid, "q") == pl_net_find_node(net, "q"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/layout/graphviz", test_graphviz);
    g_test_add_func("/layout/legibility", test_legibility);
    g_test_add_func("/layout/ring-fills-view", test_ring_fills_view);
    g_test_add_func("/layout/without-graphviz", test_without_graphviz);
    g_test_add_func("/layout/cancel", test_cancel);
    g_test_add_func("/layout/selection", test_selection);
    return g_test_run();
}
