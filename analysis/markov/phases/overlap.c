#include "analysis/markov/phases/overlap.h"

#include <glib/gi18n.h>

#include "analysis/system/firing.h"
#include "analysis/system/origins.h"
#include "analysis/system/timing.h"

enum {
    PROBE_WORK = 50000, /* transitions looked at by a walk */
    MIN_PROBE_STEPS = 8,
    MAX_PROBE_STEPS = 500,
};

#define REASON "overlapping-clocks"

gint32 pl_busy_servers(const PlSystem *system, guint32 transition, const gint32 *marking)
{
    const PlTransition *t = &system->transitions[transition];
    const gint32 degree = t->rate > 0 ? pl_enabling_degree(system, t, marking) : 0;
    return MIN(degree, t->servers);
}

static void explain(const PlSystem *system, const gint32 *marking, guint32 suspended, PlWitness *why)
{
    g_autofree char *where = pl_marking_describe(system, marking);
    g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, why->transitions);
    if (suspended != PL_NONE) {
        pl_witness_explain(why, REASON,
                           _("the clock of %s runs while that of %s waits to resume, in the marking %s"),
                           names, system->transitions[suspended].name, where);
        pl_nodes_add(&why->transitions, suspended);
    } else {
        pl_witness_explain(why, REASON,
                           why->transitions.n > 1
                               ? _("the clocks of %s overlap in the marking %s")
                               : _("the clocks of several servers of %s overlap in the marking %s"),
                           names, where);
    }
    pl_witness_explain(
        why, REASON,
        /* Translators: the cause, such as "the clocks of t1 and t2 overlap in the marking p1 + p2". */
        _("%s; an exact solution allows one clock at a time that is not phase-type, so the net has to be "
          "simulated"),
        why->text);
}

gboolean pl_check_one_clock(const PlSystem *system, const gint32 *marking, guint32 suspended, GError **error)
{
    g_auto(PlWitness) why = {0};
    gint64 running = 0;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const gint32 busy =
            pl_has_general_clock(&system->transitions[t]) ? pl_busy_servers(system, t, marking) : 0;
        if (busy == 0)
            continue;
        running += busy;
        pl_nodes_add(&why.transitions, t);
        suspended = t == suspended ? PL_NONE : suspended;
    }
    if (running + (suspended != PL_NONE) <= 1)
        return TRUE;
    explain(system, marking, running > 1 ? PL_NONE : suspended, &why);
    return pl_witness_fail(&why, system, error);
}

/* While at most one general clock runs, any enabled transition may be the next to fire. So the first overlap
 * on any firing sequence does occur. */
gboolean pl_probe_clocks(const PlSystem *system, GError **error)
{
    if (!(system->features & PL_FEATURES_GENERAL_CLOCKS))
        return TRUE;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree gint32 *marking = g_new0(gint32, system->n_places + 1);
    g_autofree PlChoice *choices = g_new(PlChoice, system->n_transitions);
    const guint steps = CLAMP(PROBE_WORK / system->n_transitions, MIN_PROBE_STEPS, MAX_PROBE_STEPS);
    gboolean restart = TRUE;
    for (guint step = 0, count; step < steps; step++) {
        for (guint p = 0; restart && p < system->n_places; p++)
            marking[p] = system->marking[p];
        restart = !pl_choices(system, marking, choices, &count, NULL) || count == 0;
        if (restart)
            continue;
        const PlTransition *next =
            &system->transitions[choices[g_rand_int_range(random, 0, (gint32)count)].transition];
        if (pl_is_timed(next) && !pl_check_one_clock(system, marking, PL_NONE, error))
            return FALSE;
        restart = !pl_fire(next, marking);
    }
    return TRUE;
}
