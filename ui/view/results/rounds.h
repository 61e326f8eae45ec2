/* The iteration of a decomposition as a table, with a row for each side in each round. */
#pragma once

#include "analysis/decomposition/decomposition.h"
#include "ui/view/results/grid.h"

typedef struct {
    guint32 reference; /* the transition whose throughput is given */
    gboolean as_cycle_time;
    gboolean with_rates; /* a wide last column, with the side's rates before scaling */
    int digits;
    guint max_rows; /* the last ones are kept */
} PlRoundsLayout;

/* The caller clears the grid. */
PlGrid pl_rounds_grid(const PlApproximation *approximation, PlRoundsLayout layout);
