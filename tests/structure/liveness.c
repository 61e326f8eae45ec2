/* What the structure claims about behaviour, against exhaustive exploration. */
#include "analysis/structure/liveness/liveness.h"

#include <math.h>

#include "analysis/states/behaviour.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/liveness/boundedness.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/structure/liveness/implicit.h"
#include "analysis/structure/liveness/siphons.h"
#include "analysis/structure/liveness/state-equation.h"
#include "analysis/structure/semiflows/cover.h"
#include "tests/structure/self-loops.h"

static PlJob small_job(void)
{
    PlJob job = pl_job_default();
    job.limits.max_states = 3000;
    job.limits.max_memory = 4 << 20;
    return job;
}

static void test_against_markings(void)
{
    guint explored = 0, counts[3] = {0};
    for (guint32 seed = 0; seed < pl_test_seeds(1000); seed++) {
        g_test_message("seed %u", seed);
        g_autoptr(PlSystem) system = random_system_with_self_loops(seed);
        PlJob job = small_job();
        const PlLiveness *liveness = pl_liveness(system, &job, NULL);
        const PlBehaviour *behaviour = pl_behaviour(system, &job, NULL);
        g_assert_nonnull(liveness->reason.text);
        if (!behaviour)
            continue;
        explored++;
        counts[liveness->status]++;
        if (liveness->status != PL_LIVENESS_UNDECIDED)
            g_assert_cmpint(behaviour->live, ==, liveness->status == PL_LIVENESS_LIVE);
        if (liveness->deadlock_free)
            g_assert_cmpuint(behaviour->deadlock, ==, PL_NONE);
        if (pl_is_plain(system, NULL) && pl_is_free_choice(system, NULL) && !behaviour->ignores_delays &&
            !behaviour->timeless_trap_length &&
            pl_cover(system, PL_COVER_BOUNDED, &job, NULL)->uncovered.n == 0)
            g_assert_cmpint(liveness->status, !=, PL_LIVENESS_UNDECIDED);
    }
    g_test_message("%u live, %u not live, %u undecided", counts[1], counts[2], counts[0]);
    g_assert_cmpuint(counts[PL_LIVENESS_LIVE], >, explored / 10);
    g_assert_cmpuint(counts[PL_LIVENESS_NOT_LIVE], >, explored / 10);
}

