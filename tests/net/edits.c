/* Edits of attributes, and what they mean for the elements that read them. */
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/edit.h"
#include "analysis/system/checked-edit.h"
#include "analysis/system/diagnostics.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"

#define WORKSHOP                                                                                             \
    "N := 2; K := N + 1; mu := 1/K; load := E{#busy} * X{work}; idle = N; busy = 0 cap K; spare = "          \
    "cap(busy) - 1;"                                                                                         \
    "start: N*idle !K*busy -> busy, imm N, if #spare > 0; work: busy -> idle, exp mu * #busy, k N;"          \
    "wait: spare -> spare, det K;"

static PlId id(const PlNet *net, const char *name)
{
    const PlDefinition *parameter = pl_net_find_parameter(net, name);
    const PlElement *element =
        parameter ? &parameter->element : (const PlElement *)pl_net_find_node(net, name);
    g_assert_nonnull(element);
    return element->id;
}

static void assert_says(const GError *error, const char *cause)
{
    g_assert_nonnull(error);
    if (!strstr(error->message, cause))
        g_error("wanted “%s”, got “%s”", cause, error->message);
}

static void set(PlNet *net, const char *name, PlAttribute attribute, const char *text)
{
    g_autoptr(GError) error = NULL;
    pl_net_set_attribute(net, id(net, name), attribute, text, &error);
    g_assert_no_error(error);
}

static void assert_refused(PlNet *net, const char *name, PlAttribute attribute, const char *text,
                           const char *cause)
{
    g_autoptr(PlNet) before = pl_net_copy(net);
    g_autoptr(GError) error = NULL;
    g_assert_false(pl_net_set_attribute(net, id(net, name), attribute, text, &error));
    assert_says(error, cause);
    g_assert_true(pl_net_equal(net, before));
}

static void assert_text(const PlNet *net, const char *name, PlAttribute attribute, const char *wanted)
{
    g_autofree char *text = pl_net_attribute(net, id(net, name), attribute);
    g_assert_cmpstr(text, ==, wanted);
}

static void test_refusals(void)
{
    g_autoptr(PlNet) net = pl_test_net(WORKSHOP);
    assert_refused(net, "idle", PL_ATTRIBUTE_TOKENS, "1.5", "1.5 is not a whole number");
    assert_refused(net, "idle", PL_ATTRIBUTE_TOKENS, "1e9 + 1", "from 0 to 1,000,000,000");
    assert_refused(net, "idle", PL_ATTRIBUTE_TOKENS, "#busy", "cannot depend on the marking");
    assert_refused(net, "idle", PL_ATTRIBUTE_CAPACITY, "1", "2 is more than its capacity of 1");
    assert_refused(net, "work", PL_ATTRIBUTE_VALUE, "-1", "-1 is negative");
    assert_refused(net, "work", PL_ATTRIBUTE_VALUE, "1/0", "not a finite number");
    assert_refused(net, "work", PL_ATTRIBUTE_VALUE, "busy", "write # before it");
    assert_refused(net, "work", PL_ATTRIBUTE_SERVERS, "0", "from 1 to");
    assert_refused(net, "wait", PL_ATTRIBUTE_VALUE, "0", "make the transition immediate");
    assert_refused(net, "start", PL_ATTRIBUTE_PRIORITY, "high", "a priority is a whole number");
    assert_refused(net, "start", PL_ATTRIBUTE_NAME, "idle", "is taken");
    assert_refused(net, "start", PL_ATTRIBUTE_NAME, " ", "cannot be blank");
    assert_refused(net, "N", PL_ATTRIBUTE_VALUE, "K", "in terms of itself");
    assert_refused(net, "N", PL_ATTRIBUTE_VALUE, "2.5", "the tokens of “idle”");
    assert_refused(net, "N", PL_ATTRIBUTE_VALUE, "", "has no value yet");
    assert_refused(net, "busy", PL_ATTRIBUTE_CAPACITY, "", "the tokens of “spare”");
}

