/* A system laid out for firing: who must be looked at again when a place changes, and all that a firing reads
 * in few cache lines. It is why a firing takes no more steps in a large net than in a small one. */
#pragma once

#include "analysis/system/system.h"

typedef struct {
    guint32 subject;
    gint32 needs;     /* the weight of its input arc, or 0 */
    gint32 enough;    /* changes from and to at least this many tokens are all the same to it */
    gboolean patient; /* it matters in tangible markings only: an exponential transition, or a reward */
} PlWatcher;

/* What a firing does to a place, whose watchers are those from `first` up to `end`, by falling `enough`. */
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
    guint8 timing;
    guint8 plain; /* only its inputs decide its rate */

    guint8 is_stale;
    gint32 unmet; /* the inputs that lack tokens */
    guint64 firings;
    double enabled_steps;
} PlSubject;

typedef struct {
    PlSubject *subjects; /* in the initial marking: the transitions, then the rewards */
    guint n_subjects, n_levels;
    GPtrArray *rewards; /* the expression of each term of the measures; NULL for a throughput */
    PlWatcher *watchers;
    PlEffect *effects;
} PlDependencies;

/* Kept on the system. Costs a sort of the arcs. */
const PlDependencies *pl_dependencies(const PlSystem *system);
