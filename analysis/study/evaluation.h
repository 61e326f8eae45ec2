/* One call for a quantity, by chosen methods or by the best that a budget allows. */
#pragma once

#include "analysis/bounds/slowest/bottleneck.h"
#include "analysis/bounds/step.h"
#include "analysis/markov/steady.h"
#include "analysis/simulation/simulation.h"
#include "analysis/study/figure.h"
#include "analysis/study/quantity.h"

/* The methods that give the value of a measure. PL_BY_PATCHES bounds one, and the others give only
 * throughputs. */
#define PL_BY_MEASURE_METHODS (PL_BY(PL_BY_SOLUTION) | PL_BY(PL_BY_SIMULATION))

/* The largest net on which each method is started. Nodes are places plus transitions. */
typedef struct {
    guint growth_nodes; /* PL_BY_GROWTH; past it, PL_BY_COMPONENTS */
    guint nodes;        /* PL_BY_COMPONENTS and PL_BY_SOLUTION */
    guint64 states;     /* of the net for PL_BY_SOLUTION, and of a subsystem for PL_BY_DECOMPOSITION */
    guint64 events;     /* of PL_BY_SIMULATION; 0 for none */
} PlEvaluationBudget;

/* For the figure that follows every edit, and for one that the user asked for. See budgets.h. */
extern const PlEvaluationBudget pl_budget_strip, pl_budget_asked;

/* Whether the budget allows an exact solution, which it finds by exploring the state space. */
gboolean pl_solution_fits(const PlSystem *system, const PlEvaluationBudget *budget, const PlJob *job);

/* Valid while its system lives. */
typedef struct {
    PlFigure figures[PL_N_EVALUATION_METHODS];

    gboolean of_measure;

    /* What the bounds rest on. */
    const PlBottleneck *bottleneck; /* of PL_BY_SLOWEST_SUBNET, or NULL */
    GPtrArray *steps;               /* of PlBoundStep, from the last method of bounds that ran */

    /* All the figures behind PL_BY_SOLUTION and PL_BY_SIMULATION, or NULL. A simulation is there once it has
     * ended; its figure may be biased unless it has `settled`. */
    const PlSolution *solution;
    const PlSimulation *simulation;
    guint64 events; /* firings simulated so far */
} PlEvaluation;

/* Called on the analysis's thread. The evaluation is borrowed, and changes after the call. */
typedef void (*PlEvaluationFunc)(const PlEvaluation *so_far, gpointer data);

typedef struct {
    PlQuantity quantity;

    /* Without a budget, each of `methods` runs within the job's limits.
     *
     * With one, the methods that fit it run, and any figure that earlier analyses have left on the system is
     * added. The net is simulated when no exact figure is quick, and decomposed only along a saved cut. Then
     * `methods` is 0, or PL_BY(PL_BY_SOLUTION) or PL_BY(PL_BY_SIMULATION) to insist on that one. */
    guint methods;
    const PlEvaluationBudget *budget;
    gboolean
        figure_only; /* within a budget, stop at the solution or the simulation, before the slower bounds */

    double precision; /* the relative half-width at which a simulation stops; 0 for 1% */
    guint64 seed;     /* 0 for 1 */

    PlEvaluationFunc on_progress; /* sees each new or narrower figure; may be NULL */
    gpointer data;
} PlEvaluationRequest;

/* `system` is that of `net`, and keeps the methods' results. A method that does not apply or reaches a limit
 * is no error: its figure has the reason. Fails as pl_quantity_compile() does, with PL_ERROR_USAGE when a
 * chosen method gives no measure, and when cancelled. */
PlEvaluation *pl_evaluate(const PlNet *net, const PlSystem *system, const PlEvaluationRequest *request,
                          PlJob *job, GError **error);
void pl_evaluation_free(PlEvaluation *evaluation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlEvaluation, pl_evaluation_free)

/* The narrowest proven range: from 0 to infinity for a throughput without bounds, and unlimited for a
 * measure. */
PlRange pl_evaluation_range(const PlEvaluation *evaluation);

/* An exact figure, or else an estimate, or else the tightest bound. NULL when no method gave a figure. */
const PlFigure *pl_evaluation_best(const PlEvaluation *evaluation);
