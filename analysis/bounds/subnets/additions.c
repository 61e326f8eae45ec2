#include "analysis/bounds/subnets/additions.h"

#include "analysis/bounds/slowest/slowest-semiflow.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/system/node-set.h"

#define NEIGHBOURHOOD 400   /* places beyond the subnet in which semiflows are sought */
#define MAX_WAITS 60        /* input places looked at */
#define NEW_PLACE_COST 1e-3 /* in tokens: of two semiflows as tight, the one that adds less is taken */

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

/* The usable places nearest to `transitions`. The first `n_waits` are their inputs outside `inside`. */
static PlNodes find_neighbourhood(const PlFrontier *frontier, PlNodes inside, PlNodes transitions,
                                  guint *n_waits)
{
    const PlSystem *system = frontier->system;
    g_autofree guint8 *seen = g_new0(guint8, system->n_places + 1);
    for (guint i = 0; i < inside.n; i++)
        seen[inside.at[i]] = TRUE;
    PlNodes places = {0};
    for (guint i = 0; i < transitions.n; i++)
        reach(frontier, system->transitions[transitions.at[i]].inputs, seen, &places);
    *n_waits = places.n;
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
            if (place->id != PL_NO_ID && frontier->usable[inputs.at[j].node] &&
                all_among(place->producers, transitions) && all_among(place->consumers, transitions))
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
        if (pl_lp_value(lp, i) > 1e-7)
            pl_nodes_add(&addition.places, region.at[i]);
        tokens += pl_lp_value(lp, i) * frontier->system->marking[region.at[i]];
    }
    pl_nodes_sort(&addition.places);
    add_links(frontier, &addition.places);
    addition.spare = pl_lp_objective(lp) / sqrt(fmax(tokens - pl_lp_objective(lp), 1e-3));
    return addition;
}

static int tightest_first(gconstpointer first, gconstpointer second)
{
    const PlAddition *a = first, *b = second;
    return (a->spare > b->spare) - (a->spare < b->spare);
}

static void add_semiflows(const PlFrontier *frontier, PlNodes inside, PlNodes transitions, GArray *additions)
{
    const PlProvenRanges *ledger = frontier->ledger;
    guint n_waits;
    g_auto(PlNodes) nearby = find_neighbourhood(frontier, inside, transitions, &n_waits);
    g_auto(PlNodes) region = pl_nodes_union(inside, nearby);
    g_autoptr(PlLp) lp = pl_semiflow_program(frontier->system, region);
    const double pace = isfinite(ledger->range->upper) ? 0.999 * ledger->range->upper : 0;
    for (guint i = 0; i < region.n; i++) {
        const guint32 p = region.at[i];
        const gboolean added = pl_nodes_position(inside, p) == PL_NONE;
        pl_lp_set_cost(lp, i,
                       frontier->system->marking[p] - pace * frontier->demand[p] + NEW_PLACE_COST * added);
    }

    for (guint i = 0, tried = 0; i < n_waits && tried < MAX_WAITS; i++) {
        if (frontier->spent[nearby.at[i]])
            continue;
        const guint column = pl_nodes_position(region, nearby.at[i]);
        pl_lp_set_column_bounds(lp, column, 1, INFINITY);
        if (pl_lp_solve(lp, PL_LP_MINIMISE, ledger->job, NULL) == PL_LP_OPTIMAL) {
            const PlAddition addition = read_addition(frontier, lp, region, inside, nearby.at[i]);
            g_array_append_val(additions, addition);
        }
        pl_lp_set_column_bounds(lp, column, 0, INFINITY);
        frontier->ledger->work += region.n;
        tried++;
    }
}

static double load_of(const PlProvenRanges *ledger, guint32 t)
{
    return ledger->visits[t] * ledger->services[t].time;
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
static void time_one_only(const PlFrontier *frontier, const PlFinding *subnet, PlAddition *addition)
{
    const PlProvenRanges *ledger = frontier->ledger;
    g_auto(PlNodes) transitions = pl_nodes_next_to(frontier->system, addition->places), fresh = {0};
    guint32 busiest = PL_NONE;
    for (guint i = 0; i < transitions.n; i++) {
        const guint32 t = transitions.at[i];
        if (ledger->services[t].time == 0 || pl_nodes_position(subnet->transitions, t) != PL_NONE)
            continue;
        pl_nodes_add(&fresh, t);
        busiest = busiest == PL_NONE || load_of(ledger, t) > load_of(ledger, busiest) ? t : busiest;
    }
    g_auto(PlNodes) untimed = all_but(ledger->system, fresh, busiest);
    addition->instant = pl_nodes_union(subnet->instant, untimed);
}

GArray *pl_find_additions(const PlFrontier *frontier, const PlFinding *subnet)
{
    const PlProvenRanges *ledger = frontier->ledger;
    GArray *additions = g_array_new(FALSE, FALSE, sizeof(PlAddition));
    g_array_set_clear_func(additions, clear_addition);
    guint32 reference = ledger->request->reference;
    g_auto(PlNodes) start = pl_nodes_union(ledger->bottleneck->where.transitions, (PlNodes){&reference, 1});
    add_semiflows(frontier, subnet ? subnet->places : (PlNodes){0}, subnet ? subnet->transitions : start,
                  additions);
    for (guint i = 0; subnet && frontier->fine && i < additions->len; i++)
        time_one_only(frontier, subnet, &g_array_index(additions, PlAddition, i));
    for (guint i = 0; subnet && frontier->fine && i < subnet->instant.n; i++) {
        const guint32 t = subnet->instant.at[i], key = frontier->system->n_places + t;
        if (frontier->spent[key] || !ledger->services[t].leads ||
            ledger->system->transitions[t].timing != PL_EXPONENTIAL)
            continue;
        const PlAddition timing = {key, pl_nodes_copy(subnet->places),
                                   all_but(ledger->system, subnet->instant, t), -load_of(ledger, t)};
        g_array_append_val(additions, timing);
    }
    g_array_sort(additions, tightest_first);
    return additions;
}
