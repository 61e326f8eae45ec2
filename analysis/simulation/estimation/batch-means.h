/* Output analysis of runs in batches: the fit of the controls, intervals, and the correlation time. */
#pragma once

#include "analysis/simulation/convergence.h"
#include "analysis/simulation/estimation/runs.h"

/* The regression of the target on the controls. */
typedef struct {
    double pieces[PL_RUNS * PL_PIECES]; /* the part of the target's mean in each that the controls explain */
    double coefficients[PL_MAX_CONTROLS]; /* by column: the target's whole response to it */
} PlFit;

/* A batch responds to the controls of the batch before too, so those are regressors as well. */
void pl_fit_controls(const PlRuns *runs, PlFit *fit);

/* The target with its interval, less what the controls explain. `plain` is its estimate without them, which
 * stands when it is not finite or rests on few events. */
PlEstimate pl_controlled_target(const PlRuns *runs, const PlFit *fit, const PlOutput *output,
                                const PlSimulation *plain);

/* Narrows the figures that pl_estimates_fill() gave, with the fitted part of the target as their one control.
 */
void pl_control_figures(const PlRuns *runs, const PlFit *fit, const PlOutput *output, PlSimulation *figures);

/* The greatest correlation between successive batches in the tokens of a place that varies enough to matter.
 */
double pl_batch_correlation(const PlRuns *runs, const PlOutput *output);

/* The correlation time, in batches, of a process that forgets exponentially and gives that correlation. */
double pl_correlation_time(double correlation);
