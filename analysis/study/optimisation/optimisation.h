/* The best design: the values that solve a design problem. */
#pragma once

#include "analysis/study/comparison/experiment.h"
#include "analysis/study/optimisation/problem.h"

typedef struct {
    PlFigure figure, before; /* its left side in the design, and in the net as it is */
    gboolean met;            /* by the estimate */
    gboolean certain;        /* by the whole interval */
} PlConditionResult;

typedef struct {
    double *values;                /* by variable */
    PlFigure figure, before;       /* the objective in the design, and in the net as it is */
    PlFigure change;               /* from one to the other, as a share, with a paired interval */
    PlConditionResult *conditions; /* by condition */
    gboolean feasible; /* it meets the conditions; otherwise it is the design that comes nearest */

    gboolean exhaustive; /* no design was passed over; otherwise the search was local */
    gboolean converged;  /* it ended by itself, and not at the budget */
    gboolean simulated;  /* some designs were, so a better one may have lost by chance */
    guint n_evaluated;
    guint64 events;
} PlOptimum;

/* Called on the analysis's thread with the best design so far, which is borrowed. */
typedef void (*PlOptimumFunc)(const PlOptimum *so_far, gpointer data);

/* Tries every design that meets the conditions which need no analysis, when the budget allows so many.
 * Otherwise it searches locally from the present values, by steps in one variable and exchanges between two.
 * The default budget is larger than pl_experiment_budget_asked. `on_progress` may be NULL.
 *
 * Fails with PL_ERROR_USAGE when the problem has no variable or nothing to analyse; with
 * PL_ERROR_NOT_APPLICABLE when no design meets the conditions which need no analysis; and as the evaluation
 * of a design does, when none has a value. */
PlOptimum *pl_optimise(const PlProblem *problem, PlExperimentOptions options, PlOptimumFunc on_progress,
                       gpointer data, PlJob *job, GError **error);
void pl_optimum_free(PlOptimum *optimum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlOptimum, pl_optimum_free)

/* How it was found and how far to trust it, in a sentence or two. */
char *pl_optimum_describe_search(const PlOptimum *optimum);
