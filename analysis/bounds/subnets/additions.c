#include "analysis/bounds/subnets/additions.h"

#include "analysis/bounds/slowest/slowest-semiflow.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/system/node-set.h"

#define NEIGHBOURHOOD 400   /* places beyond the subnet in which semiflows are sought */
#define MAX_INPUTS 60       /* input places looked at */
#define NEW_PLACE_COST 1e-3 /* in tokens: of two semiflows as tight, the one that adds less is taken */

/* These only rank the additions, and enter no proof. */
#define MIN_WEIGHT 1e-7      /* of a place in a semiflow: above the solver's tolerance */
#define MIN_BUSY_TOKENS 1e-3 /* keeps a divisor from 0 */
#define BELOW_BOUND 0.999    /* at the bound itself, rounding could make the program unbounded */

static void clear_addition(gpointer addition)
{
    pl_nodes_clear(&((PlAddition *)addition)->places);
    pl_nodes_clear(&((PlAddition *)addition)->instant);
}

static void reach(const PlFrontier *frontier, PlRow arcs, guint8 *seen, PlNodes *places)
{
    for (guint i = 0; i < arcs.n; i++) {
        const guint32 p = arcs.at[i].node;
        if (!seen[p] && frontier->usable[p])
            pl_nodes_add(places, p);
        seen[p] = TRUE;
    }
}

/* The usable places nearest to `transitions`. The first `n_inputs` are their inputs outside `inside`. */
static PlNodes find_neighbourhood(const PlFrontier *frontier, PlNodes inside, PlNodes transitions,
                                  guint *n_inputs)
{
    const PlSystem *system = frontier->system;
    g_autofree guint8 *seen = g_new0(guint8, system->n_places + 1);
    for (guint i = 0; i < inside.n; i++)
        seen[inside.at[i]] = TRUE;
    PlNodes places = {0};
    for (guint i = 0; i < transitions.n; i++)
        reach(frontier, system->transitions[transitions.at[i]].inputs, seen, &places);
    *n_inputs = places.n;
    for (guint next = 0; next < places.n && places.n < NEIGHBOURHOOD; next++) {
        g_auto(PlNodes) around = pl_nodes_next_to(system, (PlNodes){&places.at[next], 1});
        for (guint i = 0; i < around.n; i++) {
            reach(frontier, system->transitions[around.at[i]].inputs, seen, &places);
            reach(frontier, system->transitions[around.at[i]].outputs, seen, &places);
        }
    }
    return places;
}

static gboolean all_among(PlRow arcs, PlNodes transitions)
{
    for (guint i = 0; i < arcs.n; i++)
        if (pl_nodes_position(transitions, arcs.at[i].node) == PL_NONE)
            return FALSE;
    return TRUE;
}

/* Adds the places that only link transitions of the subnet: they tighten it, and mostly cost no states. */
static void add_links(const PlFrontier *frontier, PlNodes *places)
{
    g_auto(PlNodes) transitions = pl_nodes_next_to(frontier->system, *places);
    for (guint i = 0; i < transitions.n; i++) {
        const PlRow inputs = frontier->system->transitions[transitions.at[i]].inputs;
        for (guint j = 0; j < inputs.n; j++) {
            const PlPlace *place = &frontier->system->places[inputs.at[j].node];
            if (inputs.at[j].node < frontier->proven->system->n_places &&
                frontier->usable[inputs.at[j].node] && all_among(place->producers, transitions) &&
                all_among(place->consumers, transitions))
                pl_nodes_add(places, inputs.at[j].node);
        }
    }
    pl_nodes_sort(places);
}

/* Reads the semiflow that `lp` has found among the places of `region`. */
static PlAddition read_addition(const PlFrontier *frontier, const PlLp *lp, PlNodes region, PlNodes inside,
                                guint32 wait)
{
    PlAddition addition = {.key = wait, .places = pl_nodes_copy(inside)};
    double tokens = 0;
    for (guint i = 0; i < region.n; i++) {
        if (pl_lp_value(lp, i) > MIN_WEIGHT)
            pl_nodes_add(&addition.places, region.at[i]);
        tokens += pl_lp_value(lp, i) * frontier->system->marking[region.at[i]];
    }
    pl_nodes_sort(&addition.places);
    add_links(frontier, &addition.places);
    addition.spare = pl_lp_objective(lp) / sqrt(fmax(tokens - pl_lp_objective(lp), MIN_BUSY_TOKENS));
    return addition;
}

static int tightest_first(gconstpointer first, gconstpointer second)
{
    const PlAddition *a = first, *b = second;
    return (a->spare > b->spare) - (a->spare < b->spare);
}

