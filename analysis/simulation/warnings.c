#include "analysis/simulation/simulation.h"

#include "analysis/base/text.h"

static char *describe_deadlocks(const PlSimulation *simulation)
{
    const PlNumber time = pl_number_digits(simulation->time_to_deadlock.mean, 3);
    if (simulation->dead_runs == simulation->runs)
        return g_strdup_printf("Every run ended in a deadlock, after a mean time of %s.", time.text);
    return g_strdup_printf(
        "%s of the %s runs ended in a deadlock, after a mean time of %s. The figures average "
        "over all runs.",
        pl_count(simulation->dead_runs).text, pl_count(simulation->runs).text, time.text);
}

static char *describe_shortfall(const PlSystem *system, const PlSimulation *simulation)
{
    if (simulation->slow != PL_NONE)
        return g_strdup_printf(
            "%s is too slow beside the other transitions to fire often in a run, so the long "
            "run may differ from these figures.",
            system->transitions[simulation->slow].name);
    if (!simulation->settled)
        return g_strdup_printf("The figures were still changing after %s firings, so the long run may lie "
                               "outside the intervals.",
                               pl_count(simulation->events).text);
    return g_strdup_printf("The precision of %s%% was not reached in %s firings.",
                           pl_number(100 * simulation->options.precision).text,
                           pl_count(simulation->events).text);
}

GStrv pl_simulation_remarks(const PlSystem *system, const PlSimulation *simulation)
{
    GPtrArray *remarks = g_ptr_array_new();
    const guint32 reference = simulation->options.reference;
    if (simulation->n_growing > 0) {
        g_autofree char *names =
            pl_system_list_names(system, PL_PLACE, simulation->growing, simulation->n_growing, 6);
        g_ptr_array_add(remarks,
                        g_strdup_printf("Tokens keep piling up in %s: the net seems unbounded.", names));
    }
    if (simulation->dead_runs > 0)
        g_ptr_array_add(remarks, describe_deadlocks(simulation));
    else if (simulation->runs_disagree)
        g_ptr_array_add(remarks,
                        g_strdup("The runs settle into different behaviours, as in a net with several "
                                 "recurrent classes. The figures weigh each by how often it was reached."));
    if (simulation->dead_runs < simulation->runs && simulation->throughput[reference].mean == 0)
        g_ptr_array_add(remarks,
                        g_strdup_printf("%s never fired after the warm-up: it is dead by then, or very rare.",
                                        system->transitions[reference].name));
    if (!simulation->precise)
        g_ptr_array_add(remarks, describe_shortfall(system, simulation));
    g_ptr_array_add(remarks, NULL);
    return (GStrv)g_ptr_array_free(remarks, FALSE);
}
