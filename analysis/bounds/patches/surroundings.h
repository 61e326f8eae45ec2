/* What a patch may assume of the rest of the net, and what it must see to own a transition. */
#pragma once

#include "analysis/bounds/service.h"
#include "analysis/structure/classes/conflicts.h"

/* A P-semiflow whose weights, and the tokens that it holds, are exact in a double. */
typedef struct {
    PlRow weights; /* by place */
    gint64 tokens;
} PlInvariant;

typedef struct {
    const PlSystem *system;
    const PlService *services;
    const PlConflicts *conflicts;
    const double *place_bounds;
    PlNodes *deciding; /* by transition: the places that decide its enabling and its rate */

    GArray *invariants;     /* of PlInvariant, from the fewest tokens up */
    PlNodes *invariants_at; /* by place: the indices of those that cover it */
} PlSurroundings;

/* Borrows the system. Fails only when cancelled, or when a linear program cannot be solved. */
PlSurroundings *pl_surroundings_new(const PlSystem *system, PlJob *job, GError **error);
void pl_surroundings_free(PlSurroundings *surroundings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSurroundings, pl_surroundings_free)

static inline const PlInvariant *pl_invariant(const PlSurroundings *surroundings, guint index)
{
    return &g_array_index(surroundings->invariants, PlInvariant, index);
}

/* The places with all those whose marking they fix, as a new set. */
PlNodes pl_places_closure(const PlSystem *system, PlNodes places);

/* Writes a place's row of C as residues, by position in `transitions`. FALSE when it has an entry elsewhere.
 */
gboolean pl_place_residues(const PlSystem *system, guint32 place, PlNodes transitions, guint64 *vector);

/* Whether every node of `part` is in `whole`. Both are ascending. */
gboolean pl_nodes_within(PlNodes part, PlNodes whole);
