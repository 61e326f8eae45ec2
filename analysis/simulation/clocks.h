/* The clocks of deterministic and general transitions: one for each busy server. */
#pragma once

#include "analysis/simulation/random.h"
#include "analysis/system/system.h"

typedef struct PlClocks PlClocks;

PlClocks *pl_clocks_new(guint n_transitions);
void pl_clocks_free(PlClocks *clocks);

/* Stops every clock. */
void pl_clocks_reset(PlClocks *clocks);

/* The most busy servers of a transition that needs a separate clock for each: some 50 MB. */
#define PL_MAX_CLOCKS 1000000

/* Equal delays that restart expire in order, and any number of them share one clock. */
static inline gboolean pl_needs_separate_clocks(const PlTransition *transition)
{
    return transition->distribution || transition->age_memory;
}

/* Keeps `busy` clocks running for transition `t`, which is `transition`. The newest are interrupted first,
 * and with age memory the last interrupted resumes first. Returns the sum of (mean - drawn time) / mean over
 * the clocks that start `now`. Logarithmic time for each clock. */
double pl_clocks_set(PlClocks *clocks, guint32 t, const PlTransition *transition, gint32 busy, double now,
                     PlRandom *random);

/* Takes the clock of a transition that is due first, as it fires `now`. Follow it with pl_clocks_set(). */
void pl_clocks_take(PlClocks *clocks, guint32 transition, double now);

/* The transition whose clock is due first, or PL_NONE. Of several clocks that are due together each is as
 * likely, whichever transitions they belong to. */
guint32 pl_clocks_first(const PlClocks *clocks, double *due);

/* How many running clocks of a transition are older than the one that is due first. Linear in that number. */
guint32 pl_clocks_first_rank(const PlClocks *clocks, guint32 transition);

/* For how long the oldest clock of a transition with that mean time has been running; 0 when none is. */
double pl_clocks_age(const PlClocks *clocks, guint32 transition, double mean, double now);
