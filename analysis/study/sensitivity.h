/* Sensitivity: the elasticity of a quantity F to each drawn transition t, ∂ln F / ∂ln(speed of t), where the
 * speed of an immediate is its weight. For a throughput those of the timed transitions add up to 1, so each
 * is that transition's share of the blame. Some may be negative. */
#pragma once

#include "analysis/study/evaluation.h"

typedef struct {
    PlId transition; /* drawn; all its instances change together */
    gboolean timed;
    PlFigure elasticity; /* exact, or an estimate with its interval */
} PlElasticity;

typedef struct {
    PlFigure figure;            /* the quantity itself; its method is that of the elasticities */
    PlElasticity *elasticities; /* in the order of the net's transitions */
    guint n_elasticities;
    guint64 events;   /* firings simulated */
    gboolean precise; /* exact, or every half-width has reached the precision */
} PlSensitivity;

/* Called on the analysis's thread as simulated elasticities narrow. The result is borrowed. */
typedef void (*PlSensitivityFunc)(const PlSensitivity *so_far, gpointer data);

/* Zero for any member but the quantity gives its default. */
typedef struct {
    PlQuantity quantity;
    guint methods; /* PL_BY(PL_BY_SOLUTION), PL_BY(PL_BY_SIMULATION), or 0 to choose within the budget */
    const PlEvaluationBudget *budget; /* its `nodes`, `states` and `events`; NULL for pl_budget_asked */
    double precision; /* the half-width of a simulated elasticity to stop at, absolute up to 1 */
    guint64 seed;

    PlSensitivityFunc on_progress;
    gpointer data;
} PlSensitivityRequest;

#define PL_DEFAULT_ELASTICITY_PRECISION 0.02

/* Kept on `system`, which is that of `net`. Fails as pl_quantity_compile() and the method do, and with
 * PL_ERROR_NOT_APPLICABLE when the quantity is 0, infinite or undefined. */
const PlSensitivity *pl_sensitivity(const PlNet *net, const PlSystem *system,
                                    const PlSensitivityRequest *request, PlJob *job, GError **error);

/* The most precise result for this quantity that is there already, or NULL. Never waits. */
const PlSensitivity *pl_sensitivity_peek(const PlSystem *system, const PlQuantity *quantity);
