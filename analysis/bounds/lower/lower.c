/* While a net is not dead some timed transition is at work, so Σ X·s ≥ 1. */
#include "analysis/bounds/lower/laws.h"
#include "analysis/bounds/methods.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/states/space.h"
#include "analysis/structure/liveness/liveness.h"

/* Whether every timed transition's work ends in a firing, at a known pace. */
static gboolean work_is_known(PlProvenRanges *ledger)
{
    const PlSystem *system = ledger->system;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (transition->timing == PL_IMMEDIATE || !ledger->services[t].fires ||
            pl_obeys_enabling_law(system, t))
            continue;
        g_auto(PlWitness) why = {0};
        pl_nodes_add(&why.transitions, t);
        pl_witness_say(&why,
                       transition->rate_expr
                           ? "the rate of %s depends on the marking"
                           : "%s may be disabled before its delay is over, which wastes that time",
                       transition->name);
        pl_proven_ranges_note(ledger, PL_BOUND_SEQUENTIAL, &why);
        return FALSE;
    }
    return TRUE;
}

/* With fixed delays there is no exact solution to come, but the reachability graph can still prove this. */
static gboolean graph_has_no_deadlock(const PlProvenRanges *ledger)
{
    gboolean delays = FALSE;
    for (guint32 t = 0; t < ledger->system->n_transitions; t++)
        delays |= ledger->system->transitions[t].timing == PL_DETERMINISTIC;
    if (!delays || ledger->request->effort != PL_EFFORT_GROW)
        return FALSE;
    PlJob job = pl_step_job(ledger, ledger->system);
    g_autoptr(PlSpace) space = pl_space_explore(ledger->system, &job, NULL);
    return space && pl_space_n_deadlocks(space) == 0;
}

/* 1 / Σ v·s / servers, or 0 when nothing takes time. `servers` is NULL for one each. */
static double one_at_a_time(const PlProvenRanges *ledger, const double *servers)
{
    double cycle = 0;
    for (guint32 t = 0; t < ledger->system->n_transitions; t++)
        if (ledger->services[t].leads && ledger->services[t].time > 0)
            cycle += ledger->visits[t] * ledger->services[t].time / (servers ? servers[t] : 1);
    return cycle > 0 ? 1 / cycle : 0;
}

static gboolean every_choice_is_free(const PlProvenRanges *ledger)
{
    for (guint32 p = 0; p < ledger->system->n_places; p++)
        if (!pl_keeps_routing(ledger->system, ledger->services, p))
            return FALSE;
    return TRUE;
}

gboolean pl_bound_from_below(PlProvenRanges *ledger, gboolean *always_busy, GError **error)
{
    *always_busy = FALSE;
    if ((ledger->fixed && ledger->range->upper == 0) || !work_is_known(ledger))
        return TRUE;
    const PlLiveness *liveness = pl_liveness(ledger->system, ledger->job, error);
    if (!liveness)
        return FALSE;
    *always_busy = liveness->deadlock_free || graph_has_no_deadlock(ledger);
    if (!*always_busy) {
        g_auto(PlWitness) why = {0};
        pl_witness_say(&why, "the net is not proven free of deadlock");
        pl_proven_ranges_note(ledger, PL_BOUND_SEQUENTIAL, &why);
        if (ledger->fixed && liveness->verdict != PL_LIVENESS_NOT_LIVE)
            ledger->bounds->conditional_lower = one_at_a_time(ledger, NULL);
    }
    if (!*always_busy || !ledger->fixed)
        return TRUE;
    if (!pl_proven_ranges_narrow(ledger, PL_BOUND_SEQUENTIAL,
                                 (PlRange){one_at_a_time(ledger, NULL), INFINITY}, error))
        return FALSE;
    if (!ledger->servers || !liveness->live_bounded_free_choice || !every_choice_is_free(ledger))
        return TRUE;
    return pl_proven_ranges_narrow(ledger, PL_BOUND_LIVENESS,
                                   (PlRange){one_at_a_time(ledger, ledger->servers), INFINITY}, error);
}
