/* Runs a Graphviz program on a net. The library itself is neither thread-safe nor cancellable. */
#pragma once

#include "analysis/base/job.h"
#include "analysis/net/net.h"

typedef enum { PL_GRAPHVIZ_LAYERS, PL_GRAPHVIZ_FORCE_DIRECTED } PlGraphvizStyle;

/* Sets the position of every node and, for layers, the bends of the arcs. Fails with PL_ERROR_CANCELLED, or
 * with PL_ERROR_NOT_APPLICABLE when the program is missing, fails or takes too long. */
gboolean pl_graphviz_arrange(PlNet *net, PlGraphvizStyle style, PlJob *job, GError **error);
