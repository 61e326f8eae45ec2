#include "analysis/bounds/bounds.h"

#include "analysis/bounds/lower/laws.h"
#include "analysis/bounds/methods.h"
#include "analysis/bounds/patches/patches.h"
#include "analysis/bounds/patches/targets.h"
#include "analysis/bounds/propagation.h"
#include "analysis/bounds/subnets/subnet.h"

/* Enabling bounds, place bounds and the laws can cost a linear program for each node. So PL_EFFORT_LP leaves
 * them out past the first number of nodes, and every effort leaves out the laws past the second. */
#define MAX_NODES_AT_EFFORT_LP 500
#define MAX_NODES_FOR_LAWS 1500

/* The fields of a request within the argument of a cached result. */
#define REFERENCE_BITS 26
#define STATE_BITS 34

const char *const pl_effort_names[] = {"lp", "components", "grow", "patches", NULL};

static gboolean narrow_by_laws(PlProvenRanges *proven, PlProgram *laws, PlLpSense sense, GError **error)
{
    double value;
    if (!laws || pl_proven_ranges_is_closed(proven))
        return TRUE;
    return pl_program_optimise(laws, PL_TRANSITION, proven->request->reference, sense, &value, proven->job,
                               error) &&
           pl_proven_ranges_narrow(proven, PL_BOUND_LAWS, pl_range_of_optimum(sense, value), error);
}

/* Whether subnets could still narrow a range that the caller wants. */
static gboolean can_narrow(PlProvenRanges *proven)
{
    const gboolean only_reference = proven->fixed || proven->request->reference_only;
    return pl_proven_ranges_may_continue(proven, INFINITY) &&
           !(only_reference && pl_proven_ranges_is_closed(proven));
}

static gboolean narrow_from_above(PlProvenRanges *proven, PlProgram *laws, GError **error)
{
    g_auto(PlSeed) seed = {0};
    if (can_narrow(proven) && !pl_bound_by_persistence(proven, error))
        return FALSE;
    if (can_narrow(proven) && !pl_bound_by_components(proven, &seed, error))
        return FALSE;
    if (!narrow_by_laws(proven, laws, PL_LP_MAXIMISE, error))
        return FALSE;
    if (proven->request->effort < PL_EFFORT_GROW)
        return TRUE;
    if (seed.system && !pl_proven_ranges_is_closed(proven) &&
        !pl_bound_by_growth(proven, &seed, FALSE, error))
        return FALSE;
    const gboolean wanted = can_narrow(proven) ||
                            (proven->bounds->mean_marking && pl_proven_ranges_may_continue(proven, INFINITY));
    if (wanted && !pl_solve_whole_net(proven, error))
        return FALSE;
    return !seed.system || proven->solved || pl_proven_ranges_is_closed(proven) ||
           pl_bound_by_growth(proven, &seed, TRUE, error);
}

static gboolean propagate(PlProvenRanges *proven, PlProgram *laws, GError **error)
{
    return pl_propagate_to_transitions(proven, laws, error) &&
           (!proven->request->with_markings || pl_propagate_to_markings(proven, laws, error));
}

/* The patches fill their time, so the programs that follow them may run out of it. That loses little, since
 * they have run once. */
