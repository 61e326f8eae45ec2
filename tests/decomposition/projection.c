/* The papers' theorems: a part behaves as the net does, seen on the nodes that it keeps. */
#include <math.h>

#include "analysis/decomposition/parts.h"
#include "analysis/markov/steady.h"
#include "analysis/system/firing.h"
#include "analysis/system/origins.h"
#include "tests/support/cuts.h"
#include "tests/support/nets.h"

typedef void (*Check)(const PlSystem *system, const PlDecomposition *decomposition, guint index);

static GHashTable *new_set(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

/* Every marking that is reachable when timing and priorities are left aside, as the theorems leave them. */
static GPtrArray *reach(const PlSystem *system)
{
    const gsize size = system->n_places * sizeof(gint32);
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    GPtrArray *markings = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(markings, g_memdup2(system->marking, size));
    g_hash_table_add(seen, g_bytes_new(system->marking, size));
    for (guint i = 0; i < markings->len; i++) {
        for (guint32 t = 0; t < system->n_transitions; t++) {
            if (pl_enabling_degree(system, &system->transitions[t], markings->pdata[i]) == 0)
                continue;
            g_autofree gint32 *next = g_memdup2(markings->pdata[i], size);
            pl_fire(&system->transitions[t], next);
            if (g_hash_table_add(seen, g_bytes_new(next, size)))
                g_ptr_array_add(markings, g_steal_pointer(&next));
        }
    }
    return markings;
}

/* Each reachable marking on `places`, alone and with each of `transitions` that it enables. Nodes are found
 * by id. */
static GHashTable *observe(const PlSystem *system, const GArray *places, const GArray *transitions)
{
    GHashTable *seen = new_set();
    g_autoptr(GPtrArray) markings = reach(system);
    for (guint i = 0; i < markings->len; i++) {
        const gint32 *marking = markings->pdata[i];
        g_autoptr(GString) text = g_string_new(NULL);
        for (guint p = 0; p < places->len; p++)
            g_string_append_c(
                text,
                (char)('0' + marking[pl_first_instance(system, PL_PLACE, g_array_index(places, PlId, p))]));
        g_hash_table_add(seen, g_strdup(text->str));
        for (guint t = 0; t < transitions->len; t++) {
            const PlTransition *transition = &system->transitions[pl_first_instance(
                system, PL_TRANSITION, g_array_index(transitions, PlId, t))];
            if (pl_enabling_degree(system, transition, marking) > 0)
                g_hash_table_add(seen, g_strconcat(text->str, " ", transition->name, NULL));
        }
    }
    return seen;
}

/* Theorem 3.1 of both papers. A reduced process decides its next firing early, so its own places are left
 * out. */
static void check_projection(const PlSystem *system, const PlDecomposition *decomposition, guint index)
{
    const PlCutPart *part = pl_part_at(decomposition, index);
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_autoptr(GArray) transitions = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint32 p = 0; p < part->system->n_places; p++) {
        const guint32 origin = pl_part_origin(part, PL_PLACE, p);
        if (origin != PL_NONE &&
            (decomposition->method == PL_DECOMPOSE_MARKED_GRAPH ||
             decomposition->place_side[origin] == index || system->places[origin].name[0] == 'b'))
            g_array_append_vals(places, &(PlId){pl_origin(system, PL_PLACE, origin).id}, 1);
    }
    for (guint32 t = 0; t < part->system->n_transitions; t++)
        if (pl_part_origin(part, PL_TRANSITION, t) != PL_NONE)
            g_array_append_vals(
                transitions,
                &(PlId){pl_origin(system, PL_TRANSITION, pl_part_origin(part, PL_TRANSITION, t)).id}, 1);
    for (guint i = 0; i < decomposition->n_cut; i++)
        g_assert_cmpuint(
            pl_first_instance(part->system, PL_PLACE, pl_origin(system, PL_PLACE, decomposition->cut[i]).id),
            !=, PL_NONE);

    g_autoptr(GHashTable) whole = observe(system, places, transitions);
    g_autoptr(GHashTable) reduced = observe(part->system, places, transitions);
    g_assert_cmpuint(g_hash_table_size(reduced), ==, g_hash_table_size(whole));
    g_autofree gpointer *keys = g_hash_table_get_keys_as_array(reduced, NULL);
    for (gpointer *key = keys; *key; key++)
        g_assert_true(g_hash_table_contains(whole, *key));
}

