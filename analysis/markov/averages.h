/* The figures of a distribution over the states. */
#pragma once

#include "analysis/markov/steady.h"

/* `occupancy` gives each tangible state its probability, and each vanishing one its visits in unit time over
 * the sum of its weights. `rates` is as in PlSolveOptions. One pass over the graph. */
gboolean pl_figures_init(PlFigures *figures, const PlSpace *space, const double *occupancy,
                         const double *rates, const PlJob *job, GError **error);

/* All figures 0, and each place with one level. */
void pl_figures_allocate(PlFigures *figures, const PlSystem *system);
void pl_figures_clear(PlFigures *figures);