static gboolean narrow_by_patches(PlProvenRanges *proven, PlProgram *laws, GError **error)
{
    if (!pl_proven_ranges_may_continue(proven, INFINITY))
        return TRUE;
    g_autoptr(GError) failure = NULL;
    if ((pl_bound_by_patches(proven, &failure) && propagate(proven, laws, &failure)) ||
        pl_error_is_time_limit(failure))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

/* The linear program holds for any values of varying weights. The laws, the lower bounds and the subnets need
 * constant ones, so only the whole net can narrow it. */
static gboolean narrow_under_varying_arcs(PlProvenRanges *proven, GError **error)
{
    g_auto(PlWitness) why = {0};
    pl_system_uses_only(proven->system, ~(PlFeatures)PL_FEATURE_VARYING_ARC, &why);
    pl_proven_ranges_note(proven, PL_BOUND_LAWS, &why);
    if (proven->request->effort >= PL_EFFORT_GROW && pl_proven_ranges_may_continue(proven, INFINITY) &&
        !pl_solve_whole_net(proven, error))
        return FALSE;
    return pl_propagate_to_transitions(proven, NULL, error) &&
           (!proven->request->with_markings || pl_propagate_to_markings(proven, proven->program, error)) &&
           pl_job_continues(proven->job, error);
}

static gboolean find_bounds(PlProvenRanges *proven, GError **error)
{
    const PlBoundsRequest *request = proven->request;
    const guint nodes = proven->system->n_places + proven->system->n_transitions;
    const gboolean quick = request->effort == PL_EFFORT_LP && nodes > MAX_NODES_AT_EFFORT_LP;
    const gboolean with_laws = request->with_markings || (!quick && nodes <= MAX_NODES_FOR_LAWS);
    if (!pl_proven_ranges_start(proven, error))
        return FALSE;
    if (proven->system->features & PL_FEATURE_VARYING_ARC)
        return narrow_under_varying_arcs(proven, error);
    const PlBounds *earlier = request->patches.resume;
    if (earlier && !earlier->contradicted)
        pl_proven_ranges_resume(proven, earlier);
    gboolean always_busy;
    if (((!quick || with_laws) && !pl_proven_ranges_count_servers(proven, error)) ||
        !pl_bound_from_below(proven, &always_busy, error))
        return FALSE;
    g_autoptr(PlProgram) laws = with_laws ? pl_laws_program(proven, always_busy, error) : NULL;
    if ((with_laws && !laws) || !narrow_by_laws(proven, laws, PL_LP_MINIMISE, error))
        return FALSE;
    const gboolean searched = earlier && (earlier->patches || !earlier->stopped);
    if (request->effort > PL_EFFORT_LP && !searched && !narrow_from_above(proven, laws, error))
        return FALSE;
    if (!propagate(proven, laws, error) || !pl_job_continues(proven->job, error))
        return FALSE;
    return request->effort < PL_EFFORT_PATCHES ||
           (narrow_by_patches(proven, laws, error) &&
            (!g_cancellable_is_cancelled(proven->job->cancellable) || pl_job_continues(proven->job, error)));
}

/* Drops the conditional bound and the notes where later steps have made them pointless. */
static void drop_superseded(PlProvenRanges *proven)
{
    PlBounds *bounds = proven->bounds;
    if (bounds->conditional_lower <= proven->range->lower ||
        bounds->conditional_lower > proven->range->upper || proven->solved)
        bounds->conditional_lower = 0;
    if (proven->solved || pl_proven_ranges_is_closed(proven))
        g_array_set_size(bounds->notes, 0);
}

PlBounds *pl_bounds_until(const PlSystem *system, const PlBoundsRequest *request, PlJob *job, GError **error)
{
    if (!pl_bounds_apply(system, request->reference, error))
        return NULL;
    g_autoptr(PlProvenRanges) proven = pl_proven_ranges_new(system, request, job);
    g_autoptr(GError) failure = NULL;
    if (!find_bounds(proven, &failure) && !g_error_matches(failure, PL_ERROR, PL_ERROR_CANCELLED)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    proven->bounds->stopped = failure || proven->stopped;
    pl_propagate_without_programs(proven);
    pl_combine_measures(proven);
    drop_superseded(proven);
    return pl_proven_ranges_finish(proven);
}

/* The cache hands an analysis its job and nothing else, so the request travels behind it. */
typedef struct {
    PlJob job;
    const PlBoundsRequest *request;
    gboolean computed;
} Call;

static gpointer compute_bounds(const PlSystem *system, guint64 key G_GNUC_UNUSED, PlJob *job, GError **error)
{
    Call *call = (Call *)job;
    call->computed = TRUE;
    g_autoptr(PlBounds) bounds = pl_bounds_until(system, call->request, job, error);
    return bounds && pl_job_continues(job, error) ? g_steal_pointer(&bounds) : NULL;
}

static const PlAnalysis analysis = {PL_SCOPE_ALL, compute_bounds, (GDestroyNotify)pl_bounds_free};

static guint64 key_of(const PlBoundsRequest *request)
{
    guint64 key =
        request->effort == PL_EFFORT_LP ? 0 : MIN(request->max_states, ((guint64)1 << STATE_BITS) - 1);
    key = key << REFERENCE_BITS | MIN(request->reference, (1U << REFERENCE_BITS) - 1);
    return key << 4 | (guint)request->effort << 2 | (request->reference_only ? 2U : 0) |
           (request->with_markings ? 1U : 0);
}

const PlBounds *pl_bounds_peek(const PlSystem *system, const PlBoundsRequest *request)
{
    return pl_system_peek(system, &analysis, key_of(request));
}

const PlBounds *pl_bounds_narrowest(const PlSystem *system, guint32 reference)
{
    g_autoptr(GPtrArray) results = pl_system_peek_all(system, &analysis);
    const PlBounds *best = NULL;
    for (guint i = 0; i < results->len; i++) {
        const PlBounds *bounds = results->pdata[i];
        if (bounds->reference == reference &&
            (!best || pl_range_is_narrower(bounds->throughput[reference], best->throughput[reference])))
            best = bounds;
    }
    return best;
}

const PlBounds *pl_bounds(const PlSystem *system, const PlBoundsRequest *request, PlJob *job, GError **error)
{
    Call call = {*job, request, FALSE};
    const PlBounds *bounds = pl_system_result(system, &analysis, key_of(request), &call.job, error);
    for (guint i = 0; bounds && !call.computed && request->on_step && i < bounds->steps->len; i++)
        request->on_step(bounds->steps->pdata[i], request->data);
    return bounds;
}
