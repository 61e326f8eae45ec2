/* Finds what can fire in a marking at a cost that follows the marked places, not the size of the net: each
 * transition is listed under one of its input places, and is tried only while that place is marked. */
#pragma once

#include "analysis/states/packing.h"

typedef struct PlEnablingIndex PlEnablingIndex;

/* A transition that can fire, and its rate or weight over PlTransition.rate. */
typedef struct {
    guint32 transition;
    double factor;
} PlArcLabel;

PlEnablingIndex *pl_enabling_index_new(const PlSystem *system);
void pl_enabling_index_free(PlEnablingIndex *index);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlEnablingIndex, pl_enabling_index_free)

/* The transitions of pl_choices(), in another order. They are good until the next call. NULL on an invalid
 * rate. */
const PlArcLabel *pl_enabling_index_choices(PlEnablingIndex *index, const PlUnpacked *marking, guint *count,
                                            GError **error);
