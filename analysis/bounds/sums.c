#include "analysis/bounds/sums.h"

#include "analysis/bounds/rounding.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/system/unfolding/symmetry.h"

/* Of a factor: that of the visit ratios, and of their sum in extended precision. */
#define FACTOR_ERROR (3 * PL_VISITS_ERROR)

double pl_sum_factor(const PlSystem *system, guint32 transition, PlJob *job)
{
    const PlInstances siblings = pl_siblings(system, PL_TRANSITION, &transition);
    if (siblings.n == 1 || pl_system_is_rotational(system, siblings.n))
        return siblings.n;
    const PlVisitRatios *visits = pl_visit_ratios(system, job, NULL);
    if (!visits || visits->ratio[transition] == 0)
        return NAN;
    long double sum = 0;
    for (guint i = 0; i < siblings.n; i++)
        sum += visits->ratio[siblings.at[i]];
    return (double)(sum / visits->ratio[transition]);
}

PlRange pl_range_times(PlRange range, double factor)
{
    return factor == 1 ? range
                       : (PlRange){pl_below(range.lower * factor, FACTOR_ERROR),
                                   pl_above(range.upper * factor, FACTOR_ERROR)};
}

PlRange pl_range_plus(PlRange a, PlRange b)
{
    return (PlRange){pl_below(a.lower + b.lower, 0), pl_above(a.upper + b.upper, 0)};
}

PlRange pl_range_of_sum(const PlSystem *system, PlInstances instances, const PlRange *ranges)
{
    if (instances.n == 1)
        return ranges[instances.at[0]];
    PlRange sum = {0, 0}, common = {0, INFINITY};
    for (guint i = 0; i < instances.n; i++) {
        const PlRange each = ranges[instances.at[i]];
        sum = (PlRange){sum.lower + each.lower, sum.upper + each.upper};
        common = (PlRange){fmax(common.lower, each.lower), fmin(common.upper, each.upper)};
    }
    if (common.lower <= common.upper && pl_system_is_rotational(system, instances.n))
        return pl_range_times(common, instances.n);
    return (PlRange){pl_below(sum.lower, pl_sum_error(instances.n)),
                     pl_above(sum.upper, pl_sum_error(instances.n))};
}

PlBoundStep *pl_bound_step_with_range(const PlSystem *system, const PlBoundStep *step, PlBoundSide side,
                                      PlRange range)
{
    const PlSubnet *subnet = &step->subnet;
    PlBoundStep *copy =
        pl_bound_step_new(step->method, system, system, subnet->places, subnet->transitions, NULL);
    copy->side = side;
    copy->range = range;
    copy->states = step->states;
    for (guint i = 0; i < subnet->transitions.n; i++)
        copy->subnet.servers[i] = subnet->servers[i];
    copy->subnet.n_implicit_places = subnet->n_implicit_places;
    copy->subnet.implicit_places = g_new(PlImplicitPlace, subnet->n_implicit_places);
    for (guint i = 0; i < subnet->n_implicit_places; i++) {
        PlImplicitPlace place = subnet->implicit_places[i];
        place.name = g_strdup(place.name);
        place.arcs = g_memdup2(place.arcs, place.n_arcs * sizeof *place.arcs);
        copy->subnet.implicit_places[i] = place;
    }
    return copy;
}