static void test_known_nets(void)
{
    static const struct {
        const char *net;
        PlLivenessStatus status;
        const char *reason;
    } cases[] = {
        {"", PL_LIVENESS_UNDECIDED, "no transition"},
        {"a: p -> q; b: q -> p", PL_LIVENESS_NOT_LIVE, "P-semiflow of p and q"},
        {"a: p -> q r; b: q -> p; c: r -> p", PL_LIVENESS_NOT_LIVE, "siphon of"},
        {"in: -> p; out: p ->", PL_LIVENESS_LIVE, "marked graph"},
        {"in: -> p, imm 1; out: p ->", PL_LIVENESS_UNDECIDED, "fire for ever"},
        {"p = 0 cap 2; in: -> p, imm 1; out: p ->", PL_LIVENESS_LIVE, "marked graph"},
        {"p = 1 cap 1; q = 1 cap 1; a: p -> q; b: q -> p", PL_LIVENESS_NOT_LIVE, "free room in"},
        {"p = 1; a: p -> q; b: q -> p, exp 0", PL_LIVENESS_NOT_LIVE, "rate of b is 0"},
        {"p = 1; a: p -> q, imm 1; slow: p -> q; b: q -> p", PL_LIVENESS_NOT_LIVE, "slow never fires"},
        {"p = 1; a: p -> q, det 1; late: p -> q, det 2; b: q -> p", PL_LIVENESS_UNDECIDED, "delays"},
        {"s = 1; start: s -> p; a: p -> q; b: q -> p", PL_LIVENESS_NOT_LIVE, "start can fire only finitely"},
        {"p = 2; a: p -> l; b: p -> r; join: l r -> 2*p", PL_LIVENESS_NOT_LIVE, "rank theorem"},
        {"p = 3; a: 2*p -> 2*q; b: 3*q -> 3*p", PL_LIVENESS_NOT_LIVE, "too few tokens"},
        {"p = 4; a: 2*p -> 2*q; b: 3*q -> 3*p", PL_LIVENESS_LIVE, "choice-free"},
        {"q = 2; a: 2*p -> p q; b: q -> p", PL_LIVENESS_LIVE, "choice-free"},
        {"q = 1; a: 3*p -> 2*p q; b: q -> p", PL_LIVENESS_NOT_LIVE, "too few tokens"},
        {"p = 0 cap 3; in: -> p; out: 3*p -> 2*p", PL_LIVENESS_LIVE, "choice-free"},
        {"l = 2; fork: 2*p -> l r; a: l -> p; b: r -> p", PL_LIVENESS_LIVE, "choice-free"},
        {"l = 1000000000; a: l -> p; b: p k -> l j; c: 2*j -> 2*k; k = 1", PL_LIVENESS_NOT_LIVE,
         "too few tokens"},
        {"p = 1; a: p -> p q; b: q -> r; c: q -> s; d: r s ->", PL_LIVENESS_LIVE, "Commoner"},
        {"p = 1; grow: p -> p q; stop: p -> ; back: q -> p", PL_LIVENESS_NOT_LIVE, "Commoner"},
        {"p = 1; a: p !q -> q; b: q -> p", PL_LIVENESS_LIVE, "no dead marking"},
        {"p = 1; a: p -> q, if #q > 0; b: q -> p", PL_LIVENESS_UNDECIDED, "a has a guard"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        PlJob job = pl_job_default();
        const PlLiveness *liveness = pl_liveness(system, &job, NULL);
        g_test_message("%s: %s", cases[i].net, liveness->reason.text);
        g_assert_cmpint(liveness->status, ==, cases[i].status);
        g_assert_nonnull(strstr(liveness->reason.text, cases[i].reason));
    }
}

/* LPP2 as it is printed, solved from cold. */
static double solve_directly(const PlSystem *system, PlRow demand)
{
    PlJob job = pl_job_default();
    g_autoptr(PlLp) lp = pl_state_equation(system);
    const guint column = pl_state_equation_demand(lp, demand);
    pl_lp_set_column_bounds(lp, column, 0, INFINITY);
    pl_lp_set_cost(lp, column, 1);
    double bound = INFINITY;
    if (pl_lp_solve_exactly(lp, PL_LP_MAXIMISE, &job, NULL) == PL_LP_OPTIMAL)
        bound = floor(pl_lp_objective(lp) + 1e-9);
    return bound;
}

static void check_bound(const PlSystem *system, PlKind kind, guint32 node, double bound)
{
    const PlEntry own = {node, 1};
    const PlRow demand = kind == PL_PLACE ? (PlRow){&own, 1} : system->transitions[node].inputs;
    PlJob job = pl_job_default();
    g_autofree double *weights = pl_limiting_semiflow(system, kind, node, &job, NULL);
    double tokens = 0, demanded = 0, expected = solve_directly(system, demand);
    for (guint32 p = 0; p < system->n_places; p++) {
        tokens += weights[p] * system->marking[p];
        demanded += weights[p] * pl_row_weight(demand, p);
    }
    g_assert_cmpfloat(demanded > 0 ? floor(tokens / demanded + 1e-9) : (double)INFINITY, ==, expected);
    for (guint i = 0; i < demand.n; i++)
        if (system->places[demand.at[i].node].capacity != PL_INFINITE)
            expected = MIN(expected,
                           floor((double)system->places[demand.at[i].node].capacity / demand.at[i].weight));
    g_assert_cmpfloat(bound, ==, expected);
}

static void test_bounds(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(200); seed++) {
        g_test_message("seed %u", seed);
        g_autoptr(PlSystem) system = random_system_with_self_loops(seed);
        PlJob job = small_job();
        const double *enabling = pl_enabling_bounds(system, &job, NULL),
                     *tokens = pl_place_bounds(system, &job, NULL);
        const PlBehaviour *behaviour = pl_behaviour(system, &job, NULL);
        const gboolean exact = pl_liveness(system, &job, NULL)->live_bounded_free_choice;
        for (guint32 p = 0; p < system->n_places; p++) {
            check_bound(system, PL_PLACE, p, tokens[p]);
            g_assert_true(!behaviour || behaviour->place_bounds[p] <= tokens[p]);
        }
        for (guint32 t = 0; t < system->n_transitions; t++) {
            check_bound(system, PL_TRANSITION, t, enabling[t]);
            g_assert_true(!behaviour || behaviour->enabling_bounds[t] <= enabling[t]);
            if (behaviour && exact && system->transitions[t].timing != PL_IMMEDIATE)
                g_assert_cmpfloat(behaviour->liveness_bounds[t], ==, enabling[t]);
        }
    }
}

/* These have too many semiflows to list, so they go by circuits and by warm linear programs. */
static void test_bounds_of_larger_nets(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(2); seed++) {
        g_autoptr(PlNet) net = seed % 2 ? pl_random_marked_graph(seed, 60) : pl_random_free_choice(seed, 50);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        PlJob job = pl_job_default();
        const double *enabling = pl_enabling_bounds(system, &job, NULL),
                     *tokens = pl_place_bounds(system, &job, NULL);
        g_assert_true(pl_liveness(system, &job, NULL)->live_bounded_free_choice);
        for (guint32 i = 0; i < system->n_transitions; i += 7) {
            check_bound(system, PL_TRANSITION, i, enabling[i]);
            check_bound(system, PL_PLACE, i, tokens[i]);
        }
    }
}

