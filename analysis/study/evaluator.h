/* Runs one method of an evaluation, and turns its result into a figure. Private to evaluation.c, which
 * chooses the methods. */
#pragma once

#include "analysis/bounds/bounds.h"
#include "analysis/decomposition/decomposition.h"
#include "analysis/simulation/target.h"
#include "analysis/study/evaluation.h"

typedef struct {
    const PlSystem *system;
    PlCompiledQuantity quantity;
    const GArray *cut;
    const PlEvaluationRequest *request;
    PlEvaluation *result;
    PlEvaluationMethod method; /* the one that is running */

    /* How the range of the first instance gives that of the sum: times `factor` or, if that is NaN, plus the
     * range of the `others`. The factor is 0 until it is known. */
    double factor;
    PlRange others;
} PlEvaluator;

gboolean pl_evaluator_is_throughput(const PlEvaluator *self);
guint32 pl_evaluator_reference_of(const PlEvaluator *self);
void pl_evaluator_add_step(const PlEvaluator *self, const PlBoundStep *step);

/* The last range of the sum, which may have gained from what is known of the other instances. */
PlRange pl_evaluator_final_range(const PlEvaluator *self, const PlBounds *bounds);
void pl_evaluator_report(const PlEvaluator *self);

/* Takes `reason`, which may be NULL. */
PlFigure pl_evaluator_no_figure(PlEvaluationMethod method, GError *reason);
void pl_evaluator_set_figure(const PlEvaluator *self, PlEvaluationMethod method, PlQuality quality,
                             double value, double low, double high);

/* Once the steps have been taken. */
void pl_evaluator_take_bounds(const PlEvaluator *self, PlEvaluationMethod method, const PlBounds *bounds);
void pl_evaluator_take_solution(const PlEvaluator *self, const PlSolution *solution);
void pl_evaluator_take_approximation(const PlEvaluator *self, const PlApproximation *approximation);
PlTarget pl_evaluator_target_of(const PlEvaluator *self);
void pl_evaluator_take_estimate(const PlEvaluator *self, PlEstimate estimate, guint64 events);
void pl_evaluator_run(PlEvaluator *self, PlEvaluationMethod method, PlJob *job);
