/* The reachability graph of a system. Its states are the tangible and the vanishing markings together,
 * numbered breadth first from the initial marking, which is state 0. A dead marking is tangible. Any timed
 * transition that is enabled may fire: deterministic delays are not taken into account. */
#pragma once

#include "analysis/system/features.h"

extern const PlMethod pl_method_reachability;

/* Immutable, and safe on any thread. It borrows its system, which must outlive it. */
typedef struct PlSpace PlSpace;

/* Fails with PL_ERROR_LIMIT as soon as there are more than `max_states` tangible markings, or the graph
 * outgrows `max_memory`; with PL_ERROR_UNBOUNDED, blaming the places, once it finds a firing sequence that
 * can repeat for ever and gains tokens; and with PL_ERROR_INVALID on a negative or non-finite rate. Costs
 * time and memory linear in the graph. */
PlSpace *pl_space_explore(const PlSystem *system, PlJob *job, GError **error);
void pl_space_free(PlSpace *space);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSpace, pl_space_free)

/* The same, kept on the system. */
const PlSpace *pl_state_space(const PlSystem *system, PlJob *job, GError **error);

const PlSystem *pl_space_system(const PlSpace *space);
guint32 pl_space_n_states(const PlSpace *space);
guint32 pl_space_n_tangible(const PlSpace *space);
guint32 pl_space_n_deadlocks(const PlSpace *space);
guint32 pl_space_n_firings(const PlSpace *space);

gboolean pl_space_is_tangible(const PlSpace *space, guint32 state);

/* Fills `marking`, which has room for every place. */
void pl_space_marking(const PlSpace *space, guint32 state, gint32 *marking);

/* The marking as pl_marking_describe() words it. */
char *pl_space_describe(const PlSpace *space, guint32 state);

/* An arc of the graph. */
typedef struct {
    guint32 transition;
    guint32 target;
    double rate; /* the whole rate, or an immediate's weight */
} PlFiring;

/* The firings that leave a state: one for each transition that can fire there. */
guint pl_space_n_firings_from(const PlSpace *space, guint32 state);
PlFiring pl_space_firing(const PlSpace *space, guint32 state, guint index);

/* A shortest firing sequence from the initial marking, as guint32 transitions. Linear in the graph. */
GArray *pl_space_path(const PlSpace *space, guint32 state);
