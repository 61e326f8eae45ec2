/* A region is a set of places through which tokens keep their identity: no transition takes more than one
 * token from it, or gives it more than one. Tokens queue in each place in order of arrival. The d busy
 * servers of a timed transition work on the d oldest, and an immediate takes the oldest. */
#pragma once

#include "analysis/system/firing.h"
#include "analysis/system/timing.h"
#include "analysis/system/witness.h"

/* What a transition does to a region. Each member is a position in its places, or PL_NONE for the outside. */
typedef struct {
    guint32 from, to;
} PlRegionMove;

typedef struct {
    PlNodes places;      /* borrowed; ascending */
    PlRegionMove *moves; /* by transition */
} PlRegion;

/* Fails with PL_ERROR_NOT_APPLICABLE, blaming the transition, when the places are no region; and when no
 * transition brings a token in, or none takes one out. */
gboolean pl_region_init(PlRegion *region, const PlSystem *system, PlNodes places, GError **error);
void pl_region_clear(PlRegion *region);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlRegion, pl_region_clear)

/* How many of the oldest tokens of an input place an enabled transition is working on. */
static inline gint32 pl_tokens_in_service(const PlSystem *system, guint32 transition, const gint32 *marking)
{
    const PlTransition *t = &system->transitions[transition];
    return t->servers == 1 || !pl_is_timed(t) ? 1 : MIN(t->servers, pl_enabling_degree(system, t, marking));
}
