/* Semiflows, covers, ranks, siphons and traps, against brute force over every set of nodes. */

#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/structure/liveness/siphons.h"
#include "analysis/structure/semiflows/components.h"
#include "analysis/structure/semiflows/cover.h"
#include "analysis/system/builder.h"
#include "tests/support/shapes.h"

enum { MAX_NODES = 32 };

static guint count_of(const PlSystem *system, PlKind kind)
{
    return kind == PL_PLACE ? system->n_places : system->n_transitions;
}

static PlRow change_of(const PlSystem *system, PlKind kind, guint32 node)
{
    return kind == PL_PLACE ? system->places[node].change : system->transitions[node].change;
}

/* Gauss-Jordan without fractions (Bareiss 1968) on the nodes of a set. Returns the rank, and sets `positive`
 * when the solutions are the multiples of one vector that is positive on all of them. */
static guint solve_on(const PlSystem *system, PlKind kind, guint32 set, gboolean *positive)
{
    const guint n_rows = count_of(system, kind == PL_PLACE ? PL_TRANSITION : PL_PLACE);
    gint64 a[MAX_NODES][MAX_NODES] = {0}, last = 1;
    guint n = 0, rank = 0, free_column = 0;
    for (guint32 node = 0; node < count_of(system, kind); node++) {
        for (guint32 r = 0; set >> node & 1 && r < n_rows; r++)
            a[r][n] = pl_row_weight(change_of(system, kind, node), r);
        n += set >> node & 1;
    }
    guint32 pivots = 0;
    for (guint c = 0; c < n; c++) {
        guint r = 0;
        while (r < n_rows && (pivots >> r & 1 || a[r][c] == 0))
            r++;
        if (r == n_rows) {
            free_column = c;
            continue;
        }
        for (guint other = 0; other < n_rows; other++) {
            const gint64 factor = a[other][c];
            for (guint k = 0; other != r && k < n; k++)
                a[other][k] = (a[other][k] * a[r][c] - factor * a[r][k]) / last;
        }
        last = a[r][c];
        pivots |= 1U << r;
        rank++;
    }
    *positive = rank + 1 == n;
    for (guint r = 0; r < n_rows; r++)
        *positive &= !(pivots >> r & 1) || a[r][free_column] * last < 0;
    return rank;
}

/* Checks y·C = 0 in exact integers, and that the weights are positive and coprime. */
static void assert_is_semiflow(const PlSystem *system, PlKind kind, PlSemiflow semiflow)
{
    g_autoptr(PlIntegerPool) pool = pl_integer_pool_new();
    g_autofree PlInteger *sums = g_new0(PlInteger, system->n_places + system->n_transitions);
    PlInteger common = 0;
    for (guint i = 0; i < semiflow.n; i++) {
        const PlRow change = change_of(system, kind, semiflow.at[i].node);
        g_assert_cmpint(semiflow.at[i].weight, >, 0);
        g_assert_true(i == 0 || semiflow.at[i - 1].node < semiflow.at[i].node);
        common = pl_integer_gcd(pool, common, semiflow.at[i].weight);
        for (guint k = 0; k < change.n; k++)
            sums[change.at[k].node] = pl_integer_combine(pool, 1, sums[change.at[k].node],
                                                         semiflow.at[i].weight, change.at[k].weight);
    }
    g_assert_cmpint(common, ==, 1);
    for (guint i = 0; i < system->n_places + system->n_transitions; i++)
        g_assert_cmpint(sums[i], ==, 0);
}

/* Checks that each listed semiflow is minimal and listed once. Returns the nodes that they cover. */
static guint32 assert_all_minimal(const PlSystem *system, const PlSemiflows *semiflows)
{
    guint32 covered = 0, previous = 0;
    for (guint k = 0; k < semiflows->n; k++) {
        guint32 set = 0;
        for (guint i = 0; i < semiflows->at[k].n; i++)
            set |= 1U << semiflows->at[k].at[i].node;
        gboolean minimal;
        solve_on(system, semiflows->kind, set, &minimal);
        g_assert_true(minimal);
        g_assert_cmpuint(set, !=, previous);
        assert_is_semiflow(system, semiflows->kind, semiflows->at[k]);
        covered |= previous = set;
    }
    return covered;
}

