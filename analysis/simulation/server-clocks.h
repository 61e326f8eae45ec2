/* The clocks of one transition whose servers need not finish in the order in which they started: its times
 * are random, or it has age memory. Private to clocks.c. */
#pragma once

#include "analysis/simulation/event-time.h"
#include "analysis/simulation/random.h"
#include "analysis/system/system.h"

typedef struct {
    PlEventTime due;
    double key;   /* breaks ties: see clocks.c */
    double since; /* when it started or resumed */
    guint32 older, newer, position;
} PlServerClock;

/* Empty when zero. Clocks are numbered from 1. */
typedef struct {
    PlServerClock *all;
    guint32 *heap; /* the running clocks by due time from 1 on, and after them the unused ones */
    guint32 running, capacity, newest;
    GArray *interrupted; /* of PlEventTime: the remaining times, the next to resume last */
} PlServerClocks;

void pl_server_clocks_clear(PlServerClocks *clocks);

/* Resumes the clock that was interrupted last, or else starts a new one. Returns by what share of the mean a
 * new one's time is shorter than the mean, or 0. The key of a clock that is due at once is above
 * `latest_key`. */
double pl_server_clocks_start(PlServerClocks *clocks, const PlTransition *transition, PlEventTime now,
                              double latest_key, PlRandom *random);

/* Stops the newest clock. With age memory it keeps its remaining time. */
void pl_server_clocks_interrupt(PlServerClocks *clocks, gboolean age_memory, PlEventTime now);

/* These need a running clock. The first is the one that is due first. */
static inline const PlServerClock *pl_server_clocks_first(const PlServerClocks *clocks)
{
    return &clocks->all[clocks->heap[1]];
}

void pl_server_clocks_take_first(PlServerClocks *clocks);

/* How many running clocks are older than the first, and when the oldest began to run. Linear time. */
guint32 pl_server_clocks_first_rank(const PlServerClocks *clocks);
double pl_server_clocks_since(const PlServerClocks *clocks);
