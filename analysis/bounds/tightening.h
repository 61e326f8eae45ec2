/* Runs of the overlapping patches that are kept on the system, each going on from an earlier result. */
#pragma once

#include "analysis/bounds/bounds.h"

/* pl_bounds_until() at PL_EFFORT_PATCHES, kept on the system under the request's reference, states, measure,
 * first patches and budget, and the number of the run. Of `patches.resume` only the reference's range counts.
 *
 * Run 0 is the short one that starts unasked, and fails when it is cancelled. A later run that is cancelled
 * keeps what it has proven. `on_step` is called only if this call does the work. */
const PlBounds *pl_tighten(const PlSystem *system, const PlBoundsRequest *request, guint run, PlJob *job,
                           GError **error);

/* That result without computing it, or NULL. It waits for a run that is under way. */
const PlBounds *pl_tightened(const PlSystem *system, const PlBoundsRequest *request, guint run, PlJob *job);

/* Like pl_bounds_narrowest(), over these runs too. Never waits. */
const PlBounds *pl_tightest_bounds(const PlSystem *system, guint32 reference);

/* What all the runs so far have proven of one of the system's measures. Never waits. */
PlRange pl_tightest_measure(const PlSystem *system, guint32 measure);

/* Whether the range has a width that the patches could reduce. */
gboolean pl_range_is_open(PlRange range);
