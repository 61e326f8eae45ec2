/* Who must be looked at again when a place changes: the reason that a firing costs no more in a large net. */
#pragma once

#include "analysis/net/system.h"

typedef struct {
    guint32 subject;  /* a transition, or the number of transitions plus the index of a reward */
    gint32 needs;     /* the weight of its input arc, or 0 */
    gint32 enough;    /* changes from and to at least this many tokens are all the same to it */
    gboolean patient; /* it matters in tangible markings only: an exponential transition, or a reward */
} PlWatcher;

/* Those of place p are at[first[p]] up to at[first[p + 1]], by falling `enough`. */
typedef struct {
    PlWatcher *at;
    guint32 *first;
} PlWatchers;

/* `rewards` holds expressions of the marking, and may hold NULL. */
PlWatchers pl_watchers_of(const PlSystem *system, const PlExpr *const *rewards, guint n_rewards);
void pl_watchers_clear(PlWatchers *watchers);
