/* The patches behind a range, and how much of its width each of their borders costs. */
#pragma once

#include "analysis/system/witness.h"

typedef struct {
    PlNodes places;
    guint64 states; /* its local markings that can take time */
} PlPatchSummary;

/* A transition that changes a patch's places, and whose enabling or rate depends on places outside it. */
typedef struct {
    guint patch;
    guint32 transition;
    guint neighbour; /* of the patches that own the transition, the one that overlaps most; or PL_NONE */
    double share; /* of the width. An estimate, from the multipliers; the shares add up to 1, or are all 0. */

    /* The patch's place that the neighbour most needs to see, or PL_NONE; and the part of the share that this
     * might remove. */
    guint32 unseen_place;
    double unseen_part;
} PlPatchBorder;

/* Holds indices of the system, and no pointer into it. */
typedef struct {
    PlPatchSummary *patches;
    guint n_patches;
    PlPatchBorder *borders; /* from the largest share down */
    guint n_borders;

    /* No patch can grow within the limits, and the solver has converged: more time would change little. */
    gboolean exhausted;
} PlPatchCover;

void pl_patch_cover_free(PlPatchCover *cover);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlPatchCover, pl_patch_cover_free)
