/* The LP bound's explanations, the runners-up and the advice. */
#include "analysis/bounds/overload.h"
#include "analysis/bounds/slowest/advice.h"
#include "analysis/bounds/slowest/program.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "tests/support/nets.h"

#define assert_near(value, expected) g_assert_cmpfloat_with_epsilon((value) / (expected), 1, 1e-8)

static const PlBottleneck *bottleneck_of(const PlSystem *system)
{
    PlJob job = pl_job_default();
    return pl_bottleneck(system, 0, &job, NULL);
}

static void test_sums(void)
{
    static const struct {
        const char *net, *name, *sum;
        double upper;
    } cases[] = {
        {"a = 2; t: a -> b, mean 1; u: b -> a, mean 4", "a and b", "(1 + 4) / 2", 0.4},
        {"a = 9; t: a -> b, mean 1; u: b -> a, mean 4, k 2", "the servers of u", "4 / 2", 0.5},
        {"a = 4; t: 2*a -> b, mean 3; u: b -> 2*a, mean 1", "a and b", "(2×3 + 2×1) / 4", 0.5},
        {"a = 1; t: a -> b, exp 3; u: a -> c, exp 1; v: b -> a, exp 10; w: c -> a, exp 10", "a, b and c",
         "(0.3333 + 0.1 + 0.3333×0.1) / 1", 15 / 7.0},
        {"t: -> q, exp 2; u: q ->, exp 5, k 1", "the rate of t", "0.5 / 1", 2},
        {"q = 0 cap 1; t: -> q, exp 2; u: q ->, exp 4", "q", "(0.5 + 0.25) / 1", 4 / 3.0},
        {"t: !q -> q, exp 2; u: q ->, exp 4", "q", "(0.5 + 0.25) / 1", 4 / 3.0},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        const PlBottleneck *bottleneck = bottleneck_of(system);
        g_autofree char *name = pl_bottleneck_name(system, bottleneck),
                        *sum = pl_bottleneck_sum(bottleneck, 8);
        g_assert_cmpstr(name, ==, cases[i].name);
        g_assert_cmpstr(sum, ==, cases[i].sum);
        assert_near(bottleneck->upper, cases[i].upper);
    }
}

static void test_reasons(void)
{
    static const struct {
        const char *net, *reason;
        PlBottleneckKind kind;
    } cases[] = {
        {"a = 1; t: a -> b; u: b c -> a d; v: d -> c", "c and d hold no tokens", PL_BOTTLENECK_STOPS},
        {"a = 1; t: 2*a -> 2*a", "a holds too few tokens for t", PL_BOTTLENECK_STOPS},
        {"a = 5; t: a -> b", "more tokens leave a than come back", PL_BOTTLENECK_STOPS},
        {"a = 1; t: a -> b; u: b -> a, exp 0", "u never fires", PL_BOTTLENECK_STOPS},
        {"a = 1; z = 1; t: a !z -> a", "an inhibitor arc keeps t", PL_BOTTLENECK_STOPS},
        {"q = 0 cap 2; t: -> q", "more tokens entered q than leave", PL_BOTTLENECK_STOPS},
        {"a = 1; t: a -> b, imm 1; u: b -> a, imm 1", "t and u fire again and again", PL_BOTTLENECK_NONE},
        {"a = 1; t: a -> 2*a", "pile up in a", PL_BOTTLENECK_NONE},
        {"t: -> q, exp 1 + #q", "depends on the marking", PL_BOTTLENECK_NONE},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        const PlBottleneck *bottleneck = bottleneck_of(system);
        g_assert_cmpint(bottleneck->kind, ==, cases[i].kind);
        if (!strstr(bottleneck->where.text, cases[i].reason))
            g_assert_cmpstr(bottleneck->where.text, ==, cases[i].reason);
    }
}

static void test_no_transition(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 1");
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_bottleneck(system, PL_NONE, &job, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_NOT_APPLICABLE);
}

