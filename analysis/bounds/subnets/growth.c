/* Each round solves the subnet with each of the most promising few additions, and keeps the one that gains
 * most for the states that it costs. A first pass adds whole semiflows. Where the budget ends it early, a
 * second starts again in finer steps. */
#include <glib/gi18n.h>

#include "analysis/base/text.h"
#include "analysis/bounds/methods.h"
#include "analysis/bounds/slowest/slowest-semiflow.h"
#include "analysis/bounds/subnets/additions.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/system/node-set.h"

#define MAX_TRIALS 12 /* subnets solved in a round */
#define MAX_ROUNDS 200
#define MIN_GROWTH 0.15 /* the logarithm of the growth in states that any step is charged */

/* The work of one round, and of one pass: in budgets of states, and at the least. */
#define ROUND_BUDGETS 1.5
#define MIN_ROUND_WORK 30000
#define PASS_BUDGETS 8
#define MIN_PASS_WORK 300000

typedef struct {
    PlFrontier frontier;
    double max_work;
    PlSubnetBound *subnet; /* NULL before the first is solved */
    PlSubnetBound *best;   /* of the trials that were not kept; may be NULL */
} Growth;

static gboolean repeats_earlier(const PlAddition *additions, guint index)
{
    for (guint i = 0; i < index; i++)
        if (pl_nodes_same(additions[i].places, additions[index].places) &&
            pl_nodes_same(additions[i].instant, additions[index].instant))
            return TRUE;
    return FALSE;
}

static double merit(const Growth *growth, const PlSubnetBound *trial)
{
    const double upper = pl_proven_ranges_reference_bound(growth->frontier.proven, trial);
    if (!growth->subnet)
        return 1 / upper;
    const double gain =
        1 / upper - 1 / pl_proven_ranges_reference_bound(growth->frontier.proven, growth->subnet);
    return gain / fmax(log((double)trial->states / (double)MAX(growth->subnet->states, 1)), MIN_GROWTH);
}

/* Takes a trial that was not kept, in case no later subnet does as well. */
static void set_aside(Growth *growth, PlSubnetBound *trial)
{
    const gboolean better =
        trial &&
        (!growth->best || pl_proven_ranges_reference_bound(growth->frontier.proven, trial) <
                              pl_proven_ranges_reference_bound(growth->frontier.proven, growth->best));
    if (better) {
        pl_subnet_bound_free(growth->best);
        growth->best = trial;
    } else {
        pl_subnet_bound_free(trial);
    }
}

/* The next subnet, or NULL when none can be solved. */
static PlSubnetBound *choose_next(Growth *growth, const GArray *additions)
{
    PlProvenRanges *proven = growth->frontier.proven;
    const double round_end = proven->work + fmax(ROUND_BUDGETS * (double)proven->max_states, MIN_ROUND_WORK);
    PlSubnetBound *chosen = NULL;
    for (guint i = 0, trials = 0; i < additions->len && trials < MAX_TRIALS; i++) {
        const PlAddition *addition = &g_array_index(additions, PlAddition, i);
        if (!pl_proven_ranges_may_continue(proven,
                                           chosen ? fmin(round_end, growth->max_work) : growth->max_work))
            break;
        if (repeats_earlier(addition - i, i))
            continue;
        PlSubnetBound *trial =
            pl_solve_subnet(proven, growth->frontier.system, addition->places, addition->instant, INFINITY);
        growth->frontier.rejected[addition->key] = trial == NULL;
        if (!trial)
            continue;
        trials++;
        if (trial->method != PL_BOUND_COMPONENT)
            trial->method = PL_BOUND_GROWTH;
        if (!chosen || merit(growth, trial) > merit(growth, chosen)) {
            set_aside(growth, chosen);
            chosen = trial;
        } else {
            set_aside(growth, trial);
        }
    }
    return chosen;
}

static gboolean is_whole(const PlProvenRanges *proven, const PlSubnetBound *subnet)
{
    const guint n = proven->system->n_places;
    return subnet->places.n >= n && subnet->places.at[n - 1] == n - 1 && subnet->instant.n == 0;
}

static gboolean grow(Growth *growth, PlNodes seed, GError **error)
{
    PlProvenRanges *proven = growth->frontier.proven;
    growth->subnet = pl_solve_subnet(proven, growth->frontier.system, seed, (PlNodes){0}, INFINITY);
    for (guint round = 0; round < MAX_ROUNDS && pl_proven_ranges_may_continue(proven, growth->max_work);
         round++) {
        const guint64 states = growth->subnet ? growth->subnet->states : 0;
        pl_job_report(
            proven->job, -1,
            ngettext("Growing the subnet: %s state", "Growing the subnet: %s states", (gulong)states),
            pl_count(states).text);
        g_autoptr(GArray) additions = pl_find_additions(&growth->frontier, growth->subnet);
        PlSubnetBound *next = choose_next(growth, additions);
        if (!next)
            break;
        pl_subnet_bound_free(growth->subnet);
        growth->subnet = next;
        if ((is_whole(proven, next) && !pl_solve_whole_net(proven, error)) ||
            !pl_proven_ranges_add_subnet(proven, next, error))
            return FALSE;
    }
    return (!growth->best || pl_proven_ranges_add_subnet(proven, growth->best, error)) &&
           pl_job_continues(proven->job, error);
}

gboolean pl_bound_by_growth(PlProvenRanges *proven, const PlSeed *seed, gboolean fine, GError **error)
{
    const PlSystem *system = seed->system;
    g_autofree double *demand = pl_place_demands(system, proven->services, proven->visits, NULL, NULL);
    g_autofree guint8 *usable = g_new(guint8, system->n_places + 1);
    g_autofree guint8 *rejected = g_new0(guint8, system->n_places + system->n_transitions);
    for (guint32 p = 0; p < system->n_places; p++)
        usable[p] = (guint8)pl_keeps_routing(system, proven->services, p);
    const double max_work = proven->work + fmax(PASS_BUDGETS * (double)proven->max_states, MIN_PASS_WORK);
    Growth growth = {{proven, system, demand, usable, rejected, fine}, max_work, NULL, NULL};
    const gboolean done = grow(&growth, seed->places, error);
    pl_subnet_bound_free(growth.subnet);
    pl_subnet_bound_free(growth.best);
    return done;
}