static const PlSolution *solve(const PlSystem *system)
{
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    const PlSolution *solution = pl_steady_state(system, &job, &error);
    g_assert_no_error(error);
    return solution;
}

/* Property 3.2 of the 1996 paper. */
static void check_visit_ratios(const PlSystem *system, const PlDecomposition *decomposition, guint index)
{
    const PlCutPart *part = pl_part_at(decomposition, index);
    const double *whole = solve(system)->figures.throughput,
                 *reduced = solve(part->system)->figures.throughput;
    double factor = 0;
    for (guint32 t = 0; t < part->system->n_transitions; t++) {
        if (pl_part_origin(part, PL_TRANSITION, t) == PL_NONE)
            continue;
        const double own = reduced[t] / whole[pl_part_origin(part, PL_TRANSITION, t)];
        factor = factor > 0 ? factor : own;
        g_assert_cmpfloat_with_epsilon(own / factor, 1, 1e-6);
    }
}

/* Each implicit place is at some time the only input that limits its transition's enabling degree. */
static void check_none_redundant(G_GNUC_UNUSED const PlSystem *system, const PlDecomposition *decomposition,
                                 guint index)
{
    const PlCutPart *part = pl_part_at(decomposition, index);
    g_autoptr(GPtrArray) markings = reach(part->system);
    for (guint32 p = 0; p < part->system->n_places; p++) {
        const PlRow inputs = part->system->transitions[part->system->places[p].consumers.at[0].node].inputs;
        gboolean needed = pl_part_origin(part, PL_PLACE, p) != PL_NONE;
        for (guint i = 0; i < markings->len && !needed; i++) {
            const gint32 *marking = markings->pdata[i];
            needed = TRUE;
            for (guint j = 0; j < inputs.n; j++)
                needed &= inputs.at[j].node == p || marking[inputs.at[j].node] > marking[p];
        }
        g_assert_true(needed);
    }
}

/* Small marked graphs are counted, not sampled. A DSSP's skeleton is explored. */
static void check_expected_states(const PlSystem *system, const PlDecomposition *decomposition, guint index)
{
    const PlCutPart *part = pl_part_at(decomposition, index);
    const double states = pl_space_n_tangible(solve(part->system)->space);
    const double whole = pl_space_n_tangible(solve(system)->space);
    const double factor = decomposition->method == PL_DECOMPOSE_DSSP ? 2.5 : whole > 4000 ? 1.1 : 1;
    g_assert_cmpfloat(MAX(part->expected_states / states, states / part->expected_states), <=,
                      index < decomposition->n_sides ? factor : 1);
    g_assert_cmpfloat(MAX(decomposition->expected_states / whole, whole / decomposition->expected_states), <=,
                      factor);
}

