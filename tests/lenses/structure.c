/* The lenses on structure, and the health line. */
#include "analysis/markov/steady.h"
#include "tests/support/overlays.h"
#include "tests/support/shapes.h"
#include "ui/lenses/lenses.h"
#include "ui/view/health.h"

/* A net under a lens, with the settings that clicks have made. */
typedef struct {
    const PlLens *lens;
    PlNet *net;
    PlSystem *system;
    GHashTable *settings;
    PlId selected;
    PlView *view;
    char *text;
} Bench;

static void refresh(Bench *bench)
{
    PlJob job = pl_job_default();
    const PlLensCall call = {.net = bench->net,
                             .system = bench->system,
                             .selection = &bench->selected,
                             .n_selected = bench->selected != PL_NO_ID,
                             .settings = bench->settings,
                             .job = &job};
    g_clear_pointer(&bench->view, pl_view_unref);
    g_free(bench->text);
    bench->view = pl_lens_run(bench->lens, &call);
    bench->text = pl_view_to_text(bench->view);
}

/* Takes the net. */
static Bench bench_new(const PlLens *lens, PlNet *net)
{
    Bench bench = {.lens = lens,
                   .net = net,
                   .system = pl_test_compile(net),
                   .settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    refresh(&bench);
    return bench;
}

static void bench_clear(Bench *bench)
{
    pl_view_unref(bench->view);
    pl_system_unref(bench->system);
    pl_net_unref(bench->net);
    g_hash_table_unref(bench->settings);
    g_free(bench->text);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, bench_clear)

static PlId id_of(const Bench *bench, const char *name)
{
    return pl_net_find_node(bench->net, name)->element.id;
}

static void set(Bench *bench, const char *key, const char *value)
{
    g_hash_table_insert(bench->settings, g_strdup(key), g_strdup(value));
    refresh(bench);
}

static void select_node(Bench *bench, const char *name)
{
    bench->selected = id_of(bench, name);
    refresh(bench);
}

static const PlBlock *list_of(const Bench *bench)
{
    const PlBlock *list = bench->view->blocks->pdata[bench->view->blocks->len - 1];
    g_assert_cmpint(list->kind, ==, PL_BLOCK_LIST);
    return list;
}

static void click_row(Bench *bench, guint index)
{
    g_auto(PlListRow) row = {0};
    pl_block_row(list_of(bench), index, &row);
    g_assert_cmpint(row.action->kind, ==, PL_ACTION_SET);
    set(bench, row.action->key, row.action->value);
}

static gboolean lit(const Bench *bench, PlRole role, const char *name)
{
    return pl_overlay_lights(bench->view->overlay, role, id_of(bench, name));
}

static const char *badge(const Bench *bench, const char *name)
{
    const PlTag *tag = pl_overlay_find(bench->view->overlay->badges, id_of(bench, name));
    return tag ? tag->text : NULL;
}

static gboolean ringed(const Bench *bench, const char *name)
{
    return pl_overlay_find(bench->view->overlay->rings, id_of(bench, name)) != NULL;
}

static void assert_says(const Bench *bench, const char *words)
{
    if (!strstr(bench->text, words))
        g_error("the panel lacks \"%s\":\n%s", words, bench->text);
}

#define BATCHES "p1 = 2; idle = 1; split: p1 -> 2*p2; start: 2*p2 idle -> busy; end: busy -> idle p1 out"

static void test_semiflows(void)
{
    g_auto(Bench) bench = bench_new(&pl_lens_semiflows, pl_test_net(BATCHES));
    assert_says(&bench, "2·p1 + p2 + 2·busy = 4");
    assert_says(&bench, "No P-semiflow covers out.");
    g_assert_cmpstr(badge(&bench, "p1"), ==, "×2");
    g_assert_true(ringed(&bench, "out"));
    g_assert_false(lit(&bench, PL_ROLE_FOCUS, "idle"));

    click_row(&bench, 1);
    g_assert_true(lit(&bench, PL_ROLE_FOCUS, "idle"));
    select_node(&bench, "split");
    g_assert_cmpuint(list_of(&bench)->count, ==, 1);
    g_assert_true(lit(&bench, PL_ROLE_FOCUS, "p2"));
    set(&bench, "kind", "transitions");
    assert_says(&bench, "No T-semiflow covers split, start and end.");
}

static void test_components(void)
{
    g_auto(Bench) bench =
        bench_new(&pl_lens_components,
                  pl_test_net("job = 2; idle = 1; think: job -> wait, mean 8; start: wait idle -> busy, "
                              "imm 1, if #job<2; end: busy -> idle job, mean 3"));
    assert_says(&bench, "C1: job, wait and busy | 2 tokens, throughput 0.1818");
    assert_says(&bench, "C2: idle and busy | 1 token, throughput 0.3333");
    g_assert_true(lit(&bench, PL_ROLE_SERIES, "busy") && lit(&bench, PL_ROLE_SERIES + 1, "busy"));
    click_row(&bench, 0);
    g_assert_false(lit(&bench, PL_ROLE_SERIES, "busy"));
    click_row(&bench, 1);
    g_assert_cmpuint(bench.view->overlay->bands->len, ==, 0);

    g_auto(PlListRow) row = {0};
    pl_block_row(list_of(&bench), 1, &row);
    g_autoptr(PlSystem) alone = pl_test_compile(row.button_action->net);
    g_assert_cmpuint(alone->n_places, ==, 2);
    g_assert_cmpuint(alone->n_transitions, ==, 2);
}

static void test_opened_component_gives_the_bound(void)
{
    g_auto(Bench) bench = bench_new(&pl_lens_components, pl_test_example("three-machines"));
    g_auto(PlListRow) row = {0};
    pl_block_row(list_of(&bench), 0, &row);
    g_autoptr(PlSystem) alone = pl_test_compile(row.button_action->net);
    PlJob job = pl_job_default();
    g_assert_cmpfloat_with_epsilon(pl_steady_state(alone, &job, NULL)->figures.throughput[0], 0.05, 1e-9);
    g_assert_nonnull(strstr(pl_net_note_at(row.button_action->net, 0)->text, "no faster"));

    g_auto(Bench) rivals = bench_new(
        &pl_lens_components, pl_test_net("p = 1; a: p -> q, imm 1; b: p -> q, imm 1, prio 2; c: q -> p"));
    g_auto(PlListRow) other = {0};
    pl_block_row(list_of(&rivals), 0, &other);
    g_assert_nonnull(strstr(pl_net_note_at(other.button_action->net, 0)->text, "no bound"));
}

static void test_limits_beyond_the_state_equation(void)
{
    g_auto(Bench) queue = bench_new(&pl_lens_liveness, pl_test_example("finite-queue"));
    g_assert_cmpstr(badge(&queue, "queue"), ==, "≤ 4");
    select_node(&queue, "queue");
    assert_says(&queue, "blocked before it holds more than 4");

    g_auto(Bench) line = bench_new(&pl_lens_liveness, pl_test_net("p = 0 cap 3; a: -> p; b: p ->"));
    assert_says(&line, "with no circuit");
    assert_says(&line, "a | E = 1, L = 1 | = 1");

    g_auto(Bench) guarded = bench_new(&pl_lens_liveness, pl_test_net("a: -> p, if #p<2; b: p ->"));
    g_assert_cmpstr(badge(&guarded, "p"), ==, "≤ 2");
    g_assert_cmpstr(badge(&guarded, "b"), ==, "= 2");

    g_auto(Bench) open = bench_new(&pl_lens_liveness, pl_test_net("a: -> p; b: p ->"));
    assert_says(&open, "b | The structure sets no limit | ∞");
}

static void test_badges_are_true(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(40); seed++) {
        g_auto(Bench) bench = bench_new(&pl_lens_liveness, pl_random_net(seed, PL_RANDOM_EVERYTHING));
        PlJob job = pl_job_default();
        const PlBehaviour *truth = pl_quick_behaviour(bench.system, &job, NULL);
        for (guint32 p = 0; truth && p < bench.system->n_places; p++) {
            const char *text = badge(&bench, bench.system->places[p].name);
            g_assert_cmpfloat(g_ascii_strtod(g_utf8_next_char(text), NULL), >=, truth->place_bounds[p]);
        }
        for (guint32 t = 0; truth && t < bench.system->n_transitions; t++) {
            const char *text = badge(&bench, bench.system->transitions[t].name);
            const double most = g_ascii_strtod(g_utf8_next_char(text), NULL);
            if (truth->ignores_delays)
                g_assert_cmpfloat(most, >=, truth->enabling_bounds[t]);
            else
                g_assert_cmpint(*text, ==, '=');
            g_assert_true(*text != '=' || most == truth->liveness_bounds[t]);
        }
    }
}

