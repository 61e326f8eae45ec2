#include "analysis/decomposition/dssp-reduction.h"

#include "analysis/decomposition/branching.h"
#include "analysis/system/timing.h"

typedef struct {
    PlSkeleton *skeleton;
    const PlBranching *branching;
    guint machine;
    guint32 owner;
    guint32 *arrival; /* by station: the place of the skeleton where the token sets out for it */
    guint32 *exit;    /* by place of the net that is an entry: the place of the skeleton that stands for it */
} Reduction;

static void add_step(const Reduction *reduction, const char *letter, const PlTransition *timing, guint32 from,
                     guint32 to)
{
    PlSkeleton *skeleton = reduction->skeleton;
    const guint32 t = pl_skeleton_add_transition(skeleton, reduction->owner, letter, timing);
    pl_builder_add_arc(skeleton->builder, PL_ARC_INPUT, from, t, 1);
    pl_builder_add_arc(skeleton->builder, PL_ARC_OUTPUT, to, t, 1);
}

/* Immediate observable transitions stay immediate, so the time before them needs a transition of its own. */
static void add_station(const Reduction *reduction, guint station)
{
    PlSkeleton *skeleton = reduction->skeleton;
    const PlSystem *system = skeleton->original;
    const guint32 p = g_array_index(reduction->branching->stations, guint32, station);
    const double time = reduction->branching->time[station];
    const double hidden = reduction->branching->hidden[station];
    const guint32 kept = reduction->arrival[station] = pl_skeleton_keep_place(skeleton, p, 0);
    if (pl_is_timed(&system->transitions[pl_consumer(system, p)])) {
        g_array_index(skeleton->merged, double, kept) += hidden;
    } else if (time > 0) {
        const PlTransition delay = {.timing = PL_EXPONENTIAL, .rate = 1 / time, .servers = 1};
        const guint32 before = reduction->arrival[station] =
            pl_skeleton_add_place(skeleton, reduction->machine, 0);
        g_array_index(skeleton->merged, double, before) = hidden;
        add_step(reduction, "τ", &delay, before, kept);
    }
}

static const double *probabilities(const PlBranching *branching, guint entry)
{
    return &branching->probability[(gsize)entry * branching->stations->len];
}

static guint likeliest_station(const PlBranching *branching, guint entry)
{
    const double *probability = probabilities(branching, entry);
    guint best = 0;
    for (guint s = 1; s < branching->stations->len; s++)
        if (probability[s] > probability[best])
            best = s;
    return best;
}

/* An entry that leads to one station is fused with it; any other gets an immediate to each. */
static guint32 add_entry(const Reduction *reduction, guint entry)
{
    PlSkeleton *skeleton = reduction->skeleton;
    const PlBranching *branching = reduction->branching;
    const double *probability = probabilities(branching, entry);
    guint n_branches = 0;
    for (guint s = 0; s < branching->stations->len; s++)
        n_branches += probability[s] > 0;
    if (n_branches == 1 || (entry == branching->start && !branching->start_recurs))
        return reduction->arrival[likeliest_station(branching, entry)];

    const guint32 p = g_array_index(branching->entries, guint32, entry);
    const guint32 choice = skeleton->kept_place[p] == PL_NONE
                               ? pl_skeleton_keep_place(skeleton, p, 0)
                               : pl_skeleton_add_place(skeleton, reduction->machine, 0);
    for (guint s = 0; s < branching->stations->len; s++) {
        const PlTransition branch = {
            .timing = PL_IMMEDIATE, .rate = probability[s], .servers = 1, .priority = 1};
        if (probability[s] > 0)
            add_step(reduction, "ρ", &branch, choice, reduction->arrival[s]);
    }
    return choice;
}

static void copy_arcs(const Reduction *reduction, PlRow places, PlArcKind kind, guint32 transition)
{
    PlSkeleton *skeleton = reduction->skeleton;
    for (guint i = 0; i < places.n; i++) {
        const guint32 p = places.at[i].node;
        const gboolean is_entry = kind == PL_ARC_OUTPUT && skeleton->model->place_machine[p] != PL_NONE;
        const guint32 place = is_entry ? reduction->exit[p]
                                       : pl_skeleton_keep_place(skeleton, p, skeleton->original->marking[p]);
        pl_builder_add_arc(skeleton->builder, kind, place, transition, places.at[i].weight);
    }
}

static void add_observables(const Reduction *reduction, guint station)
{
    PlSkeleton *skeleton = reduction->skeleton;
    const PlSystem *system = skeleton->original;
    const gboolean *observable = skeleton->sides->interface;
    const PlRow consumers =
        system->places[g_array_index(reduction->branching->stations, guint32, station)].consumers;
    for (guint i = 0; i < consumers.n; i++) {
        const guint32 t = consumers.at[i].node;
        if (!observable[t])
            continue;
        PlTransition timing = system->transitions[t];
        if (pl_is_timed(&timing))
            timing.rate = pl_share_of_station(system, skeleton->model, observable, t) /
                          reduction->branching->time[station];
        const guint32 kept = pl_skeleton_keep_transition(skeleton, t, &timing);
        copy_arcs(reduction, timing.inputs, PL_ARC_INPUT, kept);
        copy_arcs(reduction, timing.outputs, PL_ARC_OUTPUT, kept);
    }
}

static gboolean reduce_machine(PlSkeleton *skeleton, guint32 owner, PlJob *job, GError **error)
{
    const guint machine = skeleton->model->transition_machine[owner];
    g_autoptr(PlBranching) branching = pl_branching_new(skeleton->original, skeleton->model, machine,
                                                        skeleton->sides->interface, job, error);
    if (!branching)
        return FALSE;
    g_autofree guint32 *arrival = pl_new_indices(branching->stations->len);
    g_autofree guint32 *exit = pl_new_indices(skeleton->original->n_places);
    const Reduction reduction = {skeleton, branching, machine, owner, arrival, exit};

    for (guint s = 0; s < branching->stations->len; s++)
        add_station(&reduction, s);
    for (guint e = 0; e < branching->entries->len; e++) {
        if (!pl_job_continues(job, error))
            return FALSE;
        exit[g_array_index(branching->entries, guint32, e)] = add_entry(&reduction, e);
    }
    for (guint s = 0; s < branching->stations->len; s++)
        add_observables(&reduction, s);
    pl_builder_place(skeleton->builder, exit[g_array_index(branching->entries, guint32, branching->start)])
        ->tokens = 1;
    return TRUE;
}

gboolean pl_reduce_machines(PlSkeleton *skeleton, PlJob *job, GError **error)
{
    const PlCutModel *model = skeleton->model;
    g_autofree gboolean *reduced = g_new0(gboolean, model->n_machines);
    for (guint32 t = 0; t < skeleton->original->n_transitions; t++) {
        if (!skeleton->sides->interface[t] || reduced[model->transition_machine[t]])
            continue;
        reduced[model->transition_machine[t]] = TRUE;
        if (!reduce_machine(skeleton, t, job, error))
            return FALSE;
    }
    return TRUE;
}
