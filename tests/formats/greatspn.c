/* The forms that are written for GreatSPN's programs, and what their expressions mean when read. */
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/expr/scope.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"

#define CYCLE(attributes) "N := 2; T := 0.5; a = 3; t: a -> b" attributes "; u: b -> a, exp 2, k 1;"

/* The text of a project, or of a .net file and its .def file. */
static char *written(const PlNet *net, gboolean as_project, GPtrArray *warnings)
{
    g_autofree char *path = pl_test_scratch_path(as_project ? "net.PNPRO" : "net.net");
    g_assert_true(pl_write_file(net, path, warnings, NULL));
    if (as_project)
        return pl_test_file_text(path);
    g_autofree char *def_path = pl_test_scratch_path("net.def");
    g_autofree char *first = pl_test_file_text(path);
    g_autofree char *second = pl_test_file_text(def_path);
    return g_strconcat(first, second, NULL);
}

static void assert_written(const PlNet *net, const char *in_project, const char *in_net, const char *warning)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    for (gboolean as_project = FALSE; as_project <= TRUE; as_project++) {
        g_autofree char *text = written(net, as_project, warnings);
        if (!strstr(text, as_project ? in_project : in_net))
            g_error("no “%s” in\n%s", as_project ? in_project : in_net, text);
    }
    g_assert_true(!warning || pl_test_has_warning(warnings, warning));
}

static void test_forms_of_attributes(void)
{
    static const char *const cases[][4] = {
        {CYCLE(", mean T"), "delay=\"2\" nservers=\"Infinite\"", "\nt 2 0 0 ", "present values: t"},
        {CYCLE(", exp T, k N"), "delay=\"T\" nservers=\"2\"", "\nt -1 2 0 ", "present values: t"},
        {CYCLE(", exp 1, k inf"), "nservers=\"Infinite\"", "\nt 1 0 0 ", NULL},
        {CYCLE(", exp 0.00001"), "delay=\"0.00001\"", "\nt 0.00001 ", NULL},
        {CYCLE(", det 1.5, k 1"), "delay=\"I[1.5]\"", "\nt 1.5 0 127 ", "fixed delays"},
        {CYCLE(", exp 0.05 * #a"), "If[#a &gt;= 0, number * #a, number * #a]",
         "when #a >= 0 : number * #a; ever number * #a;", "become parameters"},
        {CYCLE(", exp -#b + 4"), "0 - #b + 4", "ever 0 - #b + 4;", NULL},
        {CYCLE(", exp factorial(#a)"), "Factorial[#a]", "Factorial[#a]", "no functions but"},
        {CYCLE(", imm #a"), "weight=\"If[", "\nt -510 1 1 ", "marking-dependent weights"},
        {CYCLE(", exp #a / 2"), "#a / 2.0", "ever #a / 2.0;", NULL},
        {CYCLE(", exp min(2, #a) * T"), "If[#a &gt; 2, 2 * T, #a * T]", "when #a > 2 : 2 * T; ever #a * T;",
         NULL},
        {CYCLE(", exp 1 + (#b = 0)"), "If[#b == 0, 1 + 1, 1 + 0]", "when #b = 0 : 1 + 1; ever 1 + 0;", NULL},
        {CYCLE(", exp log(1 + #a)"), "Log[1 + #a]", "|1\nLog[1 + #a]\n", "rejects logarithms"},
        {CYCLE(", exp 1, if #b / 2 < 1"), "\"#b &lt; 2\"", "[#b < 2]", "guards"},
        {CYCLE(", exp 1, if #a != 1 || #b"), "#a != 1 || #b != 0", "[~(#a = 1 & #b = 0)]",
         "spelling that it rejects"},
        {CYCLE(", exp 1, if #a / #b > 1"), "1.0 * #a / #b &gt; 1", "[1.0 * #a / #b > 1]",
         "whole numbers only"},
        {"N := 2; a = N + 1; t: a -> a;", "marking=\"3\"", "\na 3 ", "present values: a"},
        {"S = 1; t: S !0*q -> S;", "tail=\"S_\"", "\nS_ 1 ", "S → S_"},
        {"t: -> a, exp 2;", "nservers=\"1\"", "\nt 2 1 0 ", NULL},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlNet) net = pl_test_net(cases[i][0]);
        assert_written(net, cases[i][1], cases[i][2], cases[i][3]);
    }
}

