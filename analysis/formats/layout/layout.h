/* Automatic layout. */
#pragma once

#include "analysis/base/job.h"
#include "analysis/net/net.h"

/* A copy of the net, with the same ids, in which the nodes among `ids` are laid out about their present
 * centre, or all nodes when `count` is 0. Only positions, bends, angles and labels change.
 *
 * Graphviz runs as a subprocess: dot for a small net and sfdp for one of some thousand nodes. A larger net
 * gets plain columns, as does any when Graphviz is missing, fails or takes too long; that is added to
 * `warnings` (char *; may be NULL). Takes up to some seconds, and fails only when the job is cancelled. */
PlNet *pl_layout(const PlNet *net, const PlId *ids, guint count, PlJob *job, GPtrArray *warnings,
                 GError **error);
