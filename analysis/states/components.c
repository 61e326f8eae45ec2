/* The strongly connected components of a reachability graph. */
#include "analysis/states/graph.h"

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

typedef struct {
    guint32 state, arc, index;
} Frame;

/* Tarjan's search without recursion. `low` is 0 for a state not yet seen; then the least index that it
 * reaches; and at last G_MAXUINT32 less its component, which is above every index. */
static gboolean search(PlSpace *space, guint32 *low, PlBudget budget, const PlJob *job, GError **error)
{
    g_autofree Frame *frames = pl_block_new(&budget, space->n_states, sizeof(Frame), error);
    g_autofree guint32 *open = frames ? pl_block_new(&budget, space->n_states, sizeof(guint32), error) : NULL;
    if (!open)
        return FALSE;
    guint32 depth = 1, n_open = 1, seen = low[0] = 1;
    frames[0] = (Frame){0, 0, 1};
    for (guint32 step = 0; depth > 0; step++) {
        Frame *frame = &frames[depth - 1];
        const guint32 i = frame->state, end = space->start[i + 1];
        guint32 arc = frame->arc, least = low[i];
        for (; arc < end && low[space->target[arc]] != 0; arc++)
            least = MIN(least, low[space->target[arc]]);
        frame->arc = arc;
        low[i] = least;
        if (arc < end) {
            const guint32 j = open[n_open++] = space->target[arc];
            low[j] = ++seen;
            frames[depth++] = (Frame){j, space->start[j], seen};
        } else {
            depth--;
            if (least == frame->index) {
                do
                    low[open[--n_open]] = G_MAXUINT32 - space->n_components;
                while (open[n_open] != i);
                space->n_components++;
            }
        }
        if (!pl_pass_continues(job, step, error))
            return FALSE;
    }
    for (guint32 i = 0; i < space->n_states; i++)
        low[i] = G_MAXUINT32 - low[i];
    return TRUE;
}

static void mark_recurrent(PlSpace *space)
{
    space->recurrent = memset(g_malloc(space->n_components), TRUE, space->n_components);
    for (guint32 i = 0; space->component && i < space->n_states; i++) {
        const guint32 own = space->component[i];
        for (guint32 arc = space->start[i]; space->recurrent[own] && arc < space->start[i + 1]; arc++)
            space->recurrent[own] = space->component[space->target[arc]] == own;
    }
    for (guint32 c = 0; c < space->n_components; c++)
        space->n_recurrent += space->recurrent[c];
}

gboolean pl_graph_find_components(PlSpace *space, PlJob *job, GError **error)
{
    PlBudget budget = pl_graph_budget(space, space->n_states, job);
    g_autofree guint32 *numbers = pl_block_new(&budget, space->n_states, sizeof(guint32), error);
    if (!numbers)
        return FALSE;
    pl_job_report(job, -1, "Finding the recurrent classes");
    if (always_returns(space, numbers, job))
        space->n_components = 1;
    else if (!search(space, memset(numbers, 0, space->n_states * sizeof *numbers), budget, job, error))
        return FALSE;
    if (space->n_components > 1)
        space->component = g_steal_pointer(&numbers);
    mark_recurrent(space);
    return TRUE;
}

gboolean pl_graph_members(const PlSpace *space, PlMembers *members, PlBudget *budget, GError **error)
{
    guint32 *first = members->first = pl_block_new(budget, space->n_components + 2, sizeof(guint32), error);
    members->states = first ? pl_block_new(budget, space->n_states, sizeof(guint32), error) : NULL;
    if (!members->states)
        return FALSE;
    for (guint32 i = 0; i < space->n_states; i++)
        first[pl_graph_component(space, i) + 2]++;
    for (guint32 c = 0; c < space->n_components; c++)
        first[c + 2] += first[c + 1];
    for (guint32 i = 0; i < space->n_states; i++)
        members->states[first[pl_graph_component(space, i) + 1]++] = i;
    return TRUE;
}

void pl_members_clear(PlMembers *members)
{
    g_free(members->first);
    g_free(members->states);
}

GArray *pl_graph_timeless_trap(const PlSpace *space)
{
    GArray *trap = g_array_new(FALSE, FALSE, sizeof(guint32));
    if (space->n_tangible == space->n_states)
        return trap;
    g_autofree guint8 *timeless = g_memdup2(space->recurrent, space->n_components);
    g_autofree guint8 *fires = g_new0(guint8, space->system->n_transitions);
    for (guint32 i = 0; i < space->n_states; i++)
        if (timeless[pl_graph_component(space, i)] && pl_graph_is_tangible(space, i))
            timeless[pl_graph_component(space, i)] = FALSE;
    for (guint32 i = 0; i < space->n_states; i++)
        if (timeless[pl_graph_component(space, i)])
            for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++)
                fires[pl_graph_transition(space, arc)] = TRUE;
    for (guint32 t = 0; t < space->system->n_transitions; t++)
        if (fires[t])
            g_array_append_val(trap, t);
    return trap;
}
