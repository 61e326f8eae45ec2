/* Siphons, which stay empty once they are empty, and traps, which stay marked once they are marked. */
#pragma once

#include "analysis/structure/list-limit.h"
#include "analysis/system/witness.h"

typedef enum {
    PL_SIPHON, /* every transition that puts tokens into the set also takes from it */
    PL_TRAP,   /* every transition that takes tokens from the set also puts into it */
} PlSetKind;

typedef struct {
    PlNodes *at;    /* each ascending */
    PlNodes *inner; /* the largest trap within each siphon, or siphon within each trap */
    guint n;
    gboolean complete;
    PlListLimit limit; /* the one that cut it short */
} PlPlaceSets;

/* The minimal siphons or traps. Their number can be exponential: the search stops at the job's
 * `max_semiflows`, after work in proportion to it, or at a quarter of `max_memory`. Reads the arcs alone.
 * Fails only when cancelled, or as pl_method_structure refuses. */
const PlPlaceSets *pl_minimal_sets(const PlSystem *system, PlSetKind kind, PlJob *job, GError **error);

/* The largest siphon or trap within `places`, which may be empty. Linear time; the caller clears it. */
PlNodes pl_largest_set(const PlSystem *system, PlSetKind kind, PlNodes places);

/* Whether the initial marking has a token on one of the places. */
gboolean pl_places_marked(const PlSystem *system, PlNodes places);
