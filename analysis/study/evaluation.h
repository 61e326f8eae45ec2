/* One call for a quantity, by chosen methods or by the best that a budget allows. */
#pragma once

#include "analysis/bounds/slowest/bottleneck.h"
#include "analysis/bounds/step.h"
#include "analysis/study/figure.h"
#include "analysis/study/quantity.h"

/* The methods that give a measure. The others give only throughputs. */
#define PL_BY_MEASURE_METHODS (PL_BY(PL_BY_SOLUTION) | PL_BY(PL_BY_SIMULATION))

/* The largest net on which each method is started. Nodes are places plus transitions. */
typedef struct {
    guint growth_nodes; /* PL_BY_GROWTH; past it, PL_BY_COMPONENTS */
    guint nodes;        /* PL_BY_COMPONENTS and PL_BY_SOLUTION */
    guint64 states;     /* of the net for PL_BY_SOLUTION, and of a subsystem for PL_BY_DECOMPOSITION */
} PlEvaluationBudget;

/* Valid while its system lives. */
typedef struct {
    PlFigure figures[PL_N_EVALUATION_METHODS];

    /* What the bounds rest on. */
    const PlBottleneck *bottleneck; /* of PL_BY_SLOWEST_SUBNET, or NULL */
    GPtrArray *steps;               /* of PlBoundStep, from the last method of bounds that ran */
} PlEvaluation;

/* Called on the analysis's thread. The evaluation is borrowed, and changes after the call. */
typedef void (*PlEvaluationFunc)(const PlEvaluation *so_far, gpointer data);

typedef struct {
    PlQuantity quantity;

    /* Without a budget, each of `methods` runs within the job's limits.
     *
     * With one, `methods` is ignored. The methods that fit the budget run, and any figure that earlier
     * analyses have left on the system is added. The net is decomposed only along a saved cut, and is not
     * simulated. */
    guint methods;
    const PlEvaluationBudget *budget;

    PlEvaluationFunc on_progress; /* sees each new figure and each step of the bounds; may be NULL */
    gpointer data;
} PlEvaluationRequest;

/* `system` is that of `net`, and keeps the methods' results. A method that does not apply or reaches a limit
 * is no error: its figure has the reason. Fails as pl_quantity_compile() does, with PL_ERROR_USAGE when a
 * chosen method gives no measure, and when cancelled. */
PlEvaluation *pl_evaluate(const PlNet *net, const PlSystem *system, const PlEvaluationRequest *request,
                          PlJob *job, GError **error);
void pl_evaluation_free(PlEvaluation *evaluation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlEvaluation, pl_evaluation_free)

/* An exact figure, or else an estimate, or else the tightest bound. NULL when no method gave a figure. */
const PlFigure *pl_evaluation_best(const PlEvaluation *evaluation);
