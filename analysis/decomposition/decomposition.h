/* Throughput by decomposition: marked graphs (Campos, Colom, Jungnitz & Silva 1994) and deterministic systems
 * of sequential processes (Pérez-Jiménez, Campos & Silva 1996). Every figure here is an estimate.
 *
 * A cut is a GArray of place indices (guint32) in any order. NULL or an empty one asks for the proposed cut.
 * Results are owned by the system, which keeps one for each cut. */
#pragma once

#include "analysis/system/system.h"

/* Ends the message of every error after which the user should turn to another method. */
#define PL_OTHER_METHODS "the bounds or the simulation"

/* Expected numbers of states stop here. */
#define PL_COUNTLESS 1e100

typedef enum { PL_DECOMPOSE_MARKED_GRAPH, PL_DECOMPOSE_DSSP } PlDecompositionMethod;

/* A timed transition of the skeleton. Outside its side's subsystem it stands for the time spent in that side,
 * at a rate that the iteration finds. */
typedef struct {
    char *name;
    guint32 origin; /* the net's transition, or PL_NONE for a delay that the reduction added */
    guint side;
    gint32 servers;
    double first_rate;
    GPtrArray
        *inputs; /* marked graphs: for each input in the skeleton, a GArray of the places that it sums */
} PlStandIn;

/* An aggregated subsystem or a basic skeleton. */
typedef struct {
    PlSystem *system;       /* nodes of the net keep their ids, and added ones have PL_NO_ID */
    double expected_states; /* tangible; NaN when it is too large to tell */
    guint component;        /* the strongly connected component that it comes from */

    guint32 *place_origin; /* by place of the part: the net's place, or PL_NONE */
    guint32 *origin;       /* by transition of the part: the net's transition, or PL_NONE */
    guint32 *stand_in;     /* by transition of the part: an index into `stand_ins`, or PL_NONE */
} PlCutPart;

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
    guint n_stand_ins;
    PlStandIn *stand_ins;
    double expected_states; /* of the whole net; infinite when it is unbounded, NaN when too large to tell */
} PlDecomposition;

/* One subsystem's turn in one round. */
typedef struct {
    double throughput;     /* of one transition, the same for all sides of a component */
    double scale;          /* the factor on the side's rates with which the skeleton matches it */
    gboolean out_of_reach; /* no factor does, and `scale` is the nearest tried */
} PlTurn;

typedef struct {
    const PlDecomposition *decomposition;
    double *throughput;  /* by transition */
    double *visits;      /* by transition: its firings for each that a step of its component counts */
    gboolean *held_back; /* by component: a slower one upstream sets its throughput */
    guint64 *subsystem_states;
    guint64 *skeleton_states;

    guint n_rounds;
    PlTurn *steps; /* [round * n_sides + side] */
    double *rates; /* [round * n_stand_ins + stand-in], before scaling */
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

/* That estimate if it is there already, or NULL. Never waits. */
const PlApproximation *pl_approximation_peek(const PlSystem *system, const GArray *cut);

/* A subsystem's throughput in a round, in firings of `reference` when that is in its component. */
double pl_step_throughput(const PlApproximation *approximation, guint round, guint side, guint32 reference);

/* A stand-in's rate after the last round, scaled. */
double pl_stand_in_rate(const PlApproximation *approximation, guint stand_in);

/* The expected states of the largest subsystem. */
double pl_largest_subsystem(const PlDecomposition *decomposition);
