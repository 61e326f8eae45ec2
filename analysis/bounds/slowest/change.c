#include "analysis/bounds/slowest/change.h"

#include <math.h>

#include "analysis/bounds/slowest/lp-bound.h"
#include "analysis/bounds/slowest/sum.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/system/builder.h"

#define MAX_CROSSINGS 12         /* steps of Newton's method, which seldom needs more than three */
#define MAX_AMOUNT 1e6           /* tokens, or factor on the speed */
#define HALVINGS 12              /* of a factor on the speed, which is shown to three digits */
#define CROSSING_TOLERANCE 1e-12 /* well below PL_BOUND_TIE */

double pl_change_none(PlChangeKind kind)
{
    return kind == PL_CHANGE_FASTER ? 1 : 0;
}

static gint32 increased(gint32 value, double amount)
{
    return (gint32)fmin(value + amount, PL_MAX_TOKENS);
}

static PlSystem *changed_system(const PlSystem *system, const PlAdvice *change, double amount)
{
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    if (pl_advice_is_on_place(change)) {
        PlPlace *place = pl_builder_place(builder, change->node);
        if (change->kind == PL_CHANGE_TOKEN)
            place->tokens = MIN(increased(place->tokens, amount), place->capacity);
        else
            place->capacity = increased(place->capacity, amount);
    } else {
        PlTransition *transition = pl_builder_transition(builder, change->node);
        if (change->kind == PL_CHANGE_SERVER)
            transition->servers = increased(transition->servers, amount);
        else
            transition->rate = fmin(transition->rate * amount, G_MAXDOUBLE);
    }
    return pl_builder_finish(builder, system);
}

PlBottleneck *pl_change_try(const PlSystem *system, guint32 reference, const PlAdvice *change, double amount,
                            PlJob *job, GError **error)
{
    g_autoptr(PlSystem) changed = changed_system(system, change, amount);
    g_autoptr(PlLpBound) lp_bound = pl_lp_bound_new(changed, reference, job, error);
    return lp_bound ? pl_lp_bound_solve(lp_bound, (PlNodes){0}, job, error) : NULL;
}

double pl_change_extrapolate(const PlBottleneck *limit, const PlAdvice *change, double from, double to)
{
    double demand = limit->demand, supply = limit->supply;
    for (guint i = 0; change->kind == PL_CHANGE_FASTER && i < limit->demands->len; i++) {
        const PlDemand *term = &g_array_index(limit->demands, PlDemand, i);
        if (term->transition == change->node)
            demand += term->weight * term->visits * term->time * (from / to - 1);
    }
    for (guint i = 0; change->kind != PL_CHANGE_FASTER && i < limit->supplies->len; i++) {
        const PlSupply *term = &g_array_index(limit->supplies, PlSupply, i);
        if (term->node != change->node ||
            (term->kind == PL_SUPPLY_SERVERS) != (change->kind == PL_CHANGE_SERVER))
            continue;
        if (term->kind == PL_SUPPLY_ROOM)
            supply += (change->kind == PL_CHANGE_ROOM ? 1 : -1) * term->weight * (to - from);
        else if (change->kind != PL_CHANGE_ROOM)
            supply += term->weight * (to - from);
    }
    return supply / demand;
}

/* The least amount, up to `found_at`, at which `other` is as slow as `slowest`; whole but for a speed. */
static double find_crossing(const PlBottleneck *slowest, const PlBottleneck *other, const PlAdvice *change,
                            double found_at)
{
    const double start = pl_change_none(change->kind);
    double low = start, high = found_at;
    if (pl_change_extrapolate(other, change, found_at, start) <= slowest->upper * (1 + PL_BOUND_TIE))
        return start;
    while (high - low > CROSSING_TOLERANCE * high) {
        const double middle = (low + high) / 2;
        if (pl_change_extrapolate(other, change, found_at, middle) <=
            pl_change_extrapolate(slowest, change, start, middle))
            high = middle;
        else
            low = middle;
    }
    return change->kind == PL_CHANGE_FASTER ? high : ceil(high * (1 - PL_BOUND_TIE));
}

/* Newton's method on a piecewise linear bound: whatever limits the net far out crosses the slowest subnet
 * somewhere, and whatever limits it there crosses no later. */
