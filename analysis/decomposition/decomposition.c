#include "analysis/decomposition/decomposition.h"

#include <math.h>

#include "analysis/decomposition/capacities.h"
#include "analysis/decomposition/iteration.h"
#include "analysis/decomposition/proposal.h"
#include "analysis/decomposition/sizes.h"
#include "analysis/decomposition/skeleton.h"
#include <glib/gi18n.h>

/* Vectors sampled for an expected size that the user sees. Sizes up to this are exact. */
#define SAMPLES 4000

const PlMethod pl_method_decomposition = {N_("decomposition"), PL_FEATURES_GSPN_TIMINGS | PL_FEATURE_CAPACITY,
                                          N_("use the bounds or the simulation")};

/* The cuts that a system has been asked about. Results are kept under a cut's number here, and the proposed
 * cut's under 0. */
typedef struct {
    GMutex mutex;
    GPtrArray *cuts; /* each a flag for every place */
} CutRegistry;

typedef struct {
    CutRegistry *writable;
} RegistryHandle;

static gpointer registry_new(G_GNUC_UNUSED const PlSystem *system, G_GNUC_UNUSED guint64 argument,
                             G_GNUC_UNUSED PlJob *job, G_GNUC_UNUSED GError **error)
{
    RegistryHandle *handle = g_new(RegistryHandle, 1);
    handle->writable = g_new(CutRegistry, 1);
    g_mutex_init(&handle->writable->mutex);
    handle->writable->cuts = g_ptr_array_new_with_free_func(g_free);
    return handle;
}

static void registry_free(gpointer data)
{
    RegistryHandle *handle = data;
    g_mutex_clear(&handle->writable->mutex);
    g_ptr_array_unref(handle->writable->cuts);
    g_free(handle->writable);
    g_free(handle);
}

static CutRegistry *registry_of(const PlSystem *system)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, registry_new, registry_free};
    PlJob job = pl_job_default();
    const RegistryHandle *handle = pl_system_result(system, &analysis, 0, &job, NULL);
    return handle->writable;
}

static guint64 number_of_cut(const PlSystem *system, const GArray *cut)
{
    if (!cut || cut->len == 0)
        return 0;
    g_autofree gboolean *in_cut = g_new0(gboolean, system->n_places);
    for (guint i = 0; i < cut->len; i++)
        in_cut[g_array_index(cut, guint32, i)] = TRUE;

    CutRegistry *known = registry_of(system);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&known->mutex);
    for (guint i = 0; i < known->cuts->len; i++)
        if (memcmp(known->cuts->pdata[i], in_cut, system->n_places * sizeof(gboolean)) == 0)
            return i + 1;
    g_ptr_array_add(known->cuts, g_steal_pointer(&in_cut));
    return known->cuts->len;
}

static gboolean *cut_of_number(const PlSystem *system, guint64 number)
{
    CutRegistry *known = registry_of(system);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&known->mutex);
    return g_memdup2(known->cuts->pdata[number - 1], system->n_places * sizeof(gboolean));
}

GArray *pl_saved_cut(const PlNet *net, const PlSystem *system)
{
    GArray *cut = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 p = 0; p < system->n_places; p++)
        if (pl_net_node(net, pl_origin(system, PL_PLACE, p).id)->place_in_cut)
            g_array_append_val(cut, p);
    return cut;
}

static void decomposition_free(gpointer data)
{
    PlDecomposition *decomposition = data;
    for (guint i = 0; i < decomposition->n_sides; i++)
        pl_part_clear(&decomposition->subsystems[i]);
    for (guint i = 0; i < decomposition->n_skeletons; i++)
        pl_part_clear(&decomposition->skeletons[i]);
    for (guint i = 0; i < decomposition->n_aggregates; i++)
        pl_aggregate_clear(&decomposition->aggregates[i]);
    g_free(decomposition->cut);
    g_free(decomposition->transition_side);
    g_free(decomposition->place_side);
    g_free(decomposition->interface);
    g_free(decomposition->subsystems);
    g_free(decomposition->skeletons);
    g_free(decomposition->aggregates);
    g_free(decomposition);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlDecomposition, decomposition_free)

static double expected_states(const PlSkeleton *skeleton, const PlSizes *sizes, guint component, guint32 own)
{
    const guint samples = pl_affordable_samples(skeleton->model->members[component].n, SAMPLES);
    return pl_expected_states(skeleton->original, skeleton->model, sizes, skeleton->sides, component, own,
                              samples);
}

static PlCutPart sized_part(const PlSkeleton *skeleton, const PlSizes *sizes, guint component, guint32 own)
{
    PlCutPart part = pl_part_assemble(skeleton, component, own);
    part.expected_states = expected_states(skeleton, sizes, component, own);
    return part;
}

static gboolean add_parts(PlDecomposition *decomposition, const PlSkeleton *skeleton, const PlSizes *sizes,
                          PlJob *job, GError **error)
{
    const PlSides *sides = skeleton->sides;
    decomposition->subsystems = g_new(PlCutPart, sides->n);
    decomposition->skeletons = g_new(PlCutPart, decomposition->n_components);
    for (guint side = 0; side < sides->n; side++) {
        if (!pl_job_continues(job, error))
            return FALSE;
        decomposition->subsystems[decomposition->n_sides++] =
            sized_part(skeleton, sizes, sides->component[side], side);
    }
    for (guint c = 0; c < decomposition->n_components; c++) {
        if (!pl_job_continues(job, error))
            return FALSE;
        if (sides->n_sides[c] > 1)
            decomposition->skeletons[decomposition->n_skeletons++] = sized_part(skeleton, sizes, c, PL_NONE);
        const double states =
            decomposition->expected_states * expected_states(skeleton, sizes, c, PL_ALL_SIDES);
        decomposition->expected_states = states > PL_MAX_EXPECTED_STATES ? PL_MAX_EXPECTED_STATES : states;
    }
    return TRUE;
}

