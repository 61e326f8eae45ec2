#include "analysis/simulation/simulation.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/system/firing-time.h"

#define MAX_NAMES 6

static char *list_transitions(const PlSystem *system, const GArray *transitions)
{
    return pl_system_list_names(system, PL_TRANSITION, &g_array_index(transitions, guint32, 0),
                                transitions->len, MAX_NAMES);
}

static char *describe_deadlocks(const PlSimulation *simulation)
{
    const PlNumber time = pl_number_digits(simulation->time_to_deadlock.mean, 3);
    if (simulation->dead_runs == simulation->runs)
        return g_strdup_printf(_("Every run ended in a deadlock, after a mean time of %s."), time.text);
    return g_strdup_printf(_("%s of the %s runs ended in a deadlock, after a mean time of %s. The figures "
                             "average over all runs."),
                           pl_count(simulation->dead_runs).text, pl_count(simulation->runs).text, time.text);
}

static char *describe_shortfall(const PlSystem *system, const PlSimulation *simulation)
{
    if (simulation->slow->len > 0) {
        g_autofree char *names = list_transitions(system, simulation->slow);
        return g_strdup_printf(ngettext("%s is too slow beside the other transitions to fire often in a run, "
                                        "so the long run may differ from these figures.",
                                        "%s are too slow beside the other transitions to fire often in a "
                                        "run, so the long run may differ from these figures.",
                                        simulation->slow->len),
                               names);
    }
    if (!simulation->settled)
        return g_strdup_printf(_("The figures were still changing after %s firings, so the long run may lie "
                                 "outside the intervals."),
                               pl_count(simulation->events).text);
    return g_strdup_printf(_("The precision of %s%% was not reached in %s firings."),
                           pl_number(100 * simulation->options.precision).text,
                           pl_count(simulation->events).text);
}

static void add_rare_events(GPtrArray *remarks, const PlSystem *system, const PlSimulation *simulation)
{
    const guint32 reference = simulation->options.reference;
    if (simulation->dead_runs < simulation->runs && simulation->throughput[reference].mean == 0)
        g_ptr_array_add(
            remarks, g_strdup_printf(_("%s never fired after the warm-up: it is dead by then, or very rare."),
                                     system->transitions[reference].name));
    if (simulation->unfired->len > 0) {
        g_autofree char *names = list_transitions(system, simulation->unfired);
        g_ptr_array_add(remarks,
                        g_strdup_printf(ngettext("%s was enabled but never fired after the warm-up, so the "
                                                 "figures leave out what would follow it.",
                                                 "%s were enabled but never fired after the warm-up, so the "
                                                 "figures leave out what would follow them.",
                                                 simulation->unfired->len),
                                        names));
    }
    for (guint i = 0; i < simulation->rare_measures->len; i++)
        g_ptr_array_add(
            remarks,
            g_strdup_printf(_("The measure %s seldom or never changed in the runs. Unless it is constant, it "
                              "depends on rare events, and its interval is only a rough guide."),
                            system->measures[g_array_index(simulation->rare_measures, guint32, i)].name));
}

static void add_heavy_tails(GPtrArray *remarks, const PlSystem *system)
{
    g_autoptr(GArray) heavy = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (system->transitions[t].distribution && isinf(pl_time_variance(&system->transitions[t])))
            g_array_append_val(heavy, t);
    if (heavy->len == 0)
        return;
    g_autofree char *names = list_transitions(system, heavy);
    g_ptr_array_add(
        remarks,
        g_strdup_printf(
            ngettext("The time of %s has an infinite variance, so the intervals are only a rough guide.",
                     "The times of %s have infinite variances, so the intervals are only a rough guide.",
                     heavy->len),
            names));
}

GStrv pl_simulation_remarks(const PlSystem *system, const PlSimulation *simulation)
{
    GPtrArray *remarks = g_ptr_array_new();
    if (simulation->n_growing > 0) {
        g_autofree char *names =
            pl_system_list_names(system, PL_PLACE, simulation->growing, simulation->n_growing, MAX_NAMES);
        g_ptr_array_add(remarks,
                        g_strdup_printf(_("Tokens keep piling up in %s: the net seems unbounded."), names));
    }
    if (simulation->dead_runs > 0)
        g_ptr_array_add(remarks, describe_deadlocks(simulation));
    else if (simulation->runs_disagree)
        g_ptr_array_add(
            remarks, g_strdup(_("The runs settle into different behaviours, as in a net with several "
                                "recurrent classes. The figures weigh each by how often it was reached.")));
    add_rare_events(remarks, system, simulation);
    add_heavy_tails(remarks, system);
    if (!simulation->precise)
        g_ptr_array_add(remarks, describe_shortfall(system, simulation));
    g_ptr_array_add(remarks, NULL);
    return (GStrv)g_ptr_array_free(remarks, FALSE);
}
