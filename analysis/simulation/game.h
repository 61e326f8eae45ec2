/* The token game: a run that the user steers and takes back, with the figures observed along it.
 *
 * A firing is either drawn, at random and at its time as in a simulation, or chosen, which takes no time.
 * Choices say nothing about the net's own behaviour, so the figures start afresh after each. A firing that
 * fails leaves the game as it was. */
#pragma once

#include "analysis/simulation/trajectory.h"

typedef struct PlGame PlGame;

/* Keeps a reference to the system. Fails with PL_ERROR_INVALID on a bad rate in the initial marking. */
PlGame *pl_game_new(const PlSystem *system, guint64 seed, GError **error);
void pl_game_free(PlGame *game);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlGame, pl_game_free)

const PlSystem *pl_game_system(const PlGame *game);
const PlRunState *pl_game_state(const PlGame *game);

/* The transitions that can fire now, until the next change. Linear in the size of the net after each change.
 */
const guint32 *pl_game_enabled(PlGame *game, guint *count);

/* Why a transition cannot fire now, in a sentence; NULL when it can. */
char *pl_game_why_not(PlGame *game, guint32 transition);

/* Fails with PL_ERROR_USAGE and that sentence when it cannot fire. */
gboolean pl_game_choose(PlGame *game, guint32 transition, GError **error);

/* Draws firings as pl_trajectory_advance() does. One step is (INFINITY, 1). */
gboolean pl_game_draw(PlGame *game, double until, guint64 most, GError **error);

/* The usual time between firings, from a short trial of its own. Always positive. */
double pl_game_pace(const PlGame *game);

/* Takes back the latest firing, if any, with the clocks and the figures; drawing again repeats a drawn one.
 * It plays the game again from the start, at millions of firings a second. */
void pl_game_back(PlGame *game);

/* Goes back to the initial marking, with other random numbers. */
void pl_game_reset(PlGame *game);

typedef struct {
    guint32 transition;
    gboolean chosen;
    double time;
} PlMove;

#define PL_GAME_MEMORY 256

/* The latest firing for 0, the one before for 1; NULL past the start, or from PL_GAME_MEMORY on. */
const PlMove *pl_game_move(const PlGame *game, guint ago);

/* The figures below cover this much time, and are NaN while it is 0. */
double pl_game_observed_time(const PlGame *game);
double pl_game_throughput(const PlGame *game, guint32 transition);

/* The three sides of Little's law, each measured by itself: tokens = arrivals × stay in the long run. */
typedef struct {
    double tokens;   /* the mean over time */
    double arrivals; /* for each unit of time */
    double stay;     /* the mean of the tokens that have left, first in, first out; NaN when none has */
} PlLittle;

PlLittle pl_game_little(const PlGame *game, guint32 place);

/* The tokens that `transition`, which fired last, took from a place or gave to it. */
gint32 pl_game_moved(const PlGame *game, guint32 transition, PlArcKind kind, guint32 place);
