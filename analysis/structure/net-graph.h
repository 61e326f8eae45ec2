/* A net as a directed graph. */
#pragma once

#include "analysis/base/digraph.h"
#include "analysis/system/system.h"

/* The graph of the input and output arcs: place p is vertex p, and transition t is vertex n_places + t. */
PlDigraph *pl_net_graph(const PlSystem *system);

/* For a net whose places each have one input and one output transition: the graph whose vertex t is
 * transition t and whose edge p is place p, without the places that lie on no circuit. `reversed` turns every
 * edge. */
PlDigraph *pl_circuit_graph(const PlSystem *system, gboolean reversed);

/* The initial marking in a new array of 64 bits, as the lengths of that graph's edges must be. */
gint64 *pl_wide_marking(const PlSystem *system);