static PlSystem *random_live_system(guint32 seed, guint size)
{
    g_autoptr(PlNet) net = seed % 2 ? pl_random_marked_graph(seed, size) : pl_random_free_choice(seed, size);
    return pl_test_compile(net);
}

/* The circuit search and LPP1 are shortcuts to the general program's optimum. */
static void test_shortcuts_agree(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(40); seed++) {
        g_autoptr(PlSystem) system = random_live_system(seed, 3 + seed % 40);
        PlJob job = pl_job_default();
        g_autoptr(PlProgram) program = pl_program_new(system, pl_services(system, &job, NULL));
        g_autoptr(PlBottleneck) general = pl_program_bottleneck(program, 0, &job, NULL);
        assert_near(bottleneck_of(system)->upper, general->upper);
    }
}

static int ascending(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void test_runners_up_are_next(void)
{
    for (guint32 seed = 1; seed <= pl_test_seeds(20); seed++) {
        g_autoptr(PlNet) net = pl_random_marked_graph(seed, 6);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(double));
        const PlSemiflows *circuits = pl_semiflows(system, PL_PLACE, &job, NULL);
        for (guint i = 0; i < circuits->n; i++) {
            double time = 0, tokens = 0;
            for (guint j = 0; j < circuits->at[i].n; j++) {
                const PlPlace *place = &system->places[circuits->at[i].at[j].node];
                time += pl_mean_time(&system->transitions[place->consumers.at[0].node]);
                tokens += place->tokens;
            }
            g_array_append_vals(all, &(double){tokens / time}, 1);
        }
        for (guint32 t = 0; t < system->n_transitions; t++)
            if (system->transitions[t].servers != PL_INFINITE)
                g_array_append_vals(
                    all, &(double){system->transitions[t].servers * system->transitions[t].rate}, 1);
        g_array_sort(all, ascending);
        const GPtrArray *ranked = pl_runners_up(system, 0, &job, NULL);
        g_assert_cmpuint(ranked->len, ==, MIN(all->len - 1, PL_MAX_RUNNERS_UP));
        for (guint i = 0; i < ranked->len; i++)
            assert_near(((const PlBottleneck *)ranked->pdata[i])->upper, g_array_index(all, double, i + 1));
    }
}

static const PlAdvice *find_advice(const PlSystem *system, const char *title)
{
    PlJob job = pl_job_default();
    const GArray *all = pl_advice(system, 0, &job, NULL);
    for (guint i = 0; i < all->len; i++) {
        g_autofree char *own = pl_advice_title(system, &g_array_index(all, PlAdvice, i));
        if (g_str_equal(own, title))
            return &g_array_index(all, PlAdvice, i);
    }
    g_error("no advice is “%s”", title);
}

static void test_takeover(void)
{
    static const struct {
        const char *net, *title;
        double upper, takeover;
    } cases[] = {
        {"a = 1; t: a -> b, mean 8; u: b -> a, mean 2, k 1", "Add a token to a", 0.2, 4},
        {"a = 4; t: a -> b, mean 8; u: b -> a, mean 2, k 1", "Make t twice as fast", 0.5, 4 / 3.0},
        {"a = 5; t: a -> b, mean 8, k 1; u: b -> a, mean 2", "Add a server to t", 0.25, 3},
        {"q = 0 cap 1; t: -> q, exp 1; u: q ->, exp 0.25", "Make room for one more in q", 0.4, 4},
        {"a = 1; t: a -> b, exp 1; u: a -> a, exp 1; v: b c -> a c, exp 100; c = 1; w: c -> c, exp 1",
         "Make t twice as fast", 1 / 0.51, 0},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        const PlAdvice *advice = find_advice(system, cases[i].title);
        assert_near(advice->upper, cases[i].upper);
        g_assert_cmpfloat_with_epsilon(advice->successor ? advice->takeover : 0, cases[i].takeover, 1e-3);
    }
}

static void test_advice_starts_a_dead_net(void)
{
    g_autoptr(PlSystem) system = pl_test_system("t: a -> b, mean 1; u: b -> a, mean 3");
    assert_near(find_advice(system, "Add a token to a")->upper, 0.25);
}

