#include <math.h>

#include "analysis/system/origins.h"
#include "tests/support/nets.h"
#include "tests/support/overlays.h"
#include "ui/view/play.h"

static PlGame *new_game(const char *net)
{
    g_autoptr(PlSystem) system = pl_test_system(net);
    return pl_game_new(system, 1, NULL);
}

static void choose(PlGame *game, const char *name)
{
    g_assert_true(pl_game_choose(game, pl_test_transition(pl_game_system(game), name), NULL));
}

/* The engine looks only at the neighbours of a firing; the firing rule looks at the whole net. */
static void assert_follows_the_rule(PlGame *game)
{
    const PlSystem *system = pl_game_system(game);
    const PlRunState *state = pl_game_state(game);
    guint count, unblocked = 0;
    pl_game_enabled(game, &count);
    g_assert_cmpint(count == 0, ==, state->next == PL_NONE);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        g_autofree char *reason = pl_game_why_not(game, t);
        g_assert_true(!reason || t != state->next);
        unblocked += !reason;
    }
    g_assert_cmpuint(unblocked, ==, count);
}

#define MOVES 60

/* Going back restores each marking and time, through drawn and chosen firings and pauses between them. */
static void test_random_games(void)
{
    for (guint32 seed = 0; seed < pl_test_seeds(60); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING | PL_RANDOM_DETERMINISTIC);
        g_autoptr(PlSystem) system = pl_test_compile(net);
        g_autoptr(PlGame) game = pl_game_new(system, seed, NULL);
        g_autoptr(GPtrArray) markings = g_ptr_array_new_with_free_func(g_free);
        const PlRunState *state = pl_game_state(game);
        const gsize size = system->n_places * sizeof(gint32);
        double times[MOVES];
        for (guint move = 0; move < MOVES && state->next != PL_NONE; move++) {
            g_ptr_array_add(markings, g_memdup2(state->marking, size));
            times[move] = state->now;
            if (state->next_time > state->now + 1e-9)
                g_assert_true(pl_game_draw(game, (state->now + state->next_time) / 2, 1, NULL));
            guint count;
            const guint32 *enabled = pl_game_enabled(game, &count);
            g_assert_true(move % 7 == 3 ? pl_game_choose(game, enabled[move % count], NULL)
                                        : pl_game_draw(game, INFINITY, 1, NULL));
            assert_follows_the_rule(game);
        }
        for (guint move = markings->len; move-- > 0;) {
            pl_game_back(game);
            g_assert_cmpuint(state->firings, ==, move);
            g_assert_true(memcmp(state->marking, markings->pdata[move], size) == 0);
            g_assert_cmpfloat(state->now, ==, times[move]);
        }
        g_assert_null(pl_game_move(game, 0));
    }
}

static void test_reasons(void)
{
    g_autoptr(PlGame) game =
        new_game("a = 1; full = 2 cap 2; empty: none -> a; few: 3*a -> none; barred: !a -> none;"
                 "over: a -> full; guarded: a -> a, if #a > 1; idle: a -> a, exp 0; timed: a -> a;"
                 "low: a -> a, imm 1, prio 1; high: a -> none, imm 1, prio 2");
    static const char *const reasons[] = {
        "empty needs 1 token from none, which is empty.",
        "few needs 3 tokens from a, which holds only 1.",
        "barred is inhibited by a, which holds 1 token.",
        "over would overfill full, which holds 2 of at most 2.",
        "The guard of guarded is false.",
        "The rate of idle is 0.",
        "timed must wait for high, which is immediate.",
        "low must wait for high, which has a higher priority.",
        NULL,
    };
    g_autoptr(PlOverlay) overlay = pl_play_overlay(game, (PlPlayLook){.in_flight = PL_NONE});
    for (guint32 t = 0; t < G_N_ELEMENTS(reasons); t++) {
        const PlId id = pl_origin(pl_game_system(game), PL_TRANSITION, t).id;
        g_autofree char *hover = pl_overlay_hover_text(overlay, id);
        g_assert_cmpstr(hover, ==, reasons[t]);
        g_assert_cmpint(pl_overlay_find(overlay->rings, id) != NULL, ==, reasons[t] == NULL);
        g_assert_cmpint(pl_game_choose(game, t, NULL), ==, reasons[t] == NULL);
    }
}

