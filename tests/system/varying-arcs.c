/* Marking-dependent arc weights: the firing rule by hand, and every method against the oracle on random nets.
 */
#include "analysis/bounds/bounds.h"
#include "analysis/markov/steady.h"
#include "analysis/simulation/game.h"
#include "analysis/states/behaviour.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/firing.h"
#include "tests/support/nets.h"
#include "tests/support/oracle.h"

#define TOLERANCE 1e-6

enum { N_PLACES = 4, MAX_MARKINGS = 60, GAME_FIRINGS = 200 };

static void test_firing_rule(void)
{
    static const struct {
        const char *net;
        PlHindrance hindrance;
        gint32 a, b;
    } cases[] = {
        {"a = 3; b = 1; t: #a*a -> #a*b;", PL_UNBLOCKED, 0, 4},
        {"a = 0; b = 1; t: #a*a -> #a*b;", PL_UNBLOCKED, 0, 1},
        {"a = 3; b = 1; t: #a*a #b*b -> #b*a #a*b;", PL_UNBLOCKED, 1, 3},
        {"a = 3 cap 3; b = 0; t: #a*a -> a;", PL_UNBLOCKED, 1, 0},
        {"a = 3; b = 1 cap 3; t: #a*a -> #a*b;", PL_BLOCKED_BY_CAPACITY, 3, 1},
        {"a = 3; b = 0; t: a #a*a -> b;", PL_BLOCKED_BY_TOKENS, 3, 0},
        {"a = 2; b = 2; t: !#b*a -> a;", PL_BLOCKED_BY_INHIBITOR, 2, 2},
        {"a = 2; b = 0; t: !#b*a -> a;", PL_UNBLOCKED, 3, 0},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PlSystem) system = pl_test_system(cases[i].net);
        gint32 marking[] = {system->marking[0], system->marking[1]};
        guint32 place;
        g_assert_cmpint(system->transitions[0].servers, ==, 1);
        g_assert_cmpint(pl_blocked(system, system->transitions, marking, &place), ==, cases[i].hindrance);
        if (cases[i].hindrance == PL_UNBLOCKED)
            pl_fire(system->transitions, marking);
        g_assert_cmpint(marking[0], ==, cases[i].a);
        g_assert_cmpint(marking[1], ==, cases[i].b);
    }
}

static void test_invalid_weight(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 2; t: #a/2*a -> b;");
    PlJob job = pl_job_default();
    g_autoptr(GError) explored = NULL, played = NULL;
    g_assert_null(pl_behaviour(system, &job, &explored));
    g_assert_cmpstr(pl_error_reason(explored), ==, "invalid-arc-weight");
    g_autoptr(PlGame) game = pl_game_new(system, 1, NULL);
    g_assert_false(pl_game_draw(game, INFINITY, GAME_FIRINGS, &played));
    g_assert_cmpstr(pl_error_reason(played), ==, "invalid-arc-weight");
}

/* A token waits 1/2 for the next flush, however many wait with it. */
static void test_transfer(void)
{
    g_autoptr(PlSystem) system = pl_test_system("a = 3; b = 0; t: a -> b; u: #b*b -> #b*a, exp 2;");
    PlJob job = pl_job_default();
    const PlSemiflows *semiflows = pl_semiflows(system, PL_PLACE, &job, NULL);
    g_assert_cmpuint(semiflows->n, ==, 1);
    g_assert_cmpuint(semiflows->at[0].n, ==, 2);
    g_assert_null(pl_semiflows(system, PL_TRANSITION, &job, NULL));
    g_assert_cmpfloat_with_epsilon(pl_steady_state(system, &job, NULL)->figures.residence_time[1], 0.5,
                                   TOLERANCE);
    g_assert_cmpfloat_with_epsilon(pl_bottleneck(system, 0, &job, NULL)->upper, 3, TOLERANCE);
}

static void add_random_transition(GString *text, GRand *random, guint index)
{
    const int p = g_rand_int_range(random, 0, N_PLACES), q = g_rand_int_range(random, 0, N_PLACES);
    const int r = g_rand_int_range(random, 0, N_PLACES);
    g_string_append_printf(text, "u%u: ", index);
    switch (g_rand_int_range(random, 0, 6)) {
    case 0:
        g_string_append_printf(text, "#p%d*p%d -> #p%d*p%d", p, p, p, q);
        break;
    case 1:
        g_string_append_printf(text, "p%d #p%d*p%d -> p%d #p%d*p%d", r, p, p, q, p, q);
        break;
    case 2:
        g_string_append_printf(text, "#p%d*p%d -> p%d", p, p, p);
        break;
    case 3:
        g_string_append_printf(text, "p%d !#p%d*p%d -> p%d", p, r, q, q);
        break;
    case 4:
        g_string_append_printf(text, "#p%d*p%d !p%d -> #p%d*p%d", r, p, q, r, q);
        break;
    default:
        g_string_append_printf(text, "p%d -> #p%d*p%d", p, r, q);
    }
    g_string_append_printf(text, ", %s %d;", g_rand_int_range(random, 0, 6) ? "exp" : "imm",
                           g_rand_int_range(random, 1, 9));
}

