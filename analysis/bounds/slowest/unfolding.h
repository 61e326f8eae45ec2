/* A persistent net as a marked graph with a transition for each firing of its period (Campos, Chiola & Silva
 * 1991, section 5.2). */
#pragma once

#include "analysis/bounds/slowest/period.h"

#define PL_MAX_UNFOLDED_FIRINGS 2000 /* keeps the layout within seconds */

/* Firing `to` of the period takes from `place` the token that firing `from` brought, `periods` periods
 * earlier. */
typedef struct {
    guint32 from, to, place;
    gint64 periods;
} PlWait;

/* By place: whether tokens enter it, and leave it, in the same order in every run. NULL unless the net is
 * proven persistent within the job's limits. */
guint8 *pl_find_ordered_places(const PlSystem *system, PlJob *job);

/* By transition, its positions in the period. The caller clears each, and frees the array. */
PlNodes *pl_firings_by_transition(const PlSystem *system, const PlPeriod *period);

/* Of PlWait: for each firing and each `ordered` input, the wait for the last token that it needs. */
GArray *pl_find_waits(const PlSystem *system, const PlPeriod *period, const guint8 *ordered,
                      const PlNodes *by_transition);

/* The marked graph, with a place for each wait and for each reuse of a server. `left_out` gets the places
 * that are not ordered. When there are none and all delays are fixed, its cycle time is the length of the
 * net's period. Fails with PL_ERROR_NOT_APPLICABLE unless the net is plain, persistent and repeats a
 * sequence, and with PL_ERROR_LIMIT past PL_MAX_UNFOLDED_FIRINGS. */
PlSystem *pl_unfold_persistent(const PlSystem *system, PlNodes *left_out, PlJob *job, GError **error);
