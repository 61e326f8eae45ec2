/* The two steps that fit a side's aggregates to its solved subsystem (Campos, Colom, Jungnitz & Silva 1994,
 * section 4). Arrays of rates are by aggregate, and only the side's own entries change. */
#pragma once

#include "analysis/decomposition/solver.h"

/* For a marked graph: the throughput over the mean number of busy servers that each aggregate would have,
 * were its inputs those of the skeleton. One pass over the subsystem's markings. Fails only when cancelled.
 */
gboolean pl_measure_rates(const PlSystem *system, const PlDecomposition *decomposition, guint side,
                          const PlPartSolver *subsystem, double throughput, double *unscaled,
                          const PlJob *job, GError **error);

/* Finds the factor on `unscaled` with which the skeleton has the step's throughput, starting from the step's
 * scale, and leaves the product in `rates`. Solves the skeleton a few times. */
gboolean pl_find_scale(const PlDecomposition *decomposition, guint side, PlPartSolver *skeleton,
                       const double *unscaled, double *rates, PlIterationStep *step, PlJob *job,
                       GError **error);
