/* Automatic layout. */
#pragma once

#include "analysis/base/job.h"
#include "analysis/net/net.h"

/* A copy of the net, with the same ids, in which the nodes among `ids` are laid out about their present
 * centre, or all nodes when `count` is 0. Only positions, bends, angles and labels change.
 *
 * Of a layered drawing (Graphviz's dot), a force-directed one (sfdp) and that one annealed on a grid, it
 * keeps the one with the fewest crossings for its size in the view. A net of more than some thousand nodes
 * gets plain columns, as does any when Graphviz is missing, fails or takes too long; that is added to
 * `warnings` (char *; may be NULL). Takes up to some seconds, and fails only when the job is cancelled. */
PlNet *pl_layout(const PlNet *net, const PlId *ids, guint count, PlJob *job, GPtrArray *warnings,
                 GError **error);
