/* Distributions and marking-dependent arcs in the files of other tools, and the ORIS, ANDL and Snoopy
 * readers. */
#include <math.h>
#include <string.h>

#include "analysis/formats/greatspn/greatspn.h"
#include "analysis/markov/steady.h"
#include "analysis/system/checked-edit.h"
#include "analysis/system/firing-time.h"
#include "analysis/system/varying-arcs.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"

#define TOLERANCE 1e-9

#define DENSITY(text)                                                                                        \
    "<project><gspn name='n'><nodes><transition name='t' type='GEN' delay='" text                            \
    "'/></nodes></gspn></project>"
#define PNML(type, tool) "<pnml><net type='" type "'><transition id='t'>" tool "</transition></net></pnml>"
#define STOCHASTIC(type, name, parameters)                                                                   \
    PNML(type, "<toolspecific tool='StochasticPetriNet'><property key='distributionType'>" name              \
               "</property><property key='distributionParameters'>" parameters "</property></toolspecific>")
#define PARAMETER(name, value) "<param name='" name "'><text>" value "</text></param>"
#define PTPN(type, parameters)                                                                               \
    PNML("ptnet", "<toolspecific tool='PTPN'><time_function type='" type "'>" parameters                     \
                  "</time_function></toolspecific>")

static PlSystem *system_of_bytes(GBytes *bytes)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, &error);
    g_assert_no_error(error);
    return pl_test_compile(import->net);
}

static PlSystem *system_of_text(const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return system_of_bytes(bytes);
}

static PlSystem *system_of_sample(const char *name)
{
    g_autofree char *path = pl_test_sample_path(name);
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_file(path, NULL, &error);
    g_assert_no_error(error);
    return pl_test_compile(import->net);
}

static PlSystem *through_project(const PlNet *net)
{
    g_autoptr(PlGreatspn) restated = pl_greatspn_new(net, PL_FORMAT_PNPRO, NULL);
    g_autoptr(GBytes) bytes = pl_write_pnpro(restated);
    return system_of_bytes(bytes);
}

static double throughput(const PlSystem *system)
{
    PlJob job = pl_job_default();
    return pl_steady_state(system, &job, NULL)->figures.throughput[0];
}

static void test_distributions(void)
{
    const struct {
        const char *text;
        double mean, variance;
    } cases[] = {
        {DENSITY("Erlang[2, 3]"), 1.5, 0.75},
        {DENSITY("Uniform[1, Max[2, 4]]"), 2.5, 0.75},
        {DENSITY("0.5 * R[1,3]"), 2, 1.0 / 3},
        {DENSITY("Triangular[0, 6]"), 3, 1.5},
        {DENSITY("Pareto[2, 3]"), 3, 3},
        {DENSITY("0.25*I[1] + 0.75*I[5]"), 4, 3},
        {DENSITY("0.5*Exp[-1*x] + 0.5*Erlang[0.5, 1]"), 1.5, 2.75},
        {STOCHASTIC("ptnet", "UNIFORM", "2;8"), 5, 3},
        {STOCHASTIC("pnmlcoremodel", "UNIFORM", "2;6"), 5, 3},
        {STOCHASTIC("ptnet", "GAMMA", "2.5;2"), 5, 10},
        {STOCHASTIC("ptnet", "LOGNORMAL", "0;1"), exp(0.5), G_E * (G_E - 1)},
        {STOCHASTIC("ptnet", "GAUSSIAN_KERNEL", "1;2;3"), 2, 2.0 / 3},
        {PTPN("normal", PARAMETER("mu", "100") PARAMETER("sigma", "2")), 100, 4},
        {PTPN("exponential", PARAMETER("lambda", "0.25")), 4, 16},
        {PTPN("constant", PARAMETER("k", "7")), 7, 0},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].text);
        g_autoptr(PlSystem) system = system_of_text(cases[i].text);
        g_assert_cmpfloat_with_epsilon(pl_mean_time(system->transitions), cases[i].mean, TOLERANCE);
        g_assert_cmpfloat_with_epsilon(pl_time_variance(system->transitions), cases[i].variance, TOLERANCE);
    }
}

static void test_unreadable_times(void)
{
    static const char *const cases[] = {
        DENSITY("FN:rate"),
        DENSITY("Call[f]"),
        DENSITY("I[1] + I[2]"),
        DENSITY("Uniform[3, 1]"),
        DENSITY("Pareto[1, 1]"),
        DENSITY("2 * Pow[x, 1] * R[0, 1]"),
        STOCHASTIC("ptnet", "BETA", "1;2"),
        STOCHASTIC("ptnet", "NORMAL", ""),
        PTPN("gamma", ""),
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i]);
        g_autoptr(PlSystem) system = system_of_text(cases[i]);
        g_assert_cmpint(system->transitions[0].timing, ==, PL_UNTIMED);
    }
}