static void check_parts(const PlNet *net, guint32 seed, Check check)
{
    g_autoptr(PlSystem) system = pl_test_compile(net);
    g_autoptr(GArray) cut = pl_random_cut(system, seed);
    PlJob job = pl_job_default();
    g_autoptr(GError) error = NULL;
    const PlDecomposition *decomposition = pl_decompose(system, cut, &job, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(decomposition->n_sides, >=, 2);
    g_assert_cmpuint(decomposition->n_skeletons, ==, 1);
    for (guint i = 0; i < pl_n_parts(decomposition); i++)
        check(system, decomposition, i);
}

static void on_marked_graphs(gconstpointer check)
{
    for (guint32 seed = 0; seed < pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = pl_random_mixed_marked_graph(seed, 5 + seed % 4);
        check_parts(net, seed, *(const Check *)check);
    }
}

static void on_processes(gconstpointer check)
{
    for (guint32 seed = 0; seed < pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = pl_random_dssp(seed, 2 + seed % 2);
        check_parts(net, seed, *(const Check *)check);
    }
}

/* From `a`, work takes 1/2, then a race of total rate 4 ends it (1/4 of the time) or sends it to a repair of
 * 1/5 and back. So there are 4 tries and 3 repairs: 4 * (1/2 + 1/4) + 3/5 = 3.6 up to the end of `give`. */
static void test_first_rates(void)
{
    g_autoptr(PlSystem) system =
        pl_test_system("idle = 1; in = 2; other = 1; take: idle in -> a, exp 7; work: a -> b, exp 2; give: b "
                       "-> idle out, exp 1;"
                       "fail: b -> c, exp 3; mend: c -> a, exp 5; start: other out -> d, imm 1; run: d -> e, "
                       "exp 8; end: e -> other in, imm 1;");
    PlJob job = pl_job_default();
    const PlDecomposition *decomposition = pl_decompose(system, NULL, &job, NULL);
    const PlSystem *skeleton = decomposition->skeletons[0].system;
    g_assert_cmpuint(skeleton->n_transitions, ==, 5);
    g_assert_cmpfloat_with_epsilon(skeleton->transitions[pl_test_transition(skeleton, "take")].rate, 7,
                                   1e-12);
    g_assert_cmpfloat_with_epsilon(skeleton->transitions[pl_test_transition(skeleton, "give")].rate, 1 / 3.6,
                                   1e-12);
    g_assert_cmpfloat_with_epsilon(skeleton->transitions[pl_test_transition(skeleton, "τ1")].rate, 8, 1e-12);
    g_assert_cmpint(skeleton->transitions[pl_test_transition(skeleton, "start")].timing, ==, PL_IMMEDIATE);
    g_assert_cmpint(skeleton->transitions[pl_test_transition(skeleton, "end")].timing, ==, PL_IMMEDIATE);
}

/* Two paths from t1 to t4 hold 3 and 2 tokens. The added place avoids a name that is taken. */
static void test_implicit_place(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 3; c = 1; d = 1; t1: in -> a c; t2: a -> b; t3: c -> d; "
                                                "t4: b d -> out; t5: out -> α1; t6: α1 -> in;");
    g_autoptr(GArray) cut = pl_test_cut(system, "in out");
    PlJob job = pl_job_default();
    const PlSystem *skeleton = pl_decompose(system, cut, &job, NULL)->skeletons[0].system;
    g_assert_cmpuint(skeleton->n_places, ==, 4);
    const PlPlace *implicit = &skeleton->places[pl_test_place(skeleton, "α2")];
    g_assert_cmpint(implicit->tokens, ==, 2);
    g_assert_cmpuint(pl_origin(skeleton, PL_PLACE, pl_test_place(skeleton, "α2")).id, ==, PL_NO_ID);
    g_assert_cmpstr(skeleton->transitions[implicit->producers.at[0].node].name, ==, "t1");
    g_assert_cmpstr(skeleton->transitions[implicit->consumers.at[0].node].name, ==, "t4");
}

int main(int argc, char **argv)
{
    static const Check projection = check_projection, visits = check_visit_ratios,
                       redundancy = check_none_redundant, sizes = check_expected_states;
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/projection/marked-graph/markings", &projection, on_marked_graphs);
    g_test_add_data_func("/projection/marked-graph/visit-ratios", &visits, on_marked_graphs);
    g_test_add_data_func("/projection/marked-graph/none-redundant", &redundancy, on_marked_graphs);
    g_test_add_data_func("/projection/marked-graph/expected-states", &sizes, on_marked_graphs);
    g_test_add_func("/projection/marked-graph/implicit-place", test_implicit_place);
    g_test_add_data_func("/projection/dssp/markings", &projection, on_processes);
    g_test_add_data_func("/projection/dssp/visit-ratios", &visits, on_processes);
    g_test_add_data_func("/projection/dssp/expected-states", &sizes, on_processes);
    g_test_add_func("/projection/dssp/first-rates", test_first_rates);
    return g_test_run();
}