static void test_forms_of_measures(void)
{
    static const char *const cases[][4] = {
        {"P{#a = 1}", "\"PERFORMANCE_INDEX\" comment=\"m\" expr=\"P{#a == 1}\"", ": P{#a = 1};", NULL},
        {"E{#a / 2 - #b}", "0.5 E{#a} - E{#b}", ": 0.5 E{#a} - E{#b};", NULL},
        {"1 - E{#a > 0}", "P{#a &gt;= 0} - P{#a &gt; 0}", ": P{#a >= 0} - P{#a > 0};", NULL},
        {"-X{t} * 3", "0 P{#a &gt;= 0} - 3 X{t}", ": 0 P{#a >= 0} - 3 X{t};", "cannot read these measures"},
        {"E{floor(#a / 2)}", "E{(#a / 2)}", ": E{(#a / 2)};", NULL},
        {"E{#a} / X{t}", "<formulas>\n    </formulas>", "%\n|\n", "measures are dropped"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlNet) net = pl_test_net(CYCLE(""));
        pl_net_add_definition(net, PL_MEASURE, "m", cases[i][0]);
        assert_written(net, cases[i][1], cases[i][2], cases[i][3]);
    }
}

static void test_notes_have_colours(void)
{
    g_autoptr(PlNet) net = pl_test_net(CYCLE(""));
    pl_net_add_note(net, "text", (PlPoint){0, 0});
    assert_written(net, "fill-color=\"none\" border-color=\"none\" text-color=\"#000000\"", "|0|\ntext\n|",
                   NULL);
}

static void append_random(GRand *random, guint depth, GString *out)
{
    static const char *const leaves[] = {"#a", "#b", "#a", "N", "T", "3", "0.25", "0"};
    static const char *const patterns[] = {"(@ + @)",  "(@ - @)",  "(@ * @)",       "(@ / 4)",     "(@ / -2)",
                                           "(@ / T)",  "(-@)",     "min(@, @)",     "max(@, @)",   "abs(@)",
                                           "floor(@)", "ceil(@)",  "round(abs(@))", "if(@, @, @)", "(@ < @)",
                                           "(@ = @)",  "(@ != @)", "(@ >= @)",      "(@ && @)",    "(@ || @)",
                                           "(!@)",     "mod(@, 2)"};
    if (depth == 0) {
        g_string_append(out, leaves[g_rand_int_range(random, 0, G_N_ELEMENTS(leaves))]);
        return;
    }
    for (const char *c = patterns[g_rand_int_range(random, 0, G_N_ELEMENTS(patterns))]; *c; c++) {
        if (*c == '@')
            append_random(random, (guint)g_rand_int_range(random, 0, (gint32)depth), out);
        else
            g_string_append_c(out, *c);
    }
}

static double value_in(const PlNet *net, const char *text, const gint32 *marking)
{
    g_auto(PlNames) names = {.net = net};
    g_autoptr(PlExpr) expr = pl_names_compile(&names, text, PL_EXPR_MARKING, NULL);
    g_assert_nonnull(expr);
    return pl_expr_eval(expr, marking);
}

/* The reader divides integers as GreatSPN does, so a quotient that was written carelessly would change. */
static void test_random_expressions_keep_their_values(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(150); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GString) text = g_string_new(NULL);
        append_random(random, 4, text);
        g_autofree char *rate = g_strdup_printf("#a + %s", text->str);
        g_autoptr(PlNet) net = pl_test_net(CYCLE(""));
        PlNode *transition = pl_net_edit_node(net, pl_net_transition_at(net, 0)->element.id);
        pl_set_text(&transition->value, rate);
        pl_set_text(&transition->guard, text->str);
        g_autofree char *path = pl_test_scratch_path(seed % 2 ? "net.PNPRO" : "net.net");
        g_assert_true(pl_write_file(net, path, NULL, NULL));
        g_autoptr(PlImport) back = pl_test_read_file(path);
        const PlNode *read = pl_net_transition_at(back->net, 0);
        for (gint32 k = 0; k < 16; k++) {
            const gint32 marking[] = {k / 4, k % 4};
            if (value_in(back->net, read->value, marking) != value_in(net, rate, marking) ||
                (value_in(back->net, read->guard, marking) != 0) != (value_in(net, text->str, marking) != 0))
                g_error("%s became the guard %s and the rate %s", text->str, read->guard, read->value);
        }
    }
}

