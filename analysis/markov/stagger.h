/* Several sweeps of a large chain at once, each on the heels of the one before. A sweep enters a block of
 * states only when the one before has passed every state whose arcs could meet that block's. So the result
 * is, to the last bit, that of sweeping in turn. Breadth-first numbering keeps arcs short, and the sweeps
 * close together. */
#pragma once

#include "analysis/markov/sweep.h"

typedef struct PlStagger PlStagger;

/* For the chain of a sweeper, which it borrows. `block` is in states. One pass over the arcs. */
PlStagger *pl_stagger_new(PlSweeper *sweeper, guint32 block);
void pl_stagger_free(PlStagger *stagger);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlStagger, pl_stagger_free)

/* `count` sweeps on the job's threads, of which the last fills `x` unless that is NULL. Fails only when
 * cancelled. */
gboolean pl_stagger_sweep(const PlStagger *stagger, guint count, double *x, PlJob *job, GError **error);
