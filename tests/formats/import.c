/* Other tools' files: what is read, what is assumed, and what is refused. */
#include <string.h>
#include <unistd.h>

#include "tests/support/files.h"
#include "tests/support/nets.h"

#define ISO(nodes) "<pnml><net id='n' type='ptnet'><page id='g'>\n" nodes "</page></net></pnml>"
#define ISO_ARC(labels) ISO("<place id='p'/><transition id='t'/><arc source='p' target='t'>" labels "</arc>")
#define MARKED(text) ISO("<place id='p'><initialMarking><text>" text "</text></initialMarking></place>")
#define PIPE(type, marking, arc)                                                                             \
    "<pnml><net " type ">\n<place id='p'><initialMarking><value>" marking                                    \
    "</value></initialMarking></place>"                                                                      \
    "<transition id='t'/><arc source='p' target='t'>" arc "</arc></net></pnml>"
#define PIPE_INFINITE(type, rate)                                                                            \
    "<pnml><net " type "><token id='Default'/><place id='p'/><transition id='t'><timed>true</timed>"         \
    "<infiniteServer>true</infiniteServer><rate>" rate "</rate></transition></net></pnml>"
#define PROJECT(nodes, edges)                                                                                \
    "<project><gspn name='n'>\n<nodes>" nodes "</nodes><edges>" edges "</edges></gspn></project>"
#define P_AND_T "<place name='p'/><transition name='t' type='EXP'/>"
#define NET(counts, lines) "|0|\n|\nf " counts " 0 0 0\n" lines

static void assert_describes(const PlImport *import, const char *expected)
{
    g_autofree char *description = pl_test_describe(import->net);
    g_assert_cmpstr(description, ==, expected);
    g_assert_false(import->native);
}

static PlImport *read_sample(const char *name, const char *expected)
{
    g_autofree char *path = pl_test_sample_path(name);
    PlImport *import = pl_test_read_file(path);
    assert_describes(import, expected);
    pl_system_unref(pl_test_compile(import->net));
    return import;
}

static void assert_at(PlPoint point, double x, double y)
{
    g_assert_cmpfloat(point.x, ==, x);
    g_assert_cmpfloat(point.y, ==, y);
}

static void test_pipe(void)
{
    g_autoptr(PlImport) import = read_sample(
        "pipe4.xml",
        "bake rate := 2.5; pâte levée = 3; shelf cap 4; bake: pâte levée -> 2*shelf, exp \"bake rate\"; "
        "sell: shelf ->, exp max(#(shelf), 1) / ceil(#(\"pâte levée\") + cap(shelf)), k 1; "
        "give: shelf !pâte levée ->, imm 0.25, prio 3; ");
    const PlNet *net = import->net;
    assert_at(pl_net_place_at(net, 1)->at, 312, 112);
    g_assert_true(pl_net_place_at(net, 0)->label_moved);
    g_assert_cmpfloat(pl_net_transition_at(net, 1)->angle, ==, 90);
    g_assert_cmpuint(pl_net_arc_at(net, 2)->n_bends, ==, 1);
    assert_at(pl_net_arc_at(net, 2)->bends[0], 312, 212);
    g_assert_cmpstr(pl_net_note_at(net, 0)->text, ==, "Opens at six");
    g_assert_true(pl_test_has_warning(import->warnings, "repeated arcs"));
    g_assert_true(pl_test_has_warning(import->warnings, "weight 0"));
    g_assert_true(pl_test_has_warning(import->warnings, "at one token"));
}

static void test_project(void)
{
    g_autoptr(PlImport) import = read_sample(
        "project.PNPRO", "ships := 4; cranes := 2; mu := 1/4; busy := P{#berth > 0} + X{dock} * E{#sea}; "
                         "sea = ships; berth; dock: sea -> berth, exp mu; "
                         "leave: 2*berth -> 2*sea, det Max[1, 2], k 1; "
                         "divert: berth -> sea, imm 0.5, prio 2, if #berth > 2 && True; "
                         "tow: !cranes + 1*berth ->, exp when #sea = 0 : 2; ever 1e-5;, k cranes; ");
    const PlNet *net = import->net;
    assert_at(pl_net_place_at(net, 0)->at, 64, 64);
    assert_at(pl_net_place_at(net, 0)->label, 0, -32);
    assert_at(pl_net_transition_at(net, 0)->at, 160, 64);
    assert_at(pl_net_transition_at(net, 2)->at, 352, 64);
    assert_at(pl_net_arc_at(net, 2)->bends[1], 224, 160);
    g_assert_cmpfloat(pl_net_transition_at(net, 1)->angle, ==, 90);
    g_assert_cmpstr(pl_net_note_at(net, 0)->text, ==, "Tides\nare ignored");
}