/* In every marking, the other inputs of each transition allow no more than the place does. */
static void check_implicit(const PlSystem *system, const PlSpace *space, guint32 p, gboolean keeps_degrees)
{
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    for (guint32 state = 0; state < pl_space_n_states(space); state++) {
        pl_space_marking(space, state, marking);
        for (guint i = 0; i < system->places[p].consumers.n; i++) {
            const PlEntry arc = system->places[p].consumers.at[i];
            const PlRow inputs = system->transitions[arc.node].inputs;
            gint32 degree = keeps_degrees ? G_MAXINT32 : 1;
            for (guint k = 0; k < inputs.n; k++)
                if (inputs.at[k].node != p)
                    degree = MIN(degree, marking[inputs.at[k].node] / inputs.at[k].weight);
            g_assert_cmpint(marking[p] / arc.weight, >=, degree);
        }
    }
}

static void test_implicit_places(void)
{
    guint found = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(300); seed++) {
        g_autoptr(PlSystem) system = random_system_with_self_loops(seed);
        PlJob job = small_job();
        const PlImplicit *implicit = pl_implicit_places(system, &job, NULL);
        const PlSpace *space = pl_state_space(system, &job, NULL);
        for (guint i = 0; space && i < implicit->places.n; i++, found++)
            check_implicit(system, space, implicit->places.at[i],
                           implicit->keeps_degrees[implicit->places.at[i]]);
    }
    g_assert_cmpuint(found, >, 20);

    g_autoptr(PlSystem) system = pl_test_system("p = 2; lock = 1; a: p lock -> q twin lock; b: q twin -> p");
    PlJob job = pl_job_default();
    const PlImplicit *implicit = pl_implicit_places(system, &job, NULL);
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, implicit->places);
    g_assert_cmpstr(names, ==, "lock, q and twin");
    g_assert_false(implicit->keeps_degrees[pl_test_place(system, "lock")]);
    g_assert_true(implicit->keeps_degrees[pl_test_place(system, "twin")]);
}

/* In every reachable marking, a siphon that starts empty is empty, and a trap that starts marked is marked.
 */
static guint check_sets(const PlSystem *system, const PlSpace *space, PlSetKind kind)
{
    PlJob job = small_job();
    const PlPlaceSets *sets = pl_minimal_sets(system, kind, &job, NULL);
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    guint checked = 0;
    for (guint k = 0; k < sets->n; k++) {
        if (pl_places_marked(system, sets->at[k]) != (kind == PL_TRAP))
            continue;
        checked++;
        for (guint32 state = 0; state < pl_space_n_states(space); state++) {
            pl_space_marking(space, state, marking);
            gboolean marked = FALSE;
            for (guint i = 0; i < sets->at[k].n; i++)
                marked |= marking[sets->at[k].at[i]] > 0;
            g_assert_cmpint(marked, ==, kind == PL_TRAP);
        }
    }
    return checked;
}

static void test_siphons_and_traps(void)
{
    guint siphons = 0, traps = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(300); seed++) {
        g_autoptr(PlSystem) system = random_system_with_self_loops(seed);
        PlJob job = small_job();
        const PlSpace *space = pl_state_space(system, &job, NULL);
        siphons += space ? check_sets(system, space, PL_SIPHON) : 0;
        traps += space ? check_sets(system, space, PL_TRAP) : 0;
    }
    g_assert_cmpuint(siphons, >, 10);
    g_assert_cmpuint(traps, >, 100);
}

static void test_boundedness(void)
{
    guint bounded = 0, unbounded = 0;
    for (guint32 seed = 0; seed < pl_test_seeds(300); seed++) {
        g_test_message("seed %u", seed);
        g_autoptr(PlSystem) system = random_system_with_self_loops(seed);
        PlJob job = small_job();
        g_auto(PlBoundedness) boundedness = {0};
        g_assert_true(pl_boundedness_by_structure(system, &boundedness, &job, NULL));
        g_autoptr(GError) failure = NULL;
        const PlSpace *space = pl_state_space(system, &job, &failure);
        if (boundedness.status == PL_BOUNDEDNESS_BOUNDED)
            g_assert_false(g_error_matches(failure, PL_ERROR, PL_ERROR_UNBOUNDED));
        if (boundedness.status == PL_BOUNDEDNESS_UNBOUNDED)
            g_assert_null(space);

        pl_boundedness_by_exploration(system, failure, &boundedness);
        g_assert_true(!space || boundedness.status == PL_BOUNDEDNESS_BOUNDED);
        g_assert_cmpint(boundedness.reason.places.n == 0, ==, boundedness.status == PL_BOUNDEDNESS_BOUNDED);
        bounded += boundedness.status == PL_BOUNDEDNESS_BOUNDED;
        unbounded += boundedness.status == PL_BOUNDEDNESS_UNBOUNDED;
    }
    g_assert_cmpuint(bounded, >, 100);
    g_assert_cmpuint(unbounded, >, 5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/liveness/against-markings", test_against_markings);
    g_test_add_func("/liveness/known-nets", test_known_nets);
    g_test_add_func("/enabling/bounds", test_bounds);
    g_test_add_func("/enabling/larger-nets", test_bounds_of_larger_nets);
    g_test_add_func("/implicit/against-markings", test_implicit_places);
    g_test_add_func("/siphons/against-markings", test_siphons_and_traps);
    g_test_add_func("/boundedness/against-markings", test_boundedness);
    return g_test_run();
}