static void test_applying_gives_the_promised_bound(void)
{
    guint applied = 0;
    for (guint32 seed = 1; seed <= pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = seed % 4 ? pl_random_net(seed, PL_RANDOM_EVERYTHING | PL_RANDOM_DETERMINISTIC)
                                        : pl_random_free_choice(seed, 4);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        const GArray *all = pl_advice(system, 0, &job, NULL);
        for (guint i = 0; i < all->len; i++, applied++) {
            const PlAdvice *advice = &g_array_index(all, PlAdvice, i);
            g_autoptr(PlNet) changed = pl_advice_apply(net, system, advice);
            g_autoptr(PlSystem) after = pl_test_compile(changed);
            if (bottleneck_of(after)->upper != advice->upper)
                assert_near(bottleneck_of(after)->upper, advice->upper);
            g_assert_true(i == 0 || (advice->n_raised && !advice[-1].n_raised) ||
                          advice->upper <= advice[-1].upper * (1 + 1e-8));
            g_assert_true(i == 0 || advice->n_raised || !advice[-1].n_raised);
        }
    }
    g_assert_cmpuint(applied, >, 30);
}

static void test_expressions_stay(void)
{
    g_autoptr(PlNet) net = pl_test_net("N := 2; a = N; t: a -> b, mean N + 1; u: b -> a, exp 0.25");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(PlNet) token = pl_advice_apply(net, system, find_advice(system, "Add a token to a"));
    g_autoptr(PlNet) mean = pl_advice_apply(net, system, find_advice(system, "Make t twice as fast"));
    g_autoptr(PlNet) rate = pl_advice_apply(net, system, find_advice(system, "Make u twice as fast"));
    g_assert_cmpstr(pl_net_find_node(token, "a")->tokens, ==, "N + 1");
    g_assert_cmpstr(pl_net_find_node(mean, "t")->value, ==, "(N + 1) / 2");
    g_assert_cmpstr(pl_net_find_node(rate, "u")->value, ==, "0.5");
}

static void test_private_parameters_change(void)
{
    static const struct {
        const char *net, *title, *parameter, *value;
    } cases[] = {
        {"N := 2; a = N; t: a -> b; u: b -> a", "Add a token to a", "N", "3"},
        {"M := 1; N := 2*M; a = N; t: a -> b; u: b -> a", "Add a token to a", "N", "(2*M) + 1"},
        {"mu := 3; a = 1; t: a -> b, exp mu; u: b -> a", "Make t twice as fast", "mu", "6"},
        {"s := 3; a = 1; t: a -> b, mean s; u: b -> a", "Make t twice as fast", "s", "1.5"},
        {"S := 1; a = 9; t: a -> b, k S; u: b -> a", "Add a server to t", "S", "2"},
        {"K := 1; q = 0 cap K; t: -> q, exp 9; u: q ->", "Make room for one more in q", "K", "2"},
        {"N := 2; M := N; a = N; t: a -> b; u: b -> a", "Add a token to a", "N", "2"},
        {"N := 2; full := P{#b = N}; a = N; t: a -> b; u: b -> a", "Add a token to a", "N", "2"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlNet) net = pl_test_net(cases[i].net);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        const PlAdvice *advice = find_advice(system, cases[i].title);
        g_autoptr(PlNet) changed = pl_advice_apply(net, system, advice);
        g_autoptr(PlSystem) after = pl_test_compile(changed);
        g_assert_cmpstr(pl_net_find_parameter(changed, cases[i].parameter)->expression, ==, cases[i].value);
        assert_near(bottleneck_of(after)->upper, advice->upper);
    }
}

static void test_critical_sections_come_last(void)
{
    g_autoptr(PlNet) net = pl_test_example("producer-consumer");
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    const GArray *all = pl_advice(system, 0, &job, NULL);
    const PlAdvice *idle = find_advice(system, "Add a token to producing");
    const PlAdvice *critical = find_advice(system, "Add a token to putting");
    g_assert_true(idle == &g_array_index(all, PlAdvice, 0) && idle->n_raised == 0);
    g_assert_true(critical == &g_array_index(all, PlAdvice, all->len - 1));
    g_autofree char *text = pl_advice_side_effect(system, critical);
    g_assert_cmpstr(text, ==, "also raises the invariant putting + r + taking = 1 and 1 other");
}