static void test_separators(void)
{
    g_autoptr(PlNet) net = pl_test_net("t: p -> p;");
    set(net, "t", PL_ATTRIBUTE_VALUE, " 0,125 ");
    assert_text(net, "t", PL_ATTRIBUTE_VALUE, "0.125");
    assert_refused(net, "p", PL_ATTRIBUTE_TOKENS, "1,000", "no separator");
    assert_refused(net, "p", PL_ATTRIBUTE_CAPACITY, "20.000", "no separator");
    assert_refused(net, "t", PL_ATTRIBUTE_SERVERS, "1,000,000", "no separator");
}

/* As when a file leaves several parameters open, and they are filled in one at a time. */
static void test_one_fault_hides_no_other(void)
{
    g_autoptr(PlNet) net =
        pl_test_net("N := 1; mu := 1; K := 1; p = N cap K; t: p -> p, exp mu, if #gone > 0;");
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++)
        pl_set_text(&pl_net_edit_definition(net, pl_net_parameter_at(net, i)->element.id)->expression, NULL);
    assert_refused(net, "mu", PL_ATTRIBUTE_VALUE, "-1", "the rate of “t”");
    assert_refused(net, "N", PL_ATTRIBUTE_VALUE, "0.5", "the tokens of “p”");
    set(net, "N", PL_ATTRIBUTE_VALUE, "3");
    assert_refused(net, "K", PL_ATTRIBUTE_VALUE, "2", "more than its capacity");

    const PlDefinition *awaited;
    g_autoptr(GError) error = NULL;
    g_assert_false(pl_net_check(net, &awaited, &error));
    assert_says(error, "no place named “gone”");
    set(net, "t", PL_ATTRIBUTE_GUARD, "");
    set(net, "K", PL_ATTRIBUTE_VALUE, "3");
    g_assert_true(pl_net_check(net, &awaited, NULL));
    g_assert_cmpstr(awaited->name, ==, "mu");
    set(net, "mu", PL_ATTRIBUTE_VALUE, "2");
    g_assert_true(pl_net_check(net, &awaited, NULL));
    g_assert_null(awaited);
}

static void assert_same_numbers(const PlSystem *a, const PlSystem *b)
{
    for (guint32 p = 0; p < a->n_places; p++) {
        g_assert_cmpint(a->places[p].tokens, ==, b->places[p].tokens);
        g_assert_cmpint(a->places[p].capacity, ==, b->places[p].capacity);
    }
    for (guint32 t = 0; t < a->n_transitions; t++) {
        const PlTransition *x = &a->transitions[t], *y = &b->transitions[t];
        g_assert_cmpfloat(x->rate, ==, y->rate);
        g_assert_cmpint(x->servers, ==, y->servers);
        g_assert_true(pl_expr_equal(x->rate_expr, y->rate_expr) && pl_expr_equal(x->guard, y->guard));
        g_assert_true(pl_row_equal(x->change, y->change) && pl_row_equal(x->inhibitors, y->inhibitors));
    }
    g_assert_true(pl_expr_equal(a->measures[0].expr, b->measures[0].expr));
}

static void test_renaming_changes_no_number(void)
{
    static const char *const names[] = {"x",  "two words", "a\"b\\", "7", "1e3", "inf", "∞",   "true", "Not",
                                        "or", "min",       "cap",    "E", "λ₁",  "#p",  "a)}", "when", "x+1"};
    static const char *const renamed[] = {"N", "K", "mu", "busy", "spare", "work"};
    g_autoptr(PlNet) original = pl_test_net(WORKSHOP);
    g_autoptr(PlSystem) before = pl_test_compile(original);
    for (gsize i = 0; i < G_N_ELEMENTS(renamed); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(names); j++) {
            g_autoptr(PlNet) net = pl_net_copy(original);
            set(net, renamed[i], PL_ATTRIBUTE_NAME, names[j]);
            g_autoptr(PlSystem) after = pl_test_compile(net);
            assert_same_numbers(before, after);
            set(net, names[j], PL_ATTRIBUTE_NAME, renamed[i]);
            pl_test_assert_same_file(net, original);
        }
    }
}

