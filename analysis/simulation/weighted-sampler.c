#include "analysis/simulation/weighted-sampler.h"

#include <math.h>

/* Weights are kept where their ceilings add up without overflow, and are not denormal. */
#define MIN_WEIGHT 1e-290
#define MAX_WEIGHT 1e290

void pl_sampler_clear(PlSampler *sampler)
{
    for (guint32 i = 0; i < sampler->n_groups; i++)
        g_free(sampler->groups[i].members);
    g_free(sampler->groups);
    *sampler = (PlSampler){0};
}

/* The least power of two that is no less than the weight. */
static double ceiling_of(double weight)
{
    const guint64 mantissa = (G_GUINT64_CONSTANT(1) << 52) - 1;
    union {
        double value;
        guint64 bits;
    } number = {weight};
    number.bits = (number.bits + mantissa) & ~mantissa;
    return number.value;
}

G_GNUC_NO_INLINE static guint32 find_group(PlSampler *sampler, double ceiling)
{
    for (guint32 i = 0; i < sampler->n_groups; i++)
        if (sampler->groups[i].ceiling == ceiling)
            return i;
    sampler->groups = g_renew(PlSamplerGroup, sampler->groups, sampler->n_groups + 1);
    sampler->groups[sampler->n_groups] = (PlSamplerGroup){.ceiling = ceiling};
    return sampler->n_groups++;
}

static void take_out(PlSampler *sampler, PlSamplerItem *items, guint32 item)
{
    PlSamplerGroup *group = &sampler->groups[items[item].group];
    const guint32 last = group->members[--group->count];
    group->members[items[item].position] = last;
    items[last].position = items[item].position;
    sampler->count--;
}

static void put_in(PlSampler *sampler, PlSamplerItem *items, guint32 item, double ceiling)
{
    if (items[item].group >= sampler->n_groups || sampler->groups[items[item].group].ceiling != ceiling)
        items[item].group = find_group(sampler, ceiling);
    PlSamplerGroup *group = &sampler->groups[items[item].group];
    if (G_UNLIKELY(group->count == group->capacity)) {
        group->capacity = MAX(2 * group->capacity, 16);
        group->members = g_renew(guint32, group->members, group->capacity);
    }
    items[item].position = group->count;
    group->members[group->count++] = item;
    sampler->count++;
}

void pl_sampler_set(PlSampler *sampler, PlSamplerItem *items, guint32 item, double weight)
{
    if (items[item].weight > 0)
        take_out(sampler, items, item);
    if (weight > 0) {
        weight = CLAMP(weight, MIN_WEIGHT, MAX_WEIGHT);
        put_in(sampler, items, item, ceiling_of(weight));
    }
    items[item].weight = weight;
}

static double mass_of(const PlSamplerGroup *group)
{
    return group->ceiling * group->count;
}

/* The group under a point of the total mass. It adds up as pl_sampler_draw() does, so it is never empty. */
static const PlSamplerGroup *group_at(const PlSampler *sampler, double point)
{
    guint32 passed = 0;
    double mass = 0;
    for (guint32 i = 0; i + 1 < sampler->n_groups; i++) {
        mass += mass_of(&sampler->groups[i]);
        passed += mass <= point;
    }
    return &sampler->groups[passed];
}

guint32 pl_sampler_draw(const PlSampler *sampler, const PlSamplerItem *items, PlRandom *random, double *wait)
{
    double total = 0;
    for (guint32 i = 0; i < sampler->n_groups; i++)
        total += mass_of(&sampler->groups[i]);

    /* Trials come at the rate of the ceilings, and thinning them leaves the true rates. The logarithm of a
     * product of uniform numbers adds up their exponential waits. */
    double product = 1;
    for (;;) {
        const PlSamplerGroup *group = group_at(sampler, pl_random_unit(random) * total);
        const guint64 bits = pl_random_bits(random);
        const guint32 item = group->members[((bits >> 32) * group->count) >> 32];
        product *= pl_random_unit(random);
        if ((double)(guint32)bits * 0x1p-32 * group->ceiling < items[item].weight) {
            if (wait)
                *wait = -log(product) / total;
            return item;
        }
    }
}
