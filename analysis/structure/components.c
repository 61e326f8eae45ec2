#include "analysis/structure/components.h"

/* With weights of 1 a transition gives back what it takes, so it is enough that each takes one token. `seen`
 * holds, by transition, the stamp of the last semiflow from which it took one. */
static gboolean is_state_machine(const PlSystem *system, PlSemiflow semiflow, guint32 *seen, guint32 stamp)
{
    for (guint i = 0; i < semiflow.n; i++) {
        const PlRow consumers = system->places[semiflow.at[i].node].consumers;
        if (semiflow.at[i].weight != 1)
            return FALSE;
        for (guint k = 0; k < consumers.n; k++) {
            if (consumers.at[k].weight != 1 || seen[consumers.at[k].node] == stamp)
                return FALSE;
            seen[consumers.at[k].node] = stamp;
        }
    }
    return TRUE;
}

static gpointer find_components(const PlSystem *system, G_GNUC_UNUSED guint64 limit, PlJob *job,
                                GError **error)
{
    const PlSemiflows *semiflows = pl_semiflows(system, PL_PLACE, job, error);
    if (!semiflows)
        return NULL;
    g_autofree guint32 *seen = g_new0(guint32, system->n_transitions);
    PlComponents *components = g_new(PlComponents, 1);
    *components = (PlComponents){g_new(PlSemiflow, semiflows->n), 0, semiflows->complete};
    for (guint32 k = 0; k < semiflows->n; k++)
        if (is_state_machine(system, semiflows->at[k], seen, k + 1))
            components->at[components->n++] = semiflows->at[k];
    return components;
}

static void components_free(gpointer data)
{
    PlComponents *components = data;
    g_free(components->at);
    g_free(components);
}

const PlComponents *pl_p_components(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ARCS, find_components, components_free};
    return pl_system_result(system, &analysis, job->limits.max_semiflows, job, error);
}

PlNodes pl_subnet_transitions(const PlSystem *system, PlSemiflow semiflow)
{
    PlNodes transitions = {0};
    for (guint i = 0; i < semiflow.n; i++)
        pl_nodes_add_row(&transitions, system->places[semiflow.at[i].node].consumers);
    pl_nodes_sort(&transitions);
    return transitions;
}
