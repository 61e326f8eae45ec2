/* Finds what can fire in a marking at a cost that follows the marked places, not the size of the net: each
 * transition watches one of its inputs, and is tried only while that place is marked. */
#pragma once

#include "analysis/markov/packing.h"

typedef struct PlWatch PlWatch;

/* A transition that can fire, and its rate or weight over PlTransition.rate. */
typedef struct {
    guint32 transition;
    double factor;
} PlArcLabel;

PlWatch *pl_watch_new(const PlSystem *system);
void pl_watch_free(PlWatch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlWatch, pl_watch_free)

/* The transitions of pl_choices(), in another order. They are good until the next call. NULL on an invalid
 * rate. */
const PlArcLabel *pl_watch_choices(PlWatch *watch, const PlUnpacked *marking, guint *count, GError **error);
