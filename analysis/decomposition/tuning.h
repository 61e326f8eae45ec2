/* The two steps that fit a side's stand-ins to its solved subsystem (Campos, Colom, Jungnitz & Silva 1994,
 * section 4). Arrays of rates are by stand-in, and only the side's own entries change. */
#pragma once

#include "analysis/decomposition/solver.h"

/* For a marked graph: the throughput over the mean number of busy servers that each stand-in would have, were
 * its inputs those of the skeleton. One pass over the subsystem's markings. */
void pl_read_rates(const PlSystem *system, const PlDecomposition *decomposition, guint side,
                   const PlPartSolver *subsystem, double throughput, double *unscaled);

/* Finds the factor on `unscaled` with which the skeleton has the step's throughput, starting from the step's
 * scale, and leaves the product in `rates`. Solves the skeleton a few times. */
gboolean pl_find_scale(const PlDecomposition *decomposition, guint side, PlPartSolver *skeleton,
                       const double *unscaled, double *rates, PlTurn *step, PlJob *job, GError **error);