static void test_overloads(void)
{
    static const struct {
        const char *net, *place;
        double inflow, outflow;
    } cases[] = {
        {"t: -> p, exp 3; u: p ->, exp 2, k 1", "p", 3, 2},
        {"t: -> 2*p, exp 2; u: p ->, exp 1, k 3", "p", 4, 3},
        {"t: -> p, exp 1; u: p -> q, exp 2, k 1; v: q ->, exp 0.5, k 1", "q", 1, 0.5},
        {"idle = 1; t: -> p, exp 3; s: p idle -> busy, imm 1; u: busy -> idle, det 0.5", "p", 3, 2},
        {"a = 1; t: a -> a done, exp 2", "done", 2, 0},
        {"t: -> p, exp 2; u: p ->, exp 2, k 1", NULL, 0, 0},
        {"t: -> p, exp 3; u: p ->, exp 2", NULL, 0, 0},
        {"p = 0 cap 5; t: -> p, exp 3; u: p ->, exp 2, k 1", NULL, 0, 0},
        {"t: -> p, exp 3, if #p<5; u: p ->, exp 2, k 1", NULL, 0, 0},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        PlJob job = pl_job_default();
        const GArray *overloads = pl_overloads(system, &job, NULL);
        g_assert_cmpuint(overloads->len, ==, cases[i].place != NULL);
        if (!cases[i].place)
            continue;
        const PlOverload *overload = &g_array_index(overloads, PlOverload, 0);
        g_assert_cmpstr(system->places[overload->place].name, ==, cases[i].place);
        g_assert_cmpfloat_with_epsilon(overload->inflow, cases[i].inflow, 1e-6);
        g_assert_cmpfloat_with_epsilon(overload->outflow, cases[i].outflow, 1e-6);
    }
}

static void test_a_stray_piece_changes_no_runner_up(void)
{
    g_autoptr(PlNet) example = pl_test_example("three-machines");
    g_autoptr(PlNet) net = pl_net_copy(example);
    pl_net_add_node(net, PL_TRANSITION, "stray", (PlPoint){0, 0});
    g_autoptr(PlSystem) system = pl_test_compile(net);
    PlJob job = pl_job_default();
    const GPtrArray *ranked = pl_runners_up(system, 0, &job, NULL);
    g_assert_cmpuint(ranked->len, ==, 3);
    for (guint i = 0; i < ranked->len; i++) {
        const PlBottleneck *machine = ranked->pdata[i];
        g_assert_cmpuint(machine->where.places.n, ==, 3);
        assert_near(machine->upper, 1 / 11.0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bottleneck/sums", test_sums);
    g_test_add_func("/bottleneck/reasons", test_reasons);
    g_test_add_func("/bottleneck/no-transition", test_no_transition);
    g_test_add_func("/bottleneck/shortcuts-agree", test_shortcuts_agree);
    g_test_add_func("/bottleneck/runners-up-are-next", test_runners_up_are_next);
    g_test_add_func("/advice/takeover", test_takeover);
    g_test_add_func("/advice/starts-a-dead-net", test_advice_starts_a_dead_net);
    g_test_add_func("/advice/applying-gives-the-promised-bound", test_applying_gives_the_promised_bound);
    g_test_add_func("/advice/expressions-stay", test_expressions_stay);
    g_test_add_func("/advice/private-parameters-change", test_private_parameters_change);
    g_test_add_func("/advice/critical-sections-come-last", test_critical_sections_come_last);
    g_test_add_func("/bottleneck/overloads", test_overloads);
    g_test_add_func("/bottleneck/a-stray-piece-changes-no-runner-up",
                    test_a_stray_piece_changes_no_runner_up);
    return g_test_run();
}
