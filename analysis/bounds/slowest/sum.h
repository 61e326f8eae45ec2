/* Puts a PlBottleneck together. */
#pragma once

#include "analysis/bounds/slowest/bottleneck.h"

/* Empty, with the bound 0 for PL_BOTTLENECK_STOPS and none otherwise. */
PlBottleneck *pl_bottleneck_new(PlBottleneckKind kind);

/* The terms may come in any order and scale, and more than once. */
void pl_bottleneck_add_demand(PlBottleneck *bottleneck, PlDemand demand);
void pl_bottleneck_add_supply(PlBottleneck *bottleneck, PlSupply supply);

/* Merges the terms, makes their weights small whole numbers where it can, and derives the other fields. */
void pl_bottleneck_finish(PlBottleneck *bottleneck, const PlSystem *system);

/* Whether both draw on the same supplies. */
gboolean pl_bottleneck_same(const PlBottleneck *a, const PlBottleneck *b);

/* Numbers what can limit a net: the places, then the servers of each transition. */
static inline guint32 pl_limit_index(const PlSystem *system, PlSupplyKind kind, guint32 node)
{
    return kind == PL_SUPPLY_SERVERS ? system->n_places + node : node;
}
