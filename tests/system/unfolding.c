/* The unfolding of coloured nets, against the same nets written out in full and against brute force. */
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/formats.h"
#include "analysis/net/colours.h"
#include "analysis/study/advice/net-change.h"
#include "analysis/study/evaluation.h"
#include "analysis/system/checked-edit.h"
#include "analysis/system/unfolding/symmetry.h"
#include "analysis/system/unfolding/unfolding.h"
#include "tests/support/coloured.h"
#include "ui/document/edits/clipboard.h"

#define TWO_CLASSES                                                                                          \
    "class C = circular c{1..2} is Low + {top} is High; class D = d{0..1}; class CD = C * D; var x : C;"     \
    "var y : C; var z : D; set M : C = 2<Low>; place a : C; place b : CD"

static PlId id_of(const PlNet *net, const char *name)
{
    const PlNode *node = pl_net_find_node(net, name);
    return node ? node->element.id : pl_net_find_symbol(net, name)->element.id;
}

static const PlSolution *solve(const PlSystem *system)
{
    PlJob job = pl_job_default();
    return pl_steady_state(system, &job, NULL);
}

/* A ring of stations with random features, coloured or written out. `seed` decides both alike. */
static PlNet *ring(guint32 seed, gboolean coloured)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const gint n = g_rand_int_range(random, 2, 4), shift = g_rand_int_range(random, 0, 3);
    const gint fast = g_rand_int_range(random, 1, 3), shared = g_rand_int_range(random, 1, 3);
    const gboolean all_marked = g_rand_boolean(random), guarded = g_rand_boolean(random);
    const gboolean flushes = g_rand_int_range(random, 0, 4) == 0;
    const char *timing = g_rand_int_range(random, 0, 3) == 0 ? ", gen erlang(2), k 1" : "";
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "pool = %d;", shared);
    if (coloured) {
        g_string_append_printf(text, "a = %s; u: <i>*a pool -> <i>*b, exp If[i == c1, %d, 1]%s;",
                               all_marked ? "<All>" : "2<c1>", fast,
                               guarded ? ", if #b[i++] < 1 && i in C" : "");
        g_string_append_printf(
            text, "v: <i>*b -> <i%s>*a pool, mean %s%s; m := E{#a[c2] + 2*#b} + X{u[c1]} + X{v};",
            shift == 0   ? ""
            : shift == 1 ? "++"
                         : "--",
            fast > 1 ? "CN[i]" : "1", timing);
        if (flushes)
            g_string_append(text, "w: (#a[i])<i>*a -> (#a[i])<i++>*a, exp 0.5;");
        g_autofree char *colours =
            g_strdup_printf("class C = circular c{1..%d}; var i : C; place a : C; place b : C", n);
        return pl_test_coloured_net(text->str, colours);
    }
    g_autoptr(GString) measure = g_string_new("m := E{#a_c2} + X{u_c1}");
    for (gint i = 1; i <= n; i++) {
        const gint next = i % n + 1, to = shift == 0 ? i : shift == 1 ? next : (i + n - 2) % n + 1;
        g_string_append_printf(text, "a_c%d = %d; u_c%d: a_c%d pool -> b_c%d, exp %d", i,
                               all_marked ? 1 : 2 * (i == 1), i, i, i, i == 1 ? fast : 1);
        if (guarded)
            g_string_append_printf(text, ", if #b_c%d < 1", next);
        g_string_append_printf(text, "; v_c%d: b_c%d -> a_c%d pool, mean %d%s;", i, i, to, fast > 1 ? i : 1,
                               timing);
        if (flushes)
            g_string_append_printf(text, "w_c%d: #a_c%d*a_c%d -> #a_c%d*a_c%d, exp 0.5;", i, i, i, i, next);
        g_string_append_printf(measure, " + 2*E{#b_c%d} + X{v_c%d}", i, i);
    }
    return pl_test_net(g_string_append(text, measure->str)->str);
}

