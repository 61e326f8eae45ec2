/* Coloured files are read to the net that they mean, and written so that they read back alike. */
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/mask.h"
#include "analysis/markov/steady.h"
#include "analysis/net/colours.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"

#define TOLERANCE 1e-6

/* Sums over the unfolded net, which depend on neither names nor order. */
typedef struct {
    double n_tangible, throughput, tokens;
} Totals;

static Totals totals_of(const PlNet *net)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    const PlSolution *solution = pl_steady_state(system, &job, &error);
    g_assert_no_error(error);
    Totals totals = {solution->n_tangible, 0, 0};
    for (guint i = 0; i < system->n_transitions; i++)
        totals.throughput += solution->figures.throughput[i];
    for (guint i = 0; i < system->n_places; i++)
        totals.tokens += solution->figures.mean_marking[i];
    return totals;
}

static void assert_alike(const PlNet *first, const PlNet *second)
{
    const Totals a = totals_of(first), b = totals_of(second);
    g_assert_cmpfloat(a.n_tangible, ==, b.n_tangible);
    g_assert_cmpfloat(a.throughput, >, 0);
    g_assert_cmpfloat_with_epsilon(a.throughput, b.throughput, TOLERANCE);
    g_assert_cmpfloat_with_epsilon(a.tokens, b.tokens, TOLERANCE);
}

static PlImport *read_sample(const char *name)
{
    g_autofree char *path = pl_test_sample_path(name);
    return pl_test_read_file(path);
}

/* The samples called cranes, drawn out in full. */
static PlNet *plain_cranes(const char *more, const char *deep, const char *shallow)
{
    g_autoptr(GString) text = g_string_new(more);
    g_string_append(text, "idle0 = 1; idle1 = 1; idle2 = 1; crane0 = 1; crane2 = 1;");
    for (guint x = 0; x < 3; x++)
        for (guint y = (x + 1) % 3; y != x; y = (y + 1) % 3)
            g_string_append_printf(
                text,
                "take%u%u: idle%u crane%u -> busy%u%u; release%u%u: busy%u%u -> idle%u crane%u, exp %s;", x,
                y, x, y, x, y, x, y, x, y, x, (y + 1) % 3, x == 0 ? deep : shallow);
    return pl_test_net(text->str);
}

static void test_greatspn(void)
{
    g_autoptr(PlNet) plain = plain_cranes("", "2", "5");
    g_autoptr(PlImport) project = read_sample("cranes.PNPRO"), classic = read_sample("cranes.net");
    assert_alike(project->net, plain);
    assert_alike(classic->net, plain);
    g_assert_cmpuint(pl_net_n_nodes(project->net), ==, 5);
    g_assert_cmpuint(pl_net_count(project->net, PL_MEASURE), ==, 1);
    g_assert_cmpuint(project->warnings->len + classic->warnings->len, ==, 0);
}

static void test_pnml(void)
{
    g_autoptr(PlNet) plain = plain_cranes("power = 1;", "1", "1");
    g_autoptr(PlImport) import = read_sample("cranes.pnml");
    assert_alike(import->net, plain);
    g_assert_null(pl_net_find_node(import->net, "power")->domain);
}

/* An inhibitor and a capacity count all colours together. */
static void test_pipe(void)
{
    g_autoptr(PlNet) plain = pl_test_net("s = 2; sr = 3; plain: s !b !br -> b, exp 1.5, k 1;"
                                         "red: sr -> br, exp 1+#sr, k 1, if #b+#br<3;"
                                         "dry: b br -> s sr, exp 2, k 1; bake: 2*br -> 2*sr, exp 3, k 1;");
    g_autoptr(PlImport) import = read_sample("pipe-colours.xml");
    assert_alike(import->net, plain);
}

#define PROJECT(nodes, arcs)                                                                                 \
    "<project><gspn name='n'><nodes><color-class name='C' definition='circular c{1..4}'/>"                   \
    "<color-var name='x' domain='C'/><place name='p' domain='C' marking='&lt;All>'/>\n" nodes                \
    "</nodes><edges>" arcs "</edges></gspn></project>"
#define LOOP                                                                                                 \
    "<arc kind='INPUT' tail='p' head='t' mult='&lt;x>'/><arc kind='OUTPUT' tail='t' head='p' "               \
    "mult='&lt;x>'/>"

static void test_integer_division(void)
{
    g_autoptr(PlImport) import =
        pl_test_read_text(PROJECT("<transition name='t' guard='CN[x++] / 2 == 1'/>", LOOP));
    g_assert_cmpfloat_with_epsilon(totals_of(import->net).throughput, 2, TOLERANCE);
}

static void test_masks(void)
{
    const char *text = "If[x++ !in \"a b\", CN[x], #p[x, All]] + Card[C] * (@[0] == y)";
    g_autofree char *masked = pl_mask_colours(text), *back = pl_unmask_colours(masked);
    g_assert_true(pl_expr_check(masked, PL_EXPR_MARKING, NULL, NULL));
    g_assert_cmpstr(back, ==, "If[(x++ !in \"a b\"), CN[x], #p[x, All]] + Card[C] * (@[0] == y)");
}

#define SYMMETRIC(declarations, page)                                                                        \
    "<pnml><net type='symmetricnet'>\n<declaration><structure><declarations>"                                \
    "<namedsort id='C' name='C'><finiteintrange start='-1' end='1'/></namedsort>" declarations               \
    "</declarations></structure></declaration>" page "</net></pnml>"
#define C "<usersort declaration='C'/>"
#define MARKED(sort, term)                                                                                   \
    "<place id='p'><type><structure>" sort "</structure></type><hlinitialMarking><structure>" term           \
    "</structure></hlinitialMarking></place>"