static void test_void_promises(void)
{
    static const char *const cases[][2] = {
        {"p = 2; a: p -> q, imm 1, if #q=0; b: p -> q, imm 1; c: q -> p", "a guard"},
        {"p = 2; a: p !q -> q, imm 1; b: p -> q, imm 1; c: q -> p", "an inhibitor arc"},
        {"p = 2; a: p -> q, imm 1, prio 2; b: p -> q, imm 1; c: q -> p", "priority"},
        {"p = 2; q = 0 cap 1; a: p -> q, imm 1; b: p -> r, imm 1; c: q -> p; d: r -> p", "a capacity"},
        {"p = 2; a: p -> q, k 1; b: p -> q; c: q -> p", "the number of servers"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Bench) bench = bench_new(&pl_lens_classes, pl_test_net(cases[i][0]));
        g_autofree char *row = g_strdup_printf("FRT | Yes by its arcs, but %s has a say in the choice "
                                               "between a and b, so the visits are not fixed. | arcs only",
                                               cases[i][1]);
        assert_says(&bench, row);
        assert_says(&bench, "Classes speak of input and output arcs only");
    }
    g_auto(Bench) plain = bench_new(&pl_lens_classes, pl_test_example("three-machines"));
    g_assert_null(strstr(plain.text, "arcs only"));
}

