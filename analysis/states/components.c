/* The strongly connected components of a reachability graph. */
#include "analysis/states/graph.h"

#include "analysis/base/counting-sort.h"
#include "analysis/base/strong-components.h"
#include <glib/gi18n.h>

/* Whether each state but the first reaches an earlier one by forward arcs and one backward arc. That proves
 * the graph strongly connected, and holds for most that are, in a pass far cheaper than a search. */
static gboolean always_returns(const PlSpace *space, guint32 *earliest, const PlJob *job)
{
    for (guint32 i = space->n_states - 1; i > 0; i--) {
        guint32 least = i;
        for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++) {
            const guint32 j = space->target[arc], beyond = earliest[j];
            least = MIN(least, j > i ? beyond : j);
        }
        if (least == i || !pl_pass_continues(job, i, NULL))
            return FALSE;
        earliest[i] = least;
    }
    return TRUE;
}

static gboolean search(PlSpace *space, guint32 *component, PlBudget budget, const PlJob *job, GError **error)
{
    g_autofree gpointer workspace =
        pl_block_new(&budget, space->n_states, PL_STRONG_COMPONENTS_WORKSPACE, error);
    return workspace && pl_strong_components(space->n_states, space->start, space->target, workspace,
                                             component, &space->n_components, job, error);
}

static gboolean mark_recurrent(PlSpace *space, const PlJob *job, GError **error)
{
    if (!pl_block_resize(&space->recurrent, space->n_components, sizeof *space->recurrent, error))
        return FALSE;
    memset(space->recurrent, TRUE, space->n_components);
    for (guint32 i = 0; space->component && i < space->n_states; i++) {
        const guint32 own = space->component[i];
        for (guint32 arc = space->start[i]; space->recurrent[own] && arc < space->start[i + 1]; arc++)
            space->recurrent[own] = space->component[space->target[arc]] == own;
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    for (guint32 c = 0; c < space->n_components; c++)
        space->n_recurrent += space->recurrent[c];
    return TRUE;
}

gboolean pl_graph_find_components(PlSpace *space, PlJob *job, GError **error)
{
    PlBudget budget = pl_graph_budget(space, space->n_states, job);
    g_autofree guint32 *numbers = pl_block_new(&budget, space->n_states, sizeof(guint32), error);
    if (!numbers)
        return FALSE;
    pl_job_report(job, -1, _("Finding the recurrent classes"));
    if (always_returns(space, numbers, job))
        space->n_components = 1;
    else if (!search(space, numbers, budget, job, error))
        return FALSE;
    if (space->n_components > 1)
        space->component = g_steal_pointer(&numbers);
    return mark_recurrent(space, job, error);
}

gboolean pl_graph_members(const PlSpace *space, PlMembers *members, PlBudget *budget, GError **error)
{
    members->first = pl_block_new(budget, space->n_components + 1, sizeof(guint32), error);
    members->states = members->first ? pl_block_new(budget, space->n_states, sizeof(guint32), error) : NULL;
    if (!members->states)
        return FALSE;
    const guint32 only = 0;
    pl_counting_sort(space->component ? space->component : &only, space->component ? sizeof(guint32) : 0,
                     space->n_states, space->n_components, members->first, members->states);
    return TRUE;
}

void pl_members_clear(PlMembers *members)
{
    g_free(members->first);
    g_free(members->states);
}

/* Sets `fires` for the transitions that fire in a recurrent class with no tangible marking. */
static gboolean mark_timeless(const PlSpace *space, guint8 *fires, const PlJob *job, GError **error)
{
    g_autofree guint8 *timeless = NULL;
    if (!pl_block_resize(&timeless, space->n_components, sizeof *timeless, error))
        return FALSE;
    memcpy(timeless, space->recurrent, space->n_components);
    for (guint32 i = 0; i < space->n_states; i++) {
        if (timeless[pl_graph_component(space, i)] && pl_graph_is_tangible(space, i))
            timeless[pl_graph_component(space, i)] = FALSE;
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    for (guint32 i = 0; i < space->n_states; i++) {
        if (timeless[pl_graph_component(space, i)])
            for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++)
                fires[pl_graph_transition(space, arc)] = TRUE;
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    return TRUE;
}

GArray *pl_graph_timeless_trap(const PlSpace *space, const PlJob *job, GError **error)
{
    g_autofree guint8 *fires = g_new0(guint8, space->system->n_transitions);
    if (space->n_tangible < space->n_states && !mark_timeless(space, fires, job, error))
        return NULL;
    GArray *trap = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 t = 0; t < space->system->n_transitions; t++)
        if (fires[t])
            g_array_append_val(trap, t);
    return trap;
}
