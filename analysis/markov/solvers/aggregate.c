#include "analysis/markov/solvers/aggregate.h"

#include "analysis/base/counting-sort.h"
#include "analysis/markov/solvers/gauss-seidel.h"

/* An arc is frequent for a state when it carries this share of the flow of the state's average arc. */
#define FREQUENT 0.1

enum { LOOK_AHEAD = 8 }; /* members whose arcs are prefetched */

/* For each state, the neighbour with which it exchanges most. `most` is scratch. */
static gboolean find_strongest(const PlChain *chain, const double *x, double *most, guint32 *strongest,
                               const PlJob *job, GError **error)
{
    for (guint32 i = 0; i < chain->n; i++)
        most[i] = -1;
    for (guint32 i = 0; i < chain->n; i++) {
        for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++) {
            const guint32 j = chain->target[arc];
            const double flow = x[i] * pl_chain_rate(chain, arc);
            if (j != i && flow > most[i]) {
                most[i] = flow;
                strongest[i] = j;
            }
            if (j != i && flow > most[j]) {
                most[j] = flow;
                strongest[j] = i;
            }
        }
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    return TRUE;
}

/* Sets each state's leader. Pairs form first; then a state left over joins the pair that took its partner. */
static void pair_up(guint32 n, const guint32 *strongest, guint32 *leader)
{
    memset(leader, 0xff, n * sizeof *leader);
    for (guint32 i = 0; i < n; i++)
        if (leader[i] == PL_NONE && leader[strongest[i]] == PL_NONE)
            leader[i] = leader[strongest[i]] = i;
    for (guint32 i = 0; i < n; i++)
        if (leader[i] == PL_NONE)
            leader[i] = leader[strongest[i]];
}

