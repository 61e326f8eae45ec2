#include "ui/view/throughput/steps.h"

#include <math.h>

/* Later subnets are larger, so they gain the rest but blur the cause. */
#define MOST_OF_THE_FALL 0.5

static gboolean has_proper_subnet(const PlSystem *system, const PlBoundStep *step)
{
    guint own_places = 0;
    for (guint i = 0; i < step->subnet.places.n; i++)
        own_places += step->subnet.places.at[i] < system->n_places;
    return step->method != PL_BOUND_WHOLE_NET && step->subnet.transitions.n > 0 &&
           own_places < system->n_places;
}

guint pl_most_telling_step(const PlSystem *system, const GPtrArray *steps)
{
    const PlBoundStep *const *at = (const PlBoundStep *const *)steps->pdata;
    const guint last = steps->len - 1;
    if (at[last]->method == PL_BOUND_PATCHES || at[last]->range.upper == 0)
        return last;
    double highest = -INFINITY, lowest = INFINITY;
    for (guint i = 0; i <= last; i++) {
        if (has_proper_subnet(system, at[i]) && isfinite(at[i]->range.upper)) {
            highest = fmax(highest, at[i]->range.upper);
            lowest = fmin(lowest, at[i]->range.upper);
        }
    }
    for (guint i = 0; i <= last; i++)
        if (has_proper_subnet(system, at[i]) && isfinite(at[i]->range.upper) &&
            highest - at[i]->range.upper >= MOST_OF_THE_FALL * (highest - lowest))
            return i;
    return last;
}