static void add_places(PlDecomposition *decomposition, const PlSkeleton *skeleton, const gboolean *in_cut)
{
    const PlSystem *system = skeleton->original;
    const guint32 *side = skeleton->sides->side;
    decomposition->cut = g_new(guint32, system->n_places);
    decomposition->place_side = g_new(guint32, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++) {
        if (in_cut[p])
            decomposition->cut[decomposition->n_cut++] = p;
        decomposition->place_side[p] =
            pl_place_is_between(&system->places[p], side) ? PL_NONE : side[pl_consumer(system, p)];
        if (skeleton->model->place_component[p] == PL_NONE)
            decomposition->expected_states = INFINITY;
    }
}

/* The system that is decomposed: the net's own or, when it has capacities, that with complementary places. */
static const PlSystem *reducible_system(const PlSystem *drawn, PlJob *job, GError **error)
{
    if (!(drawn->features & PL_FEATURE_CAPACITY))
        return drawn;
    const PlComplemented *complemented = pl_method_check(&pl_method_decomposition, drawn, error)
                                             ? pl_complement_capacities(drawn, job, error)
                                             : NULL;
    return complemented ? complemented->system : NULL;
}

/* By place of `system`, which is reducible_system(). A place's complement is cut with it. */
static gboolean *extended_cut(const PlSystem *drawn, const PlSystem *system, guint64 number, PlJob *job)
{
    gboolean *in_cut = g_renew(gboolean, cut_of_number(drawn, number), system->n_places);
    for (guint32 p = drawn->n_places; p < system->n_places; p++)
        in_cut[p] = in_cut[pl_complement_capacities(drawn, job, NULL)->complemented.at[p - drawn->n_places]];
    return in_cut;
}

static gpointer compute_decomposition(const PlSystem *drawn, guint64 number, PlJob *job, GError **error)
{
    const PlSystem *system = reducible_system(drawn, job, error);
    const PlCutModel *model = system ? pl_decomposition_model(system, job, error) : NULL;
    if (!model)
        return NULL;
    g_autofree gboolean *in_cut =
        number == 0 ? pl_propose_cut(system, model, job, error) : extended_cut(drawn, system, number, job);
    if (!in_cut)
        return NULL;
    g_autoptr(PlSides) sides = pl_sides_new(system, model, in_cut);
    if (!pl_check_cut(system, model, in_cut, sides, error))
        return NULL;
    const PlSizes *sizes = pl_sizes(system, job, error);
    g_autoptr(PlSkeleton) skeleton = sizes ? pl_skeleton_new(system, model, sides, job, error) : NULL;
    if (!skeleton)
        return NULL;

    g_autoptr(PlDecomposition) decomposition = g_new(PlDecomposition, 1);
    *decomposition = (PlDecomposition){.method = model->method,
                                       .proposed = number == 0,
                                       .n_components = model->n_components,
                                       .expected_states = 1};
    if (!add_parts(decomposition, skeleton, sizes, job, error))
        return NULL;
    add_places(decomposition, skeleton, in_cut);
    while (decomposition->n_cut > 0 && decomposition->cut[decomposition->n_cut - 1] >= drawn->n_places)
        decomposition->n_cut--;
    decomposition->transition_side = g_steal_pointer(&sides->side);
    decomposition->interface = g_steal_pointer(&sides->interface);
    decomposition->n_aggregates = skeleton->aggregates->len;
    decomposition->aggregates = g_array_steal(skeleton->aggregates, NULL);
    return g_steal_pointer(&decomposition);
}

static const PlAnalysis decomposition_analysis = {PL_SCOPE_ALL, compute_decomposition, decomposition_free};

const PlDecomposition *pl_decompose(const PlSystem *system, const GArray *cut, PlJob *job, GError **error)
{
    return pl_system_result(system, &decomposition_analysis, number_of_cut(system, cut), job, error);
}

static gpointer compute_approximation(const PlSystem *system, guint64 number, PlJob *job, GError **error)
{
    const PlDecomposition *decomposition =
        pl_system_result(system, &decomposition_analysis, number, job, error);
    const PlSystem *reducible = decomposition ? reducible_system(system, job, error) : NULL;
    return reducible ? pl_iterate(reducible, decomposition, job, error) : NULL;
}

static const PlAnalysis approximation_analysis = {PL_SCOPE_ALL, compute_approximation,
                                                  (GDestroyNotify)pl_approximation_free};

const PlApproximation *pl_approximate(const PlSystem *system, const GArray *cut, PlJob *job, GError **error)
{
    return pl_system_result(system, &approximation_analysis, number_of_cut(system, cut), job, error);
}

gboolean pl_decomposition_error_suggests_other_method(const GError *error)
{
    static const char *const to_mend[] = {
        "not-a-cut", "indivisible-net", "no-transition", "unmarked-circuit", "deadlock", "timeless-trap",
        NULL};
    return !g_strv_contains(to_mend, pl_error_reason(error));
}

const PlApproximation *pl_approximation_peek(const PlSystem *system, const GArray *cut)
{
    return pl_system_peek(system, &approximation_analysis, number_of_cut(system, cut));
}

double pl_largest_subsystem(const PlDecomposition *decomposition)
{
    double largest = 0;
    for (guint side = 0; side < decomposition->n_sides; side++)
        if (isnan(decomposition->subsystems[side].expected_states) ||
            decomposition->subsystems[side].expected_states > largest)
            largest = decomposition->subsystems[side].expected_states;
    return largest;
}
