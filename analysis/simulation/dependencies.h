/* The dependency graph of a system (Gibson & Bruck 2000): the transitions and rewards to update when a place
 * changes. It keeps what a firing reads in few cache lines, and its cost independent of the size of the net.
 */
#pragma once

#include "analysis/system/system.h"

/* How the next firing of a transition is found. It follows from the timing's row in the table of timings. */
typedef enum {
    PL_SCHEDULE_BY_WEIGHT, /* not timed: drawn among those of its priority */
    PL_SCHEDULE_BY_RATE,   /* memoryless: drawn afresh in each marking */
    PL_SCHEDULE_BY_CLOCKS, /* a clock for each busy server */
} PlScheduling;

PlScheduling pl_scheduling_of(const PlTransition *transition);

/* A transition or a reward that reads a place. */
typedef struct {
    guint32 updatable;
    gint32 needs;           /* the weight of its input arc, or 0 */
    gint32 saturation;      /* it is not affected by changes between counts of at least this many tokens */
    gboolean tangible_only; /* it matters in tangible markings only: an exponential transition, or a reward */
} PlDependent;

/* What a firing does to a place, whose dependents are those from `first` up to `end`, by falling
 * `saturation`. */
typedef struct {
    guint32 place;
    gint32 gain;
    guint32 first, end;
} PlEffect;

/* A transition or a reward, in one cache line. Each run has its own copy, and changes the last members. */
typedef struct {
    const PlEffect *effects;
    const PlEntry *inputs;
    double rate;
    guint32 n_effects, n_inputs;
    gint32 servers; /* 1 when it has no input */
    guint32 level;  /* of an immediate: the rank of its priority, from 0 for the lowest */
    guint8 scheduling;
    guint8 plain;  /* only its inputs decide its rate */
    guint8 varies; /* it has varying arcs, so the gains of its effects are those of the initial marking */

    guint8 is_stale;
    gint32 unmet; /* the inputs that lack tokens */
    guint64 firings;
    double exposure_steps; /* see PlAverages.exposure */
} PlUpdatable;

typedef struct {
    PlUpdatable *updatables; /* in the initial marking: the transitions, then the rewards */
    guint n_updatables, n_levels;
    GPtrArray *rewards; /* the expression of each term of the measures; NULL for a throughput */
    PlDependent *dependents;
    PlEffect *effects;
} PlDependencies;

/* Kept on the system. Costs a sort of the arcs. */
const PlDependencies *pl_dependencies(const PlSystem *system);
