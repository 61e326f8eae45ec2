#include "analysis/states/graph.h"
#include "analysis/system/firing.h"

void pl_space_free(PlSpace *space)
{
    if (!space)
        return;
    if (!space->parent)
        g_clear_pointer(&space->packing, pl_packing_free);
    g_free(space->origin);
    g_free(space->silent);
    g_free(space->clock);
    g_free(space->markings);
    g_free(space->start);
    g_free(space->target);
    g_free(space->narrow);
    g_free(space->wide);
    g_free(space->labels);
    g_free(space->component);
    g_free(space->recurrent);
    g_free(space);
}

static gpointer compute(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    return pl_space_explore(system, job, error);
}

const PlSpace *pl_state_space(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, (GDestroyNotify)pl_space_free};
    return pl_system_result(system, &analysis, 0, job, error);
}

const PlSystem *pl_space_system(const PlSpace *space)
{
    return space->system;
}

guint32 pl_space_n_states(const PlSpace *space)
{
    return space->n_states;
}

guint32 pl_space_n_tangible(const PlSpace *space)
{
    return space->n_tangible;
}

guint32 pl_space_n_deadlocks(const PlSpace *space)
{
    return space->n_deadlocks;
}

guint32 pl_space_n_firings(const PlSpace *space)
{
    return space->start[space->n_states];
}

gboolean pl_space_is_tangible(const PlSpace *space, guint32 state)
{
    return pl_graph_is_tangible(space, state);
}

void pl_space_marking(const PlSpace *space, guint32 state, gint32 *marking)
{
    const guint64 *words = pl_graph_words(space, state);
    for (guint p = 0; p < space->packing->n_places; p++)
        marking[p] = pl_field_read(space->packing->fields[p], words);
}

char *pl_space_describe(const PlSpace *space, guint32 state)
{
    g_autofree gint32 *marking = g_new(gint32, space->system->n_places);
    pl_space_marking(space, state, marking);
    return pl_marking_describe(space->system, marking);
}

guint pl_space_n_firings_from(const PlSpace *space, guint32 state)
{
    return space->start[state + 1] - space->start[state];
}

PlFiring pl_space_firing(const PlSpace *space, guint32 state, guint index)
{
    const guint32 arc = space->start[state] + index;
    return (PlFiring){pl_graph_transition(space, arc), space->target[arc],
                      pl_graph_label_rate(space, NULL, pl_graph_label(space, arc))};
}

PlBudget pl_graph_budget(const PlSpace *space, guint32 n_expanded, const PlJob *job)
{
    const guint64 state =
        space->packing->n_words * sizeof(guint64) + (space->component ? 2 : 1) * sizeof(guint32);
    const guint64 arc = sizeof *space->target + (space->wide ? sizeof *space->wide : sizeof *space->narrow);
    return (PlBudget){space->n_states * state + space->start[n_expanded] * arc +
                          space->n_labels * sizeof(PlArcLabel),
                      job->limits.max_memory};
}

/* States are numbered as arcs first reach them, so each new one is the next number. */
gboolean pl_graph_parents(const PlSpace *space, guint32 last, guint32 *parents, const PlJob *job,
                          GError **error)
{
    parents[0] = PL_NONE;
    for (guint32 from = 0, next = 1; next <= last; from++) {
        for (guint32 arc = space->start[from]; arc < space->start[from + 1] && next <= last; arc++) {
            parents[next] = from;
            next += space->target[arc] == next;
        }
        if (!pl_pass_continues(job, from, error))
            return FALSE;
    }
    return TRUE;
}

guint32 pl_graph_step(const PlSpace *space, guint32 from, guint32 to)
{
    guint32 arc = space->start[from];
    while (space->target[arc] != to)
        arc++;
    return pl_graph_transition(space, arc);
}

static guint depth_of(const guint32 *parents, guint32 state)
{
    guint depth = 0;
    for (; state != 0; state = parents[state])
        depth++;
    return depth;
}

static void trace_path(const PlSpace *space, const guint32 *parents, guint32 state, guint32 *path,
                       guint length)
{
    for (; state != 0; state = parents[state])
        path[--length] = pl_graph_step(space, parents[state], state);
}

guint32 *pl_graph_path(const PlSpace *space, guint32 state, guint *length, const PlJob *job, GError **error)
{
    g_autofree guint32 *parents = NULL, *path = NULL;
    if (!pl_block_resize(&parents, (guint64)state + 1, sizeof *parents, error) ||
        !pl_graph_parents(space, state, parents, job, error))
        return NULL;
    *length = depth_of(parents, state);
    if (!pl_block_resize(&path, *length, sizeof *path, error))
        return NULL;
    trace_path(space, parents, state, path, *length);
    return g_steal_pointer(&path);
}

GArray *pl_space_path(const PlSpace *space, guint32 state)
{
    const PlJob job = pl_job_default();
    g_autofree guint32 *parents = g_new(guint32, (gsize)state + 1);
    pl_graph_parents(space, state, parents, &job, NULL);
    GArray *path = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(guint32)), depth_of(parents, state));
    trace_path(space, parents, state, (gpointer)path->data, path->len);
    return path;
}