static void test_liveness(void)
{
    g_auto(Bench) bench = bench_new(
        &pl_lens_liveness, pl_test_net("p = 3; idle = 2; a: p -> q; b: q idle -> r, imm 1; c: r -> idle p"));
    g_assert_cmpstr(badge(&bench, "a"), ==, "= 3");
    g_assert_cmpstr(badge(&bench, "b"), ==, "= 1");
    g_assert_cmpstr(badge(&bench, "r"), ==, "≤ 2");
    assert_says(&bench, "b | E = 1, L = 1; the structure allows 2 | = 1");
    select_node(&bench, "c");
    assert_says(&bench, "idle + r = 2");
    g_assert_true(lit(&bench, PL_ROLE_FOCUS, "idle"));

    g_auto(Bench) dead = bench_new(
        &pl_lens_liveness, pl_test_net("p = 1; q = 0 cap 4; a: p idle -> r; b: r -> p idle; in: -> q"));
    assert_says(&dead, "Not live");
    g_assert_true(lit(&dead, PL_ROLE_FAULT, "idle"));
    g_assert_cmpstr(badge(&dead, "in"), ==, "= 0");
    select_node(&dead, "q");
    assert_says(&dead, "Its capacity allows 4.");
}

static void test_classes(void)
{
    g_auto(Bench) shared = bench_new(&pl_lens_classes, pl_test_example("shared-resource"));
    click_row(&shared, 8);
    assert_says(&shared, "The buffer p5 is not private");
    g_assert_true(lit(&shared, PL_ROLE_FAULT, "p5"));
    set(&shared, "page", "visits");
    assert_says(&shared, "m − δ − 1 = 4 − 0 − 1 = 3");

    g_auto(Bench) bench =
        bench_new(&pl_lens_classes, pl_test_net("p = 1; a: p -> q, imm 3; b: p -> q, imm 1; c: q -> p"));
    set(&bench, "page", "conflicts");
    g_assert_cmpstr(badge(&bench, "a"), ==, "3/4");
    set(&bench, "page", "visits");
    g_assert_cmpstr(badge(&bench, "c"), ==, "4/3");
}

static void test_siphons(void)
{
    g_auto(Bench) bench =
        bench_new(&pl_lens_siphons, pl_test_net("p = 1; r = 1; a: p -> q twin; b: q twin -> p; use: r ->"));
    g_assert_true(lit(&bench, PL_ROLE_FOCUS, "r"));
    assert_says(&bench, "r | Holds no marked trap");
    set(&bench, "page", "traps");
    g_assert_cmpuint(list_of(&bench)->count, ==, 2);
    set(&bench, "page", "implicit");
    g_assert_true(ringed(&bench, "twin"));
    g_auto(PlListRow) row = {0};
    pl_block_row(list_of(&bench), 1, &row);
    g_assert_null(pl_net_find_node(row.button_action->net, "twin"));
}

static void fill_every_row(const PlView *view)
{
    for (guint b = 0; b < view->blocks->len; b++) {
        const PlBlock *block = view->blocks->pdata[b];
        for (guint i = 0; block->kind == PL_BLOCK_LIST && i < block->count; i++) {
            g_auto(PlListRow) row = {0};
            pl_block_row(block, i, &row);
            g_assert_nonnull(row.title);
        }
    }
}

