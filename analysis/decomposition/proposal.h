/* Chooses a cut that keeps the largest subsystem small. */
#pragma once

#include "analysis/decomposition/model.h"

/* By place, whether it is in the cut. The choice does not depend on the order of the nodes. Fails as
 * pl_sizes() does, and with PL_ERROR_NOT_APPLICABLE when the net is one piece that no cut divides. The search
 * has a budget of a fraction of a second. */
gboolean *pl_propose_cut(const PlSystem *system, const PlCutModel *model, PlJob *job, GError **error);
