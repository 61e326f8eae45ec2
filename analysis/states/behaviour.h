/* What the reachability graph says about a net's behaviour. Priorities, inhibitors, guards and capacities
 * count; times do not, so a net with no timed transition gets all of it. */
#pragma once

#include "analysis/states/space.h"

typedef struct {
    const PlSpace *space; /* borrowed; it has the counts of markings and deadlocks */

    /* A deadlock nearest to the initial marking and the transitions that lead there, or PL_NONE and none. */
    guint32 deadlock;
    guint32 *deadlock_sequence;
    guint deadlock_length;

    gboolean live;       /* every transition can always fire again */
    gboolean reversible; /* the initial marking can always be reached again */

    /* The sets of markings that are never left once entered, dead markings included. With just one, the
     * long run is the same on every run (the net is ergodic), and its markings are the home states. */
    guint32 n_recurrent_classes;
    guint32 n_home_states;
    guint32 home_state; /* the first, or PL_NONE */

    /* No firing disables another transition that could have fired. Otherwise, a case where one does. */
    gboolean persistent;
    guint32 conflict_state, disabler, disabled;

    /* The immediates of a recurrent class in which no time passes; none when there is no such class. */
    guint32 *timeless_trap;
    guint timeless_trap_length;

    /* Some transition is deterministic: its delay may rule out markings that are counted here. */
    gboolean ignores_delays;

    gint32 *place_bounds; /* by place: the most tokens in any marking, vanishing ones included */

    /* By transition, over the markings where it can fire. E(t) is the greatest enabling degree, and 0 for a
     * dead transition. L(t) is the greatest that can always be reached again, and 0 unless t is live. */
    gint32 *enabling_bounds;
    gint32 *liveness_bounds;
} PlBehaviour;

/* Kept on the system. Fails as pl_space_explore() does. Linear in the graph. */
const PlBehaviour *pl_behaviour(const PlSystem *system, PlJob *job, GError **error);

/* That result if it is there already, or NULL. Never waits. */
const PlBehaviour *pl_behaviour_peek(const PlSystem *system);
