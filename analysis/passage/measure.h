/* Measures with a percentile Q{} or a deadline W{} among their terms. */
#pragma once

#include "analysis/passage/passage.h"

/* The value of a measure over the nodes of `system`. `how` gives the limits, and the method, which must not
 * be PL_PASSAGE_BEST. A simulated measure of several terms gets the range of its values at the ends of their
 * intervals. `events` gets the firings simulated. Fails as pl_passage(), pl_steady_state() and pl_simulate()
 * do. */
gboolean pl_passage_measure(const PlSystem *system, const PlExpr *measure, const PlPassageRequest *how,
                            PlEstimate *value, guint64 *events, PlJob *job, GError **error);