static void assert_same_results(const PlSystem *system, const PlSystem *full)
{
    const PlSolution *ours = solve(system), *theirs = solve(full);
    g_assert_nonnull(ours);
    g_assert_nonnull(theirs);
    g_assert_cmpuint(system->n_places, ==, full->n_places);
    g_assert_cmpuint(system->n_transitions, ==, full->n_transitions);
    for (guint t = 0; t < system->n_transitions; t++)
        g_assert_cmpfloat_with_epsilon(
            ours->figures.throughput[t],
            theirs->figures.throughput[pl_test_transition(full, system->transitions[t].name)], 1e-7);
    for (guint p = 0; p < system->n_places; p++)
        g_assert_cmpfloat_with_epsilon(
            ours->figures.mean_marking[p],
            theirs->figures.mean_marking[pl_test_place(full, system->places[p].name)], 1e-7);
    g_assert_cmpfloat_with_epsilon(ours->figures.measures[0], theirs->figures.measures[0], 1e-6);
}

static PlSystem *compile_saved(const PlNet *net)
{
    g_autoptr(GBytes) bytes = pl_write_native(net);
    g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, NULL);
    g_assert_cmpuint(import->warnings->len, ==, 0);
    return pl_test_compile(import->net);
}

static void test_same_as_in_full(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = ring(seed, TRUE), written = ring(seed, FALSE),
                         drawn = pl_net_unfold(net, NULL);
        g_autoptr(PlSystem) full = pl_test_compile(written), system = compile_saved(net),
                            plain = compile_saved(drawn);
        assert_same_results(system, full);
        assert_same_results(plain, full);
        g_assert_false(pl_net_is_coloured(drawn));
        for (guint i = 0; i < pl_net_n_nodes(drawn); i++)
            for (guint j = 0; j < i; j++) {
                const PlPoint a = pl_net_node_at(drawn, i)->at, b = pl_net_node_at(drawn, j)->at;
                g_assert_cmpfloat(hypot(a.x - b.x, a.y - b.y), >, 50);
            }
    }
}

static PlEvaluation *bound_and_solve(const PlNet *net, const PlSystem *system, const char *transition)
{
    PlJob job = pl_job_default();
    const PlEvaluationRequest request = {.quantity = {id_of(net, transition), NULL},
                                         .methods = PL_BY(PL_BY_SLOWEST_SUBNET) | PL_BY(PL_BY_LP) |
                                                    PL_BY(PL_BY_COMPONENTS) | PL_BY(PL_BY_GROWTH) |
                                                    PL_BY(PL_BY_SOLUTION)};
    return pl_evaluate(net, system, &request, &job, NULL);
}

static void test_bounds_on_sums(void)
{
    guint n_bounded = 0, n_symmetric = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = ring(seed, TRUE);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_autoptr(PlEvaluation) result = bound_and_solve(net, system, "v");
        const double exact = result->figures[PL_BY_SOLUTION].value;
        const PlRange range = pl_evaluation_range(result);
        g_assert_cmpfloat(range.lower, <=, exact + 1e-7);
        g_assert_cmpfloat(range.upper, >=, exact - 1e-7);
        for (guint i = 0; i < result->steps->len; i++) {
            const PlBoundStep *step = result->steps->pdata[i];
            g_assert_cmpfloat(step->range.lower, <=, exact + 1e-7);
            g_assert_cmpfloat(step->range.upper, >=, exact - 1e-7);
            if (step->side == PL_SIDE_BOTH)
                g_assert_cmpfloat_with_epsilon(step->range.upper, exact, 1e-5);
        }
        n_bounded += isfinite(range.upper) != 0;
        n_symmetric +=
            pl_system_is_rotational(system, pl_instances(system, PL_TRANSITION, id_of(net, "v")).n) != 0;
    }
    g_assert_cmpuint(n_bounded, >, 20);
    g_assert_cmpuint(n_symmetric, >, 2);

    /* Each of five philosophers takes at least 1 + 1/2 for a meal. */
    g_autoptr(PlNet) net = pl_test_philosophers(5);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(PlEvaluation) result = bound_and_solve(net, system, "eat");
    g_assert_cmpfloat_with_epsilon(result->figures[PL_BY_SLOWEST_SUBNET].high, 5 / 1.5, 1e-9);
    g_assert_cmpint(result->figures[PL_BY_GROWTH].quality, ==, PL_EXACT);
}