static void test_several_nets(void)
{
    g_autofree char *path = pl_test_sample_path("project.PNPRO");
    g_autoptr(GPtrArray) names = pl_read_net_names(path);
    g_assert_cmpuint(names->len, ==, 3);
    g_autoptr(PlImport) blank = pl_read_file(path, names->pdata[0], NULL);
    g_assert_cmpuint(pl_net_n_nodes(blank->net), ==, 0);
    g_autoptr(GError) coloured = NULL;
    g_assert_null(pl_read_file(path, "Painted", &coloured));
    g_assert_nonnull(strstr(coloured->message, "“Quay”"));
    g_autoptr(GError) unknown = NULL;
    g_assert_null(pl_read_file(path, "Dock", &unknown));
    g_assert_error(unknown, PL_ERROR, PL_ERROR_USAGE);
}

static void test_net_and_def(void)
{
    g_autoptr(PlImport) import = read_sample(
        "classic.net", "jobs := 3; speed := 1.5; load := E{#waiting}; waiting = jobs; printed; "
                       "print: waiting -> printed, exp speed, k 2; bind: printed -> waiting, "
                       "exp when #printed > 1 o #waiting /= 0 : 2 * speed; ever 1;, k 1; "
                       "dry: printed ->, det 0.75, k 1; rush: jobs*printed !2*waiting ->, imm 2, prio 4; ");
    assert_at(pl_net_place_at(import->net, 1)->at, 288, 96);
    assert_at(pl_net_arc_at(import->net, 0)->bends[0], 120, 48);
    const double angles[] = {0, 90, 45, 135};
    for (guint t = 0; t < G_N_ELEMENTS(angles); t++)
        g_assert_cmpfloat(pl_net_transition_at(import->net, t)->angle, ==, angles[t]);
}

static void copy_sample(const char *name, const char *to)
{
    g_autofree char *path = pl_test_sample_path(name);
    g_autofree char *text = pl_test_file_text(path);
    g_assert_true(g_file_set_contents(to, text, -1, NULL));
}

static void test_def_in_another_case(void)
{
    static const char *const pairs[][2] = {{"a.NET", "a.def"}, {"b.net", "b.DEF"}, {"C.Net", "c.Def"}};
    for (guint i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_autofree char *net = pl_test_scratch_path(pairs[i][0]);
        g_autofree char *def = pl_test_scratch_path(pairs[i][1]);
        copy_sample("classic.net", net);
        copy_sample("classic.def", def);
        g_autoptr(PlImport) import = pl_test_read_file(net);
        g_assert_cmpuint(pl_net_count(import->net, PL_MEASURE), ==, 1);
    }
}

static void test_pages(void)
{
    g_autoptr(PlImport) import = read_sample(
        "pages.pnml",
        "grain = 2; flour; grind: 2*grain -> flour, exp 1; grind_2: flour !grain -> flour, exp 1; ");
    g_assert_true(pl_test_has_warning(import->warnings, "no timing"));
    g_assert_false(import->needs_layout);
    assert_at(pl_net_transition_at(import->net, 0)->at, 64, 0);
    g_assert_cmpfloat(pl_net_place_at(import->net, 1)->at.y, >, 64);
}

static void test_stochastic(void)
{
    g_autoptr(PlImport) prom =
        read_sample("stochastic.pnml", "start = 1; check: start ->, mean 4, k 1; skip: ->, imm 3, prio 2; ");
    g_assert_true(prom->needs_layout);
    g_assert_true(pl_test_has_warning(prom->warnings, "read as mean times"));

    g_autofree char *path = pl_test_sample_path("stochastic.pnml");
    g_autofree char *text = pl_test_file_text(path);
    g_autoptr(GString) edited = g_string_new(text);
    g_string_replace(edited, "PTNet", "http://www.pnml.org/version-2009/grammar/pnmlcoremodel", 1);
    g_autoptr(PlImport) pm4py = pl_test_read_text(edited->str);
    assert_describes(pm4py, "start = 1; check: start ->, exp 4, k 1; skip: ->, imm 3, prio 2; ");
}