/* Sets each state's leader to the top of its basin. `visits` is scratch. */
static gboolean find_basins(const PlChain *chain, const double *x, double *visits, guint32 *leader,
                            const PlJob *job, GError **error)
{
    for (guint32 i = 0; i < chain->n; i++) {
        visits[i] = x[i] * pl_chain_exit_rate(chain, i);
        leader[i] = i;
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    for (guint32 i = 0; i < chain->n; i++) {
        pl_chain_read_ahead(chain, chain->start[i]);
        const double share = FREQUENT / (chain->start[i + 1] - chain->start[i]);
        for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++) {
            const guint32 j = chain->target[arc];
            const gboolean rises = (visits[j] > visits[i]) | ((visits[j] == visits[i]) & (j < i));
            const guint32 lower = rises ? i : j;
            if (leader[lower] == lower && x[i] * pl_chain_rate(chain, arc) >= share * visits[lower])
                leader[lower] = rises ? j : i;
        }
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    for (guint32 i = 0; i < chain->n; i++) {
        guint32 top = i;
        while (leader[top] != top)
            top = leader[top] = leader[leader[top]];
        leader[i] = top;
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    return TRUE;
}

/* Numbers the groups in the order of their first states, which keeps the coarse matrix as banded. */
static guint32 number_groups(guint32 n, guint32 *group, guint32 *number)
{
    guint32 count = 0;
    memset(number, 0xff, n * sizeof *number);
    for (guint32 i = 0; i < n; i++) {
        if (number[group[i]] == PL_NONE)
            number[group[i]] = count++;
        group[i] = number[group[i]];
    }
    return count;
}

static gboolean find_groups(PlAggregation *a, const double *x, PlGrouping grouping, PlBudget budget,
                            const PlJob *job, GError **error)
{
    g_autofree double *scratch = pl_block_new(&budget, a->fine->n, sizeof(double), error);
    if (!scratch)
        return FALSE;
    if (grouping == PL_GROUP_BASINS) {
        if (!find_basins(a->fine, x, scratch, a->group, job, error))
            return FALSE;
    } else {
        if (!find_strongest(a->fine, x, scratch, a->members, job, error))
            return FALSE;
        pair_up(a->fine->n, a->members, a->group);
    }
    a->coarse.n = number_groups(a->fine->n, a->group, a->members);
    return TRUE;
}

static gboolean resize_arcs(PlChain *chain, guint64 count, GError **error)
{
    return pl_block_resize(&chain->target, count, sizeof *chain->target, error) &&
           pl_block_resize(&chain->rate, count, sizeof *chain->rate, error);
}

PlAggregation *pl_aggregation_new(const PlChain *fine, const double *x, PlGrouping grouping, PlBudget *budget,
                                  const PlJob *job, GError **error)
{
    g_autoptr(PlAggregation) a = g_new0(PlAggregation, 1);
    a->fine = fine;
    if (!(a->group = pl_block_new(budget, fine->n, sizeof(guint32), error)) ||
        !(a->members = pl_block_new(budget, fine->n, sizeof(guint32), error)) ||
        !find_groups(a, x, grouping, *budget, job, error))
        return NULL;
    const guint64 n = a->coarse.n;
    if (!(a->first = pl_block_new(budget, n + 1, sizeof(guint32), error)) ||
        !(a->position = pl_block_new(budget, n, sizeof(guint32), error)) ||
        !(a->mass = pl_block_new(budget, n, sizeof(double), error)) ||
        !(a->coarse.start = pl_block_new(budget, n + 1, sizeof(guint32), error)) ||
        !resize_arcs(&a->coarse, fine->start[fine->n], error))
        return NULL;
    pl_counting_sort(a->group, sizeof *a->group, fine->n, a->coarse.n, a->first, a->members);
    if (!pl_aggregate(a, x, job, error))
        return NULL;
    const guint64 n_arcs = a->coarse.start[n];
    if (!resize_arcs(&a->coarse, n_arcs, error) ||
        !pl_budget_take(budget, n_arcs * (sizeof(guint32) + sizeof(double)), error))
        return NULL;
    return g_steal_pointer(&a);
}

void pl_aggregation_free(PlAggregation *a)
{
    pl_chain_clear(&a->coarse);
    g_free(a->group);
    g_free(a->first);
    g_free(a->members);
    g_free(a->position);
    g_free(a->mass);
    g_free(a);
}

/* Makes the arcs of a group, which follow those of the one before. `position` holds the end of the latest arc
 * to each group, so it lies past this group's start exactly when this group has one. */
static gboolean connect_group(PlAggregation *a, guint32 g, const double *x, const PlJob *job, GError **error)
{
    const PlChain fine = *a->fine, coarse = a->coarse;
    const guint32 start = coarse.start[g], end = a->first[g + 1];
    guint32 count = start;
    for (guint32 m = a->first[g]; coarse.n > 1 && m < end; m++) {
        if (!pl_pass_continues(job, m, error))
            return FALSE;
        if (m + LOOK_AHEAD < end)
            __builtin_prefetch(&fine.target[fine.start[a->members[m + LOOK_AHEAD]]]);
        const guint32 i = a->members[m];
        const double share = x[i] / a->mass[g];
        for (guint32 arc = fine.start[i]; arc < fine.start[i + 1]; arc++) {
            const guint32 h = a->group[fine.target[arc]];
            if (h == g)
                continue;
            if (a->position[h] <= start) {
                coarse.target[count] = h;
                coarse.rate[count] = 0;
                a->position[h] = ++count;
            }
            coarse.rate[a->position[h] - 1] += share * pl_chain_rate(&fine, arc);
        }
    }
    coarse.start[g + 1] = count;
    return TRUE;
}

gboolean pl_aggregate(PlAggregation *a, const double *x, const PlJob *job, GError **error)
{
    memset(a->position, 0, a->coarse.n * sizeof *a->position);
    memset(a->mass, 0, a->coarse.n * sizeof *a->mass);
    for (guint32 i = 0; i < a->fine->n; i++)
        a->mass[a->group[i]] += x[i];
    for (guint32 g = 0; g < a->coarse.n; g++)
        if (!connect_group(a, g, x, job, error))
            return FALSE;
    return TRUE;
}

void pl_disaggregate(const PlAggregation *a, const double *coarse, double *x)
{
    for (guint32 i = 0; i < a->fine->n; i++) {
        const double scaled = x[i] / a->mass[a->group[i]] * coarse[a->group[i]];
        x[i] = MAX(scaled, PL_MIN_PROBABILITY);
    }
}
