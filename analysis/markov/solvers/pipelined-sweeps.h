/* Several sweeps of a large chain at once, as a pipeline. A sweep enters a block of
 * states only when the one before has passed every state whose arcs could meet that block's. So the result
 * is, to the last bit, that of sweeping in turn. Breadth-first numbering keeps arcs short, and the sweeps
 * close together. */
#pragma once

#include "analysis/markov/solvers/gauss-seidel.h"

typedef struct PlPipelinedSweeps PlPipelinedSweeps;

/* For the chain of `gauss_seidel`, which it borrows. `block` is in states. One pass over the arcs. */
PlPipelinedSweeps *pl_pipelined_sweeps_new(PlGaussSeidel *gauss_seidel, guint32 block);
void pl_pipelined_sweeps_free(PlPipelinedSweeps *pipeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlPipelinedSweeps, pl_pipelined_sweeps_free)

/* `count` sweeps on the job's threads, of which the last fills `x` unless that is NULL. Fails only when
 * cancelled. */
gboolean pl_pipelined_sweeps_run(const PlPipelinedSweeps *pipeline, guint count, double *x, PlJob *job,
                                 GError **error);
