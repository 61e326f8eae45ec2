#include "analysis/simulation/game.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/simulation/batches.h"
#include "analysis/simulation/simulation.h"
#include "analysis/system/firing.h"
#include "analysis/system/timing.h"

#define TRIAL_FIRINGS 5000 /* enough for a mean time between firings, and under a millisecond */

/* A chosen firing, and the number of firings before it. With the seed, these fix the whole game. */
typedef struct {
    guint64 after;
    PlMove move;
} Turn;

typedef struct {
    PlBatches arrivals; /* of the tokens that it holds */
    double arrived, left, stayed;
} PlaceCounts;

struct PlGame {
    PlSystem *system;
    PlTrajectory *run;
    const PlRunState *state;
    guint64 seed, resets;
    GArray *turns;
    PlMove recent[PL_GAME_MEMORY]; /* a ring, by the number of the firing */
    PlaceCounts *place_counts;     /* by place */
    guint32 *enabled;
    gint32 *before; /* the marking before the last firing, if that was of a transition with varying arcs */
    guint n_enabled;
    gboolean knows_enabled;
};

static void measure_afresh(PlGame *game)
{
    pl_trajectory_measure(game->run);
    for (guint p = 0; p < game->system->n_places; p++) {
        pl_batches_clear(&game->place_counts[p].arrivals);
        game->place_counts[p] = (PlaceCounts){0};
        pl_batches_add(&game->place_counts[p].arrivals, pl_event_time(game->state->now),
                       game->state->marking[p]);
    }
}

static gboolean start(PlGame *game, GError **error)
{
    game->knows_enabled = FALSE;
    if (!pl_trajectory_start(game->run, pl_random_stream(game->seed, game->resets), error))
        return FALSE;
    measure_afresh(game);
    return TRUE;
}

PlGame *pl_game_new(const PlSystem *system, guint64 seed, GError **error)
{
    if (!pl_method_check(&pl_method_simulation, system, error))
        return NULL;
    g_autoptr(PlGame) game = g_new0(PlGame, 1);
    game->system = pl_system_ref(system);
    game->run = pl_trajectory_new(system);
    game->state = pl_trajectory_state(game->run);
    game->seed = seed;
    game->turns = g_array_new(FALSE, FALSE, sizeof(Turn));
    game->place_counts = g_new0(PlaceCounts, system->n_places);
    game->enabled = g_new(guint32, system->n_transitions);
    game->before = g_new0(gint32, system->n_places);
    return start(game, error) ? g_steal_pointer(&game) : NULL;
}

void pl_game_free(PlGame *game)
{
    for (guint p = 0; p < game->system->n_places; p++)
        pl_batches_clear(&game->place_counts[p].arrivals);
    g_free(game->place_counts);
    g_free(game->enabled);
    g_free(game->before);
    g_array_unref(game->turns);
    pl_trajectory_free(game->run);
    pl_system_unref(game->system);
    g_free(game);
}

const PlSystem *pl_game_system(const PlGame *game)
{
    return game->system;
}

const PlRunState *pl_game_state(const PlGame *game)
{
    return game->state;
}

const guint32 *pl_game_enabled(PlGame *game, guint *count)
{
    if (!game->knows_enabled) {
        g_autofree PlChoice *choices = g_new(PlChoice, game->system->n_transitions);
        pl_choices(game->system, game->state->marking, choices, &game->n_enabled, NULL);
        for (guint i = 0; i < game->n_enabled; i++)
            game->enabled[i] = choices[i].transition;
        game->knows_enabled = TRUE;
    }
    *count = game->n_enabled;
    return game->enabled;
}

