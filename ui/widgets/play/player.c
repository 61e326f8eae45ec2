#include "ui/widgets/play/player.h"

#include "analysis/system/origins.h"
#include "ui/widgets/panels/widgets.h"

/* Times are in seconds. */
#define MAX_ANIMATION 0.6
#define MAX_WAIT 3.0  /* for the next firing, however far off it is in the net's time */
#define MAX_FRAME 0.1 /* a stall does not turn into a jump */
#define FAST_REFRESH 0.08
#define MAX_ANIMATED_SPEED 8.0 /* firings a second; above it tokens jump */
#define MAX_DOTS 5             /* on one arc */

struct PlPlayer {
    PlCanvas *canvas;
    PlNet *net;
    PlGame *game;
    const PlRunState *state;
    PlPlayerFunc changed;
    gpointer data;

    GArray *script; /* guint32; NULL once the game has left it */
    PlSemiflow semiflow;
    gboolean running;
    double speed, pace;
    double due; /* firings of the script that are due */

    guint32 animated;
    double animation_start, animation_length;
    guint tick;
    double last_tick, next_refresh;
};

static double seconds(void)
{
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

static gboolean is_fast(const PlPlayer *player)
{
    return player->running && player->speed > MAX_ANIMATED_SPEED;
}

/* A large net is refreshed less often, so that most of the time is left to the rest of the window. */
static void show(PlPlayer *player, const GError *error)
{
    const double start = seconds();
    const PlPlayLook look = {player->semiflow, player->animated, is_fast(player)};
    g_autoptr(PlOverlay) overlay = pl_play_overlay(player->game, look);
    pl_canvas_set_overlay(player->canvas, overlay, FALSE);
    player->changed(player->data, error);
    player->next_refresh = seconds() + MAX(FAST_REFRESH, 4 * (seconds() - start));
}

/* The tokens of an arc travel in single file, and those past MAX_DOTS go unseen. */
static void paint_tokens(cairo_t *cr, const PlScene *scene, PlId arc, gint32 weight, double fraction)
{
    const PlTheme *theme = pl_current_theme();
    const int count = MIN(weight, MAX_DOTS);
    const double spacing = 0.14;
    for (int i = 0; i < count; i++) {
        const double along = fraction * (1 + spacing * (count - 1)) - spacing * i;
        if (along < 0 || along > 1)
            continue;
        const PlPoint at = pl_scene_arc_point(scene, arc, along);
        cairo_new_path(cr);
        cairo_arc(cr, at.x, at.y, 1.7 * PL_TOKEN_RADIUS, 0, 2 * G_PI);
        pl_set_color(cr, theme->ink, 1);
        cairo_fill_preserve(cr);
        pl_set_color(cr, pl_theme_role(theme, PL_ROLE_FOCUS), 1);
        cairo_set_line_width(cr, 2);
        cairo_stroke(cr);
    }
}

/* Tokens come in during the first half of an animation, and go out during the second. */
static void paint_animation(PlCanvas *canvas, cairo_t *cr, gpointer data)
{
    const PlPlayer *player = data;
    if (player->animated == PL_NONE)
        return;
    const PlSystem *system = pl_game_system(player->game);
    const double progress = MIN(2 * (seconds() - player->animation_start) / player->animation_length, 2);
    const PlId drawn = pl_origin(system, PL_TRANSITION, player->animated).id;
    const gboolean coming = progress < 1;
    for (guint i = 0; i < pl_net_count(player->net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(player->net, i);
        if (arc->transition != drawn || arc->kind != (coming ? PL_ARC_INPUT : PL_ARC_OUTPUT))
            continue;
        const PlInstances colours = pl_instances(system, PL_PLACE, arc->place);
        gint32 weight = 0;
        for (guint j = 0; j < colours.n && weight < MAX_DOTS; j++)
            weight += MIN(pl_game_moved(player->game, player->animated, arc->kind, colours.at[j]), MAX_DOTS);
        paint_tokens(cr, pl_canvas_scene(canvas), arc->element.id, weight, coming ? progress : progress - 1);
    }
}

static gboolean is_on_script(const PlPlayer *player)
{
    return player->script && player->state->firings < player->script->len;
}

static gboolean follow_script(PlPlayer *player, GError **error)
{
    return pl_game_choose(player->game, g_array_index(player->script, guint32, player->state->firings),
                          error);
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data);

static void keep_ticking(PlPlayer *player)
{
    if (player->tick)
        return;
    player->last_tick = seconds();
    player->tick = gtk_widget_add_tick_callback(GTK_WIDGET(player->canvas), on_tick, player, NULL);
}

/* Shows what came of an attempt to fire, made when the game had had `before` firings. */
static void show_outcome(PlPlayer *player, guint64 before, const GError *error)
{
    const gboolean fired = player->state->firings > before;
    const gboolean script_ends = player->script && !is_on_script(player);
    if (error || player->state->next == PL_NONE || (fired && script_ends))
        player->running = FALSE;
    if (player->script && player->state->firings > player->script->len)
        g_clear_pointer(&player->script, g_array_unref);

    gboolean animations_on;
    g_object_get(gtk_widget_get_settings(GTK_WIDGET(player->canvas)), "gtk-enable-animations", &animations_on,
                 NULL);
    if (player->state->firings == before + 1 && animations_on && !is_fast(player)) {
        player->animated = pl_game_move(player->game, 0)->transition;
        player->animation_start = seconds();
        player->animation_length = MAX_ANIMATION / (player->running ? MAX(player->speed, 1) : 1);
        keep_ticking(player);
    }
    if (!player->running || (fired && !is_fast(player)) || seconds() >= player->next_refresh)
        show(player, error);
}

static void run_for(PlPlayer *player, double elapsed)
{
    const PlRunState *state = player->state;
    const guint64 before = state->firings;
    g_autoptr(GError) error = NULL;
    if (is_on_script(player)) {
        player->due += elapsed * player->speed;
        while (player->due >= 1 && is_on_script(player) && !error) {
            follow_script(player, &error);
            player->due--;
        }
    } else {
        const double flow =
            MAX(player->speed * player->pace, (state->next_time - state->last_time) / MAX_WAIT);
        const guint64 max_firings = is_fast(player) ? (guint64)ceil(4 * player->speed * elapsed) : 1;
        pl_game_draw(player->game, state->now + flow * elapsed, max_firings, &error);
    }
    show_outcome(player, before, error);
}

/* The net's time stands still during an animation, so that firings of one instant are seen in turn. */
static gboolean on_tick(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock, gpointer data)
{
    PlPlayer *player = data;
    const double now = seconds(), elapsed = MIN(now - player->last_tick, MAX_FRAME);
    player->last_tick = now;
    if (player->animated != PL_NONE) {
        gtk_widget_queue_draw(widget);
        if (now >= player->animation_start + player->animation_length) {
            player->animated = PL_NONE;
            show(player, NULL);
        }
    } else if (player->running) {
        run_for(player, elapsed);
    }
    if (player->running || player->animated != PL_NONE)
        return G_SOURCE_CONTINUE;
    player->tick = 0;
    return G_SOURCE_REMOVE;
}

PlPlayer *pl_player_new(PlCanvas *canvas, const PlNet *net, PlGame *game, PlPlayerFunc changed, gpointer data)
{
    PlPlayer *player = g_new(PlPlayer, 1);
    *player = (PlPlayer){.canvas = canvas,
                         .net = pl_net_ref(net),
                         .game = game,
                         .state = pl_game_state(game),
                         .changed = changed,
                         .data = data,
                         .speed = 1,
                         .pace = pl_game_pace(game),
                         .animated = PL_NONE};
    pl_canvas_set_painter(canvas, paint_animation, player);
    return player;
}

void pl_player_free(PlPlayer *player)
{
    if (player->tick)
        gtk_widget_remove_tick_callback(GTK_WIDGET(player->canvas), player->tick);
    pl_canvas_set_painter(player->canvas, NULL, NULL);
    g_clear_pointer(&player->script, g_array_unref);
    pl_game_free(player->game);
    pl_net_unref(player->net);
    g_free(player);
}

PlGame *pl_player_game(const PlPlayer *player)
{
    return player->game;
}

/* Pauses, ends the animation, and returns the number of firings. */
static guint64 halt(PlPlayer *player)
{
    player->running = FALSE;
    player->animated = PL_NONE;
    gtk_widget_queue_draw(GTK_WIDGET(player->canvas));
    return player->state->firings;
}

void pl_player_choose(PlPlayer *player, guint32 transition)
{
    const gboolean as_scripted =
        is_on_script(player) && g_array_index(player->script, guint32, player->state->firings) == transition;
    const guint64 before = halt(player);
    g_autoptr(GError) error = NULL;
    if (pl_game_choose(player->game, transition, &error) && !as_scripted)
        g_clear_pointer(&player->script, g_array_unref);
    show_outcome(player, before, error);
}

void pl_player_step(PlPlayer *player)
{
    const guint64 before = halt(player);
    g_autoptr(GError) error = NULL;
    if (is_on_script(player))
        follow_script(player, &error);
    else
        pl_game_draw(player->game, INFINITY, 1, &error);
    show_outcome(player, before, error);
}

void pl_player_back(PlPlayer *player)
{
    halt(player);
    pl_game_back(player->game);
    show(player, NULL);
}

void pl_player_reset(PlPlayer *player)
{
    halt(player);
    g_clear_pointer(&player->script, g_array_unref);
    pl_game_reset(player->game);
    show(player, NULL);
}

void pl_player_set_running(PlPlayer *player, gboolean running)
{
    if (running && !is_on_script(player))
        g_clear_pointer(&player->script, g_array_unref);
    player->running = running && player->state->next != PL_NONE;
    player->due = 0;
    keep_ticking(player);
    show(player, NULL);
}

gboolean pl_player_is_running(const PlPlayer *player)
{
    return player->running;
}

double pl_player_set_speed(PlPlayer *player, double speed)
{
    player->speed = speed;
    return speed * player->pace;
}

void pl_player_follow(PlPlayer *player, GArray *script)
{
    pl_player_reset(player);
    player->script = script;
    pl_player_set_running(player, script->len > 0);
}

guint pl_player_script_length(const PlPlayer *player)
{
    return player->script ? player->script->len : 0;
}

void pl_player_set_semiflow(PlPlayer *player, PlSemiflow semiflow)
{
    player->semiflow = semiflow;
    show(player, NULL);
}