static void add_semiflows(const PlFrontier *frontier, PlNodes inside, PlNodes transitions, GArray *additions)
{
    const PlProvenRanges *proven = frontier->proven;
    guint n_inputs;
    g_auto(PlNodes) nearby = find_neighbourhood(frontier, inside, transitions, &n_inputs);
    g_auto(PlNodes) region = pl_nodes_union(inside, nearby);
    g_autoptr(PlLp) lp = pl_semiflow_program(frontier->system, region);
    const double throughput = isfinite(proven->range->upper) ? BELOW_BOUND * proven->range->upper : 0;
    for (guint i = 0; i < region.n; i++) {
        const guint32 p = region.at[i];
        const gboolean added = pl_nodes_position(inside, p) == PL_NONE;
        pl_lp_set_cost(
            lp, i, frontier->system->marking[p] - throughput * frontier->demand[p] + NEW_PLACE_COST * added);
    }

    for (guint i = 0, tried = 0; i < n_inputs && tried < MAX_INPUTS; i++) {
        if (frontier->rejected[nearby.at[i]])
            continue;
        const guint column = pl_nodes_position(region, nearby.at[i]);
        pl_lp_set_column_bounds(lp, column, 1, INFINITY);
        if (pl_lp_solve(lp, PL_LP_MINIMISE, proven->job, NULL) == PL_LP_OPTIMAL) {
            const PlAddition addition = read_addition(frontier, lp, region, inside, nearby.at[i]);
            g_array_append_val(additions, addition);
        }
        pl_lp_set_column_bounds(lp, column, 0, INFINITY);
        frontier->proven->work += region.n;
        tried++;
    }
}

static double load_of(const PlProvenRanges *proven, guint32 t)
{
    return proven->visits[t] * proven->services[t].time;
}

/* `transitions` without the equal conflict of one of them. */
static PlNodes all_but(const PlSystem *system, PlNodes transitions, guint32 spared)
{
    const guint32 *set_of = pl_equal_conflicts(system)->set_of;
    PlNodes rest = {0};
    for (guint i = 0; i < transitions.n; i++)
        if (set_of[transitions.at[i]] != set_of[spared])
            pl_nodes_add(&rest, transitions.at[i]);
    return rest;
}

/* Of the transitions that an addition brings, only the busiest keeps its time. */
static void time_one_only(const PlFrontier *frontier, const PlSubnetBound *subnet, PlAddition *addition)
{
    const PlProvenRanges *proven = frontier->proven;
    g_auto(PlNodes) transitions = pl_nodes_next_to(frontier->system, addition->places), fresh = {0};
    guint32 busiest = PL_NONE;
    for (guint i = 0; i < transitions.n; i++) {
        const guint32 t = transitions.at[i];
        if (proven->services[t].time == 0 || pl_nodes_position(subnet->transitions, t) != PL_NONE)
            continue;
        pl_nodes_add(&fresh, t);
        busiest = busiest == PL_NONE || load_of(proven, t) > load_of(proven, busiest) ? t : busiest;
    }
    g_auto(PlNodes) untimed = all_but(proven->system, fresh, busiest);
    addition->instant = pl_nodes_union(subnet->instant, untimed);
}

GArray *pl_find_additions(const PlFrontier *frontier, const PlSubnetBound *subnet)
{
    const PlProvenRanges *proven = frontier->proven;
    GArray *additions = g_array_new(FALSE, FALSE, sizeof(PlAddition));
    g_array_set_clear_func(additions, clear_addition);
    guint32 reference = proven->request->reference;
    g_auto(PlNodes) start = pl_nodes_union(proven->bottleneck->where.transitions, (PlNodes){&reference, 1});
    add_semiflows(frontier, subnet ? subnet->places : (PlNodes){0}, subnet ? subnet->transitions : start,
                  additions);
    for (guint i = 0; subnet && frontier->fine && i < additions->len; i++)
        time_one_only(frontier, subnet, &g_array_index(additions, PlAddition, i));
    for (guint i = 0; subnet && frontier->fine && i < subnet->instant.n; i++) {
        const guint32 t = subnet->instant.at[i], key = frontier->system->n_places + t;
        if (frontier->rejected[key] || !proven->services[t].is_representative ||
            !pl_is_memoryless(&proven->system->transitions[t]))
            continue;
        const PlAddition timing = {key, pl_nodes_copy(subnet->places),
                                   all_but(proven->system, subnet->instant, t), -load_of(proven, t)};
        g_array_append_val(additions, timing);
    }
    g_array_sort(additions, tightest_first);
    return additions;
}