static void test_multisets(void)
{
    static const struct {
        const char *marking;
        gint32 tokens[3];
    } cases[] = {
        {"2", {2, 2, 2}},
        {"CN[@[0]]", {1, 2, 3}},
        {"<All> - <c1>", {0, 1, 1}},
        {"K-1<Low> + <top++>", {3, 2, 0}},
        {"<All-c2>", {1, 0, 1}},
        {"M + 2*(<c1> + <High>)", {4, 2, 2}},
        {"<All>[@[0] != c2 && @[0] in Low]", {1, 0, 0}},
        {"[K > 5]<c1> + K[c1 < c2]<c2>", {0, 3, 0}},
        {"Card[Low]<Subclass[top]>", {0, 0, 2}},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlNet) net = pl_test_coloured_net("K := 3; a = 0; b = <c2,All>", TWO_CLASSES);
        g_autoptr(GError) error = NULL;
        pl_net_set_attribute(net, id_of(net, "a"), PL_ATTRIBUTE_TOKENS, cases[i].marking, &error);
        g_assert_no_error(error);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        for (guint p = 0; p < 3; p++)
            g_assert_cmpint(system->marking[p], ==, cases[i].tokens[p]);
        g_assert_cmpint(system->marking[pl_test_place(system, "b_c2_d1")], ==, 1);
        g_assert_cmpstr(pl_instance_label(system, PL_PLACE, pl_test_place(system, "b_top_d0")), ==,
                        "top, d0");

        g_autoptr(PlNet) more =
            pl_net_change_apply(net, (PlNetChange){PL_NET_CHANGE_TOKEN, id_of(net, "a")}, 1);
        g_autoptr(PlSystem) after = pl_test_compile(more);
        for (guint p = 0; p < 3; p++)
            g_assert_cmpint(after->marking[p], ==, cases[i].tokens[p] + 1);
    }
    g_autoptr(PlNet) net = pl_test_coloured_net("a = 3<c1> - 2<All>; b = 0", TWO_CLASSES);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_assert_cmpint(system->marking[0], ==, 1);
    g_assert_cmpint(system->marking[1], ==, 0);
}

static char *bindings_of(const char *guard)
{
    g_autofree char *text = g_strdup_printf("a = 0; b = 0; t: <x>*a -> <y,z>*b, if %s", guard);
    g_autoptr(PlNet) net = pl_test_coloured_net(text, TWO_CLASSES);
    g_autoptr(PlSystem) system = pl_test_compile(net);
    GString *all = g_string_new(NULL);
    for (guint t = 0; t < system->n_transitions; t++)
        g_string_append_printf(all, "%s ", system->transitions[t].name);
    return g_string_free(all, FALSE);
}

static void append_guard(GString *out, GRand *random, guint depth)
{
    static const char *const atoms[] = {"x == y",
                                        "y++ == x",
                                        "x == y----",
                                        "c2 == x",
                                        "y != top",
                                        "x < y",
                                        "x in Low",
                                        "y !in High",
                                        "x in Subclass[y]",
                                        "z++ == d1",
                                        "z == d0",
                                        "CN[x] == CN[y] + CN[z]",
                                        "2 * CN[z] == CN[y]",
                                        "CN[y] == CN[x] / 2",
                                        "!x == y",
                                        "!CN[x] == 2"};
    if (depth == 0 || g_rand_int_range(random, 0, 4) == 0) {
        g_string_append(out, atoms[g_rand_int_range(random, 0, G_N_ELEMENTS(atoms))]);
        return;
    }
    const gboolean bracketed = g_rand_boolean(random);
    append_guard(g_string_append(out, bracketed ? "(" : ""), random, depth - 1);
    append_guard(g_string_append(out, g_rand_boolean(random) ? " && " : " or "), random, depth - 1);
    g_string_append(out, bracketed ? ")" : "");
}

