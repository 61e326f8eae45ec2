/* Each round solves the subnet with each of the most promising few additions, and keeps the one that gains
 * most for the states that it costs. A first pass adds whole semiflows. Where the budget ends it early, a
 * second starts again in finer steps. */
#include "analysis/base/text.h"
#include "analysis/bounds/methods.h"
#include "analysis/bounds/slowest/slowest-semiflow.h"
#include "analysis/bounds/subnets/additions.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/system/node-set.h"

#define MAX_TRIALS 12 /* subnets solved in a round */
#define MAX_ROUNDS 200
#define LEAST_GROWTH 0.15 /* the logarithm of the growth in states that any step is charged */

/* The work of one round, and of one pass: in budgets of states, and at the least. */
#define ROUND_BUDGETS 1.5
#define LEAST_ROUND_WORK 30000
#define PASS_BUDGETS 8
#define LEAST_PASS_WORK 300000

typedef struct {
    PlFrontier frontier;
    double most_work;
    PlFinding *subnet; /* NULL before the first is solved */
    PlFinding *best;   /* of the trials that were not kept; may be NULL */
} Growth;

static gboolean repeats_earlier(const PlAddition *additions, guint index)
{
    for (guint i = 0; i < index; i++)
        if (pl_nodes_same(additions[i].places, additions[index].places) &&
            pl_nodes_same(additions[i].instant, additions[index].instant))
            return TRUE;
    return FALSE;
}

static double merit(const Growth *growth, const PlFinding *trial)
{
    const double promise = pl_proven_ranges_promise(growth->frontier.ledger, trial);
    if (!growth->subnet)
        return 1 / promise;
    const double gain = 1 / promise - 1 / pl_proven_ranges_promise(growth->frontier.ledger, growth->subnet);
    return gain / fmax(log((double)trial->states / (double)MAX(growth->subnet->states, 1)), LEAST_GROWTH);
}

/* Takes a trial that was not kept, in case no later subnet does as well. */
static void set_aside(Growth *growth, PlFinding *trial)
{
    const gboolean better =
        trial && (!growth->best || pl_proven_ranges_promise(growth->frontier.ledger, trial) <
                                       pl_proven_ranges_promise(growth->frontier.ledger, growth->best));
    pl_finding_free(better ? growth->best : trial);
    if (better)
        growth->best = trial;
}

/* The next subnet, or NULL when none can be solved. */
static PlFinding *choose_next(Growth *growth, const GArray *additions)
{
    PlProvenRanges *ledger = growth->frontier.ledger;
    const double round_end =
        ledger->work + fmax(ROUND_BUDGETS * (double)ledger->max_states, LEAST_ROUND_WORK);
    PlFinding *chosen = NULL;
    for (guint i = 0, trials = 0; i < additions->len && trials < MAX_TRIALS; i++) {
        const PlAddition *addition = &g_array_index(additions, PlAddition, i);
        if (!pl_proven_ranges_goes_on(ledger,
                                      chosen ? fmin(round_end, growth->most_work) : growth->most_work))
            break;
        if (repeats_earlier(addition - i, i))
            continue;
        PlFinding *trial =
            pl_solve_subnet(ledger, growth->frontier.system, addition->places, addition->instant, INFINITY);
        growth->frontier.spent[addition->key] = trial == NULL;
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

static gboolean is_whole(const PlProvenRanges *ledger, const PlFinding *subnet)
{
    const guint n = ledger->system->n_places;
    return subnet->places.n >= n && subnet->places.at[n - 1] == n - 1 && subnet->instant.n == 0;
}

static gboolean grow(Growth *growth, PlNodes seed, GError **error)
{
    PlProvenRanges *ledger = growth->frontier.ledger;
    growth->subnet = pl_solve_subnet(ledger, growth->frontier.system, seed, (PlNodes){0}, INFINITY);
    for (guint round = 0; round < MAX_ROUNDS && pl_proven_ranges_goes_on(ledger, growth->most_work);
         round++) {
        pl_job_report(ledger->job, -1, "Growing the subnet: %s states",
                      pl_count(growth->subnet ? growth->subnet->states : 0).text);
        g_autoptr(GArray) additions = pl_find_additions(&growth->frontier, growth->subnet);
        PlFinding *next = choose_next(growth, additions);
        if (!next)
            break;
        pl_finding_free(growth->subnet);
        growth->subnet = next;
        if ((is_whole(ledger, next) && !pl_solve_whole_net(ledger, error)) ||
            !pl_proven_ranges_enter(ledger, next, error))
            return FALSE;
    }
    return (!growth->best || pl_proven_ranges_enter(ledger, growth->best, error)) &&
           pl_job_continues(ledger->job, error);
}

gboolean pl_bound_by_growth(PlProvenRanges *ledger, const PlSeed *seed, gboolean fine, GError **error)
{
    const PlSystem *system = seed->system;
    g_autofree double *demand = pl_place_demands(system, ledger->services, ledger->visits, NULL, NULL);
    g_autofree guint8 *usable = g_new(guint8, system->n_places + 1);
    g_autofree guint8 *spent = g_new0(guint8, system->n_places + system->n_transitions);
    for (guint32 p = 0; p < system->n_places; p++)
        usable[p] = (guint8)pl_keeps_routing(system, ledger->services, p);
    const double most_work = ledger->work + fmax(PASS_BUDGETS * (double)ledger->max_states, LEAST_PASS_WORK);
    Growth growth = {{ledger, system, demand, usable, spent, fine}, most_work, NULL, NULL};
    const gboolean done = grow(&growth, seed->places, error);
    pl_finding_free(growth.subnet);
    pl_finding_free(growth.best);
    return done;
}