/* A circuit, and transitions that transfer, reset, compare and copy across it. */
static PlSystem *random_system(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int p = 0; p < N_PLACES; p++)
        g_string_append_printf(text, "p%d = %d%s;", p, g_rand_int_range(random, 0, 2) + (p == 0),
                               g_rand_int_range(random, 0, 3) ? "" : " cap 2");
    for (int p = 0; p < N_PLACES; p++)
        if (p == 0 || g_rand_int_range(random, 0, 5))
            g_string_append_printf(text, "t%d: p%d -> p%d, exp %d%s;", p, p, (p + 1) % N_PLACES,
                                   g_rand_int_range(random, 1, 5), g_rand_boolean(random) ? ", k 1" : "");
    for (guint i = 0; i <= seed % 3; i++)
        add_random_transition(text, random, i);
    return pl_test_system(text->str);
}

static void check_structure(const PlOracle *oracle, PlJob *job)
{
    const PlSystem *system = oracle->system;
    const PlSemiflows *semiflows = pl_semiflows(system, PL_PLACE, job, NULL);
    const double *bounds = pl_place_bounds(system, job, NULL);
    for (guint i = 0; i < oracle->n; i++) {
        const gint32 *marking = oracle->markings->pdata[i];
        for (guint p = 0; p < N_PLACES; p++)
            g_assert_cmpfloat(marking[p], <=, bounds[p]);
        for (guint k = 0; k < semiflows->n; k++) {
            gint64 gain = 0;
            for (guint32 p = 0; p < N_PLACES; p++)
                gain += pl_semiflow_weight(semiflows->at[k], p) * (marking[p] - system->marking[p]);
            g_assert_cmpint(gain, ==, 0);
        }
    }
}

static void assert_within(PlRange range, double truth)
{
    g_assert_cmpfloat(range.lower, <=, truth + TOLERANCE);
    g_assert_cmpfloat(range.upper, >=, truth - TOLERANCE);
}

static void check_figures(const PlOracle *oracle, PlJob *job)
{
    const PlSystem *system = oracle->system;
    double throughput[2 * N_PLACES], mean_marking[N_PLACES];
    pl_oracle_figures(oracle, INFINITY, throughput, mean_marking);
    const PlSolution *solution = pl_steady_state(system, job, NULL);
    const PlBounds *bounds = pl_bounds(
        system, &(PlBoundsRequest){.effort = PL_EFFORT_COMPONENTS, .with_markings = TRUE}, job, NULL);
    g_assert_false(bounds->contradicted);
    for (guint t = 0; t < system->n_transitions; t++) {
        g_assert_cmpfloat_with_epsilon(solution->figures.throughput[t], throughput[t],
                                       TOLERANCE * (1 + throughput[t]));
        assert_within(bounds->throughput[t], throughput[t]);
    }
    for (guint p = 0; p < N_PLACES; p++)
        assert_within(bounds->mean_marking[p], mean_marking[p]);
}

/* The simulator, which updates only what a firing touches, follows the firing rule step by step. */
static void check_game(const PlSystem *system)
{
    g_autoptr(PlGame) game = pl_game_new(system, 1, NULL);
    const PlRunState *state = pl_game_state(game);
    gint32 marking[N_PLACES];
    memcpy(marking, system->marking, sizeof marking);
    for (guint i = 0; i < GAME_FIRINGS && state->next != PL_NONE; i++) {
        g_autofree char *obstacle = pl_game_why_not(game, state->next);
        g_assert_null(obstacle);
        pl_fire(&system->transitions[state->next], marking);
        g_assert_true(pl_game_draw(game, INFINITY, 1, NULL));
        g_assert_cmpint(memcmp(state->marking, marking, sizeof marking), ==, 0);
    }
    guint n_enabled;
    pl_game_enabled(game, &n_enabled);
    g_assert_cmpint(n_enabled > 0, ==, state->next != PL_NONE);
}

static void test_random_nets(void)
{
    const guint32 n_seeds = g_test_thorough() ? 5000 : 300;
    guint n_checked = 0;
    for (guint32 seed = 0; seed < n_seeds; seed++) {
        g_autoptr(PlSystem) system = random_system(seed);
        g_autoptr(PlOracle) oracle = pl_oracle_new(system, MAX_MARKINGS);
        if (!oracle || pl_oracle_has_trap(oracle))
            continue;
        PlJob job = pl_job_default();
        g_test_message("seed %u", seed);
        g_assert_cmpuint(pl_space_n_states(pl_behaviour(system, &job, NULL)->space), ==, oracle->n);
        check_structure(oracle, &job);
        check_figures(oracle, &job);
        check_game(system);
        n_checked++;
    }
    g_assert_cmpuint(n_checked, >, n_seeds / 3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/varying-arcs/firing-rule", test_firing_rule);
    g_test_add_func("/varying-arcs/invalid-weight", test_invalid_weight);
    g_test_add_func("/varying-arcs/transfer", test_transfer);
    g_test_add_func("/varying-arcs/random-nets", test_random_nets);
    return g_test_run();
}
