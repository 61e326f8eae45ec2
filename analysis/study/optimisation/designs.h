/* The designs that a search has met, and the choice of the best among some of them. Private to this folder.
 */
#pragma once

#include "analysis/study/comparison/experiment.h"
#include "analysis/study/optimisation/problem.h"

/* A value for each variable. A violation is the sum of the shares by which conditions are missed. */
typedef struct {
    guint *position; /* by variable, an index into its values */
    double *values;

    /* What needs no analysis. */
    double plain_violation;
    double plain_objective; /* NaN when the objective needs analysis */

    guint32 variant; /* in the experiment; PL_NONE until it is evaluated */
    guint n_levels;  /* one more than the highest level that it was run at */
    gboolean was_centre;

    /* From the latest evaluation. */
    double cost; /* the objective, negated when greater is better */
    double violation, least_violation,
        most_violation; /* by the estimates, and by the ends of their intervals */
    double slack;       /* the least share by which a condition is met */
} PlDesign;

typedef struct {
    const PlProblem *problem;
    PlNet *baseline;
    PlSystem *system;
    PlExperiment *experiment;
    GHashTable *by_position; /* GBytes to PlDesign */
    GPtrArray *evaluated;    /* of PlDesign, in order */
} PlDesigns;

/* Fails as pl_system_compile() and pl_experiment_new() do. */
gboolean pl_designs_init(PlDesigns *designs, const PlProblem *problem, PlExperimentOptions options,
                         GError **error);
void pl_designs_clear(PlDesigns *designs);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlDesigns, pl_designs_clear)

/* Made when it is first asked for. */
PlDesign *pl_designs_at(PlDesigns *designs, const guint *position);

/* The best of `pool` (of PlDesign, which it reorders), by successive halving: each level of simulation up to
 * `top_level` goes to fewer designs. `incumbent` (may be NULL) is in the pool, and takes part in every level.
 * A design that meets the conditions beats one that does not, and of two that do not, the nearer wins. Fails
 * as pl_experiment_run() does. */
PlDesign *pl_designs_select(PlDesigns *designs, GPtrArray *pool, PlDesign *incumbent, guint top_level,
                            PlJob *job, GError **error);

/* Evaluates one design at a level. */
gboolean pl_designs_refine(PlDesigns *designs, PlDesign *design, guint level, PlJob *job, GError **error);

/* A formula's value in a design that was evaluated or, for NULL, in the net as it is. */
PlFigure pl_designs_figure(const PlDesigns *designs, const PlDesign *design, PlFormula formula);

/* By how much a design that was evaluated meets a condition, as a share of the limit: negative when it
 * misses. */
PlFigure pl_designs_margin(const PlDesigns *designs, const PlDesign *design, const PlCondition *condition);
