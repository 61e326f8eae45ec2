#include "analysis/decomposition/sizes.h"

#include <math.h>

#include "analysis/base/unconst.h"
#include "analysis/decomposition/counting.h"
#include "analysis/decomposition/marked-graph-reduction.h"
#include "analysis/states/space.h"
#include "analysis/structure/culprits.h"
#include "analysis/system/timing.h"
#include <glib/gi18n.h>

/* A skeleton is explored for its size up to this many states times places, and sampled for this many. */
#define MAX_EXPLORED 30000000
#define MAX_MARKINGS 10000

/* The steps of one count, which take some milliseconds, and the fewest samples that still tell anything. */
#define MAX_SAMPLING_STEPS 20000000
#define MIN_SAMPLES 4

static double marked_graph_states(const PlSystem *system, const PlCutModel *model, const PlSizes *sizes,
                                  const PlSides *sides, guint component, guint32 own, guint samples)
{
    const PlNodes *members = &model->members[component];
    g_autofree guint32 *timed = g_new(guint32, members->n);
    guint n = 0;
    for (guint i = 0; i < members->n; i++) {
        const guint32 t = members->at[i];
        const gboolean in_full = own == PL_ALL_SIDES || own == sides->side[t];
        if (!in_full && !sides->interface[t])
            continue;
        const PlTransition timing =
            in_full ? system->transitions[t] : pl_interface_timing(system, model, sides, t);
        if (pl_is_timed(&timing))
            timed[n++] = t;
    }
    return pl_count_vectors(sizes->distances, timed, n, samples);
}

static double dssp_states(const PlSkeletonSample *sample, const PlSides *sides, guint32 own)
{
    double sum = 0;
    for (gsize m = 0; m < sample->n_markings; m++) {
        double states = 1;
        for (guint i = 0; i < sample->n_machines; i++)
            if (own == PL_ALL_SIDES || own == sides->side[sample->members[i]])
                states *= sample->merged[m * sample->n_machines + i];
        sum += states;
    }
    return round(sample->states * sum / MAX(sample->n_markings, 1));
}

double pl_expected_states(const PlSystem *system, const PlCutModel *model, const PlSizes *sizes,
                          const PlSides *sides, guint component, guint32 own, guint samples)
{
    return model->method == PL_DECOMPOSE_DSSP
               ? dssp_states(&sizes->samples[component], sides, own)
               : marked_graph_states(system, model, sizes, sides, component, own, samples);
}

guint pl_affordable_samples(guint n_transitions, guint wanted)
{
    const guint most = MAX_SAMPLING_STEPS / n_transitions / n_transitions;
    return CLAMP(most, MIN_SAMPLES, wanted);
}

/* Returns, by machine, where it is among the sample's. */
static guint32 *list_machines(const PlCutModel *model, guint component, PlSkeletonSample *sample)
{
    guint32 *column = pl_new_indices(model->n_machines);
    const PlNodes members = model->members[component];
    sample->members = g_new(guint32, members.n);
    for (guint i = 0; i < members.n; i++) {
        if (column[model->transition_machine[members.at[i]]] != PL_NONE)
            continue;
        column[model->transition_machine[members.at[i]]] = sample->n_machines;
        sample->members[sample->n_machines++] = members.at[i];
    }
    return column;
}

