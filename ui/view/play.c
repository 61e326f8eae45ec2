#include "ui/view/play.h"

#include "analysis/base/text.h"

#define SUSPICIOUS_BURST 1000 /* immediate firings in a row */
#define LONGEST_NAME 20       /* characters, in the history */

static void add_marking(PlOverlay *overlay, const PlGame *game, guint32 in_flight)
{
    const PlSystem *system = pl_game_system(game);
    const PlRow flying = in_flight == PL_NONE ? (PlRow){0} : system->transitions[in_flight].outputs;
    for (guint32 p = 0; p < system->n_places; p++)
        pl_overlay_tokens(overlay, system->places[p].id,
                          pl_game_state(game)->marking[p] - pl_row_weight(flying, p));
}

/* Only its places are lit, so that the transitions that can fire stand out. */
static void add_semiflow(PlOverlay *overlay, const PlSystem *system, PlSemiflow semiflow)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < semiflow.n; i++)
        g_array_append_val(ids, system->places[semiflow.at[i].node].id);
    pl_overlay_band(overlay, PL_ROLE_SECOND, (const PlId *)ids->data, ids->len);
    pl_overlay_legend(overlay, PL_SWATCH_BAND, PL_ROLE_SECOND, "Their sum of tokens never changes");
}

static void add_transitions(PlOverlay *overlay, PlGame *game, gboolean ringed)
{
    const PlSystem *system = pl_game_system(game);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        g_autofree char *reason = pl_game_why_not(game, t);
        if (reason)
            pl_overlay_hover(overlay, transition->id, "%s", reason);
        else if (ringed)
            pl_overlay_ring(overlay, transition->id, PL_ROLE_GOOD);
    }
}

PlOverlay *pl_play_overlay(PlGame *game, PlPlayLook look)
{
    PlOverlay *overlay = pl_overlay_new();
    overlay->keeps_rest = TRUE;
    add_marking(overlay, game, look.in_flight);
    if (!look.hurried) {
        add_transitions(overlay, game, look.in_flight == PL_NONE);
        pl_overlay_legend(overlay, PL_SWATCH_RING, PL_ROLE_GOOD, "Can fire");
    }
    if (look.semiflow.n > 0)
        add_semiflow(overlay, pl_game_system(game), look.semiflow);
    return overlay;
}

gboolean pl_play_is_stuck(const PlGame *game)
{
    return pl_game_state(game)->next == PL_NONE || pl_game_state(game)->timeless >= SUSPICIOUS_BURST;
}

char *pl_play_status(PlGame *game)
{
    const PlSystem *system = pl_game_system(game);
    const PlRunState *state = pl_game_state(game);
    if (system->n_transitions == 0)
        return g_strdup("The net has no transition to fire.");
    if (state->next == PL_NONE)
        return g_strdup("Deadlock: no transition can fire.");
    if (pl_play_is_stuck(game))
        return g_strdup_printf("No time has passed in %s firings: this may be a timeless trap.",
                               pl_count(state->timeless).text);
    guint count;
    const guint32 *enabled = pl_game_enabled(game, &count);
    g_autofree char *names = pl_system_list_names(system, PL_TRANSITION, enabled, count, 4);
    return g_strdup_printf("%s can fire. Click %s, or let chance choose.", names, count == 1 ? "it" : "one");
}

char *pl_play_sum(const PlGame *game, PlSemiflow semiflow, guint most)
{
    g_autoptr(PlIntegerPool) pool = pl_integer_pool_new();
    GString *text = g_string_new(NULL);
    PlInteger sum = 0, rest = 0;
    for (guint i = 0; i < semiflow.n; i++) {
        const PlWeight term = semiflow.at[i];
        const gint32 tokens = pl_game_state(game)->marking[term.node];
        sum = pl_integer_combine(pool, 1, sum, term.weight, tokens);
        if (i >= most) {
            rest = pl_integer_combine(pool, 1, rest, term.weight, tokens);
            continue;
        }
        g_string_append(text, i > 0 ? " + " : "");
        if (term.weight != 1) {
            pl_integer_append(text, term.weight);
            g_string_append(text, "×");
        }
        g_string_append_printf(text, "%d", tokens);
    }
    if (semiflow.n > most) {
        g_string_append(text, " + ");
        pl_integer_append(text, rest);
        g_string_append(text, " in the rest");
    }
    g_string_append(text, " = ");
    pl_integer_append(text, sum);
    return g_string_free(text, FALSE);
}

char *pl_play_history(const PlGame *game, guint most)
{
    GString *text = g_string_new(NULL);
    for (guint ago = 0; ago < most && pl_game_move(game, ago); ago++) {
        const PlMove *move = pl_game_move(game, ago);
        const char *name = pl_game_system(game)->transitions[move->transition].name;
        const glong length = g_utf8_strlen(name, -1);
        g_autofree char *start = g_utf8_substring(name, 0, MIN(length, LONGEST_NAME));
        g_string_append_printf(text, "%s%s\t%s%s\t", ago ? "\n" : "",
                               pl_count(pl_game_state(game)->firings - ago).text,
                               g_strdelimit(start, "\t\r\n", ' '), length > LONGEST_NAME ? "…" : "");
        if (move->chosen)
            g_string_append(text, "chosen");
        else
            g_string_append_printf(text, "at %s", pl_number_digits(move->time, 5).text);
    }
    return g_string_free(text, FALSE);
}
