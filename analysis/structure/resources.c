#include "analysis/structure/resources.h"

#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/node-set.h"
#include "analysis/system/timing.h"

/* PL_NONE when it has none, or several. */
static guint32 only_marked_place(const PlSystem *system, PlSemiflow semiflow)
{
    guint32 marked = PL_NONE;
    for (guint i = 0; i < semiflow.n; i++) {
        if (system->marking[semiflow.at[i].node] == 0)
            continue;
        if (marked != PL_NONE)
            return PL_NONE;
        marked = semiflow.at[i].node;
    }
    return marked;
}

static gboolean is_borrowed_from(const PlSystem *system, const PlPlace *place)
{
    gboolean only_delays = TRUE, with_others = FALSE;
    for (guint i = 0; i < place->consumers.n; i++) {
        const PlTransition *taker = &system->transitions[place->consumers.at[i].node];
        with_others |= taker->inputs.n > 1;
        only_delays &= taker->inputs.n == 1 && pl_is_timed(taker) && taker->servers == PL_INFINITE;
    }
    for (guint i = 0; i < place->producers.n; i++)
        with_others |= system->transitions[place->producers.at[i].node].outputs.n > 1;
    return with_others && !only_delays;
}

static gpointer find_resources(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job,
                               GError **error)
{
    const PlSemiflows *semiflows = pl_few_semiflows(system, PL_PLACE, job, error);
    if (!semiflows)
        return NULL;
    PlNodes *resources = g_new0(PlNodes, 1);
    for (guint i = 0; i < semiflows->n; i++) {
        const guint32 p = semiflows->at[i].n > 1 ? only_marked_place(system, semiflows->at[i]) : PL_NONE;
        if (p != PL_NONE && is_borrowed_from(system, &system->places[p]))
            pl_nodes_add(resources, p);
    }
    pl_nodes_sort(resources);
    return resources;
}

static void free_resources(gpointer resources)
{
    pl_nodes_clear(resources);
    g_free(resources);
}

const PlNodes *pl_resources(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, find_resources, free_resources};
    return pl_system_result(system, &analysis, 0, job, error);
}
