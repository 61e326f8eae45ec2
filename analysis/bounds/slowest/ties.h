/* The limits that are just as slow as the slowest subnet. */
#pragma once

#include "analysis/bounds/slowest/bottleneck.h"

/* They are PlBottleneck, without the slowest subnet itself, and belong to the system. The caller frees the
 * array. These are the runners-up that tie, and then one more for each linear program in which a supply of
 * each earlier one is left out. So ties that share no place are all found, within a fixed amount of work.
 * Fails as pl_bottleneck() does. */
GPtrArray *pl_ties(const PlSystem *system, guint32 reference, PlJob *job, GError **error);
