/* A subnet's transitions wait, in the whole net, at the input places that it leaves out. Each round finds for
 * every such place the semiflow through it with the fewest tokens to spare, solves the subnet with each of
 * the tightest few added, and keeps the one that gains most for the states that it costs. */
#include "analysis/bounds/nodes.h"
#include "analysis/bounds/rungs.h"
#include "analysis/bounds/search.h"
#include "analysis/bounds/subnet.h"
#include "analysis/net/text.h"

#define NEIGHBOURHOOD 400 /* places beyond the subnet in which semiflows are sought */
#define MOST_WAITS 60     /* input places looked at in a round */
#define MOST_TRIALS 10    /* subnets solved in a round */
#define MOST_ROUNDS 200
#define NEW_PLACE_COST 1e-3 /* in tokens: of two semiflows as tight, the one that adds less is taken */
#define LEAST_GROWTH 0.15   /* the logarithm of the growth in states that any step is charged */

/* The work of one round, and of all: in budgets of states, and at the least. */
#define ROUND_BUDGETS 1.5
#define LEAST_ROUND_WORK 30000
#define TOTAL_BUDGETS 10
#define LEAST_TOTAL_WORK 300000

typedef struct {
    PlLedger *ledger;
    const PlSystem *system;
    double *demand; /* by place */
    guint8 *usable; /* by place: it keeps the routing */
    guint8 *spent;  /* by place: the semiflow through it was too much to add */
    double most_work;
    PlFinding *subnet; /* NULL before the first is solved */
    PlFinding *best;   /* of the trials that were not kept; may be NULL */
} Growth;

/* A semiflow through a place at which the subnet would wait. */
typedef struct {
    guint32 wait;
    PlNodes places; /* of the subnet with it added */
    double spare;   /* its idle tokens, in standard deviations of its busy ones */
} Addition;

static void clear_addition(gpointer addition)
{
    pl_nodes_clear(&((Addition *)addition)->places);
}

static void reach(const Growth *growth, PlRow arcs, guint8 *seen, PlNodes *places)
{
    for (guint i = 0; i < arcs.n; i++) {
        const guint32 p = arcs.at[i].node;
        if (!seen[p] && growth->usable[p])
            pl_nodes_add(places, p);
        seen[p] = TRUE;
    }
}