static gboolean follow_crossings(const PlSystem *system, guint32 reference, const PlBottleneck *slowest,
                                 PlAdvice *advice, PlJob *job, GError **error)
{
    g_autoptr(PlBottleneck) successor = NULL;
    double amount = MAX_AMOUNT;
    for (guint round = 0; round < MAX_CROSSINGS; round++) {
        g_autoptr(PlBottleneck) limit = pl_change_try(system, reference, advice, amount, job, error);
        if (!limit)
            return FALSE;
        const double upper = limit->upper;
        const gboolean other = limit->supplies->len > 0 && !pl_bottleneck_same(limit, slowest);
        const double crossing = other ? find_crossing(slowest, limit, advice, amount) : amount;
        if (other) {
            pl_bottleneck_free(successor);
            successor = g_steal_pointer(&limit);
        }
        if (crossing >= amount * (1 - PL_BOUND_TIE)) {
            advice->takeover = amount;
            advice->upper_at_takeover = upper;
            advice->successor = amount < MAX_AMOUNT ? g_steal_pointer(&successor) : NULL;
            break;
        }
        amount = crossing;
    }
    return TRUE;
}

/* Makes `amount` the takeover if some limit is then tighter than `slowest`, which is solved on its own. */
static gboolean probe(const PlSystem *system, guint32 reference, const PlBottleneck *slowest,
                      PlAdvice *advice, double amount, PlJob *job, GError **error)
{
    g_autofree guint8 *own = g_new0(guint8, system->n_places + system->n_transitions);
    for (guint i = 0; i < slowest->supplies->len; i++) {
        const PlSupply *supply = &g_array_index(slowest->supplies, PlSupply, i);
        own[pl_limit_index(system, supply->kind, supply->node)] = TRUE;
    }
    g_auto(PlNodes) others = pl_nodes_where(own, system->n_places + system->n_transitions, FALSE);
    g_autoptr(PlSystem) changed = changed_system(system, advice, amount);
    g_autoptr(PlLpBound) lp_bound = pl_lp_bound_new(changed, reference, job, error);
    g_autoptr(PlBottleneck) alone = lp_bound ? pl_lp_bound_solve(lp_bound, others, job, error) : NULL;
    g_autoptr(PlBottleneck) limit = alone ? pl_lp_bound_solve(lp_bound, (PlNodes){0}, job, error) : NULL;
    if (!limit)
        return FALSE;
    if (limit->supplies->len > 0 && limit->upper < alone->upper * (1 - PL_BOUND_TIE)) {
        advice->takeover = amount;
        advice->upper_at_takeover = limit->upper;
        pl_bottleneck_free(advice->successor);
        advice->successor = g_steal_pointer(&limit);
    }
    return TRUE;
}

/* Where the visits move with the change there is no line to follow: the amount is doubled, then bisected. */
static gboolean bisect(const PlSystem *system, guint32 reference, const PlBottleneck *slowest,
                       PlAdvice *advice, PlJob *job, GError **error)
{
    const gboolean whole = advice->kind != PL_CHANGE_FASTER;
    const double start = pl_change_none(advice->kind);
    double low = start;
    if (!probe(system, reference, slowest, advice, MAX_AMOUNT, job, error))
        return FALSE;
    while (advice->successor && advice->takeover - low > (whole ? 1 : ldexp(low, -HALVINGS))) {
        const double middle = fmin(fmax(2 * low, 1), (low + advice->takeover) / 2);
        const double amount = whole ? floor(middle) : middle;
        if (!probe(system, reference, slowest, advice, amount, job, error))
            return FALSE;
        low = advice->takeover > amount ? amount : low;
    }
    if (advice->successor && (whole ? pl_bottleneck_ties(slowest, advice->upper_at_takeover) : low == start))
        advice->takeover = start;
    return TRUE;
}

gboolean pl_change_find_takeover(const PlSystem *system, guint32 reference, const PlBottleneck *slowest,
                                 PlAdvice *advice, PlJob *job, GError **error)
{
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    const gboolean reroutes =
        !pl_advice_is_on_place(advice) && pl_conflict_size(conflicts, conflicts->set_of[advice->node]) > 1;
    if (slowest->fixed_ratios && !reroutes)
        return follow_crossings(system, reference, slowest, advice, job, error);
    return bisect(system, reference, slowest, advice, job, error);
}