/* Inside a call, a guard can only be tried on every tuple. */
static void test_solved_guards(void)
{
    g_autofree char *known = bindings_of("y == x++ && z == d1 && x in Low");
    g_assert_cmpstr(known, ==, "t_c1_c2_d1 t_c2_top_d1 ");
    for (guint32 seed = 0; seed < pl_test_seeds(300); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GString) guard = g_string_new(NULL);
        append_guard(guard, random, 3);
        g_autofree char *opaque = g_strdup_printf("abs(%s)", guard->str);
        g_autofree char *solved = bindings_of(guard->str), *tried = bindings_of(opaque);
        g_assert_cmpstr(solved, ==, tried);
    }
}

static PlSystem *compile_triples(const char *guard, GError **error)
{
    g_autofree char *text = g_strdup_printf("a = 0; move: <x>+<y>*a -> <z>*a, if %s", guard);
    g_autoptr(PlNet) net =
        pl_test_coloured_net(text, "class C = c{1..2000}; var x : C; var y : C; var z : C; place a : C");
    return pl_system_compile(net, NULL, error);
}

static void test_limits(void)
{
    /* There are 8e9 tuples. The class has ends, so 1,999 colours have a successor, and as many a predecessor.
     */
    g_autoptr(GError) error = NULL;
    g_autoptr(PlSystem) system = compile_triples("(y == x++ || y == x--) && CN[z] == 2001 - CN[y]", &error);
    g_assert_no_error(error);
    g_assert_cmpuint(system->n_transitions, ==, 3998);
    g_assert_null(compile_triples("x != y", &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_LIMIT);
    g_assert_nonnull(strstr(error->message, "“move” takes the unfolded net past the limit of 500,000 nodes"));
}

static void test_ends_of_a_class(void)
{
    g_autoptr(PlNet) net = pl_test_coloured_net("a = 1; t: <x>*a -> <x++>*a; never: <x>*a ->, if x != x",
                                                "class C = c{1..3}; var x : C; place a : C");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_assert_cmpuint(pl_instances(system, PL_TRANSITION, id_of(net, "t")).n, ==, 2);
    g_assert_cmpstr(pl_instance_label(system, PL_TRANSITION, 1), ==, "x=c2");
    g_assert_cmpfloat(pl_expr_eval(system->transitions[pl_test_transition(system, "never")].guard, NULL), ==,
                      0);
}

static void test_type_errors(void)
{
    static const char *const cases[][2] = {
        {"", "the arc “t → b”: expected colours of “C * D”, such as <x,z>"},
        {"<x>", "the arc “t → b”: expected colours of “C * D”, in a tuple of 2 positions"},
        {"<z,x>", "the arc “t → b”: expected a colour of “C”, and “z” is one of “D”"},
        {"M", "the arc “t → b”: expected colours of “C * D”, and “M” has those of “C”"},
        {"<x,z", "the arc “t → b”: expected “>” at the end"},
        {"[x]<x,z>", "the arc “t → b”: “x” is a colour of “C”; compare it with another, or put it in CN[…] "
                     "for its number"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlNet) net = pl_test_coloured_net("a = 0; t: <x>*a -> <x,z>*b", TWO_CLASSES);
        const PlId arc = pl_net_at(net, PL_ARC, 1)->id;
        g_autoptr(GError) typed = NULL, compiled = NULL;
        g_assert_false(pl_net_set_attribute(net, arc, PL_ATTRIBUTE_VALUE, cases[i][0], &typed));
        g_assert_cmpstr(typed->message, ==, cases[i][1]);
        pl_net_put_attribute(net, arc, PL_ATTRIBUTE_VALUE, cases[i][0]);
        g_assert_null(pl_system_compile(net, NULL, &compiled));
        g_assert_cmpstr(compiled->message, ==, cases[i][1]);
        guint count;
        g_assert_cmpuint(*pl_error_culprits(compiled, &count), ==, arc);
    }
}

/* Any text is refused with a reason, or else compiles or fails for its values. */
static void test_any_text(void)
{
    static const char *const pieces[] = {
        "<", ">",  "x",  "z", ",", "All", "++",   "+",   "-",     "[",         "]",    "(",
        ")", "#a", "#",  "M", "2", "==",  " in ", "Low", "CN[",   "Card[",     "@[0]", "@",
        "{", "}",  "..", "C", "*", "&&",  "X{t",  "\"",  "<x,z>", "Subclass[", " "};
    for (guint32 seed = 0; seed < pl_test_seeds(4000); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(PlNet) net = pl_test_coloured_net("a = M; t: <x>*a -> <x,z>*b; m := X{t}", TWO_CLASSES);
        g_autoptr(GString) text = g_string_new(NULL);
        for (gint n = g_rand_int_range(random, 1, 8); n > 0; n--)
            g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
        const struct {
            PlId id;
            PlAttribute attribute;
        } slots[] = {{id_of(net, "a"), PL_ATTRIBUTE_TOKENS},
                     {id_of(net, "b"), PL_ATTRIBUTE_DOMAIN},
                     {id_of(net, "t"), PL_ATTRIBUTE_GUARD},
                     {id_of(net, "t"), PL_ATTRIBUTE_VALUE},
                     {id_of(net, "C"), PL_ATTRIBUTE_VALUE},
                     {id_of(net, "M"), PL_ATTRIBUTE_VALUE},
                     {pl_net_at(net, PL_ARC, 1)->id, PL_ATTRIBUTE_VALUE},
                     {pl_net_at(net, PL_MEASURE, 0)->id, PL_ATTRIBUTE_VALUE}};
        pl_net_put_attribute(net, slots[seed % G_N_ELEMENTS(slots)].id,
                             slots[seed % G_N_ELEMENTS(slots)].attribute, text->str);
        g_autoptr(GError) error = NULL;
        g_autoptr(PlSystem) system = pl_system_compile(net, NULL, &error);
        g_assert_true((system == NULL) == (error != NULL));
    }
}

static void test_rename_and_paste(void)
{
    g_autoptr(PlNet) net = pl_test_philosophers(3);
    const PlId measure =
        pl_net_add_definition(net, PL_MEASURE, "m", "X{eat[p1]} + X{eat} + E{#fork[p2]}")->element.id;
    g_autoptr(PlSystem) before = pl_test_compile(net);
    static const char *const names[][2] = {
        {"N", "how many"}, {"P", "Seat"}, {"i", "me"}, {"fork", "chop stick"}, {"eat", "dine"}};
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        g_assert_true(pl_net_rename(net, id_of(net, names[i][0]), names[i][1], NULL));
    g_assert_false(pl_net_rename(net, id_of(net, "me"), "Seat", NULL));
    g_assert_cmpstr(pl_net_definition(net, measure)->expression, ==,
                    "X{dine[p1]} + X{dine} + E{#\"chop stick\"[p2]}");
    g_autoptr(PlSystem) after = pl_test_compile(net);
    g_assert_cmpfloat(solve(before)->figures.measures[0], ==, solve(after)->figures.measures[0]);

    /* The size differs, so the pasted part gets a class and a variable of its own. */
    g_autoptr(PlNet) source = pl_test_philosophers(4), target = pl_test_philosophers(2);
    g_autoptr(GArray) ids = pl_drawn_ids(source);
    g_autoptr(PlNet) clip = pl_clip_copy(source, (const PlId *)ids->data, ids->len);
    g_array_unref(pl_clip_paste(target, clip, (PlPoint){0, 300}));
    g_autoptr(PlSystem) both = pl_test_compile(target);
    g_assert_cmpuint(both->n_transitions, ==, 18);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/unfolding/same-as-in-full", test_same_as_in_full);
    g_test_add_func("/unfolding/bounds-on-sums", test_bounds_on_sums);
    g_test_add_func("/unfolding/multisets", test_multisets);
    g_test_add_func("/unfolding/solved-guards", test_solved_guards);
    g_test_add_func("/unfolding/limits", test_limits);
    g_test_add_func("/unfolding/ends-of-a-class", test_ends_of_a_class);
    g_test_add_func("/unfolding/type-errors", test_type_errors);
    g_test_add_func("/unfolding/any-text", test_any_text);
    g_test_add_func("/unfolding/rename-and-paste", test_rename_and_paste);
    return g_test_run();
}