static void sample_markings(const PlSkeleton *skeleton, guint component, const PlSpace *space,
                            PlSkeletonSample *sample)
{
    const PlCutModel *model = skeleton->model;
    const PlSystem *part = pl_space_system(space);
    g_autofree guint32 *column_of_machine = list_machines(model, component, sample);
    g_autofree guint32 *column = pl_new_indices(part->n_places);
    g_autofree double *merged = g_new(double, part->n_places);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint32 p = 0; p < skeleton->system->n_places; p++)
        g_hash_table_insert(by_name, pl_unconst(skeleton->system->places[p].name), GUINT_TO_POINTER(p));
    for (guint32 p = 0; p < part->n_places; p++) {
        const guint32 same = GPOINTER_TO_UINT(g_hash_table_lookup(by_name, part->places[p].name));
        const guint32 origin = pl_origin(part, PL_PLACE, p).parent;
        const guint32 owner =
            g_array_index(skeleton->sources, PlSkeletonSource, pl_consumer(skeleton->system, same)).owner;
        merged[p] = g_array_index(skeleton->merged, double, same);
        if (origin == PL_NONE || model->place_machine[origin] != PL_NONE)
            column[p] = column_of_machine[model->transition_machine[owner]];
    }

    const guint32 stride = pl_space_n_tangible(space) / MAX_MARKINGS + 1;
    g_autofree gint32 *marking = g_new(gint32, part->n_places);
    sample->merged = g_new(double, (gsize)(pl_space_n_tangible(space) / stride + 1) * sample->n_machines);
    for (guint32 state = 0, seen = 0; state < pl_space_n_states(space); state++) {
        if (!pl_space_is_tangible(space, state) || seen++ % stride != 0)
            continue;
        pl_space_marking(space, state, marking);
        double *row = &sample->merged[(gsize)sample->n_markings++ * sample->n_machines];
        for (guint32 p = 0; p < part->n_places; p++)
            if (column[p] != PL_NONE && marking[p] > 0)
                row[column[p]] = merged[p];
    }
}

/* A process that is a component by itself has no skeleton, and at most a state for each place. */
static void count_lone_machine(const PlSkeleton *skeleton, guint component, PlSkeletonSample *sample)
{
    const PlCutModel *model = skeleton->model;
    *sample = (PlSkeletonSample){.n_markings = 1};
    for (guint32 p = 0; p < skeleton->original->n_places; p++)
        sample->states += model->place_component[p] == component && model->place_machine[p] != PL_NONE;
}

/* The explorer's own message would name transitions that only the skeleton has. */
static gboolean fail_unbounded(const PlSystem *system, const GError *cause, GError **error)
{
    g_auto(PlWitness) why = {0};
    pl_witness_from_error(&why, system, cause);
    why.transitions.n = 0;
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, why.places);
    pl_witness_explain(&why, "unbounded-buffer",
                       _("decomposition needs bounded buffers: tokens can pile up without end in %s; use the "
                         "bounds or the simulation"),
                       names);
    return pl_witness_fail(&why, system, error);
}

static gboolean sample_skeleton(const PlSkeleton *skeleton, guint component, PlSkeletonSample *sample,
                                PlJob *job, GError **error)
{
    if (skeleton->sides->n_sides[component] == 1) {
        count_lone_machine(skeleton, component, sample);
        return TRUE;
    }
    g_auto(PlCutPart) part = pl_part_assemble(skeleton, component, PL_NONE);
    g_autoptr(GError) failure = NULL;
    PlJob bounded = *job;
    bounded.limits.max_states = MIN(job->limits.max_states, MAX_EXPLORED / part.system->n_places);
    g_autoptr(PlSpace) space = pl_space_explore(part.system, &bounded, &failure);
    if (g_error_matches(failure, PL_ERROR, PL_ERROR_UNBOUNDED))
        return fail_unbounded(skeleton->original, failure, error);
    if (!space && failure->code != PL_ERROR_LIMIT) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    sample->states = space ? (double)pl_space_n_tangible(space) : (double)NAN;
    if (space)
        sample_markings(skeleton, component, space, sample);
    return TRUE;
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

    sizes->n_samples = model->n_components;
    sizes->samples = g_new0(PlSkeletonSample, model->n_components);
    for (guint c = 0; c < model->n_components; c++)
        if (!sample_skeleton(skeleton, c, &sizes->samples[c], job, error))
            return FALSE;
    return TRUE;
}

static void sizes_free(gpointer data)
{
    PlSizes *sizes = data;
    for (guint c = 0; c < sizes->n_samples; c++) {
        g_free(sizes->samples[c].members);
        g_free(sizes->samples[c].merged);
    }
    g_free(sizes->samples);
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
