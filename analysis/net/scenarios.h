/* Named scenarios, which are saved with a net and are no part of its meaning. A scenario remembers the net's
 * values as they were when it was kept: parameters, tokens, capacities, timings, servers, guards and arc
 * weights. It does not remember the structure, and an element that it does not know keeps its drawn values.
 */
#pragma once

#include "analysis/net/net.h"

guint pl_net_n_scenarios(const PlNet *net);
const char *pl_net_scenario_name(const PlNet *net, guint index);

/* The index of the scenario of that name, or pl_net_n_scenarios(). */
guint pl_net_find_scenario(const PlNet *net, const char *name);

/* Keeps the values of `values`, a net with the same ids, under a name. It replaces a scenario of that name.
 */
void pl_net_keep_scenario(PlNet *net, const char *name, const PlNet *values);
void pl_net_remove_scenario(PlNet *net, guint index);

/* A copy of the net with a scenario's values. An element whose values are the same is shared. */
PlNet *pl_net_in_scenario(const PlNet *net, guint index);

/* The ids (PlId) of the parameters, nodes and arcs, in that order, whose values differ between two nets. */
GArray *pl_net_differing_values(const PlNet *a, const PlNet *b);
