/* Throughput by decomposition: marked graphs (Campos, Colom, Jungnitz & Silva 1994) and deterministic systems
 * of sequential processes (Pérez-Jiménez, Campos & Silva 1996). Every figure here is an estimate.
 *
 * A cut is a GArray of place indices (guint32) in any order. NULL or an empty one asks for the proposed cut.
 * Results are owned by the system, which keeps one for each cut. */
#pragma once

#include "analysis/net/system.h"

typedef enum { PL_METHOD_MARKED_GRAPH, PL_METHOD_DSSP } PlDecompositionMethod;

/* An aggregated subsystem or a basic skeleton. */
typedef struct {
    PlSystem *system;       /* nodes of the original keep their ids, and added ones have PL_NO_ID */
    double expected_states; /* tangible; NaN when the net is too large to tell */
    guint component;        /* the strongly connected component that it comes from */
} PlPart;

typedef struct {
    PlDecompositionMethod method;
    gboolean proposed;
    guint n_cut;
    guint32 *cut; /* ascending */

    guint n_sides;
    guint32 *transition_side;
    guint32 *place_side; /* PL_NONE for a place between sides */
    gboolean *interface; /* by transition: it stays in the skeleton */

    PlPart *subsystems; /* one for each side */
    guint n_skeletons;
    PlPart *skeletons;      /* one for each strongly connected component that the cut divides */
    double expected_states; /* of the whole net; infinite when it is unbounded, NaN when too large to tell */
} PlDecomposition;

/* One subsystem's turn in one round. */
typedef struct {
    double
        throughput; /* of the subsystem, relative to which all others are fixed: see pl_step_throughput() */
    double scale;   /* the factor with which the skeleton matches it */
    gboolean out_of_reach; /* no factor does, and `scale` is the nearest tried */
} PlStep;

typedef struct {
    const PlDecomposition *decomposition;
    double *throughput; /* by transition */
    double *isolated;   /* by transition: the throughput if nothing upstream held its component back */
    guint64 *subsystem_states;
    guint64 *skeleton_states;
    guint n_rounds;
    PlStep *steps; /* steps[round * n_sides + side] */
    double
        *rates; /* rates[round * n_transitions + t]: an interface transition's rate before scaling, or NaN */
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