static void test_rate_and_mean_time(void)
{
    static const char *const pairs[][2] = {{"0.1", "10"},
                                           {"3", "1/3"},
                                           {"mu", "1/mu"},
                                           {"1/mu + 1", "1/(1/mu + 1)"},
                                           {"1/(2) * (mu)", "1/(1/(2) * (mu))"}};
    g_autoptr(PlNet) net = pl_test_net("mu := 4; t: p -> p;");
    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
        set(net, "t", PL_ATTRIBUTE_VALUE, pairs[i][0]);
        for (int is_mean = 1; is_mean >= 0; is_mean--) {
            g_assert_true(pl_net_set_value_is_mean(net, id(net, "t"), is_mean, NULL));
            assert_text(net, "t", PL_ATTRIBUTE_VALUE, pairs[i][is_mean]);
        }
    }
    set(net, "t", PL_ATTRIBUTE_VALUE, "4");
    pl_net_set_timing(net, id(net, "t"), PL_DETERMINISTIC);
    assert_text(net, "t", PL_ATTRIBUTE_VALUE, "0.25");
}

static void test_no_mean_time(void)
{
    g_autofree char *signs = g_strnfill(99, '+');
    g_autofree char *deepest = g_strconcat(signs, "2", NULL);
    for (const char *const *rate = (const char *[]){"0", deepest, NULL}; *rate; rate++) {
        g_autoptr(PlNet) net = pl_test_net("t: p -> p;");
        set(net, "t", PL_ATTRIBUTE_VALUE, *rate);
        g_autoptr(PlNet) before = pl_net_copy(net);
        g_assert_false(pl_net_set_value_is_mean(net, id(net, "t"), TRUE, NULL));
        g_assert_true(pl_net_equal(net, before));
    }
}

static PlAttribute any_attribute(GRand *random, PlKind kind)
{
    if (kind == PL_PLACE)
        return g_rand_boolean(random) ? PL_ATTRIBUTE_TOKENS : PL_ATTRIBUTE_CAPACITY;
    return kind == PL_TRANSITION
               ? (PlAttribute)g_rand_int_range(random, PL_ATTRIBUTE_VALUE, PL_ATTRIBUTE_PRIORITY + 1)
               : PL_ATTRIBUTE_VALUE;
}

/* Whether the edit was accepted. */
static gboolean edit_at_random(GRand *random, PlNet *net)
{
    static const char *const texts[] = {
        "",      "0",         "1",       "2",        "5",     "-1",        "0,5",       "1e9",
        "1e10",  "1e-100",    "1e100",   "1e-101",   "1e308", "inf",       "∞",         "N",
        "K",     "mu",        "N - 1",   "K - N",    "1/N",   "1/(N - 2)", "cap(busy)", "cap(idle) - 1",
        "#idle", "#busy > N", "X{work}", "E{#idle}", "(",     "nobody"};
    const PlId target = (PlId)g_rand_int_range(random, 1, (gint32)pl_net_id_limit(net));
    const PlKind kind = pl_net_element(net, target)->kind;
    if (kind == PL_TRANSITION && g_rand_int_range(random, 0, 4) == 0) {
        const PlNode *node = pl_net_node(net, target);
        if (node->timing == PL_EXPONENTIAL && g_rand_boolean(random))
            return pl_net_set_value_is_mean(net, target, !node->value_is_mean, NULL);
        pl_net_set_timing(net, target, (PlTiming)g_rand_int_range(random, 0, 3));
        return TRUE;
    }
    const char *text = texts[g_rand_int_range(random, 0, G_N_ELEMENTS(texts))];
    const PlAttribute attribute = any_attribute(random, kind);
    const gboolean is_hidden =
        attribute == PL_ATTRIBUTE_SERVERS && pl_net_node(net, target)->timing == PL_IMMEDIATE;
    return !is_hidden && pl_net_set_attribute(net, target, attribute, text, NULL);
}

