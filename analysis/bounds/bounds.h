/* Proven bounds on throughput, narrowed step by step. docs/reference/bounds.md has the methods and their
 * conditions. For the LP bound alone, with its explanation, see bottleneck.h. */
#pragma once

#include "analysis/bounds/patches/cover.h"
#include "analysis/bounds/slowest/bottleneck.h"
#include "analysis/bounds/step.h"

typedef enum {
    PL_EFFORT_LP,         /* linear programs */
    PL_EFFORT_COMPONENTS, /* also single subnets, implicit places and the bound for persistent nets */
    PL_EFFORT_GROW,       /* also ever larger subnets, up to the whole net */
    PL_EFFORT_PATCHES,    /* also overlapping patches, for as long as their budget lasts */
} PlEffort;

/* "lp", "components", "grow" and "patches", then NULL. */
extern const char *const pl_effort_names[];

#define PL_DEFAULT_BOUND_STATES 50000 /* and fewer for a subnet of over 400 nodes */
#define PL_MARKINGS_ARE_CHEAP 400     /* up to this many nodes */

/* Called on the analysis's thread. Take a reference to keep the step. */
typedef void (*PlBoundStepFunc)(const PlBoundStep *step, gpointer data);

#define PL_DEFAULT_PATCH_SECONDS 10
#define PL_PATCH_WORK_PER_SECOND 1e9 /* roughly, on a desktop computer */

typedef struct PlBounds PlBounds;

/* For PL_EFFORT_PATCHES. All may be 0. The patches then run until the job's deadline or, when it has none,
 * for PL_DEFAULT_PATCH_SECONDS. The job's progress function sees the range so far. */
typedef struct {
    double seconds;  /* on the clock, from the end of the other methods */
    double max_work; /* a budget in matrix entries times iterations, which gives the same result every time */

    /* Ascending sets of places to start from, such as the sides of a cut. One that is too large is left out.
     */
    const PlNodes *first;
    guint n_first;

    /* An earlier result for the same system and reference, to go on from with more time. Its ranges, steps
     * and patches carry over, and the subnets are not searched again unless it was stopped among them. */
    const PlBounds *resume;

    const PlMeasure *measure; /* one of the system's, to narrow first instead of the reference */
} PlPatchOptions;

typedef struct {
    guint32 reference; /* the index of a transition */
    PlEffort effort;
    guint64 max_states; /* for each step and patch; 0 for PL_DEFAULT_BOUND_STATES. Reaching it is no error. */

    /* Saves a linear program for each other transition where the visit ratios are not fixed. Their ranges
     * still hold, but may be wide. The steps are the same. */
    gboolean reference_only;
    gboolean with_markings; /* also bound the mean markings, at two linear programs a place */

    PlBoundStepFunc on_step; /* may be NULL */
    gpointer data;

    PlPatchOptions patches; /* only for pl_bounds_until() */
} PlBoundsRequest;

/* Why a method gave nothing on this net. */
typedef struct {
    PlBoundMethod method;
    PlWitness why;
} PlBoundNote;

struct PlBounds {
    guint32 reference;
    PlRange *throughput;   /* by transition */
    PlRange *mean_marking; /* by place; NULL unless asked for */

    /* NULL below PL_EFFORT_PATCHES: by measure, and by term of each measure in turn. */
    PlRange *measures, *terms;
    PlPatchCover *patches; /* those of the last round; NULL when there was none */

    /* Of PlBoundStep. The first is PL_BOUND_LP, even when it finds no bound; each later one narrows the
     * range. */
    GPtrArray *steps;
    const PlBoundStep *slowest; /* the last step that moved the upper end and has a subnet */

    /* A lower bound on the reference transition that would hold if the net never deadlocked, which is not
     * proven. 0 when there is none above the proven one. */
    double conditional_lower;

    GArray *notes; /* of PlBoundNote */

    const PlBottleneck *bottleneck; /* the system's; NULL when stopped before it was found, or contradicted */
    gboolean stopped;               /* by the job, in pl_bounds_until() */

    /* Two proofs contradicted each other. That is a fault, or else the net has no long-run behaviour. Later
     * proofs build on earlier ones, so every range and step has been withdrawn, and a note says so. */
    gboolean contradicted;
};

/* Kept on the system. `on_step` sees every step once and in order: as it is found or, when the result is
 * there already or another thread is computing it, just before this returns.
 *
 * Any net with a transition gets an answer: a dead one has upper bound 0, and an unlimited one INFINITY.
 * Fails with PL_ERROR_NOT_APPLICABLE when there is no such transition, and when cancelled; the steps seen
 * until then hold. */
const PlBounds *pl_bounds(const PlSystem *system, const PlBoundsRequest *request, PlJob *job, GError **error);

/* That result if it is there already, or NULL. Never waits, and never calls `on_step`. */
const PlBounds *pl_bounds_peek(const PlSystem *system, const PlBoundsRequest *request);

/* Of the results that are there already for a reference transition, that with the narrowest range; or NULL.
 */
const PlBounds *pl_bounds_narrowest(const PlSystem *system, guint32 reference);

/* The same as pl_bounds(), but owned by the caller, and a job that is cancelled or out of time is no failure:
 * the result holds what was proven until then. The linear programs get a quarter of a second past the
 * deadline. */
PlBounds *pl_bounds_until(const PlSystem *system, const PlBoundsRequest *request, PlJob *job, GError **error);
void pl_bounds_free(PlBounds *bounds);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlBounds, pl_bounds_free)
