/* Improves a drawing by simulated annealing (Davidson and Harel, 1996), on a grid of the view's shape. */
#pragma once

#include "analysis/base/job.h"
#include "analysis/net/net.h"

/* Moves the nodes of a net with straight arcs to cells of the grid, starting near where they stand, so that
 * arcs are short, seldom cross and miss other nodes. The same seed gives the same drawing. Takes time
 * quadratic in the size of the net, and fails only when the job is cancelled. */
gboolean pl_anneal_on_grid(PlNet *net, guint32 seed, PlJob *job, GError **error);