static void test_small_files(void)
{
    static const char *const cases[][3] = {
        {PIPE("type='P/T net'", "3", "<inscription><value>2</value></inscription><type value='inhibitor'/>"),
         "p = 3; t: !2*p ->, imm 1, prio 1; ", "every transition is immediate"},
        {PIPE("", "Default,3",
              "<inscription><value>Default,2</value></inscription><type value='inhibition'/>"),
         "p = 3; t: !2*p ->, imm 1, prio 0; ", "every transition is immediate"},
        {"<pnml><net><definition name='r' expression='2*#(p)'/><definition name='unused' expression='('/>"
         "<place id='p'/><transition id='t'><timed><value>true</value></timed><toolspecific "
         "rateDefinition='r'/>"
         "</transition></net></pnml>",
         "p; t: ->, exp 2*#(p), k 1; ", "not constants"},
        {PROJECT("<transition name='t' type='EXP' delay=' 0,50 '/>", ""), "t: ->, exp 0.5; ",
         "decimal comma"},
        {PROJECT("<transition name='t' type='GEN' delay='2.35'/><template name='K'/>", ""),
         "K := ?; t: ->, det 2.35, k 1; ", "no value in the file: K"},
        {NET("0 0 0 1", "t 2,5 0 0 0 1 1 1 1 1 1 1 0\n0\n0\n"), "t: ->, exp 2.5; ", "no input arc"},
        {"\n<?xml version='1.0'?><!DOCTYPE pnml SYSTEM 'absent.dtd'><x:pnml xmlns:x='u'><x:net id='n'>"
         "<x:transition id='a&amp;b'/></x:net></x:pnml>",
         "a&b: ->, exp 1; ", "no timing"},
        {ISO("<place id='p' initialMarking='3'/><transition id='t'/><arc source='p' target='t' "
             "type='tapnInhibitor' weight='4'/>"
             "<arc source='p' target='t' type='timed' inscription='[0,inf)'/>"),
         "p = 3; t: p !4*p ->, exp 1; ", "no timing"},
        {ISO("<transition id='t'><toolspecific tool='x'><time_function "
             "type='exponential'/></toolspecific></transition>"),
         "t: ->, exp 1; ", "timing is not read"},
        {ISO("<transition id='t'><toolspecific "
             "tool='WoPeD'><time>0</time><timeUnit>1</timeUnit></toolspecific></transition>"),
         "t: ->, exp 1; ", "no timing"},
        {PROJECT("<transition name='t' type='IMM' weight='0.0'/>", ""), "t: ->, imm 0, prio 1; ",
         "weight 0 never fire: t"},
        {PROJECT("<transition name='t' type='IMM' priority='1000001'/>", ""), "t: ->, imm 1, prio 1000001; ",
         "0 to 1,000,000"},
        {NET("0 0 0 1", "t 2 0 127 0 1 1 1 1 1 1 1 0\n0\n0\n"), "t: ->, det 2, k 1; ", "no .def file"},
        {PIPE_INFINITE("type='P/T net'", "0.5"), "p; t: ->, exp 0.5; ", "PIPE 4 ignores"},
        {PIPE_INFINITE("", "#(p)"), "p; t: ->, exp #(p); ", "PIPE 5 multiplies"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlImport) import = pl_test_read_text(cases[i][0]);
        assert_describes(import, cases[i][1]);
        g_assert_true(pl_test_has_warning(import->warnings, cases[i][2]));
    }
}

static void assert_refused(const char *text, const char *cause, guint line)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, &error);
    if (import || !strstr(error->message, cause) || pl_error_line(error) != line)
        g_error("%.300s: wanted “%s” at line %u, got “%s” at %u", text, cause, line,
                error ? error->message : "a net", error ? pl_error_line(error) : 0);
    g_assert_true(error->code == PL_ERROR_INVALID || error->code == PL_ERROR_FILE);
}

