/* Sets of nodes, kept ascending. */
#pragma once

#include "analysis/system/witness.h"

/* The position of a node in a set, or PL_NONE. Logarithmic time. */
guint32 pl_nodes_position(PlNodes set, guint32 node);
gboolean pl_nodes_same(PlNodes a, PlNodes b);

/* These return a new set, which the caller clears. */
PlNodes pl_nodes_union(PlNodes a, PlNodes b);
PlNodes pl_nodes_all(guint count);
PlNodes pl_nodes_positive(const double *values, guint count);
PlNodes pl_nodes_next_to(const PlSystem *system, PlNodes places); /* the transitions with an arc to one */
