/* How many tangible markings a part will have, without exploring it. */
#pragma once

#include "analysis/decomposition/distances.h"
#include "analysis/decomposition/sides.h"

/* A sample of the tangible markings of a DSSP's skeleton, which is the same for every cut. */
typedef struct {
    double states; /* NaN when there are too many to explore */
    guint n_markings, n_machines;
    guint32 *members; /* a transition of each process */
    double *merged;   /* [marking * n_machines + i]: the states of process i that the marking stands for */
} PlSkeletonSample;

typedef struct {
    const PlDistances *distances; /* of a marked graph */
    guint n_samples;
    PlSkeletonSample *samples; /* of a DSSP, by component */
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
