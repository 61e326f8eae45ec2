/* A check for recurrent classes that few runs reach. */
#pragma once

#include "analysis/simulation/estimation/runs.h"

/* When some transition never fired in the round, makes more, short runs with this warm-up. `found` tells
 * whether one of them died or kept firing such a transition. Adds their firings to `events`. */
gboolean pl_find_other_classes(const PlRuns *runs, const PlRound *round, double warm_up, gboolean *found,
                               guint64 *events, PlJob *job, GError **error);
