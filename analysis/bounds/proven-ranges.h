/* The bounds while they are being found. Each method adds what it has proven, rounded outward. This module
 * derives the reference transition's range from that, and keeps the steps that narrow it. */
#pragma once

#include "analysis/bounds/bounds.h"
#include "analysis/bounds/slowest/program.h"

/* Upper bounds on the transitions of a subnet. */
typedef struct {
    PlBoundMethod method;
    const PlSystem *system; /* borrowed: that of `proven`, or that one with implicit places added */
    PlNodes places, transitions;
    PlNodes instant; /* timed transitions that fire in no time here */
    double *upper;   /* beside `transitions` */
    guint64 states;
} PlSubnetBound;

/* Copies the places, and takes the transitions. No transition is bounded yet. */
PlSubnetBound *pl_subnet_bound_new(PlBoundMethod method, const PlSystem *system, PlNodes places,
                                   PlNodes transitions);
void pl_subnet_bound_free(PlSubnetBound *bound);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSubnetBound, pl_subnet_bound_free)

typedef struct {
    const PlSystem *system;
    const PlBoundsRequest *request;
    PlJob *job; /* for linear programs: the caller's, with a later deadline */
    PlJob extended_job;
    const PlJob *search_job; /* the caller's, for subnets */
    PlBounds *bounds;
    PlRange *range; /* the reference's, within `bounds` */

    const PlService *services;
    const PlBottleneck *bottleneck;

    /* By transition, for one firing of the reference. Where they are not `fixed`, those that let it go
     * fastest: a guide to the search, never part of a proof. */
    double *visits;
    gboolean fixed;
    PlProgram *program; /* unless `fixed`: the general program under every upper bound so far */

    double *servers; /* min(k, ⌊SE(t)⌋), once pl_proven_ranges_count_servers() has run */
    gboolean stale;  /* some bound cuts off the program's last solution */
    guint64 max_states;
    double work;      /* done so far, in markings solved or their worth */
    gboolean solved;  /* the whole net has been solved exactly */
    gboolean stopped; /* the job has ended a search */
} PlProvenRanges;

/* Nothing is proven yet. */
PlProvenRanges *pl_proven_ranges_new(const PlSystem *system, const PlBoundsRequest *request, PlJob *job);
void pl_proven_ranges_free(PlProvenRanges *proven);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlProvenRanges, pl_proven_ranges_free)

/* Finds the services and the visits, and makes the LP bound the first step. */
gboolean pl_proven_ranges_start(PlProvenRanges *proven, GError **error);

/* Takes in the ranges and steps of an earlier result for the same system and reference. Call it right after
 * the start. */
void pl_proven_ranges_resume(PlProvenRanges *proven, const PlBounds *earlier);

/* Hands over the result, in which all is withdrawn after a contradiction. */
PlBounds *pl_proven_ranges_finish(PlProvenRanges *proven);

/* Fills in `servers`. */
gboolean pl_proven_ranges_count_servers(PlProvenRanges *proven, GError **error);

/* Whether to try another subnet: not once the job has ended or proofs contradict, nor when the work has
 * reached `max_work`. */
gboolean pl_proven_ranges_may_continue(PlProvenRanges *proven, double max_work);

/* The reference's upper bound from this subnet alone, if the visits were fixed. It only ranks subnets. */
double pl_proven_ranges_reference_bound(const PlProvenRanges *proven, const PlSubnetBound *bound);

/* Takes in a proven range for one transition. */
void pl_proven_ranges_prove(PlProvenRanges *proven, guint32 transition, PlRange range);

/* Credits a step with all that was proven since the last, and keeps it if the reference gains by that. It
 * takes the step. */
gboolean pl_proven_ranges_record(PlProvenRanges *proven, PlBoundStep *step, GError **error);

/* Both at once: for a bound, and for a range of the reference that has no subnet behind it. */
gboolean pl_proven_ranges_add_subnet(PlProvenRanges *proven, const PlSubnetBound *bound, GError **error);
gboolean pl_proven_ranges_narrow(PlProvenRanges *proven, PlBoundMethod method, PlRange range, GError **error);

/* Whether the reference's range has closed to a point. */
gboolean pl_proven_ranges_is_closed(const PlProvenRanges *proven);

/* Says why a method gave nothing. Takes what the witness holds. */
void pl_proven_ranges_note(PlProvenRanges *proven, PlBoundMethod method, PlWitness *why);

/* Narrows one of the ranges of the result. Ends that would cross are a contradiction, and change nothing. */
void pl_proven_ranges_intersect(PlProvenRanges *proven, PlRange *range, PlRange by);

/* The range that an optimum proves. */
PlRange pl_range_of_optimum(PlLpSense sense, double value);

/* A range times a factor with this relative error, rounded outward. */
PlRange pl_range_scale(PlRange range, double factor, double error);