/* The usable places nearest to `transitions`. The first `n_waits` are their inputs outside `inside`. */
static PlNodes find_neighbourhood(const Growth *growth, PlNodes inside, PlNodes transitions, guint *n_waits)
{
    const PlSystem *system = growth->system;
    g_autofree guint8 *seen = g_new0(guint8, system->n_places + 1);
    for (guint i = 0; i < inside.n; i++)
        seen[inside.at[i]] = TRUE;
    PlNodes places = {0};
    for (guint i = 0; i < transitions.n; i++)
        reach(growth, system->transitions[transitions.at[i]].inputs, seen, &places);
    *n_waits = places.n;
    for (guint next = 0; next < places.n && places.n < NEIGHBOURHOOD; next++) {
        g_auto(PlNodes) around = pl_nodes_next_to(system, (PlNodes){&places.at[next], 1});
        for (guint i = 0; i < around.n; i++) {
            reach(growth, system->transitions[around.at[i]].inputs, seen, &places);
            reach(growth, system->transitions[around.at[i]].outputs, seen, &places);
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
static void add_links(const Growth *growth, PlNodes *places)
{
    g_auto(PlNodes) transitions = pl_nodes_next_to(growth->system, *places);
    for (guint i = 0; i < transitions.n; i++) {
        const PlRow inputs = growth->system->transitions[transitions.at[i]].inputs;
        for (guint j = 0; j < inputs.n; j++) {
            const PlPlace *place = &growth->system->places[inputs.at[j].node];
            if (place->id != PL_NO_ID && growth->usable[inputs.at[j].node] &&
                all_among(place->producers, transitions) && all_among(place->consumers, transitions))
                pl_nodes_add(places, inputs.at[j].node);
        }
    }
    pl_nodes_sort(places);
}

/* Reads the semiflow that `lp` has found among the places of `region`. */
static Addition read_addition(const Growth *growth, const PlLp *lp, PlNodes region, PlNodes inside,
                              guint32 wait)
{
    Addition addition = {wait, pl_nodes_copy(inside), 0};
    double tokens = 0;
    for (guint i = 0; i < region.n; i++) {
        if (pl_lp_value(lp, i) > 1e-7)
            pl_nodes_add(&addition.places, region.at[i]);
        tokens += pl_lp_value(lp, i) * growth->system->marking[region.at[i]];
    }
    pl_nodes_sort(&addition.places);
    add_links(growth, &addition.places);
    addition.spare = pl_lp_objective(lp) / sqrt(fmax(tokens - pl_lp_objective(lp), 1e-3));
    return addition;
}

static int tightest_first(gconstpointer first, gconstpointer second)
{
    const Addition *a = first, *b = second;
    return (a->spare > b->spare) - (a->spare < b->spare);
}

static GArray *find_additions(const Growth *growth, PlNodes inside, PlNodes transitions)
{
    const PlLedger *ledger = growth->ledger;
    guint n_waits;
    g_auto(PlNodes) nearby = find_neighbourhood(growth, inside, transitions, &n_waits);
    g_auto(PlNodes) region = pl_nodes_union(inside, nearby);
    g_autoptr(PlLp) lp = pl_semiflow_program(growth->system, region);
    const double pace = isfinite(ledger->range->upper) ? 0.999 * ledger->range->upper : 0;
    for (guint i = 0; i < region.n; i++) {
        const guint32 p = region.at[i];
        const gboolean added = pl_nodes_position(inside, p) == PL_NONE;
        pl_lp_set_cost(lp, i, growth->system->marking[p] - pace * growth->demand[p] + NEW_PLACE_COST * added);
    }

    GArray *additions = g_array_new(FALSE, FALSE, sizeof(Addition));
    g_array_set_clear_func(additions, clear_addition);
    for (guint i = 0, tried = 0; i < n_waits && tried < MOST_WAITS; i++) {
        if (growth->spent[nearby.at[i]])
            continue;
        const guint column = pl_nodes_position(region, nearby.at[i]);
        pl_lp_set_column_bounds(lp, column, 1, INFINITY);
        if (pl_lp_solve(lp, PL_LP_MINIMISE, ledger->job, NULL) == PL_LP_OPTIMAL) {
            const Addition addition = read_addition(growth, lp, region, inside, nearby.at[i]);
            g_array_append_val(additions, addition);
        }
        pl_lp_set_column_bounds(lp, column, 0, INFINITY);
        growth->ledger->work += region.n;
        tried++;
    }
    g_array_sort(additions, tightest_first);
    return additions;
}

static gboolean repeats_earlier(const GArray *additions, guint index)
{
    for (guint i = 0; i < index; i++)
        if (pl_nodes_same(g_array_index(additions, Addition, i).places,
                          g_array_index(additions, Addition, index).places))
            return TRUE;
    return FALSE;
}

static double merit(const Growth *growth, const PlFinding *trial)
{
    const double promise = pl_ledger_promise(growth->ledger, trial);
    if (!growth->subnet)
        return 1 / promise;
    const double gain = 1 / promise - 1 / pl_ledger_promise(growth->ledger, growth->subnet);
    return gain / fmax(log((double)trial->states / (double)MAX(growth->subnet->states, 1)), LEAST_GROWTH);
}

/* Takes a trial that was not kept, in case no later subnet does as well. */
static void set_aside(Growth *growth, PlFinding *trial)
{
    const gboolean better = trial && (!growth->best || pl_ledger_promise(growth->ledger, trial) <
                                                           pl_ledger_promise(growth->ledger, growth->best));
    pl_finding_free(better ? growth->best : trial);
    if (better)
        growth->best = trial;
}

/* The next subnet, or NULL when none can be solved. */
static PlFinding *choose_next(Growth *growth, const GArray *additions)
{
    PlLedger *ledger = growth->ledger;
    const double round_end =
        ledger->work + fmax(ROUND_BUDGETS * (double)ledger->max_states, LEAST_ROUND_WORK);
    PlFinding *chosen = NULL;
    for (guint i = 0, trials = 0; i < additions->len && trials < MOST_TRIALS; i++) {
        const Addition *addition = &g_array_index(additions, Addition, i);
        if (!pl_ledger_goes_on(ledger, chosen ? fmin(round_end, growth->most_work) : growth->most_work))
            break;
        if (repeats_earlier(additions, i))
            continue;
        PlFinding *trial = pl_solve_subnet(ledger, growth->system, addition->places, INFINITY);
        growth->spent[addition->wait] = trial == NULL;
        if (!trial)
            continue;
        trials++;
        trial->method = trial->method == PL_BOUND_COMPONENT ? trial->method : PL_BOUND_GROWTH;
        const gboolean better = !chosen || merit(growth, trial) > merit(growth, chosen);
        set_aside(growth, better ? chosen : trial);
        chosen = better ? trial : chosen;
    }
    return chosen;
}

static gboolean grow(Growth *growth, const PlSeed *seed, GError **error)
{
    PlLedger *ledger = growth->ledger;
    guint32 reference = ledger->request->reference;
    g_auto(PlNodes) start = pl_nodes_union(ledger->bottleneck->where.transitions, (PlNodes){&reference, 1});
    growth->subnet = pl_solve_subnet(ledger, growth->system, seed->places, INFINITY);
    for (guint round = 0; round < MOST_ROUNDS && pl_ledger_goes_on(ledger, growth->most_work); round++) {
        const PlFinding *subnet = growth->subnet;
        pl_job_report(ledger->job, -1, "Growing the subnet: %s states",
                      pl_count(subnet ? subnet->states : 0).text);
        g_autoptr(GArray) additions = subnet ? find_additions(growth, subnet->places, subnet->transitions)
                                             : find_additions(growth, (PlNodes){0}, start);
        PlFinding *next = choose_next(growth, additions);
        if (!next)
            break;
        pl_finding_free(growth->subnet);
        growth->subnet = next;
        const guint n_places = ledger->system->n_places;
        const gboolean whole = next->places.n >= n_places && next->places.at[n_places - 1] == n_places - 1;
        if ((whole && !pl_solve_whole_net(ledger, error)) || !pl_ledger_enter(ledger, next, error))
            return FALSE;
        if (whole)
            break;
    }
    return (!growth->best || pl_ledger_enter(ledger, growth->best, error)) &&
           pl_job_continues(ledger->job, error);
}

gboolean pl_bound_by_growth(PlLedger *ledger, const PlSeed *seed, GError **error)
{
    const PlSystem *system = seed->system;
    g_autofree double *demand = pl_place_demands(system, ledger->services, ledger->visits, NULL, NULL);
    g_autofree guint8 *usable = g_new(guint8, system->n_places + 1),
                      *spent = g_new0(guint8, system->n_places + 1);
    for (guint32 p = 0; p < system->n_places; p++)
        usable[p] = (guint8)pl_keeps_routing(system, ledger->services, p);
    const double most_work =
        ledger->work + fmax(TOTAL_BUDGETS * (double)ledger->max_states, LEAST_TOTAL_WORK);
    Growth growth = {ledger, system, demand, usable, spent, most_work, NULL, NULL};
    const gboolean done = grow(&growth, seed, error);
    pl_finding_free(growth.subnet);
    pl_finding_free(growth.best);
    return done;
}