#define INTEGER(value)                                                                                       \
    "<finiteintrangeconstant value='" value "'><finiteintrange start='-1' "                                  \
    "end='1'/></finiteintrangeconstant>"

static void test_terms(void)
{
    static const char *const cases[][2] = {
        {SYMMETRIC("", MARKED(C, INTEGER("-1"))), "<c0>"},
        {SYMMETRIC("", MARKED(C, "<empty>" C "</empty>")), "0<All>"},
        {SYMMETRIC("",
                   MARKED("<productsort>" C "<dot/>" C "</productsort>",
                          "<numberof><numberconstant value='2'/><tuple><subtract><all>" C "</all>" INTEGER(
                              "0") "</subtract><dotconstant/>" INTEGER("1") "</tuple></numberof>")),
         "2<All,c2> - 2<c1,c2>"},
        {SYMMETRIC("", MARKED("<dot/>", "<add><dotconstant/><dotconstant/></add>")), "2"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlImport) import = pl_test_read_text(cases[i][0]);
        g_assert_cmpstr(pl_net_place_at(import->net, 0)->tokens, ==, cases[i][1]);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {SYMMETRIC("<namedsort id='S'><string/></namedsort>", ""), "<string> cannot be modelled"},
        {SYMMETRIC("<namedsort id='S'><usersort declaration='S'/></namedsort>", ""), "by itself"},
        {SYMMETRIC("<namedsort id='S'><cyclicenumeration/></namedsort>", ""), "no colours"},
        {SYMMETRIC("", MARKED("<usersort declaration='D'/>", "")), "“D” is not declared"},
        {SYMMETRIC("", MARKED(C, "<variable refvariable='v'/>")), "“v” is not declared"},
        {SYMMETRIC("", MARKED(C, INTEGER("2"))), "outside its range"},
        {SYMMETRIC("", MARKED(C, "<dotconstant/>")), "do not fit the type of p"},
        {SYMMETRIC("", MARKED(C, "<successor/>")), "wrong operands"},
        {SYMMETRIC("", "<place id='p'><type><text>C</text></type></place>"), "text alone"},
        {PROJECT("<color-var name='y' domain='D'/>", ""), "“D” is not declared"},
        {PROJECT("<constant name='x' value='1'/>", ""), "twice"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(cases[i][0], strlen(cases[i][0]));
        g_autoptr(GError) error = NULL;
        g_assert_null(pl_read_bytes(bytes, NULL, &error));
        if (!strstr(error->message, cases[i][1]))
            g_error("“%s” lacks “%s”", error->message, cases[i][1]);
    }
}

/* Writes the net, reads it back, and says whether it still has colours. Unless it has, a warning says why. */
static gboolean keeps_colours(const PlNet *net, const char *name)
{
    g_autofree char *path = pl_test_scratch_path(name);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    pl_write_file(net, path, warnings, &error);
    g_assert_no_error(error);
    g_autoptr(PlImport) again = pl_test_read_file(path);
    assert_alike(net, again->net);
    g_assert_true(pl_net_is_coloured(again->net) != pl_test_has_warning(warnings, "unfolded net is written"));
    return pl_net_is_coloured(again->net);
}

static void test_writing(void)
{
    static const char *const samples[] = {"cranes.PNPRO", "cranes.net", "cranes.pnml", "pipe-colours.xml"};
    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autoptr(PlImport) import = read_sample(samples[i]);
        g_assert_true(keeps_colours(import->net, "out.pnml"));
        g_assert_false(keeps_colours(import->net, "out.net"));
        g_assert_cmpint(keeps_colours(import->net, "out.PNPRO"), ==, g_str_has_prefix(samples[i], "cranes"));
    }
}

static void test_own_syntax(void)
{
    static const struct {
        const char *tokens, *guard, *mean, *weight;
        gboolean fits;
    } cases[] = {
        {"n - 1", "x = y", "min(CN[x], 2) / 4", "<x>", TRUE},
        {"2*<Deep> + both", "!(x++ in Shallow) || CN[y] < n", "2", "[x != north]<x> + [x = north]<x>", TRUE},
        {"1", "CN[x] / 2 >= 1", "2", "<x>", FALSE},
        {"1", "#idle[y] > 0", "2", "<x>", FALSE},
        {"1", NULL, "1 + (x in Deep)", "<x>", FALSE},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlImport) import = read_sample("cranes.PNPRO");
        PlNet *net = import->net;
        PlNode *idle = pl_net_edit_node(net, pl_net_find_node(net, "idle")->element.id);
        PlNode *take = pl_net_edit_node(net, pl_net_find_node(net, "take")->element.id);
        pl_set_text(&idle->tokens, cases[i].tokens);
        pl_set_text(&take->guard, cases[i].guard);
        pl_set_text(&take->value, cases[i].mean);
        pl_set_text(&take->name, "x");
        take->value_is_mean = TRUE;
        pl_set_text(&pl_net_edit_arc(net, pl_net_arc_at(net, 0)->element.id)->weight, cases[i].weight);
        g_assert_cmpint(keeps_colours(net, "out.PNPRO"), ==, cases[i].fits);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/colours/masks", test_masks);
    g_test_add_func("/colours/terms", test_terms);
    g_test_add_func("/colours/refusals", test_refusals);
    g_test_add_func("/colours/greatspn", test_greatspn);
    g_test_add_func("/colours/pnml", test_pnml);
    g_test_add_func("/colours/pipe", test_pipe);
    g_test_add_func("/colours/integer-division", test_integer_division);
    g_test_add_func("/colours/writing", test_writing);
    g_test_add_func("/colours/own-syntax", test_own_syntax);
    return g_test_run();
}
