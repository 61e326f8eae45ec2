/* Shows a game on a canvas as time goes by: moves tokens along the arcs, and plays by itself. */
#pragma once

#include "ui/view/play.h"
#include "ui/widgets/canvas/canvas.h"

typedef struct PlPlayer PlPlayer;

/* Called after every change. `error` says why a transition did not fire, and is otherwise NULL. */
typedef void (*PlPlayerFunc)(gpointer data, const GError *error);

/* Takes the game, and borrows the canvas's overlay and painter until it is freed. */
PlPlayer *pl_player_new(PlCanvas *canvas, const PlNet *net, PlGame *game, PlPlayerFunc changed,
                        gpointer data);
void pl_player_free(PlPlayer *player);
PlGame *pl_player_game(const PlPlayer *player);

/* Each of these pauses automatic play. A step follows the script, or else is drawn at random. */
void pl_player_choose(PlPlayer *player, guint32 transition);
void pl_player_step(PlPlayer *player);
void pl_player_back(PlPlayer *player);
void pl_player_reset(PlPlayer *player);

void pl_player_set_running(PlPlayer *player, gboolean running);
gboolean pl_player_is_running(const PlPlayer *player);

/* In firings a second, on average. Returns the units of the net's time that pass in a second. */
double pl_player_set_speed(PlPlayer *player, double speed);

/* Resets, and runs through the transitions (guint32) unless the user chooses another. Takes the array. */
void pl_player_follow(PlPlayer *player, GArray *script);

/* The length of the script while the game is on it, and otherwise 0. */
guint pl_player_script_length(const PlPlayer *player);

/* Draws a band under a semiflow, which may be empty. */
void pl_player_set_semiflow(PlPlayer *player, PlSemiflow semiflow);