static char *describe_block(const PlGame *game, const PlTransition *transition, PlHindrance block, guint32 p)
{
    if (block == PL_BLOCKED_BY_GUARD)
        return g_strdup_printf(_("The guard of %s is false."), transition->name);
    const PlPlace *place = &game->system->places[p];
    const gint32 held = game->state->marking[p],
                 needed = pl_arc_weight(transition, PL_ARC_INPUT, p, game->state->marking);
    if (block == PL_BLOCKED_BY_INHIBITOR)
        return g_strdup_printf(ngettext("%s is inhibited by %s, which holds %d token.",
                                        "%s is inhibited by %s, which holds %d tokens.", (gulong)held),
                               transition->name, place->name, held);
    if (block == PL_BLOCKED_BY_CAPACITY)
        return g_strdup_printf(_("%s would overfill %s, which holds %d of at most %d."), transition->name,
                               place->name, held, place->capacity);
    if (held == 0)
        return g_strdup_printf(ngettext("%s needs %d token from %s, which is empty.",
                                        "%s needs %d tokens from %s, which is empty.", (gulong)needed),
                               transition->name, needed, place->name);
    return g_strdup_printf(ngettext("%s needs %d token from %s, which holds only %d.",
                                    "%s needs %d tokens from %s, which holds only %d.", (gulong)needed),
                           transition->name, needed, place->name, held);
}

char *pl_game_why_not(PlGame *game, guint32 t)
{
    const PlTransition *transition = &game->system->transitions[t];
    const gboolean immediate = !pl_is_timed(transition);
    guint32 place;
    const PlHindrance block = pl_blocked(game->system, transition, game->state->marking, &place);
    if (block != PL_UNBLOCKED)
        return describe_block(game, transition, block, place);

    guint count;
    const guint32 *enabled = pl_game_enabled(game, &count);
    if (count == 0 || pl_firing_rate(transition, 1, game->state->marking) == 0)
        return g_strdup_printf(immediate ? _("The weight of %s is 0.") : _("The rate of %s is 0."),
                               transition->name);
    const PlTransition *first = &game->system->transitions[enabled[0]];
    if (pl_is_timed(first) || (immediate && transition->priority == first->priority))
        return NULL;
    return g_strdup_printf(immediate ? _("%s must wait for %s, which has a higher priority.")
                                     : _("%s must wait for %s, which is immediate."),
                           transition->name, first->name);
}

static void remember(PlGame *game, PlMove move)
{
    game->recent[(game->state->firings - 1) % PL_GAME_MEMORY] = move;
    game->knows_enabled = FALSE;
}

static void keep_marking(PlGame *game, guint32 t)
{
    for (guint32 p = 0; game->system->transitions[t].n_varying > 0 && p < game->system->n_places; p++)
        game->before[p] = game->state->marking[p];
}

gint32 pl_game_moved(const PlGame *game, guint32 transition, PlArcKind kind, guint32 place)
{
    return pl_arc_weight(&game->system->transitions[transition], kind, place, game->before);
}

static void count_arc(PlGame *game, PlArcKind kind, PlEntry arc)
{
    PlaceCounts *place = &game->place_counts[arc.node];
    if (arc.weight > 0 && kind == PL_ARC_INPUT) {
        place->stayed += pl_batches_take_oldest(&place->arrivals, arc.weight, game->state->now);
        place->left += arc.weight;
    } else if (arc.weight > 0) {
        pl_batches_add(&place->arrivals, pl_event_time(game->state->now), arc.weight);
        place->arrived += arc.weight;
    }
}

static void count_tokens(PlGame *game, const PlTransition *transition)
{
    for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_OUTPUT; kind++) {
        const PlRow row = pl_transition_arcs(transition, kind);
        for (guint i = 0; i < row.n; i++)
            count_arc(game, kind, row.at[i]);
        for (guint i = 0; i < transition->n_varying; i++) {
            const PlVaryingArc *arc = &transition->varying[i];
            if (arc->kind == kind)
                count_arc(game, kind, (PlEntry){arc->place, pl_varying_weight(arc, game->before)});
        }
    }
}

