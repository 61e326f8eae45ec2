/* What every upper bound needs to know of a transition: how fast it can be at the most. */
#pragma once

#include "analysis/system/features.h"
#include "analysis/system/timing.h"

/* The transition fires at a rate of at most min(servers, enabling degree) / time. */
typedef struct {
    double time;    /* 0 for an immediate, and where no greatest rate is known; see also interruption.h */
    double rate;    /* where `time` is not 0: the exact number of which that is the rounded inverse */
    double servers; /* may be INFINITY */
    gboolean fires; /* FALSE when it provably never does */
    gboolean is_representative; /* it is the first of its equal conflict, and stands for the others */
} PlService;

/* The greatest throughput that the servers allow, rounded up; or INFINITY. */
double pl_service_limit(const PlService *service);

/* Whether the time that a firing has taken so far says nothing about the rest. True of an immediate. */
static inline gboolean pl_is_memoryless(const PlTransition *transition)
{
    return pl_timing_info(transition->timing)->memoryless;
}

/* By transition. Linear time, unless a rate depends on the marking: that is tried in every marking within
 * the place bounds. Owned by the system. */
const PlService *pl_services(const PlSystem *system, PlJob *job, GError **error);

/* Finds the first cause that keeps a transition from ever firing. */
void pl_explain_idle(const PlSystem *system, const PlService *services, guint32 transition, PlWitness *why);

/* The most tokens that a place's capacity, or inhibitor arcs to all that fill it, let it hold; or INFINITY.
 */
double pl_place_limit(const PlSystem *system, guint32 place);

/* The greatest degree with which a transition can fire, by those limits on its inputs and its own inhibitor
 * arcs; or INFINITY. With no input it is 1. */
double pl_enabling_limit(const PlSystem *system, guint32 transition);

/* The most tokens in a place under which a transition can fire, by its inhibitor arc and the capacity; or
 * INFINITY. */
double pl_blocking_threshold(const PlSystem *system, guint32 place, guint32 transition);

/* The places that can block a transition by holding too many tokens, ascending. The caller clears them. */
PlNodes pl_blocking_places(const PlSystem *system, guint32 transition);