static void test_accepted_values_compile(void)
{
    guint accepted = 0, refused = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(40); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(PlNet) net = pl_test_net(WORKSHOP);
        for (guint step = 0; step < 200; step++) {
            g_autoptr(PlNet) before = pl_net_copy(net);
            g_autofree char *described = pl_test_describe(before);
            if (edit_at_random(random, net)) {
                g_autoptr(PlSystem) system = pl_test_compile(net);
                accepted++;
            } else {
                g_assert_true(pl_net_equal(net, before));
                refused++;
            }
            g_autofree char *snapshot = pl_test_describe(before);
            g_assert_cmpstr(snapshot, ==, described);
        }
    }
    g_assert_cmpuint(accepted, >, refused / 4);
    g_assert_cmpuint(refused, >, accepted / 4);
}

static void test_deleting_what_others_use(void)
{
    static const char *const cases[][2] = {
        {"N", "the tokens of “idle”: there is no parameter named “N”"},
        {"mu", "the rate of “work”: there is no parameter named “mu”"},
        {"spare", "the guard of “start”: there is no place named “spare”"},
        {"busy", "the tokens of “spare”: there is no place named “busy”"},
        {"work", "the formula of “load”: there is no transition named “work”"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlNet) whole = pl_test_net(WORKSHOP);
        g_autoptr(PlNet) net = pl_net_copy(whole);
        const PlId gone = id(net, cases[i][0]);
        pl_net_remove(net, &gone, 1);
        for (guint a = 0; a < pl_net_count(net, PL_ARC); a++)
            g_assert_true(pl_net_arc_at(net, a)->place != gone && pl_net_arc_at(net, a)->transition != gone);

        g_autoptr(GError) error = NULL;
        g_assert_null(pl_system_compile(net, NULL, &error));
        g_assert_cmpstr(error->message, ==, cases[i][1]);
        guint count;
        const PlId *culprits = pl_error_culprits(error, &count);
        g_assert_cmpuint(count, ==, 1);
        g_assert_nonnull(pl_net_element(net, *culprits));

        g_autofree char *saved = pl_test_saved_text(net);
        g_autoptr(PlImport) reopened = pl_test_read_text(saved);
        pl_test_assert_same_file(reopened->net, net);

        pl_net_add_copy(net, pl_net_element(whole, gone));
        g_autoptr(PlSystem) mended = pl_test_compile(net);
    }
}

static void test_use_of_a_parameter(void)
{
    g_autoptr(PlNet) net = pl_test_net("N := 2; M := N; K := 1; p := 3; p = M; t: p -> p, if #p>0;");
    g_assert_true(pl_net_uses_parameter(net, "N") && pl_net_uses_parameter(net, "M"));
    g_assert_false(pl_net_uses_parameter(net, "K") || pl_net_uses_parameter(net, "p"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/edits/refusals", test_refusals);
    g_test_add_func("/edits/separators", test_separators);
    g_test_add_func("/edits/one-fault-hides-no-other", test_one_fault_hides_no_other);
    g_test_add_func("/edits/renaming-changes-no-number", test_renaming_changes_no_number);
    g_test_add_func("/edits/rate-and-mean-time", test_rate_and_mean_time);
    g_test_add_func("/edits/no-mean-time", test_no_mean_time);
    g_test_add_func("/edits/accepted-values-compile", test_accepted_values_compile);
    g_test_add_func("/edits/deleting-what-others-use", test_deleting_what_others_use);
    g_test_add_func("/edits/use-of-a-parameter", test_use_of_a_parameter);
    return g_test_run();
}