static void check_semiflows(const PlSystem *system, PlKind kind)
{
    PlJob job = pl_job_default();
    const guint n = count_of(system, kind);
    const PlSemiflows *semiflows = pl_semiflows(system, kind, &job, NULL);
    g_assert_true(semiflows->complete);
    const guint32 covered = assert_all_minimal(system, semiflows);

    guint expected = 0;
    gboolean minimal;
    for (guint32 set = 1; set < 1U << n; set++) {
        solve_on(system, kind, set, &minimal);
        expected += minimal != FALSE;
    }
    g_assert_cmpuint(semiflows->n, ==, expected);
    g_assert_cmpuint(pl_rank_condition(system, &job, NULL)->rank, ==,
                     solve_on(system, kind, (1U << n) - 1, &minimal));

    const PlCover *cover =
        pl_cover(system, kind == PL_PLACE ? PL_COVER_CONSERVATIVE : PL_COVER_CONSISTENT, &job, NULL);
    for (guint32 node = 0; node < n; node++)
        g_assert_cmpint(cover->covered[node], ==, covered >> node & 1);
}

static void test_against_brute_force(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(120); seed++) {
        g_autoptr(PlSystem) system =
            seed % 3 ? pl_random_arcs(seed, 9, 3 + seed % 5, 1 + (gint32)(seed % 4), seed % 2)
                     : pl_random_system(seed / 3);
        for (PlKind kind = PL_PLACE; kind <= PL_TRANSITION; kind++)
            if (count_of(system, kind) <= 10)
                check_semiflows(system, kind);
    }
}

/* One transition from each of `n` places to each other. */
static PlSystem *complete_machine(guint n, const char *extra)
{
    g_autoptr(GString) text = g_string_new(extra);
    for (guint a = 0; a < n; a++)
        for (guint b = 0; b < n; b++)
            if (a != b)
                g_string_append_printf(text, "t%u_%u: p%u -> p%u;", a, b, a, b);
    return pl_test_system(text->str);
}

/* A complete graph on 5 vertices has 10 + 20 + 30 + 24 circuits. A weight takes the search off graphs. */
static void test_circuits(void)
{
    PlJob job = pl_job_default();
    g_autoptr(PlSystem) graph = complete_machine(5, "");
    g_autoptr(PlSystem) other = complete_machine(5, "u: 2*p0 -> p1 p2;");
    const PlSemiflows *circuits = pl_semiflows(graph, PL_TRANSITION, &job, NULL);
    const PlSemiflows *rays = pl_semiflows(other, PL_TRANSITION, &job, NULL);
    g_assert_cmpuint(circuits->n, ==, 84);
    assert_all_minimal(graph, circuits);
    assert_all_minimal(other, rays);
    guint without = 0;
    for (guint k = 0; k < rays->n; k++)
        without += pl_semiflow_weight(rays->at[k], 0) == 0;
    g_assert_cmpuint(without, ==, 84);
}

static void test_cut_short(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(3); seed++) {
        g_autoptr(PlSystem) system = pl_random_arcs(seed, 30, 12, 2, FALSE);
        PlJob job = pl_job_default();
        job.limits.max_semiflows = 40;
        const PlSemiflows *some = pl_semiflows(system, PL_PLACE, &job, NULL);
        g_assert_cmpuint(some->n, >, 0);
        g_assert_cmpuint(some->n, <=, 40);
        assert_all_minimal(system, some);
        const PlSemiflows *all =
            pl_semiflows(system, PL_PLACE, &(PlJob){.limits = pl_job_default().limits}, NULL);
        g_assert_true(all->complete);
        g_assert_true(!some->complete || some->n == all->n);
    }
}

