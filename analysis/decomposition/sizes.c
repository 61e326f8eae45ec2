#include "analysis/decomposition/sizes.h"

#include <math.h>

#include "analysis/decomposition/implicit.h"
#include "analysis/markov/space.h"

/* A marking of a live marked graph is a vector of firing counts, up to a constant, in which no transition is
 * further ahead of another than their distance. Counts that obey this on some transitions always extend to
 * the rest. So a part's markings are the vectors on its transitions, and its tangible markings those on its
 * timed ones. They form a tree with a level for each transition, and each level is counted on a sample of the
 * one above. */
typedef struct {
    guint n;              /* transitions */
    double *ahead;        /* [i * n + j]: how far i can be ahead of j */
    double *behind;       /* [i * n + j]: how far i can be behind j */
    guint size;           /* of the sample */
    double *counts, *old; /* [vector * n + transition] */
    double *low, *width;  /* by vector: the counts open to the next transition */
} Sample;

/* Each transition after the first is the one most tightly tied to those before it, which keeps the tree even.
 */
static void order_by_slack(const PlDistances *distances, guint32 *transitions, guint n)
{
    g_autofree double *slack = g_new(double, n);
    for (guint i = 0; i < n; i++)
        slack[i] = INFINITY;
    for (guint i = 1; i < n; i++) {
        guint best = i;
        for (guint j = i; j < n; j++) {
            slack[j] = MIN(slack[j], pl_token_distance(distances, transitions[i - 1], transitions[j]) +
                                         pl_token_distance(distances, transitions[j], transitions[i - 1]));
            if (slack[j] < slack[best])
                best = j;
        }
        const guint32 chosen = transitions[best];
        transitions[best] = transitions[i];
        slack[best] = slack[i];
        transitions[i] = chosen;
    }
}

/* Returns how many children the sample has at this level. */
static double open_level(const Sample *sample, guint level)
{
    const double *ahead = &sample->ahead[(gsize)level * sample->n];
    const double *behind = &sample->behind[(gsize)level * sample->n];
    double children = 0;
    for (guint v = 0; v < sample->size; v++) {
        const double *counts = &sample->counts[(gsize)v * sample->n];
        double low = -INFINITY, high = INFINITY;
        for (guint j = 0; j < level; j++) {
            low = MAX(low, counts[j] - behind[j]);
            high = MIN(high, counts[j] + ahead[j]);
        }
        sample->low[v] = low;
        sample->width[v] = high - low + 1;
        children += sample->width[v];
    }
    return children;
}

/* Takes one child from each of `size` equal runs of them, at offsets that follow the golden ratio. */
static void descend(Sample *sample, guint level, double children, guint size)
{
    double *parents = sample->counts;
    sample->counts = sample->old;
    sample->old = parents;

    double passed = 0, offset = level * G_SQRT2;
    for (guint v = 0, parent = 0; v < size; v++) {
        offset += 0.6180339887498949;
        offset -= floor(offset);
        const double child = floor((v + offset) * (children / size));
        while (parent + 1 < sample->size && child >= passed + sample->width[parent])
            passed += sample->width[parent++];
        double *counts = &sample->counts[(gsize)v * sample->n];
        memcpy(counts, &parents[(gsize)parent * sample->n], level * sizeof(double));
        counts[level] = sample->low[parent] + child - passed;
    }
    sample->size = size;
}

static double count_vectors(const PlDistances *distances, guint32 *transitions, guint n, guint samples)
{
    order_by_slack(distances, transitions, n);
    g_autofree double *ahead = g_new(double, (gsize)n *n);
    g_autofree double *behind = g_new(double, (gsize)n *n);
    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j < i; j++) {
            ahead[(gsize)i * n + j] = pl_token_distance(distances, transitions[j], transitions[i]);
            behind[(gsize)i * n + j] = pl_token_distance(distances, transitions[i], transitions[j]);
        }
    }
    g_autofree double *counts = g_new0(double, (gsize)samples *n);
    g_autofree double *old = g_new(double, (gsize)samples *n);
    g_autofree double *low = g_new(double, samples);
    g_autofree double *width = g_new(double, samples);
    Sample sample = {n, ahead, behind, 1, counts, old, low, width};

    double total = 1;
    for (guint level = 1; level < n; level++) {
        const double children = open_level(&sample, level);
        total = total / sample.size * children;
        descend(&sample, level, children, (guint)MIN(children, samples));
    }
    return round(total);
}

static double marked_graph_states(const PlSystem *system, const PlCutModel *model, const PlSizes *sizes,
                                  const PlSides *sides, guint component, guint32 own, guint samples)
{
    const PlNodes *members = &model->members[component];
    g_autofree guint32 *timed = g_new(guint32, members->n);
    guint n = 0;
    for (guint i = 0; i < members->n; i++) {
        const guint32 t = members->at[i];
        if (own == PL_ALL_SIDES || own == sides->side[t]
                ? system->transitions[t].timing != PL_IMMEDIATE
                : sides->interface[t] && pl_interface_timing(system, model, sides, t).timing != PL_IMMEDIATE)
            timed[n++] = t;
    }
    return count_vectors(sizes->distances, timed, n, samples);
}

