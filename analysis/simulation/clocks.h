/* The clocks of deterministic transitions: one for each busy server. */
#pragma once

#include "analysis/simulation/random.h"
#include "analysis/system/system.h"

typedef struct PlClocks PlClocks;

PlClocks *pl_clocks_new(guint n_transitions);
void pl_clocks_free(PlClocks *clocks);

/* Stops every clock. */
void pl_clocks_reset(PlClocks *clocks);

/* Keeps `busy` clocks running for a transition. New ones start `now` and are due after `delay`, which is the
 * same on every call; the newest are lost first. Logarithmic time. */
void pl_clocks_set(PlClocks *clocks, guint32 transition, gint32 busy, double now, double delay,
                   PlRandom *random);

/* Takes the oldest clock of a transition, as it fires `now`. Follow it with pl_clocks_set(). */
void pl_clocks_take(PlClocks *clocks, guint32 transition, double now);

/* The transition whose clock is due first, or PL_NONE. Of several clocks that are due together each is as
 * likely, whichever transitions they belong to. */
guint32 pl_clocks_first(const PlClocks *clocks, double *due);

/* When the oldest clock of a transition is due; infinite when none is running. */
double pl_clocks_due(const PlClocks *clocks, guint32 transition);
