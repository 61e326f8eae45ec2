/* The sides of a cut through any net, and the range that overlapping patches prove when they start from them.
 */
#pragma once

#include "analysis/bounds/bounds.h"

/* Sides are the pieces that stay joined by arcs of any kind once the cut's places are taken out. They are
 * numbered by their first transition. */
typedef struct {
    guint n;
    PlWitness *sides; /* the nodes of each; the cut's places are in none */
    PlNodes *patches; /* by side: its places, and those of the cut that its transitions touch */
} PlCutSides;

/* `cut` holds places, in any order. Near linear time. */
PlCutSides *pl_cut_sides_new(const PlSystem *system, PlNodes cut);
void pl_cut_sides_free(PlCutSides *sides);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlCutSides, pl_cut_sides_free)

/* Bounds on the reference from single subnets, and then from patches for `seconds` or, when that is 0, for
 * `max_work` (see PlPatchOptions). A side too large for a patch is covered by smaller ones. Kept on the
 * system, and fails as pl_bounds() does. */
const PlBounds *pl_cut_range(const PlSystem *system, const PlCutSides *sides, guint32 reference,
                             double seconds, double max_work, PlJob *job, GError **error);