static double dssp_states(const PlCutModel *model, const PlSizes *sizes, const PlSides *sides,
                          guint component, guint32 own)
{
    const PlNodes *members = &model->members[component];
    g_autofree gboolean *counted = g_new0(gboolean, model->n_machines);
    double states = sizes->skeleton_states[component];
    for (guint i = 0; i < members->n; i++) {
        const guint32 t = members->at[i];
        const guint32 machine = model->transition_machine[t];
        if ((own == PL_ALL_SIDES || own == sides->side[t]) && !counted[machine])
            states *= sizes->growth[machine];
        counted[machine] = TRUE;
    }
    return round(states);
}

double pl_expected_states(const PlSystem *system, const PlCutModel *model, const PlSizes *sizes,
                          const PlSides *sides, guint component, guint32 own, guint samples)
{
    return model->method == PL_DECOMPOSE_DSSP
               ? dssp_states(model, sizes, sides, component, own)
               : marked_graph_states(system, model, sizes, sides, component, own, samples);
}

guint pl_affordable_samples(guint n_transitions, guint wanted)
{
    const guint most = 20000000 / n_transitions / n_transitions;
    return CLAMP(most, 4, wanted);
}

/* Whether a process can spend time in a state: its transitions are timed, or wait for a buffer. */
static gboolean is_resting_state(const PlSystem *system, guint32 place)
{
    const PlTransition *next = &system->transitions[pl_consumer(system, place)];
    return next->timing != PL_IMMEDIATE || next->inputs.n > 1;
}

static void measure_growth(const PlSkeleton *skeleton, double *growth)
{
    const PlCutModel *model = skeleton->model;
    g_autofree guint *full = g_new0(guint, model->n_machines);
    g_autofree guint *reduced = g_new0(guint, model->n_machines);
    for (guint32 p = 0; p < skeleton->original->n_places; p++)
        if (model->place_machine[p] != PL_NONE)
            full[model->place_machine[p]] += is_resting_state(skeleton->original, p) ? 1 : 0;
    for (guint32 p = 0; p < skeleton->system->n_places; p++) {
        const guint32 origin = g_array_index(skeleton->place_origin, guint32, p);
        const PlSkeletonSource next =
            g_array_index(skeleton->sources, PlSkeletonSource, pl_consumer(skeleton->system, p));
        if (origin == PL_NONE || model->place_machine[origin] != PL_NONE)
            reduced[model->transition_machine[next.owner]] += is_resting_state(skeleton->system, p) ? 1 : 0;
    }
    for (guint m = 0; m < model->n_machines; m++)
        growth[m] = (double)MAX(full[m], 1) / MAX(reduced[m], 1);
}

static gboolean count_skeleton(const PlSkeleton *skeleton, guint component, double *states, PlJob *job,
                               GError **error)
{
    g_auto(PlCutPart) part = pl_part_assemble(skeleton, component, PL_NONE);
    g_autoptr(GError) failure = NULL;
    g_autoptr(PlSpace) space = pl_space_explore(part.system, job, &failure);
    if (space || failure->code == PL_ERROR_LIMIT) {
        *states = space ? (double)pl_space_n_tangible(space) : (double)NAN;
        return TRUE;
    }
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static gboolean measure_dssp(const PlSystem *system, const PlCutModel *model, PlSizes *sizes, PlJob *job,
                             GError **error)
{
    g_autofree gboolean *in_cut = g_new(gboolean, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++)
        in_cut[p] = model->place_machine[p] == PL_NONE;
    g_autoptr(PlSides) sides = pl_sides_new(system, model, in_cut);
    g_autoptr(PlSkeleton) skeleton = pl_skeleton_new(system, model, sides, job, error);
    if (!skeleton)
        return FALSE;

    sizes->growth = g_new(double, model->n_machines);
    sizes->skeleton_states = g_new(double, model->n_components);
    measure_growth(skeleton, sizes->growth);
    for (guint c = 0; c < model->n_components; c++)
        if (!count_skeleton(skeleton, c, &sizes->skeleton_states[c], job, error))
            return FALSE;
    return TRUE;
}

static void sizes_free(gpointer data)
{
    PlSizes *sizes = data;
    g_free(sizes->skeleton_states);
    g_free(sizes->growth);
    g_free(sizes);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSizes, sizes_free)

static gpointer compute_sizes(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job,
                              GError **error)
{
    const PlCutModel *model = pl_decomposition_model(system, job, error);
    if (!model)
        return NULL;
    g_autoptr(PlSizes) sizes = g_new0(PlSizes, 1);
    if (model->method == PL_DECOMPOSE_DSSP)
        return measure_dssp(system, model, sizes, job, error) ? g_steal_pointer(&sizes) : NULL;
    sizes->distances = pl_distances(system, job, error);
    return sizes->distances ? g_steal_pointer(&sizes) : NULL;
}

const PlSizes *pl_sizes(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute_sizes, sizes_free};
    return pl_system_result(system, &analysis, 0, job, error);
}
