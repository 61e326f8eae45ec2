/* The reduction of a marked graph (Campos, Colom, Jungnitz & Silva 1994, section 3). */
#pragma once

#include "analysis/decomposition/skeleton.h"

/* Adds the interface transitions, the cut, and an implicit place for each shortest path inside a side that no
 * other places of the skeleton make redundant. Cubic in the interface transitions. */
gboolean pl_reduce_marked_graph(PlSkeleton *skeleton, PlJob *job, GError **error);

/* How an interface transition fires in the skeleton. An immediate with timed transitions of its side hidden
 * before it has to stand for their time, so it becomes timed, with as many servers as they have. */
PlTransition pl_interface_timing(const PlSystem *system, const PlCutModel *model, const PlSides *sides,
                                 guint32 transition);
