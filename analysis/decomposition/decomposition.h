/* Throughput by decomposition: marked graphs (Campos, Colom, Jungnitz & Silva 1994) and deterministic systems
 * of sequential processes (Pérez-Jiménez, Campos & Silva 1996). Every figure here is an estimate.
 *
 * A cut is a GArray of place indices (guint32) in any order. NULL or an empty one asks for the proposed cut.
 * Results are owned by the system, which keeps one for each cut. */
#pragma once

#include "analysis/system/features.h"
#include "analysis/system/origins.h"

/* Constant exponential rates and weights, and no inhibitor or guard. Capacities become complementary
 * places (capacities.h): those follow the net's own in `place_side` and as origins of parts, and are not in
 * `cut`. */
extern const PlMethod pl_method_decomposition;

/* Expected numbers of states stop here. */
#define PL_MAX_EXPECTED_STATES 1e100

typedef enum { PL_DECOMPOSE_MARKED_GRAPH, PL_DECOMPOSE_DSSP } PlDecompositionMethod;

/* An aggregate is a timed transition of the skeleton. Outside its side's subsystem it stands for the time
 * spent in that side, at a rate that the iteration finds. */
typedef struct {
    char *name;
    guint32 origin; /* the net's transition, or PL_NONE for a delay that the reduction added */
    guint side;
    gint32 servers;
    double first_rate;
    GPtrArray
        *inputs; /* marked graphs: for each input in the skeleton, a GArray of the places that it sums */
} PlAggregate;

/* An aggregated subsystem or a basic skeleton. */
typedef struct {
    PlSystem *system;       /* its parent is the net: see pl_part_origin() */
    double expected_states; /* tangible; NaN when it is too large to tell */
    guint component;        /* the strongly connected component that it comes from */

    guint32 *aggregate; /* by transition of the part: an index into `aggregates`, or PL_NONE */
} PlCutPart;

/* The net's node behind a node of a part, or PL_NONE for one that the reduction added. */
static inline guint32 pl_part_origin(const PlCutPart *part, PlKind kind, guint32 node)
{
    return pl_origin(part->system, kind, node).parent;
}

typedef struct {
    PlDecompositionMethod method;
    gboolean proposed;
    guint n_cut;
    guint32 *cut; /* ascending */

    guint n_sides, n_components;
    guint32 *transition_side;
    guint32 *place_side; /* PL_NONE for a place between sides */
    gboolean *interface; /* by transition: it stays in the skeleton */

    PlCutPart *subsystems; /* one for each side */
    guint n_skeletons;
    PlCutPart *skeletons; /* one for each strongly connected component that the cut divides */
    guint n_aggregates;
    PlAggregate *aggregates;
    double expected_states; /* of the whole net; infinite when it is unbounded, NaN when too large to tell */
} PlDecomposition;

/* The result of one subsystem in one round. */
typedef struct {
    double throughput;     /* of one transition, the same for all sides of a component */
    double scale;          /* the factor on the side's rates with which the skeleton matches it */
    gboolean out_of_reach; /* no factor does, and `scale` is the nearest tried */
} PlIterationStep;

typedef struct {
    const PlDecomposition *decomposition;
    double *throughput;         /* by transition */
    double *visits;             /* by transition: its firings for each that a step of its component counts */
    gboolean *limited_upstream; /* by component: a slower one upstream sets its throughput */
    guint64 *subsystem_states;
    guint64 *skeleton_states;
    double mismatch; /* of the worst component: see pl_mismatch() */

    guint n_rounds;
    PlIterationStep *steps; /* [round * n_sides + side] */
    double *rates;          /* [round * n_aggregates + aggregate], before scaling */
} PlApproximation;

/* The cut saved with the net that `system` was compiled from. */
GArray *pl_saved_cut(const PlNet *net, const PlSystem *system);

/* The sides, the subsystems and the skeleton, with their expected sizes. Explores nothing larger than the
 * skeleton. Fails with PL_ERROR_NOT_APPLICABLE and the nodes at fault on a net of neither class, at once, and
 * on a set of places that is no cut, blaming the path that still joins the sides. */
const PlDecomposition *pl_decompose(const PlSystem *system, const GArray *cut, PlJob *job, GError **error);

/* The estimated throughputs. Fails as pl_decompose() does, with PL_ERROR_LIMIT when a subsystem is too large,
 * and with PL_ERROR_NUMERIC when the iteration does not converge. Explores each subsystem once, and solves it
 * once a round. */
const PlApproximation *pl_approximate(const PlSystem *system, const GArray *cut, PlJob *job, GError **error);

/* Whether an error of those two is about the method's reach, so that bounds or simulation may serve, rather
 * than a fault of the cut or of the net that the user should mend. */
gboolean pl_decomposition_error_suggests_other_method(const GError *error);

/* The estimate if it is there already, or NULL. Never waits. */
const PlApproximation *pl_approximation_peek(const PlSystem *system, const GArray *cut);

/* A subsystem's throughput in a round, in firings of `reference` when that is in its component. */
double pl_step_throughput(const PlApproximation *approximation, guint round, guint side, guint32 reference);

/* An aggregate's rate after the last round, scaled. */
double pl_aggregate_rate(const PlApproximation *approximation, guint aggregate);

/* The expected states of the largest subsystem. */
double pl_largest_subsystem(const PlDecomposition *decomposition);