static void test_limit_is_exact(void)
{
    g_autoptr(PlSystem) system = complete_machine(4, "");
    PlJob job = pl_job_default();
    job.limits.max_semiflows = 19;
    g_assert_false(pl_semiflows(system, PL_TRANSITION, &job, NULL)->complete);
    job.limits.max_semiflows = 20;
    g_assert_true(pl_semiflows(system, PL_TRANSITION, &job, NULL)->complete);
}

/* A ring of 14 forks and joins has 2^14 minimal P-semiflows and siphons, each of 14 places. */
static void test_says_which_limit(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < 14; i++)
        g_string_append_printf(text, "t%u: a%u b%u -> a%u b%u;", i, i, i, (i + 1) % 14, (i + 1) % 14);
    static const struct {
        guint64 max_semiflows, max_memory;
        PlListLimit limit;
    } cases[] = {{20000, 64 << 20, PL_LIST_LIMIT_NONE},
                 {1000, 64 << 20, PL_LIST_LIMIT_COUNT},
                 {20000, 1 << 20, PL_LIST_LIMIT_MEMORY}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(text->str);
        PlJob job = pl_job_default();
        job.limits.max_semiflows = cases[i].max_semiflows;
        job.limits.max_memory = cases[i].max_memory;
        const PlSemiflows *semiflows = pl_semiflows(system, PL_PLACE, &job, NULL);
        g_assert_cmpint(semiflows->limit, ==, cases[i].limit);
        g_assert_cmpint(semiflows->complete, ==, cases[i].limit == PL_LIST_LIMIT_NONE);
        g_assert_cmpuint(semiflows->n, >, 500);
        g_assert_cmpuint(semiflows->n * (14 * sizeof(PlWeight)), <=, cases[i].max_memory / 4);
        g_assert_cmpint(pl_minimal_sets(system, PL_SIPHON, &job, NULL)->limit, ==, cases[i].limit);
    }
}

static void test_large_weights(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("a = 3; t: a -> 1000000000*b; u: b -> 1000000000*c; v: c -> 1000000000*d;"
                       "w: 7*d -> 1000*e");
    PlJob job = pl_job_default();
    const PlSemiflows *semiflows = pl_semiflows(system, PL_PLACE, &job, NULL);
    g_assert_cmpuint(semiflows->n, ==, 1);
    g_autofree char *text = pl_semiflow_describe(system, PL_PLACE, semiflows->at[0], 9);
    g_assert_cmpstr(
        text, ==,
        "1000000000000000000000000000000·a + 1000000000000000000000·b + 1000000000000·c + 1000·d + 7·e"
        " = 3000000000000000000000000000000");

    for (guint32 seed = 0; seed < pl_test_seeds(10); seed++) {
        g_autoptr(PlSystem) heavy = pl_random_arcs(seed, 14, 7, 100000000, TRUE);
        semiflows = pl_semiflows(heavy, PL_PLACE, &job, NULL);
        for (guint k = 0; k < semiflows->n; k++)
            assert_is_semiflow(heavy, PL_PLACE, semiflows->at[k]);
    }
}

static void test_any_order(void)
{
    PlJob job = pl_job_default();
    for (guint32 seed = 0; seed < pl_test_seeds(8); seed++) {
        g_autoptr(PlNet) net = pl_random_free_choice(seed, 14);
        g_autoptr(PlNet) shuffled = pl_test_shuffle(net, seed);
        g_autoptr(PlSystem) a = pl_test_compile(net);
        g_autoptr(PlSystem) b = pl_test_compile(shuffled);
        const guint count = pl_semiflows(a, PL_PLACE, &job, NULL)->n;
        g_assert_cmpuint(pl_semiflows(b, PL_PLACE, &job, NULL)->n, ==, count);

        /* In a live and bounded free-choice net, these are all the same sets. */
        g_assert_cmpuint(pl_p_components(b, &job, NULL)->n, ==, count);
        g_assert_cmpuint(pl_minimal_sets(b, PL_SIPHON, &job, NULL)->n, ==, count);
    }
}

/* By Farkas's lemma a place is structurally bounded exactly when it is in a semiflow of the net with a place
 * added behind each transition to take up its loss. */
