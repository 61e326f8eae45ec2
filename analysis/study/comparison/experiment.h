/* An experiment: the same quantities in variants of one net, for comparison. A variant is solved where the
 * budget allows. Otherwise it is simulated on common random numbers, so that a difference between variants is
 * more precise than either figure. Simulation goes by levels: the runs of each level are independent of those
 * of the others, and PL_LEVEL_GROWTH times as long as those of the level before.
 *
 * Results depend on the seed and on the order of the calls, and not on the threads. */
#pragma once

#include "analysis/study/evaluation.h"

#define PL_LEVEL_GROWTH 3
#define PL_N_LEVELS 9

/* The variant that is the net itself. */
#define PL_BASELINE 0

typedef struct {
    guint64 case_states;  /* of one variant that is solved */
    guint64 total_states; /* of all; past it, variants are simulated */
    guint64 events;       /* firings of all; the experiment only counts them, and its user stops */
} PlExperimentBudget;

/* For work that starts after each edit, and for work that the user started. */
extern const PlExperimentBudget pl_experiment_budget_unasked, pl_experiment_budget_asked;

/* How a study evaluates its variants. Zero for any member gives its default. */
typedef struct {
    guint methods;                    /* PL_BY(PL_BY_SOLUTION), PL_BY(PL_BY_SIMULATION), or 0 to choose */
    const PlExperimentBudget *budget; /* pl_experiment_budget_asked by default */
    guint64 seed;
} PlExperimentOptions;

typedef struct PlExperiment PlExperiment;

/* `system` is that of `net`. Both, and the quantities, must outlive the experiment. With `by_node`, the mean
 * tokens or throughput of pl_net_node_at(net, i) is quantity `n_quantities` + i. Fails as
 * pl_quantity_compile() does. */
PlExperiment *pl_experiment_new(const PlNet *net, const PlSystem *system, const PlQuantity *quantities,
                                guint n_quantities, gboolean by_node, PlExperimentOptions options,
                                GError **error);
void pl_experiment_free(PlExperiment *experiment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlExperiment, pl_experiment_free)

/* Adds a net that has the nodes of the baseline, and returns its index. It need not compile. */
guint pl_experiment_add(PlExperiment *experiment, const PlNet *variant);
const PlNet *pl_experiment_net(const PlExperiment *experiment, guint variant);

/* Solves those of the variants that can be solved within the budget, in their order. Fails only when
 * cancelled. */
gboolean pl_experiment_solve(PlExperiment *experiment, const guint *variants, guint count, PlJob *job,
                             GError **error);

/* Solves no more variants, unless solution is the only method. */
void pl_experiment_stop_solving(PlExperiment *experiment);

/* The same, and then simulates the others at `level`, with the baseline. What has been done is not repeated.
 * A variant that fails is no error: its figures have the reason. Fails when cancelled, and when the baseline
 * is needed and cannot be simulated. */
gboolean pl_experiment_run(PlExperiment *experiment, const guint *variants, guint count, guint level,
                           PlJob *job, GError **error);

gboolean pl_experiment_is_solved(const PlExperiment *experiment, guint variant);

/* Why a variant has no figures, or NULL. */
const GError *pl_experiment_failure(const PlExperiment *experiment, guint variant);

/* Whether a variant is solved, or its runs are as long as the baseline takes to forget its start. */
gboolean pl_experiment_is_settled(const PlExperiment *experiment, guint variant);

/* Whether longer runs can settle a variant that is not. They cannot when the baseline never settled. */
gboolean pl_experiment_can_settle(const PlExperiment *experiment);

guint64 pl_experiment_states(const PlExperiment *experiment); /* explored so far */
guint64 pl_experiment_events(const PlExperiment *experiment); /* simulated so far */

/* How many variants the rest of the budget can simulate at a level, beside the baseline. */
guint pl_experiment_affordable(const PlExperiment *experiment, guint level);

/* The figures below have no `reason`, and are PL_UNLABELLED where a value is missing or undefined. */

/* A quantity in a variant: exact, or from `level`, or from its highest level if it has not run at that one.
 */
#define PL_HIGHEST_LEVEL PL_N_LEVELS
PlFigure pl_experiment_figure(const PlExperiment *experiment, guint variant, guint quantity, guint level);

/* The variant's value less `factor` times that of `base`, with a paired interval. */
PlFigure pl_experiment_difference(const PlExperiment *experiment, guint variant, guint base, guint quantity,
                                  double factor);

/* Their difference as a share of the magnitude of the value in `base`. */
PlFigure pl_experiment_change(const PlExperiment *experiment, guint variant, guint base, guint quantity);

/* The figure of the negated value. */
PlFigure pl_figure_negated(PlFigure figure);

static inline double pl_figure_half_width(PlFigure figure)
{
    return (figure.high - figure.low) / 2;
}
