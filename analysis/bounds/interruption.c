#include "analysis/bounds/interruption.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/bounds/service.h"
#include "analysis/system/firing-time.h"
#include "analysis/system/node-set.h"

/* Allows for the rounding in a distribution's mean and phases. */
#define DISTRIBUTION_ERROR 1e-12

/* Whether a transition other than `own` may change a place in the direction of `sign`. */
static gboolean others_change(const PlPlace *place, guint32 own, gint32 sign)
{
    for (guint i = 0; i < place->change.n; i++)
        if (place->change.at[i].node != own && place->change.at[i].weight * sign > 0)
            return TRUE;
    return place->varying.n > 0;
}

gboolean pl_may_lose_work(const PlSystem *system, guint32 transition)
{
    const PlTransition *t = &system->transitions[transition];
    if (pl_is_memoryless(t) || t->age_memory)
        return FALSE;
    if (t->guard || t->n_varying > 0)
        return TRUE;
    for (guint i = 0; i < t->inputs.n; i++)
        if (others_change(&system->places[t->inputs.at[i].node], transition, -1))
            return TRUE;
    /* The firing of one server can block the others. */
    const gboolean has_one_server = t->servers == 1 || t->inputs.n == 0;
    g_auto(PlNodes) blockers = pl_blocking_places(system, transition);
    for (guint i = 0; i < blockers.n; i++)
        if (!has_one_server || others_change(&system->places[blockers.at[i]], transition, 1))
            return TRUE;
    return FALSE;
}

static gboolean may_gain_by_restarts(const PlSystem *system, guint32 transition)
{
    const PlTransition *t = &system->transitions[transition];
    return t->distribution && pl_may_lose_work(system, transition) && !pl_time_is_nbue(t);
}

/* The hazard rate of a phase-type time is a mean of the exit rates of its phases. Any other time at least has
 * its minimum. */
double pl_greatest_rate(const PlSystem *system, guint32 transition)
{
    const PlTransition *t = &system->transitions[transition];
    if (!may_gain_by_restarts(system, transition))
        return t->rate;
    double rate = pl_time_n_phases(t) > 0 ? 0 : 1 / pl_time_least(t);
    for (guint i = 0; i < pl_time_n_phases(t); i++) {
        const PlPhase phase = pl_time_phase(t, i);
        rate = fmax(rate, phase.rate * (1 - phase.onward + DISTRIBUTION_ERROR));
    }
    return rate * (1 + DISTRIBUTION_ERROR);
}

/* Of the NBUE times, those of these two families need not have a rising hazard rate. */
gboolean pl_has_least_delay(const PlSystem *system, guint32 transition)
{
    const PlTransition *t = &system->transitions[transition];
    const PlDistribution *distribution = t->distribution;
    return !distribution ||
           (distribution->family != PL_FAMILY_COXIAN && distribution->family != PL_FAMILY_EMPIRICAL) ||
           !pl_may_lose_work(system, transition) || !pl_time_is_nbue(t);
}

gboolean pl_explain_interruptions(const PlSystem *system, PlWitness *why)
{
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (may_gain_by_restarts(system, t))
            pl_nodes_add(&why->transitions, t);
    if (why->transitions.n == 0)
        return FALSE;
    g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, why->transitions);
    pl_witness_explain(why, "interruptible-variable-time",
                       ngettext("the mean time of %s does not apply, since restarts can hasten such a time, "
                                "so a shorter one stands in; with age memory the mean applies",
                                "the mean times of %s do not apply, since restarts can hasten such times, so "
                                "shorter ones stand in; with age memory the means apply",
                                why->transitions.n),
                       names);
    return TRUE;
}
