#include "analysis/decomposition/marked-graph-reduction.h"

#include "analysis/decomposition/distances.h"
#include "analysis/system/timing.h"

PlTransition pl_interface_timing(const PlSystem *system, const PlCutModel *model, const PlSides *sides,
                                 guint32 transition)
{
    PlTransition timing = system->transitions[transition];
    if (pl_is_timed(&timing))
        return timing;

    g_autofree gboolean *seen = g_new0(gboolean, system->n_transitions);
    g_autofree guint32 *immediates = g_new(guint32, system->n_transitions);
    immediates[0] = transition;
    for (guint next = 0, count = 1; next < count; next++) {
        const PlRow inputs = system->transitions[immediates[next]].inputs;
        for (guint i = 0; i < inputs.n; i++) {
            const guint32 t = pl_producer(system, inputs.at[i].node);
            if (seen[t] || sides->interface[t] || model->place_component[inputs.at[i].node] == PL_NONE)
                continue;
            seen[t] = TRUE;
            const PlTransition *hidden = &system->transitions[t];
            if (!pl_is_timed(hidden)) {
                immediates[count++] = t;
            } else if (!pl_is_timed(&timing)) {
                timing = *hidden;
            } else {
                timing.rate = MIN(timing.rate, hidden->rate);
                timing.servers = MAX(timing.servers, hidden->servers);
            }
        }
    }
    return timing;
}

typedef struct {
    PlSkeleton *skeleton;
    const PlDistances *distances;
    guint32 *kept; /* by transition of the net: its index in the skeleton */
} Reduction;

/* Puts a place of the skeleton between the ends of `path`, whose tokens it always equals. Takes `path`. */
static void connect(const Reduction *reduction, GArray *path)
{
    PlSkeleton *skeleton = reduction->skeleton;
    const PlSystem *system = skeleton->original;
    const guint32 first = g_array_index(path, guint32, 0);
    const guint32 from = pl_producer(system, first);
    const guint32 to = pl_consumer(system, g_array_index(path, guint32, path->len - 1));
    const guint32 place =
        path->len == 1 ? pl_skeleton_keep_place(skeleton, first, system->marking[first])
                       : pl_skeleton_add_place(
                             skeleton, skeleton->sides->side[from],
                             (gint32)MIN(pl_token_distance(reduction->distances, from, to), PL_MAX_TOKENS));
    pl_builder_add_arc(skeleton->builder, PL_ARC_OUTPUT, place, reduction->kept[from], 1);
    pl_builder_add_arc(skeleton->builder, PL_ARC_INPUT, place, reduction->kept[to], 1);

    const guint32 aggregate =
        g_array_index(skeleton->sources, PlSkeletonSource, reduction->kept[to]).aggregate;
    if (aggregate == PL_NONE)
        g_array_unref(path);
    else
        g_ptr_array_add(g_array_index(skeleton->aggregates, PlAggregate, aggregate).inputs, path);
}

/* A path that is no shorter than one through a third interface transition restricts nothing. Since no circuit
 * is empty, all such paths can go at once. */
static gboolean is_redundant(const PlDistances *distances, const GArray *interface, guint32 from, guint32 to)
{
    for (guint i = 0; i < interface->len; i++) {
        const guint32 via = g_array_index(interface, guint32, i);
        if (via != from && via != to &&
            pl_token_distance(distances, from, via) + pl_token_distance(distances, via, to) <=
                pl_token_distance(distances, from, to))
            return TRUE;
    }
    return FALSE;
}

static gboolean reduce_component(const Reduction *reduction, const PlNodes *members, PlJob *job,
                                 GError **error)
{
    PlSkeleton *skeleton = reduction->skeleton;
    const PlSides *sides = skeleton->sides;
    g_autoptr(GArray) interface = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint i = 0; i < members->n; i++) {
        const guint32 t = members->at[i];
        if (!sides->interface[t])
            continue;
        const PlTransition timing = pl_interface_timing(skeleton->original, skeleton->model, sides, t);
        reduction->kept[t] = pl_skeleton_keep_transition(skeleton, t, &timing);
        g_array_append_val(interface, t);
    }
    for (guint i = 0; i < interface->len; i++) {
        const guint32 from = g_array_index(interface, guint32, i);
        if (!pl_job_continues(job, error))
            return FALSE;
        for (guint j = 0; j < interface->len; j++) {
            const guint32 to = g_array_index(interface, guint32, j);
            if (sides->side[from] == sides->side[to] &&
                !is_redundant(reduction->distances, interface, from, to))
                connect(reduction, pl_shortest_path(skeleton->original, reduction->distances, from, to));
        }
    }
    return TRUE;
}

gboolean pl_reduce_marked_graph(PlSkeleton *skeleton, PlJob *job, GError **error)
{
    const PlSystem *system = skeleton->original;
    const PlCutModel *model = skeleton->model;
    g_autofree guint32 *kept = pl_new_indices(system->n_transitions);
    const Reduction reduction = {skeleton, pl_distances(system, job, error), kept};
    if (!reduction.distances)
        return FALSE;

    for (guint c = 0; c < model->n_components; c++)
        if (!reduce_component(&reduction, &model->members[c], job, error))
            return FALSE;
    for (guint32 p = 0; p < system->n_places; p++)
        if (model->place_component[p] != PL_NONE &&
            pl_place_is_between(&system->places[p], skeleton->sides->side))
            connect(&reduction, g_array_append_val(g_array_new(FALSE, FALSE, sizeof(guint32)), p));
    return TRUE;
}
