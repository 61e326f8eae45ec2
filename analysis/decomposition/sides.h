/* The pieces that a net falls into when the places of a cut are taken out. */
#pragma once

#include "analysis/decomposition/model.h"

typedef struct {
    guint n;
    guint32 *side;       /* by transition; sides are numbered by their first transition */
    guint32 *component;  /* by side */
    guint *n_sides;      /* by component */
    gboolean *interface; /* by transition: it stays in the skeleton */
} PlSides;

/* `in_cut` is by place. Components are apart with or without a cut. Linear time. */
PlSides *pl_sides_new(const PlSystem *system, const PlCutModel *model, const gboolean *in_cut);
void pl_sides_free(PlSides *sides);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSides, pl_sides_free)

/* Fails with PL_ERROR_NOT_APPLICABLE unless every place of the cut lies between sides, and none is inside a
 * sequential process (definition 3.1 of both papers). */
gboolean pl_check_cut(const PlSystem *system, const PlCutModel *model, const gboolean *in_cut,
                      const PlSides *sides, GError **error);