static gboolean draw(PlGame *game, double until, guint64 most, GError **error)
{
    for (; most > 0; most--) {
        const PlMove move = {game->state->next, FALSE, game->state->next_time};
        if (move.transition != PL_NONE && move.time <= until)
            keep_marking(game, move.transition);
        if (!pl_trajectory_advance(game->run, until, 1, error))
            return FALSE;
        if (move.transition == PL_NONE || move.time > until)
            break;
        remember(game, move);
        count_tokens(game, &game->system->transitions[move.transition]);
    }
    return TRUE;
}

static gboolean choose(PlGame *game, PlMove move, GError **error)
{
    if (game->state->now < move.time)
        pl_trajectory_advance(game->run, move.time, 1, NULL);
    keep_marking(game, move.transition);
    if (!pl_trajectory_fire(game->run, move.transition, error))
        return FALSE;
    remember(game, move);
    measure_afresh(game);
    return TRUE;
}

/* Plays the first firings again. They succeeded before, so they cannot fail. */
static void rewind_to(PlGame *game, guint64 firings)
{
    start(game, NULL);
    guint kept = 0;
    for (; kept < game->turns->len && g_array_index(game->turns, Turn, kept).after < firings; kept++) {
        const Turn *turn = &g_array_index(game->turns, Turn, kept);
        draw(game, INFINITY, turn->after - game->state->firings, NULL);
        choose(game, turn->move, NULL);
    }
    g_array_set_size(game->turns, kept);
    draw(game, INFINITY, firings - game->state->firings, NULL);
}

gboolean pl_game_choose(PlGame *game, guint32 transition, GError **error)
{
    g_autofree char *reason = pl_game_why_not(game, transition);
    if (reason)
        return pl_fail(error, PL_ERROR_USAGE, "%s", reason);
    const Turn turn = {game->state->firings, {transition, TRUE, game->state->now}};
    if (!choose(game, turn.move, error)) {
        rewind_to(game, turn.after);
        return FALSE;
    }
    g_array_append_val(game->turns, turn);
    return TRUE;
}

gboolean pl_game_draw(PlGame *game, double until, guint64 most, GError **error)
{
    if (draw(game, until, most, error))
        return TRUE;
    rewind_to(game, game->state->firings);
    return FALSE;
}

void pl_game_back(PlGame *game)
{
    if (game->state->firings > 0)
        rewind_to(game, game->state->firings - 1);
}

void pl_game_reset(PlGame *game)
{
    game->resets++;
    rewind_to(game, 0);
}

const PlMove *pl_game_move(const PlGame *game, guint ago)
{
    if (ago >= MIN(game->state->firings, PL_GAME_MEMORY))
        return NULL;
    return &game->recent[(game->state->firings - 1 - ago) % PL_GAME_MEMORY];
}

double pl_game_observed_time(const PlGame *game)
{
    return game->state->now - game->state->measured_since;
}

static double per_time(const PlGame *game, double amount)
{
    return pl_game_observed_time(game) > 0 ? amount / pl_game_observed_time(game) : NAN;
}

double pl_game_throughput(const PlGame *game, guint32 transition)
{
    return per_time(game, (double)pl_trajectory_firings(game->run, transition));
}

PlLittle pl_game_little(const PlGame *game, guint32 place)
{
    const PlaceCounts *counts = &game->place_counts[place];
    if (pl_game_observed_time(game) == 0)
        return (PlLittle){NAN, NAN, NAN};
    return (PlLittle){pl_trajectory_mean_tokens(game->run, place), per_time(game, counts->arrived),
                      counts->left > 0 ? counts->stayed / counts->left : NAN};
}

double pl_game_pace(const PlGame *game)
{
    g_autoptr(PlTrajectory) trial = pl_trajectory_new(game->system);
    const PlRunState *state = pl_trajectory_state(trial);
    if (pl_trajectory_start(trial, pl_random_stream(0, 0), NULL))
        pl_trajectory_advance(trial, INFINITY, TRIAL_FIRINGS, NULL);
    return state->now > 0 ? state->now / MAX((double)state->firings, 1) : 1;
}