/* Where GreatSPN lacks the family, its stand-in has the same two moments. */
static void test_written_distributions(void)
{
    static const char *const times[] = {"erlang(3)",
                                        "uniform(1, 3)",
                                        "triangular(0, 1, 2)",
                                        "pareto(1, 3)",
                                        "truncated-exponential(1, 2)",
                                        "empirical(1|2|7)",
                                        "moments(2)",
                                        "lognormal(1.5)"};
    for (gsize i = 0; i < G_N_ELEMENTS(times); i++) {
        g_autofree char *text = g_strdup_printf("t: a -> a, gen %s;", times[i]);
        g_autoptr(PlNet) net = pl_test_net(text);
        g_test_message("%s", text);
        g_assert_true(pl_net_set_attribute(net, pl_net_transition_at(net, 0)->element.id, PL_ATTRIBUTE_VALUE,
                                           "5", NULL));
        g_autoptr(PlSystem) ours = pl_test_compile(net), theirs = through_project(net);
        g_assert_cmpfloat_with_epsilon(pl_mean_time(theirs->transitions), 5, TOLERANCE);
        g_assert_cmpfloat_with_epsilon(pl_time_variance(theirs->transitions),
                                       pl_time_variance(ours->transitions), TOLERANCE);
    }
}

static void test_written_arcs(void)
{
    g_autoptr(PlNet) net = pl_test_net("a = 4; b = 0; c = 0 cap 2; t: a -> b; u: #b*b -> #b*c; v: c -> a;");
    g_autoptr(PlSystem) ours = pl_test_compile(net), theirs = through_project(net);
    g_assert_cmpfloat_with_epsilon(throughput(theirs), throughput(ours), TOLERANCE);
}

static void test_typing_all(void)
{
    g_autoptr(PlNet) net = pl_test_net("t: a b -> c;");
    for (guint i = 1; i < 3; i++) {
        g_assert_true(
            pl_net_set_attribute(net, pl_net_at(net, PL_ARC, i)->id, PL_ATTRIBUTE_VALUE, "all", NULL));
        g_assert_cmpstr(pl_net_arc_at(net, i)->weight, ==, "#b");
    }
}

/* With 4, 2 and 0 idle jobs, pairs form at the rates 3, 1/2 and 0, and a purge follows at rate 3. */
static void test_snoopy(void)
{
    g_autoptr(PlSystem) text = system_of_sample("batch.andl"), xml = system_of_sample("batch.spn");
    g_assert_cmpfloat_with_epsilon(throughput(text), 12.0 / 7, TOLERANCE);
    g_assert_cmpfloat_with_epsilon(throughput(xml), 12.0 / 7, TOLERANCE);
}

static void test_oris(void)
{
    g_autoptr(PlSystem) system = system_of_sample("repair.xpn");
    g_autoptr(PlSystem) same =
        pl_test_system("a = 2; fail: a -> b, exp 0.1; repair: b -> a, mean 1.5, gen erlang(3), k 1;");
    g_assert_cmpfloat_with_epsilon(throughput(system), throughput(same), TOLERANCE);
}

/* Beside a reset arc, an ordinary arc still needs its tokens, and the place is emptied once. */
static void test_reset_arc(void)
{
    g_autoptr(PlSystem) system = system_of_text(
        "<pnml><net><place id='p'><initialMarking><text>5</text></initialMarking></place><transition id='t'/>"
        "<arc source='p' target='t'><type value='reset'/></arc><arc source='p' target='t'/></net></pnml>");
    g_assert_cmpint(pl_arc_weight(system->transitions, PL_ARC_INPUT, 0, system->marking), ==, 5);
    g_assert_cmpint(pl_arc_weight(system->transitions, PL_ARC_INPUT, 0, (const gint32[]){0}), ==, 1);
}

#define QUOTIENT(second_line, attributes)                                                                    \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" second_line                                               \
    "<project name=\"n\" version=\"121\">\n  <gspn name=\"n\">\n    <nodes>\n"                               \
    "<place name=\"p\" marking=\"1\"/>\n<transition " attributes "/>\n</nodes></gspn></project>"
#define IN_OUR_ORDER "name=\"t\" type=\"EXP\" delay=\"1\" guard=\"#p / 2 &gt; 0\""

static void test_division_of_first_version(void)
{
    g_autoptr(PlSystem) first = system_of_text(QUOTIENT("", IN_OUR_ORDER));
    g_autoptr(PlSystem) later = system_of_text(QUOTIENT("<!-- PetriLens -->\n", IN_OUR_ORDER));
    g_autoptr(PlSystem) editor =
        system_of_text(QUOTIENT("<!-- GreatSPN -->", "guard=\"#p / 2 &gt; 0\" name=\"t\" type=\"EXP\""));
    g_assert_cmpfloat(pl_expr_eval(first->transitions[0].guard, first->marking), ==, 1);
    g_assert_cmpfloat(pl_expr_eval(later->transitions[0].guard, later->marking), ==, 0);
    g_assert_cmpfloat(pl_expr_eval(editor->transitions[0].guard, editor->marking), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/other-tools/distributions", test_distributions);
    g_test_add_func("/other-tools/unreadable-times", test_unreadable_times);
    g_test_add_func("/other-tools/written-distributions", test_written_distributions);
    g_test_add_func("/other-tools/written-arcs", test_written_arcs);
    g_test_add_func("/other-tools/typing-all", test_typing_all);
    g_test_add_func("/other-tools/snoopy", test_snoopy);
    g_test_add_func("/other-tools/oris", test_oris);
    g_test_add_func("/other-tools/reset-arc", test_reset_arc);
    g_test_add_func("/other-tools/division-of-first-version", test_division_of_first_version);
    return g_test_run();
}