static void test_servers_keep_their_clocks(void)
{
    g_autoptr(PlGame) game =
        new_game("source = 3; feed: source -> a, det 1, k 1; work: a -> done, det 2.5, k 2");
    const double due[] = {1, 2, 3, 3.5, 4.5, 6};
    for (guint i = 0; i < G_N_ELEMENTS(due); i++) {
        g_assert_true(pl_game_draw(game, INFINITY, 1, NULL));
        g_assert_cmpfloat(pl_game_move(game, 0)->time, ==, due[i]);
    }
    g_autofree char *status = pl_play_status(game), *history = pl_play_history(game, 2);
    g_assert_cmpstr(status, ==, "Deadlock: no transition can fire.");
    g_assert_cmpstr(history, ==, "6\twork\tat 6\n5\twork\tat 4.5");
}

static void test_the_newest_clock_is_lost(void)
{
    g_autoptr(PlGame) game =
        new_game("a = 1; b = 1; c = 1; work: a -> done, det 5; add: b -> a, det 1; steal: a c -> , det 2");
    g_assert_true(pl_game_draw(game, INFINITY, 10, NULL));
    g_assert_cmpuint(pl_game_state(game)->firings, ==, 3);
    g_assert_cmpfloat(pl_game_move(game, 0)->time, ==, 5);
}

static void test_running_figures(void)
{
    g_autoptr(PlGame) game = new_game("a = 4; t: 2*a -> b, exp 3, k 1; u: b -> 2*a, det 1");
    choose(game, "t");
    g_assert_true(isnan(pl_game_throughput(game, 0)));
    g_assert_true(pl_game_draw(game, 2000, G_MAXUINT64, NULL));
    for (guint32 p = 0; p < 2; p++) {
        const PlLittle little = pl_game_little(game, p);
        g_assert_cmpfloat_with_epsilon(little.arrivals * little.stay, little.tokens, 0.01);
    }
    g_assert_cmpfloat_with_epsilon(pl_game_little(game, 1).stay, 1, 1e-9);
    g_assert_cmpfloat_with_epsilon(pl_game_throughput(game, 0), 2 * 12 / 17.0, 0.05);

    PlJob job = pl_job_default();
    const PlSemiflow semiflow = pl_semiflows(pl_game_system(game), PL_PLACE, &job, NULL)->at[0];
    pl_game_reset(game);
    choose(game, "t");
    g_autofree char *sum = pl_play_sum(game, semiflow, 5), *shortened = pl_play_sum(game, semiflow, 1);
    g_assert_cmpstr(sum, ==, "2 + 2×1 = 4");
    g_assert_cmpstr(shortened, ==, "2 + 2 in the rest = 4");

    g_autoptr(PlOverlay) overlay = pl_play_overlay(game, (PlPlayLook){.semiflow = semiflow, .in_flight = 0});
    const PlId b = pl_origin(pl_game_system(game), PL_PLACE, 1).id;
    g_assert_cmpfloat(pl_overlay_find(overlay->marking, b)->value, ==, 0);
    g_assert_true(pl_overlay_lights(overlay, PL_ROLE_SECOND, b));
}

static void test_a_failed_firing_changes_nothing(void)
{
    g_autoptr(PlGame) game = new_game("t: -> 600000000*heap");
    choose(game, "t");
    g_autoptr(GError) error = NULL;
    g_assert_false(pl_game_draw(game, INFINITY, 1, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_UNBOUNDED);
    g_assert_false(pl_game_choose(game, 0, NULL));
    g_assert_cmpuint(pl_game_state(game)->firings, ==, 1);
    g_assert_cmpint(pl_game_state(game)->marking[0], ==, 600000000);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/game/random-games", test_random_games);
    g_test_add_func("/game/reasons", test_reasons);
    g_test_add_func("/game/servers-keep-their-clocks", test_servers_keep_their_clocks);
    g_test_add_func("/game/the-newest-clock-is-lost", test_the_newest_clock_is_lost);
    g_test_add_func("/game/running-figures", test_running_figures);
    g_test_add_func("/game/a-failed-firing-changes-nothing", test_a_failed_firing_changes_nothing);
    return g_test_run();
}
