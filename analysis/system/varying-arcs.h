/* Arcs whose weights depend on the marking (Ciardo 1994). Each weight reads the marking before the firing,
 * and an arc of weight 0 is absent. Flushing, reset and transfer arcs are those of weight #p. */
#pragma once

#include "analysis/system/system.h"

/* The weight in a marking, or -1 unless it is a whole number from 0 to PL_MAX_TOKENS. */
gint32 pl_varying_weight(const PlVaryingArc *arc, const gint32 *marking);

/* The first arc of the transition whose weight is -1 in this marking, or NULL. */
const PlVaryingArc *pl_find_invalid_weight(const PlTransition *transition, const gint32 *marking);

/* The joint weight of the input or output arcs, constant and varying, between a transition and a place. Here
 * and below, an invalid weight counts as 0 and a sum stops at PL_MAX_TOKENS + 1. */
gint32 pl_arc_weight(const PlTransition *transition, PlArcKind kind, guint32 place, const gint32 *marking);

/* What firing in this marking would add to each place, written to `room`, which holds an entry for every
 * place. The row lists the same places in every marking, so it may have zeros. */
PlRow pl_firing_change(const PlTransition *transition, const gint32 *marking, PlEntry *room);

/* pl_fire() for a transition with varying arcs. */
gboolean pl_fire_varying(const PlTransition *transition, gint32 *marking);

/* A system of constant arcs whose state equation holds in every reachable marking of `system`; that itself if
 * it has no varying arcs. It has the same places, and the same transitions with their constant input and
 * output arcs, followed by one transition for each column of V (see PlPlace.varying). So its P-semiflows and
 * place bounds are valid for `system`. Its timing means nothing. Owned by `system`; linear time. */
const PlSystem *pl_constant_relaxation(const PlSystem *system);
