/* Draws an item with a probability in proportion to its weight, by composition and rejection (Slepoy,
 * Thompson & Plimpton 2008). Items are grouped by their weight rounded up to a power of two, so changing a
 * weight and drawing take time in proportion to the number of such powers, whatever the number of items. */
#pragma once

#include "analysis/simulation/random.h"
#include "analysis/system/system.h"

/* What a sampler keeps about an item. Samplers with no item in common may share an array of these, zero at
 * first. */
typedef struct {
    double weight;
    guint32 group, position;
} PlSamplerItem;

typedef struct {
    double ceiling;
    guint32 *members;
    guint32 count, capacity;
} PlSamplerGroup;

/* Empty when zero. */
typedef struct {
    PlSamplerGroup *groups;
    guint32 n_groups;
    guint32 count; /* items with a positive weight */
} PlSampler;

/* Frees its groups, and leaves it empty. */
void pl_sampler_clear(PlSampler *sampler);

/* A weight of 0 takes the item out. */
void pl_sampler_set(PlSampler *sampler, PlSamplerItem *items, guint32 item, double weight);

/* Draws from a sampler that is not empty. With the weights as rates, `wait` (may be NULL) gets the time until
 * the winner of their race. */
guint32 pl_sampler_draw(const PlSampler *sampler, const PlSamplerItem *items, PlRandom *random, double *wait);