static void test_any_net(void)
{
    const PlLens *lenses[] = {&pl_lens_semiflows, &pl_lens_components, &pl_lens_liveness, &pl_lens_classes,
                              &pl_lens_siphons};
    static const char *const pages[] = {"conflicts", "visits", "traps", "implicit"};
    for (guint32 seed = 0; seed < pl_test_seeds(12); seed++) {
        for (guint i = 0; i < G_N_ELEMENTS(lenses); i++) {
            g_auto(Bench) bench = bench_new(lenses[i], seed ? pl_random_net(seed, PL_RANDOM_EVERYTHING)
                                                            : pl_test_net("p0 = 1; t0: ->"));
            fill_every_row(bench.view);
            select_node(&bench, seed % 2 ? "p0" : "t0");
            set(&bench, "kind", seed % 3 ? "places" : "transitions");
            set(&bench, "page", pages[seed % G_N_ELEMENTS(pages)]);
            fill_every_row(bench.view);
            g_assert_null(strstr(bench.text, "nan"));
        }
    }
}

static void test_health_lines(void)
{
    static const struct {
        const char *net, *text;
        PlSeverity severity;
        guint culprits;
    } cases[] = {
        {"", "empty net", PL_HEALTH_UNKNOWN, 0},
        {"p = 1", "no transitions yet", PL_HEALTH_UNKNOWN, 0},
        {"p = 1; a: p -> q r; b: p -> q r; c: q r -> p", "free choice · live · bounded", PL_HEALTH_GOOD, 0},
        {"a: p -> q; b: q -> p", "state machine · not live · bounded", PL_HEALTH_UNKNOWN, 4},
        {"r = 1; a: p -> q; b: q -> p; c: r -> r", "state machine · not live · bounded", PL_HEALTH_FAULT, 4},
        {"p = 1; a: p -> q; b: q -> p p4", "p4 is unbounded", PL_HEALTH_WARNING, 1},
        {"in: -> p; out: p ->", "p is unbounded", PL_HEALTH_WARNING, 1},
        {"p = 1; q = 0 cap 1; a: p -> q; b: q -> p", "state machine, with capacities · live · bounded",
         PL_HEALTH_GOOD, 0},
        {"in: !p -> p; out: p ->", "marked graph, with inhibitors · live · bounded", PL_HEALTH_GOOD, 0},
        {"in: -> p; out: p ->, imm 1", "marked graph · live · bounded", PL_HEALTH_GOOD, 0},
        {"in: -> p, det 2; out: p ->, det 1", "p may be unbounded", PL_HEALTH_WARNING, 1},
        {"p = 1; a: p -> q, if #q=0; b: q -> p", "state machine, with guards · live · bounded",
         PL_HEALTH_GOOD, 0},
        {"p = 1; a: p -> q, if #q=1; b: q -> p", "state machine, with guards · can deadlock · bounded",
         PL_HEALTH_FAULT, 0},
        {"p = 1; a: p -> p, imm 1", "state machine · time stands still · bounded", PL_HEALTH_FAULT, 0},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        PlJob job = pl_job_default();
        g_autoptr(PlHealth) health = pl_health(system, &job);
        g_assert_cmpstr(health->text, ==, cases[i].text);
        g_assert_cmpint(health->severity, ==, cases[i].severity);
        g_assert_cmpuint(health->culprits->len, ==, cases[i].culprits);
    }
}

static void test_health_is_true(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(100); seed++) {
        g_autoptr(PlSystem) system = pl_random_system(seed);
        PlJob job = pl_job_default();
        job.limits.max_states = 2000;
        job.limits.max_memory = 1 << 20;
        g_autoptr(PlHealth) health = pl_health(system, &job);
        g_autoptr(GError) error = NULL;
        const PlBehaviour *behaviour = pl_behaviour(system, &job, &error);
        if (behaviour) {
            g_assert_null(strstr(health->text, "unbounded"));
            g_assert_true(behaviour->ignores_delays || behaviour->timeless_trap_length ||
                          behaviour->live == (health->severity == PL_HEALTH_GOOD));
        } else if (error->code == PL_ERROR_UNBOUNDED) {
            g_assert_nonnull(strstr(health->text, "unbounded"));
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/lenses/semiflows", test_semiflows);
    g_test_add_func("/lenses/components", test_components);
    g_test_add_func("/lenses/opened-component-gives-the-bound", test_opened_component_gives_the_bound);
    g_test_add_func("/lenses/limits-beyond-the-state-equation", test_limits_beyond_the_state_equation);
    g_test_add_func("/lenses/badges-are-true", test_badges_are_true);
    g_test_add_func("/lenses/void-promises", test_void_promises);
    g_test_add_func("/lenses/liveness", test_liveness);
    g_test_add_func("/lenses/classes", test_classes);
    g_test_add_func("/lenses/siphons", test_siphons);
    g_test_add_func("/lenses/any-net", test_any_net);
    g_test_add_func("/health/lines", test_health_lines);
    g_test_add_func("/health/is-true", test_health_is_true);
    return g_test_run();
}
