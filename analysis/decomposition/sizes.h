/* How many tangible markings a part will have, without exploring it. */
#pragma once

#include "analysis/decomposition/distances.h"
#include "analysis/decomposition/sides.h"

typedef struct {
    const PlDistances *distances; /* of a marked graph */

    /* Of a DSSP, whose skeleton is the same for every cut. */
    double *skeleton_states; /* by component; NaN when there are too many to explore */
    double *growth;          /* by machine: its states for each of its reduction's */
} PlSizes;

/* Kept on the system. Fails when a marked graph is not live, or the skeleton of a DSSP is unbounded. */
const PlSizes *pl_sizes(const PlSystem *system, PlJob *job, GError **error);

/* For `own`, in place of a side or PL_NONE: every side in full. */
#define PL_ALL_SIDES (PL_NONE - 1)

/* The expected states of what pl_part_assemble() would give. For a marked graph they are sampled, and exact
 * when they are no more than `samples`; that costs `samples` times the square of the transitions. */
double pl_expected_states(const PlSystem *system, const PlCutModel *model, const PlSizes *sizes,
                          const PlSides *sides, guint component, guint32 own, guint samples);

/* The most samples, up to `wanted`, with which a component of this size is still counted in milliseconds. */
guint pl_affordable_samples(guint n_transitions, guint wanted);
