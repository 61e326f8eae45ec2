/* Strongly connected components (Tarjan 1972), with one array for index, low link and result (Pearce 2016).
 */
#pragma once

#include "analysis/base/job.h"

/* Bytes of workspace for each vertex. Only the part that the depth of the search reaches is touched. */
#define PL_STRONG_COMPONENTS_WORKSPACE (4 * sizeof(guint32))

/* Writes the component of each of the n < 2^31 vertices. The edges that leave v end at head[first[v]] ...
 * head[first[v + 1] - 1]. No edge leads to a component with a higher number, so none leaves component 0. The
 * caller allocates `workspace`, so that it can count it against a limit; neither it nor `component` need be
 * cleared. Fails only when `job`, which may be NULL, is cancelled. Linear time, without recursion. */
gboolean pl_strong_components(guint32 n, const guint32 *first, const guint32 *head, gpointer workspace,
                              guint32 *component, guint32 *n_components, const PlJob *job, GError **error);
