/* The data of an experiment: experiment.c fills it in, and contrasts.c reads figures from it. */
#pragma once

#include "analysis/study/comparison/experiment.h"
#include "analysis/study/comparison/paired-runs.h"

typedef struct {
    PlNet *net;
    gboolean solution_tried;
    double *exact;                    /* by quantity; NULL unless it is solved */
    PlRunValues *levels[PL_N_LEVELS]; /* by quantity; NULL for a level that has not run */
    GError *failure;
    guint64 cost; /* states or firings of its latest task, not yet added to the totals */
} PlVariant;

struct PlExperiment {
    const PlSystem *system;
    PlPairedPlan plan; /* of level 0; its length is 0 until the pilot simulation has run */
    PlExperimentBudget budget;
    guint methods;
    GPtrArray *variants; /* of PlVariant */

    gboolean solving;
    guint n_solved, n_unsolvable;
    guint64 states, events;

    double firings;        /* of one run of the baseline at level 0 */
    double settled_length; /* of a run that forgets its start; infinite when none was found to */
};

static inline PlVariant *pl_experiment_variant(const PlExperiment *experiment, guint index)
{
    return experiment->variants->pdata[index];
}
