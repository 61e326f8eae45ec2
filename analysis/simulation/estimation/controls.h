/* The control variates of an estimate: those of pl_trajectory_controls(), as few columns as a regression can
 * afford. The transitions nearest to the target have a column each, and the rest share columns with their
 * neighbours. */
#pragma once

#include "analysis/simulation/target.h"

#define PL_MAX_CONTROLS 128

typedef struct {
    guint n_transitions, n_columns;
    guint32 *column; /* by transition; PL_NONE for one that is left out */
    double *weight;  /* by transition: the factor on its control in its column */
} PlControls;

/* Linear in the size of the net. */
void pl_controls_init(PlControls *controls, const PlTarget *target);
void pl_controls_clear(PlControls *controls);

/* Adds up the controls of the transitions into the columns. */
void pl_controls_combine(const PlControls *controls, const double *by_transition, double *columns);
