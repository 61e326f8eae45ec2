/* What the token game shows, as plain data. */
#pragma once

#include "analysis/simulation/game.h"
#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/witness.h"
#include "ui/draw/overlay.h"

typedef struct {
    PlSemiflow semiflow; /* to draw as a band; may be empty */
    guint32 in_flight;   /* the transition whose tokens have not yet reached their places, or PL_NONE */
    gboolean hurried;    /* the marking changes too fast for rings and hover texts */
} PlPlayLook;

/* The marking with its colours, a ring round each transition that can fire, and for each other one the reason
 * on hover. */
PlOverlay *pl_play_overlay(PlGame *game, PlPlayLook look);

/* The instances of a drawn transition that can fire. The caller clears them. */
PlNodes pl_play_bindings(PlGame *game, PlId transition);

/* Whether the game is in a deadlock, or seems to be in a timeless trap. */
gboolean pl_play_is_stuck(const PlGame *game);

/* What the user can do now, or why nothing happens. */
char *pl_play_status(PlGame *game);

/* A P-semiflow's sum in the present marking: "2·1 + 0 + 3 = 5", with the later terms as one past `most`. */
char *pl_play_sum(const PlGame *game, PlSemiflow semiflow, guint most);

/* The latest firings, newest first, a line each: its number, name and time between tabs. */
char *pl_play_history(const PlGame *game, guint most);
