/* While a net is not dead some timed transition is at work, so Σ X·s ≥ 1. */
#include <glib/gi18n.h>

#include "analysis/bounds/lower/laws.h"
#include "analysis/bounds/methods.h"
#include "analysis/bounds/rounding.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/states/space.h"
#include "analysis/structure/liveness/liveness.h"

/* Whether every timed transition's work ends in a firing, at a known rate. */
static gboolean work_is_known(PlProvenRanges *proven)
{
    const PlSystem *system = proven->system;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (!pl_is_timed(transition) || !proven->services[t].fires || pl_obeys_enabling_law(system, t))
            continue;
        g_auto(PlWitness) why = {0};
        pl_nodes_add(&why.transitions, t);
        if (transition->rate_expr)
            pl_witness_explain(&why, "marking-dependent-rate", _("the rate of %s depends on the marking"),
                               transition->name);
        else
            pl_witness_explain(&why, "interruptible-delay",
                               _("%s may be disabled before its delay is over, which wastes that time"),
                               transition->name);
        pl_proven_ranges_note(proven, PL_BOUND_SEQUENTIAL, &why);
        return FALSE;
    }
    return TRUE;
}

/* With fixed delays there is no exact solution to come, but the reachability graph can still prove this. */
static gboolean graph_has_no_deadlock(const PlProvenRanges *proven)
{
    gboolean delays = FALSE;
    for (guint32 t = 0; t < proven->system->n_transitions; t++)
        delays |= !pl_is_memoryless(&proven->system->transitions[t]);
    if (!delays || proven->request->effort < PL_EFFORT_GROW)
        return FALSE;
    PlJob job = pl_step_job(proven, proven->system);
    g_autoptr(PlSpace) space = pl_space_explore(proven->system, &job, NULL);
    return space && pl_space_n_deadlocks(space) == 0;
}

/* 1 / Σ v·s / servers, or 0 when nothing takes time. `servers` is NULL for one each. */
static double sequential_bound(const PlProvenRanges *proven, const double *servers)
{
    double cycle = 0;
    for (guint32 t = 0; t < proven->system->n_transitions; t++)
        if (proven->services[t].is_representative && proven->services[t].time > 0)
            cycle += proven->visits[t] * proven->services[t].time / (servers ? servers[t] : 1);
    return cycle > 0 ? pl_below(1 / cycle, PL_VISITS_ERROR + pl_sum_error(proven->system->n_transitions)) : 0;
}

static gboolean every_choice_is_free(const PlProvenRanges *proven)
{
    for (guint32 p = 0; p < proven->system->n_places; p++)
        if (!pl_keeps_routing(proven->system, proven->services, p))
            return FALSE;
    return TRUE;
}

gboolean pl_bound_from_below(PlProvenRanges *proven, gboolean *always_busy, GError **error)
{
    *always_busy = FALSE;
    if ((proven->fixed && proven->range->upper == 0) || !work_is_known(proven))
        return TRUE;
    const PlLiveness *liveness = pl_liveness(proven->system, proven->job, error);
    if (!liveness)
        return FALSE;
    *always_busy = liveness->deadlock_free || graph_has_no_deadlock(proven);
    if (!*always_busy) {
        g_auto(PlWitness) why = {0};
        pl_witness_explain(&why, "may-deadlock", _("the net is not proven free of deadlock"));
        pl_proven_ranges_note(proven, PL_BOUND_SEQUENTIAL, &why);
        if (proven->fixed && liveness->status != PL_LIVENESS_NOT_LIVE)
            proven->bounds->conditional_lower = sequential_bound(proven, NULL);
    }
    if (!*always_busy || !proven->fixed)
        return TRUE;
    if (!pl_proven_ranges_narrow(proven, PL_BOUND_SEQUENTIAL,
                                 (PlRange){sequential_bound(proven, NULL), INFINITY}, error))
        return FALSE;
    if (!proven->servers || !liveness->live_bounded_free_choice || !every_choice_is_free(proven))
        return TRUE;
    return pl_proven_ranges_narrow(proven, PL_BOUND_LIVENESS,
                                   (PlRange){sequential_bound(proven, proven->servers), INFINITY}, error);
}
