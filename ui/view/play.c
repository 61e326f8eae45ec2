#include "ui/view/play.h"

#include "analysis/base/text.h"
#include "analysis/system/origins.h"
#include "ui/view/copies.h"
#include "ui/view/marks.h"
#include <glib/gi18n.h>

#define TIMELESS_TRAP_FIRINGS 1000 /* immediate firings in a row */
#define MAX_NAME_LENGTH 20         /* characters, in the history */

#define MAX_BADGE_COLOURS 3
#define MAX_HOVER_COLOURS 24

static void add_colours(PlOverlay *overlay, const PlSystem *system, const gint32 *marking)
{
    g_auto(PlProjection) places = pl_project_all(system, PL_PLACE);
    for (guint i = 0; i < places.n; i++) {
        const PlDrawnNode place = places.at[i];
        g_autofree char *few = pl_describe_colours(system, place.instances, marking, MAX_BADGE_COLOURS);
        if (!few)
            continue;
        g_autofree char *many = pl_describe_colours(system, place.instances, marking, MAX_HOVER_COLOURS);
        pl_overlay_badge(overlay, place.id, PL_ROLE_FOCUS, "%s", few);
        pl_overlay_hover(overlay, place.id, "%s", many);
    }
}

static void add_marking(PlOverlay *overlay, const PlGame *game, PlPlayLook look)
{
    const PlSystem *system = pl_game_system(game);
    g_autofree gint32 *marking = g_new(gint32, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++)
        marking[p] = pl_game_state(game)->marking[p] -
                     (look.in_flight == PL_NONE ? 0 : pl_game_moved(game, look.in_flight, PL_ARC_OUTPUT, p));
    pl_project_marking(overlay, system, marking);
    if (!look.hurried)
        add_colours(overlay, system, marking);
}

/* Only its places are lit, so that the transitions that can fire stand out. */
static void add_semiflow(PlOverlay *overlay, const PlSystem *system, PlSemiflow semiflow)
{
    g_auto(PlNodes) places = {0};
    pl_semiflow_nodes(semiflow, &places);
    g_autoptr(GArray) ids = pl_project_ids(system, PL_PLACE, places);
    pl_overlay_band(overlay, PL_ROLE_SECOND, (const PlId *)ids->data, ids->len);
    pl_overlay_legend(overlay, PL_SWATCH_BAND, PL_ROLE_SECOND, _("Their sum of tokens never changes"));
}

PlNodes pl_play_bindings(PlGame *game, PlId transition)
{
    const PlInstances instances = pl_instances(pl_game_system(game), PL_TRANSITION, transition);
    PlNodes enabled = {0};
    for (guint i = 0; i < instances.n; i++) {
        g_autofree char *reason = pl_game_why_not(game, instances.at[i]);
        if (!reason)
            pl_nodes_add(&enabled, instances.at[i]);
    }
    return enabled;
}

static void add_transitions(PlOverlay *overlay, PlGame *game, gboolean ringed)
{
    const PlSystem *system = pl_game_system(game);
    g_auto(PlNodes) enabled = {0};
    g_auto(PlProjection) drawn = pl_project_all(system, PL_TRANSITION);
    for (guint i = 0; i < drawn.n; i++) {
        const PlDrawnNode node = drawn.at[i];
        g_auto(PlNodes) own = pl_play_bindings(game, node.id);
        for (guint j = 0; j < own.n; j++) {
            const char *binding = pl_instance_label(system, PL_TRANSITION, own.at[j]);
            if (binding)
                pl_overlay_hover(overlay, node.id, _("Can fire with %s"), binding);
            pl_nodes_add(&enabled, own.at[j]);
        }
        for (guint j = 0; own.n == 0 && j < node.instances.n; j++) {
            g_autofree char *reason = pl_game_why_not(game, node.instances.at[j]);
            pl_overlay_hover(overlay, node.id, "%s", reason);
        }
    }
    if (ringed)
        pl_ring_nodes(overlay, system, PL_ROLE_GOOD, PL_TRANSITION, enabled);
}

PlOverlay *pl_play_overlay(PlGame *game, PlPlayLook look)
{
    PlOverlay *overlay = pl_overlay_new();
    overlay->keeps_rest = TRUE;
    add_marking(overlay, game, look);
    if (!look.hurried) {
        add_transitions(overlay, game, look.in_flight == PL_NONE);
        pl_overlay_legend(overlay, PL_SWATCH_RING, PL_ROLE_GOOD, _("Can fire"));
    }
    if (look.semiflow.n > 0)
        add_semiflow(overlay, pl_game_system(game), look.semiflow);
    return overlay;
}

gboolean pl_play_is_stuck(const PlGame *game)
{
    return pl_game_state(game)->next == PL_NONE || pl_game_state(game)->timeless >= TIMELESS_TRAP_FIRINGS;
}

char *pl_play_status(PlGame *game)
{
    const PlSystem *system = pl_game_system(game);
    const PlRunState *state = pl_game_state(game);
    if (system->n_transitions == 0)
        return g_strdup(_("The net has no transition to fire."));
    if (state->next == PL_NONE)
        return g_strdup(_("Deadlock: no transition can fire."));
    if (pl_play_is_stuck(game))
        return g_strdup_printf(ngettext("No time has passed in %s firing: this may be a timeless trap.",
                                        "No time has passed in %s firings: this may be a timeless trap.",
                                        state->timeless),
                               pl_count(state->timeless).text);
    guint count;
    const guint32 *enabled = pl_game_enabled(game, &count);
    g_autofree char *names = pl_system_list_names(system, PL_TRANSITION, enabled, count, 4);
    return g_strdup_printf(ngettext("%s can fire. Click it, or let chance choose.",
                                    "%s can fire. Click one, or let chance choose.", count),
                           names);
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
        g_autoptr(GString) digits = g_string_new(NULL);
        pl_integer_append(digits, rest);
        g_string_append(text, " + ");
        g_string_append_printf(text, _("%s in the rest"), digits->str);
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
        g_autofree char *start = g_utf8_substring(name, 0, MIN(length, MAX_NAME_LENGTH));
        g_string_append_printf(text, "%s%s\t%s%s\t", ago ? "\n" : "",
                               pl_count(pl_game_state(game)->firings - ago).text,
                               g_strdelimit(start, "\t\r\n", ' '), length > MAX_NAME_LENGTH ? "…" : "");
        if (move->chosen)
            g_string_append(text, C_("firing", "chosen"));
        else
            g_string_append_printf(text, _("at %s"), pl_number_digits(move->time, 5).text);
    }
    return g_string_free(text, FALSE);
}
