/* The clocks of deterministic transitions: one for each busy server. */
#pragma once

#include "analysis/simulation/random.h"
#include "analysis/system/system.h"

typedef struct PlClocks PlClocks;

PlClocks *pl_clocks_new(guint n_transitions);
void pl_clocks_free(PlClocks *clocks);

/* Stops every clock. */
void pl_clocks_reset(PlClocks *clocks);

/* Keeps `busy` clocks running for a transition: new ones are `due` then, which is no earlier than the others,
 * and the newest are lost first. Logarithmic time. */
void pl_clocks_set(PlClocks *clocks, guint32 transition, gint32 busy, double due, PlRandom *random);

/* Takes the oldest clock of a transition, as it fires. Follow it with pl_clocks_set(). */
void pl_clocks_take(PlClocks *clocks, guint32 transition);

/* The transition that is due first, or PL_NONE. Of several that are due together, each is as likely. */
guint32 pl_clocks_first(const PlClocks *clocks, double *due);
