#include "analysis/structure/classes/flow-balance.h"

#include <math.h>

#include "analysis/base/digraph.h"
#include "analysis/base/union-find.h"
#include "analysis/structure/semiflows/echelon.h"

/* The range of precisions tried, in bits. */
enum { FIRST_BITS = 64, LAST_BITS = 1 << 15 };

/* When a solution is this close to one of half the precision, relatively, its own error is below a double's.
 */
#define AGREEMENT 1e-12L

/* Passes over the net in pl_balance_is_forced(), which keeps it linear. */
#define MAX_ROUNDS 24

/* One unknown for each set: the firings of a member are its weight times that. */
static gboolean solve_at(PlBalance *balance, const PlSystem *system, const PlConflicts *conflicts,
                         const double *weight, guint bits, const PlJob *job, GError **error)
{
    g_autoptr(PlEchelon) echelon = pl_echelon_new(system->n_places, conflicts->n_sets, bits);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow change = system->places[p].change;
        for (guint i = 0; i < change.n; i++) {
            const guint32 t = change.at[i].node;
            if (weight[t] > 0)
                pl_echelon_add(echelon, p, conflicts->set_of[t], change.at[i].weight, weight[t]);
        }
    }
    if (!pl_echelon_reduce(echelon, job, error))
        return FALSE;

    guint n_unknowns = 0;
    for (guint32 set = 0; set < conflicts->n_sets; set++)
        n_unknowns += weight[conflicts->members[conflicts->first[set]]] > 0;
    balance->rank = pl_echelon_rank(echelon);
    balance->dimension = n_unknowns - balance->rank;
    g_autofree long double *by_set = pl_echelon_solve(echelon);
    balance->solution = g_new(long double, system->n_transitions + 1);
    for (guint32 t = 0; t < system->n_transitions; t++)
        balance->solution[t] = weight[t] * by_set[conflicts->set_of[t]];
    return TRUE;
}

static gboolean agree(const long double *rough, const long double *fine, guint n)
{
    for (guint i = 0; i < n; i++)
        if (!(fabsl(rough[i] - fine[i]) <= AGREEMENT * fabsl(fine[i])))
            return FALSE;
    return TRUE;
}

/* Cancellation can cost a bit for each step of a chain, so the precision doubles until it changes nothing. */
gboolean pl_balance_solve(PlBalance *balance, const PlSystem *system, const PlConflicts *conflicts,
                          const double *weight, const PlJob *job, GError **error)
{
    for (guint bits = FIRST_BITS; bits <= LAST_BITS; bits *= 2) {
        g_autofree long double *rough = g_steal_pointer(&balance->solution);
        if (!solve_at(balance, system, conflicts, weight, bits, job, error))
            return FALSE;
        if (rough && agree(rough, balance->solution, system->n_transitions))
            return TRUE;
    }
    pl_balance_clear(balance);
    return TRUE;
}

void pl_balance_clear(PlBalance *balance)
{
    g_clear_pointer(&balance->solution, g_free);
}

gboolean pl_balance_is_positive(const PlBalance *balance, const PlSystem *system, const double *weight)
{
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (weight[t] > 0 && !(balance->solution && balance->solution[t] > 0))
            return FALSE;
    return TRUE;
}

/* Write x as z times the positive solution, and call a group some transitions known to have the same z. A
 * place that only one group drains says that this group's z is at most a mean of the z of the groups that
 * fill it. Where such places connect some groups strongly and reach no others, all have the greatest z,
 * and they are one group. */
typedef struct {
    const PlSystem *system;
    const double *weight;
    guint32 *groups;
    guint32 *drain; /* by place: the one group that drains it, or PL_NONE when it is of no use */
} Grouping;

/* Sets `drain`, and returns whether every place lies within one group. */
static gboolean find_drains(const Grouping *grouping)
{
    gboolean settled = TRUE;
    for (guint32 p = 0; p < grouping->system->n_places; p++) {
        const PlRow change = grouping->system->places[p].change;
        guint32 drain = PL_NONE, any = PL_NONE;
        gboolean several_drains = FALSE;
        for (guint i = 0; i < change.n; i++) {
            if (grouping->weight[change.at[i].node] == 0)
                continue;
            const guint32 group = pl_sets_find(grouping->groups, change.at[i].node);
            settled &= any == PL_NONE || any == group;
            any = group;
            if (change.at[i].weight < 0) {
                several_drains |= drain != PL_NONE && drain != group;
                drain = group;
            }
        }
        grouping->drain[p] = several_drains ? PL_NONE : drain;
    }
    return settled;
}

/* Finds the strong components of the groups, and joins each when no place in use leaves it. Otherwise it
 * puts the places that do out of use, and returns FALSE. */
static gboolean join_closed_groups(const Grouping *grouping, gboolean *joined)
{
    const PlSystem *system = grouping->system;
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(PlEdge));
    g_auto(PlNodes) places = {0}; /* by edge */
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow change = system->places[p].change;
        for (guint i = 0; grouping->drain[p] != PL_NONE && i < change.n; i++) {
            const PlEdge edge = {grouping->drain[p], pl_sets_find(grouping->groups, change.at[i].node)};
            if (edge.head != edge.tail && grouping->weight[change.at[i].node] > 0) {
                g_array_append_val(edges, edge);
                pl_nodes_add(&places, p);
            }
        }
    }
    const PlEdge *edge = (const PlEdge *)edges->data;
    g_autoptr(PlDigraph) graph = pl_digraph_new(system->n_transitions, edge, edges->len);
    guint n_components;
    g_autofree guint32 *component = pl_digraph_components(graph, &n_components);

    gboolean closed = TRUE;
    for (guint e = 0; e < places.n; e++) {
        if (component[edge[e].tail] != component[edge[e].head]) {
            grouping->drain[places.at[e]] = PL_NONE;
            closed = FALSE;
        }
    }
    for (guint e = 0; closed && e < places.n; e++)
        *joined |= pl_sets_join(grouping->groups, edge[e].tail, edge[e].head);
    return closed;
}

gboolean pl_balance_is_forced(const PlSystem *system, const PlConflicts *conflicts, const double *weight)
{
    g_autofree guint32 *groups = g_new(guint32, system->n_transitions);
    g_autofree guint32 *drain = g_new(guint32, system->n_places);
    const Grouping grouping = {system, weight, groups, drain};
    for (guint32 t = 0; t < system->n_transitions; t++)
        groups[t] = conflicts->members[conflicts->first[conflicts->set_of[t]]];

    for (guint rounds = 0; !find_drains(&grouping);) {
        gboolean joined = FALSE;
        while (rounds++ < MAX_ROUNDS && !join_closed_groups(&grouping, &joined))
            continue;
        if (!joined)
            return FALSE;
    }
    return TRUE;
}
