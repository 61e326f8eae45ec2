/* The phases of the servers of phase-type transitions, as a GArray of PlServer, by rising transition.
 *
 * The servers of one transition stand in the order in which they began, and the first `busy` of them run. A
 * server in its first phase is as good as one that has not begun, so those at the end are left out. Where no
 * firing can interrupt some servers and not others, their order cannot matter, and they stand by falling
 * phase. */
#pragma once

#include "analysis/markov/phases/state-table.h"
#include "analysis/states/space.h"

/* By transition: whether the order of its servers matters. NULL when cancelled. A pass over the graph for
 * each phase-type transition that has several servers. */
guint8 *pl_servers_find_ordered(const PlSpace *space, const PlJob *job, GError **error);

/* The index of a transition's first server in the list, or of where it would stand; and how many it has
 * there. */
guint pl_servers_find(const GArray *servers, guint32 transition, guint *count);

/* The server at `position` among those of a transition goes on to its next phase, or ends its firing. */
void pl_servers_advance(GArray *servers, guint32 transition, guint position, gboolean ordered);
void pl_servers_finish(GArray *servers, guint32 transition, guint position);

/* Drops the servers that a new marking interrupts, unless they have age memory. */
void pl_servers_interrupt(GArray *servers, const PlSystem *system, const gint32 *marking);