static void test_refusals(void)
{
    static const struct {
        const char *text, *cause;
        guint line;
    } cases[] = {
        {"", "empty", 1},
        {"place p;", "no known format", 1},
        {"\x89PNG\r\n\x1a\n", "no known format", 1},
        {"<pnml/>", "no net", 0},
        {"<svg/>", "<svg>", 1},
        {"<net netclass='eDSPN'/>", "TimeNET", 1},
        {"<tpn-editor/>", "no net", 0},
        {"<SCPNNet/>", "TimeNET", 1},
        {"<Snoopy version='2'/>", "Snoopy", 1},
        {"/* a net */\n// of ours\nspn [queue]\n{", "cut short", 4},
        {"<archive/>", "JMT", 1},
        {ISO("<place id='p'/><transition id='t'/><arc source='p' target='t' type='timed' "
             "inscription='[1,2]'/>"),
         "age interval", 2},
        {"<?xml version='1.0'?>\n<pnml>\n<net></pnml>", "malformed", 3},
        {"<pnml>\r<net>\r<page>", "cut short", 3},
        {"<!DOCTYPE pnml [<!ENTITY a 'b'>]><pnml>&a;</pnml>", "entities", 1},
        {"<!DOCTYPE pnml SYSTEM 'absent.dtd'><pnml>&a;</pnml>", "not defined", 1},
        {ISO("<place id='p'/><place id='p'/>"), "twice", 2},
        {ISO("<place id='p'/><arc source='p' target='q'/>"), "“q”, is not a node", 2},
        {ISO("<transition id='t'/><arc source='t' target='t'/>"), "joins the transitions", 2},
        {ISO("<referencePlace id='a' ref='b'/><referencePlace id='b' ref='a'/>"), "leads to no node", 2},
        {ISO("<transition id='t'><delay><interval/></delay></transition>"), "interval", 2},
        {ISO("<page><net/></page>"), "subprocess", 2},
        {ISO_ARC("<inscription><text>two</text></inscription>"), "not a number", 2},
        {MARKED("1.5"), "fraction", 2},
        {MARKED("-1"), "negative", 2},
        {MARKED("1,000"), "ambiguous", 2},
        {MARKED("1000000001"), "limit", 2},
        {PROJECT("<transition name='t' guard='x in C'/><place name='p' domain='C'/>", ""),
         "class “C” is not declared", 2},
        {PROJECT("<place name='p' type='CONTINUOUS'/>", ""), "fluid", 2},
        {PROJECT("<place name='p'/><transition name='p'/>", ""), "twice", 2},
        {PROJECT("<transition name='t' type='EXP' delay='2 *'/>", ""), "cannot be read", 2},
        {PROJECT(P_AND_T, "<arc kind='OUTPUT' tail='p' head='t'/>"), "make it INPUT", 2},
        {"|256\n%\n|\n", ".def file", 1},
        {NET("0 400000 0 0", "p 0 1 1 1 1 0\n"), "cut short", 4},
        {NET("0 1 0 0", "p -1 1 1 1 1 0\n"), "no parameter", 4},
        {NET("0 1 0 0", "p 0 1 1 1 1 0 1 1 C\n"), "class “C” should be in the .def file", 4},
        {NET("0 0 0 1", "t 1 -3 0 0 1 1 1 1 1 1 1 0\n"), "load-dependent", 4},
        {NET("0 0 0 1", "t -510 1 0 0 1 1 1 1 1 1 1 0\n0\n0\n"), ".def file", 4},
        {NET("0 0 0 1", "t 1 1 0 1 1 1 1 1 1 1 1 0\n1 1 0 0\n"), "number of a place", 5},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(cases[i].text, cases[i].cause, cases[i].line);
}

static void test_encodings(void)
{
    static const struct {
        const char *declared, *actual, *mark, *line_end, *name;
    } cases[] = {
        {"UTF-8", "UTF-8", "\xEF\xBB\xBF", "\r\n", "größe €"},
        {"UTF-8", "UTF-8", "", "\r", "größe €"},
        {"ISO-8859-1", "UTF-8", "", "\n", "größe €"},
        {"UTF-16", "UTF-8", "", "\n", "größe €"},
        {"UTF-16", "UTF-16LE", "\xEF\xBB\xBF", "\r\n", "größe €"},
        {"UTF-8", "UTF-16BE", "", "\n", "größe €"},
        {"UTF-8", "UTF-32LE", "\xEF\xBB\xBF", "\n", "größe €"},
        {"UTF-8", "WINDOWS-1252", "", "\n", "größe €"},
        {"ISO-8859-1", "WINDOWS-1252", "", "\n", "größe €"},
        {"KOI8-R", "KOI8-R", "", "\n", "очередь"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf("%s<?xml version='1.0' encoding='%s'?>%s<pnml><net><place id='%s'/></net></pnml>",
                            cases[i].mark, cases[i].declared, cases[i].line_end, cases[i].name);
        gsize size = 0;
        char *encoded = g_convert(text, -1, cases[i].actual, "UTF-8", NULL, &size, NULL);
        g_autoptr(GBytes) bytes = g_bytes_new_take(encoded, size);
        g_autoptr(GError) error = NULL;
        g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, &error);
        g_assert_no_error(error);
        g_assert_cmpstr(pl_net_place_at(import->net, 0)->name, ==, cases[i].name);
        g_assert_cmpuint(pl_net_place_at(import->net, 0)->element.line, ==, 2);
    }
}

static void test_no_part_of_a_file_is_a_net(void)
{
    static const char *const names[] = {"stochastic.pnml", "classic.net"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = pl_test_sample_path(names[i]);
        g_autofree char *text = pl_test_file_text(path);
        g_autoptr(GString) whole = g_string_new(text);
        g_string_replace(whole, "-510", "1", 0);
        for (gsize size = 0; size + strlen(" 0\n") < whole->len; size++) {
            g_autoptr(GBytes) bytes = g_bytes_new_static(whole->str, size);
            g_assert_null(pl_read_bytes(bytes, NULL, NULL));
        }
    }
}

static void test_limits(void)
{
    g_autoptr(GString) deep = g_string_new("<pnml><net>");
    for (guint i = 0; i < 100 * PL_MAX_XML_DEPTH; i++)
        g_string_append(deep, "<page>");
    assert_refused(deep->str, "levels of nesting", 1);

    g_autofree char *path = pl_test_scratch_path("huge.pnml");
    g_assert_true(g_file_set_contents(path, "<pnml>", -1, NULL));
    g_assert_cmpint(truncate(path, (off_t)PL_MAX_FILE_BYTES + 1), ==, 0);
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_read_file(path, NULL, &error));
    g_assert_nonnull(strstr(error->message, "limit of 512 MiB"));

    assert_refused(NET("0 0 0 500001", ""), "limit of 500,000 nodes", 3);
}

