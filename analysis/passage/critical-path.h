/* The critical path of a run leads back from its last firing, each time to the firing that gave the last
 * token that was needed. The times along it add up to the completion time. */
#pragma once

#include "analysis/system/witness.h"

typedef struct {
    guint runs;                  /* simulated runs that ended properly; with none, the rest is empty */
    PlNodes places, transitions; /* the path that accounts for the most time over all the runs */
    double frequency;            /* the share of the runs in which it was the critical one */
    double *time;                /* by transition: its mean time on the critical path, waiting included */
} PlCriticalPath;

/* An estimate from a few thousand runs, for a net that ends. It makes none where an arc's weight depends on
 * the marking. Kept on the system. Fails as a trajectory does.
 */
const PlCriticalPath *pl_critical_path(const PlSystem *system, PlJob *job, GError **error);