static PlImport *read_project(const char *attributes, const char *language, const char *measure)
{
    g_autofree char *text = g_strdup_printf(
        "<project><gspn name='n'><nodes><constant name='N' consttype='INTEGER' value='5'/>"
        "<constant name='r' consttype='REAL' value='2'/><place name='a' marking='N/2'/>"
        "<transition name='t' type='EXP' %s/></nodes></gspn><measures gspn-name='n'><formulas>"
        "<formula comment='m' language='%s' expr='%s'/></formulas></measures></project>",
        attributes, language, measure);
    return pl_test_read_text(text);
}

static void test_reading_divides_integers(void)
{
    static const struct {
        const char *guard;
        gboolean holds_at_3;
    } cases[] = {{"#a/2 == 1", TRUE},        {"#a/2.0 == 1.5", TRUE},       {"#a/r == 1", FALSE},
                 {"#a/2 == 1.5", TRUE},      {"(0 - #a)/2 == 0 - 1", TRUE}, {"Ceil[#a/2] == 2", TRUE},
                 {"Fract[N, #a] == 1", TRUE}};
    const gint32 marking[] = {3};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *attributes = g_strdup_printf("delay='#a/2' guard='%s'", cases[i].guard);
        g_autoptr(PlImport) import =
            read_project(attributes, "PERFORMANCE_INDEX", "0.5 E{#a/2} + r P{#a > 0}");
        const PlNet *net = import->net;
        g_assert_cmpfloat(value_in(net, pl_net_transition_at(net, 0)->guard, marking), ==,
                          cases[i].holds_at_3);
        g_assert_cmpfloat(value_in(net, pl_net_transition_at(net, 0)->value, marking), ==, 1.5);
        g_assert_cmpfloat(value_in(net, pl_net_place_at(net, 0)->tokens, marking), ==, 2);
        g_assert_cmpstr(pl_net_measure_at(net, 0)->expression, ==, "0.5 * E{Floor[#a / 2]} + r * P{#a > 0}");
    }
    g_autoptr(PlImport) ours = read_project("", "PERF", "E{#a/2}");
    g_assert_cmpstr(pl_net_measure_at(ours->net, 0)->expression, ==, "E{#a/2}");
}

static void test_reading_warns(void)
{
    static const char *const cases[][3] = {
        {"delay='2*r'", "E{#a}", "give one server to a rate"},
        {"delay='N'", "E{#a}", "give one server to a rate"},
        {"delay='-#a + 4'", "E{#a}", "takes it for −(a + b)"},
        {"nservers='N'", "E{#a}", "1 in their place: a, t"},
        {"delay='Binomial[#a, 2] * Sin[1] + Factorial[N]'", "E{#a}", "Binomial[n, n]"},
        {"", "E{#a / #a > 0}", "conditional mean"},
    };
    g_autoptr(PlImport) plain =
        read_project("delay='r' guard='#a - 1 + 2 > 0'", "PERFORMANCE_INDEX", "E{#a}");
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlImport) import = read_project(cases[i][0], "PERFORMANCE_INDEX", cases[i][1]);
        g_assert_true(pl_test_has_warning(import->warnings, cases[i][2]));
        g_assert_false(pl_test_has_warning(plain->warnings, cases[i][2]));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/greatspn/forms-of-attributes", test_forms_of_attributes);
    g_test_add_func("/greatspn/forms-of-measures", test_forms_of_measures);
    g_test_add_func("/greatspn/notes-have-colours", test_notes_have_colours);
    g_test_add_func("/greatspn/random-expressions-keep-their-values",
                    test_random_expressions_keep_their_values);
    g_test_add_func("/greatspn/reading-divides-integers", test_reading_divides_integers);
    g_test_add_func("/greatspn/reading-warns", test_reading_warns);
    return g_test_run();
}