static void test_bars_lie_across_their_arcs(void)
{
#define AT(kind, id, x, y)                                                                                   \
    "<" kind " id='" id "'><graphics><position x='" x "' y='" y "'/></graphics></" kind ">"
    g_autoptr(PlImport) import = pl_test_read_text(ISO(
        AT("place", "p", "0", "0") AT("transition", "below", "0", "90") AT("transition", "beside", "90", "0")
            AT("transition", "bent", "300",
               "90") "<arc source='p' target='below'/><arc source='p' target='beside'/>"
                     "<arc source='p' target='bent'><graphics><position x='300' y='0'/></graphics></arc>"));
    g_assert_cmpfloat(pl_net_find_node(import->net, "below")->angle, ==, 90);
    g_assert_cmpfloat(pl_net_find_node(import->net, "beside")->angle, ==, 0);
    g_assert_cmpfloat(pl_net_find_node(import->net, "bent")->angle, ==, 90);
}

static void test_latex_in_notes(void)
{
    static const char *const notes[][2] = {
        {"\\textbf{Rule:} $\\lambda \\leq \\mu$", "Rule: λ ≤ μ"},
        {"$5 or $6 in C:\\tools", "$5 or $6 in C:\\tools"},
        {"\\mu \\sqrt{2} \\textbf{open \\", "μ \\sqrt{2} \\textbf{open \\"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(notes); i++) {
        g_autofree char *text = g_strdup_printf(PROJECT(P_AND_T "<text-box>%s</text-box>", ""), notes[i][0]);
        g_autoptr(PlImport) import = pl_test_read_text(text);
        g_assert_cmpstr(pl_net_note_at(import->net, 0)->text, ==, notes[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/import/pipe", test_pipe);
    g_test_add_func("/import/project", test_project);
    g_test_add_func("/import/several-nets", test_several_nets);
    g_test_add_func("/import/net-and-def", test_net_and_def);
    g_test_add_func("/import/def-in-another-case", test_def_in_another_case);
    g_test_add_func("/import/pages", test_pages);
    g_test_add_func("/import/stochastic", test_stochastic);
    g_test_add_func("/import/small-files", test_small_files);
    g_test_add_func("/import/bars-lie-across-their-arcs", test_bars_lie_across_their_arcs);
    g_test_add_func("/import/latex-in-notes", test_latex_in_notes);
    g_test_add_func("/import/refusals", test_refusals);
    g_test_add_func("/import/encodings", test_encodings);
    g_test_add_func("/import/no-part-of-a-file-is-a-net", test_no_part_of_a_file_is_a_net);
    g_test_add_func("/import/limits", test_limits);
    return g_test_run();
}
