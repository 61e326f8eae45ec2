/* The slowest circuit of a graph: the maximum cycle ratio. */
#pragma once

#include "analysis/base/digraph.h"
#include "analysis/system/witness.h"

/* Sets `circuit` to the edges of a circuit with the greatest Σ time / Σ tokens, but for rounding, or
 * leaves it empty when no circuit takes time. The arrays are by edge. An edge with a negative time is left
 * out, and every circuit must hold a token. `ceiling` (may be NULL) gets a ratio that no circuit exceeds.
 *
 * Longest paths under the weights time - ratio·tokens either settle or close a slower circuit, whose ratio is
 * tried next (Lawler 1966). That takes a few passes over the graph in practice. Fails only when cancelled. */
gboolean pl_slowest_circuit(const PlDigraph *graph, const double *time, const double *tokens,
                            PlNodes *circuit, double *ceiling, const PlJob *job, GError **error);
