/* The choice of patches. No choice can make a bound false. */
#pragma once

#include "analysis/bounds/patches/cover.h"
#include "analysis/bounds/patches/patch.h"

typedef struct PlSelection PlSelection;

/* No patch yet. Borrows the surroundings. Each patch will have at most `max_states` states that take time. */
PlSelection *pl_selection_new(const PlSurroundings *surroundings, guint64 max_states);
void pl_selection_free(PlSelection *selection);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSelection, pl_selection_free)

/* Of PlPatch. None lies within another. */
const GPtrArray *pl_selection_patches(const PlSelection *selection);

/* The moves that it has explored so far. */
double pl_selection_work(const PlSelection *selection);

/* Adds a patch on the ascending places. FALSE when it is too large, or the job ends. */
gboolean pl_selection_add(PlSelection *selection, PlNodes places, const PlJob *job);

/* Adds the smallest patches that own each transition and see each place, where they fit. */
void pl_selection_complete(PlSelection *selection, const PlJob *job);

/* Whether the patches grow about evenly over the net, and hardly heed the shares. At first they do not. */
void pl_selection_set_even(PlSelection *selection, gboolean even);

typedef enum {
    PL_PATCHES_GREW,
    PL_PATCHES_LACK_ROOM, /* some may grow with a larger factor */
    PL_PATCHES_AT_LIMIT,  /* none can grow within the limit on states */
} PlGrowth;

/* Grows patches across the borders that cost most for the states that this adds, until all together are about
 * `factor` times as large; never much more than `max_factor` times. `cover` is that of the present patches.
 */
PlGrowth pl_selection_grow(PlSelection *selection, const PlPatchCover *cover, double factor,
                           double max_factor, const PlJob *job);
