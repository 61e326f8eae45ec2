/* Symmetry among the instances of drawn nodes. */
#pragma once

#include "analysis/system/origins.h"

/* Whether some drawn node has several instances. Linear in the nodes. */
gboolean pl_system_has_copies(const PlSystem *system);

/* Whether the rotation of order n maps the system, with its initial marking and its timings, onto itself. It
 * takes each instance of a drawn node that has n of them to the next, and the last to the first. Then these
 * instances have the same expected figures, and what is proven of one holds for all. Linear in the arcs. */
gboolean pl_system_is_rotational(const PlSystem *system, guint n);