static void test_structural_bounds(void)
{
    PlJob job = pl_job_default();
    for (guint32 seed = 0; seed < pl_test_seeds(60); seed++) {
        g_autoptr(PlSystem) system = pl_random_arcs(seed, 6, 5, 2, TRUE);
        g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
        for (guint32 t = 0; t < system->n_transitions; t++)
            pl_builder_add_arc(builder, PL_ARC_OUTPUT,
                               pl_builder_add_place(builder, &(PlPlace){.name = "loss"}), t, 1);
        g_autoptr(PlSystem) padded = pl_builder_finish(builder, NULL);
        const guint32 covered = assert_all_minimal(padded, pl_semiflows(padded, PL_PLACE, &job, NULL));
        const PlCover *cover = pl_cover(system, PL_COVER_BOUNDED, &job, NULL);
        for (guint32 p = 0; p < system->n_places; p++)
            g_assert_cmpint(cover->covered[p], ==, covered >> p & 1);
    }
}

static gboolean is_set(const PlSystem *system, PlSetKind kind, guint32 set)
{
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const gboolean takes = (pl_test_bits(system->transitions[t].inputs) & set) != 0;
        const gboolean gives = (pl_test_bits(system->transitions[t].outputs) & set) != 0;
        if (kind == PL_SIPHON ? gives && !takes : takes && !gives)
            return FALSE;
    }
    return TRUE;
}

static void check_sets(const PlSystem *system, PlSetKind kind)
{
    g_auto(PlNodes) expected = {0};
    for (guint32 set = 1; set < 1U << system->n_places; set++) {
        gboolean minimal = is_set(system, kind, set);
        for (guint i = 0; i < expected.n && minimal; i++)
            minimal = (expected.at[i] & ~set) != 0;
        if (minimal)
            pl_nodes_add(&expected, set);
    }
    PlJob job = pl_job_default();
    const PlPlaceSets *sets = pl_minimal_sets(system, kind, &job, NULL);
    g_auto(PlNodes) found = {0};
    for (guint k = 0; k < sets->n; k++) {
        pl_nodes_add(&found, 0);
        for (guint i = 0; i < sets->at[k].n; i++)
            found.at[k] |= 1U << sets->at[k].at[i];
    }
    pl_nodes_sort(&found);
    g_assert_true(sets->complete);
    g_assert_cmpuint(sets->n, ==, expected.n);
    g_assert_cmpuint(found.n, ==, expected.n);
    for (guint i = 0; i < expected.n; i++)
        g_assert_cmpuint(found.at[i], ==, expected.at[i]);
}

static void test_siphons_and_traps(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(100); seed++) {
        g_autoptr(PlSystem) system = pl_random_arcs(seed, 10, 5 + seed % 10, 1, seed % 2);
        check_sets(system, PL_SIPHON);
        check_sets(system, PL_TRAP);
    }
}

static void test_cancelled(void)
{
    g_autoptr(PlSystem) system = complete_machine(4, "");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    PlJob job = pl_job_default();
    job.cancellable = cancellable;
    g_cancellable_cancel(cancellable);
    g_assert_null(pl_semiflows(system, PL_TRANSITION, &job, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_CANCELLED);
    job.cancellable = NULL;
    g_assert_cmpuint(pl_semiflows(system, PL_TRANSITION, &job, NULL)->n, ==, 20);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/semiflows/against-brute-force", test_against_brute_force);
    g_test_add_func("/semiflows/circuits", test_circuits);
    g_test_add_func("/semiflows/cut-short", test_cut_short);
    g_test_add_func("/semiflows/limit-is-exact", test_limit_is_exact);
    g_test_add_func("/semiflows/says-which-limit", test_says_which_limit);
    g_test_add_func("/semiflows/large-weights", test_large_weights);
    g_test_add_func("/semiflows/any-order", test_any_order);
    g_test_add_func("/semiflows/cancelled", test_cancelled);
    g_test_add_func("/cover/structural-bounds", test_structural_bounds);
    g_test_add_func("/siphons/against-brute-force", test_siphons_and_traps);
    return g_test_run();
}
