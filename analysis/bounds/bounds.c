#include "analysis/bounds/bounds.h"

#include "analysis/bounds/lower/laws.h"
#include "analysis/bounds/methods.h"
#include "analysis/bounds/propagation.h"
#include "analysis/bounds/subnets/subnet.h"

/* Enabling bounds, place bounds and the laws can cost a linear program for each node. The least effort leaves
 * them out on a net of more nodes than the first number, and any effort leaves out the laws past the second.
 */
#define LARGEST_QUICK_NET 500
#define LARGEST_LAWFUL_NET 1500

/* The fields of a request within the argument of a cached result. */
#define REFERENCE_BITS 26
#define STATE_BITS 34

const char *const pl_effort_names[] = {"lp", "components", "grow", NULL};

static gboolean narrow_by_laws(PlProvenRanges *ledger, PlProgram *laws, PlLpSense sense, GError **error)
{
    double value;
    if (!laws || pl_proven_ranges_is_closed(ledger))
        return TRUE;
    return pl_program_optimise(laws, PL_TRANSITION, ledger->request->reference, sense, &value, ledger->job,
                               error) &&
           pl_proven_ranges_narrow(ledger, PL_BOUND_LAWS,
                                   pl_range_of_optimum(sense, value, ledger->range->upper), error);
}

/* Whether subnets could still narrow a range that the caller wants. */
static gboolean worth_going_on(const PlProvenRanges *ledger)
{
    const gboolean only_reference = ledger->fixed || ledger->request->reference_only;
    return pl_proven_ranges_goes_on(ledger, INFINITY) &&
           !(only_reference && pl_proven_ranges_is_closed(ledger));
}

static gboolean climb_rungs(PlProvenRanges *ledger, PlProgram *laws, GError **error)
{
    g_auto(PlSeed) seed = {0};
    if (worth_going_on(ledger) && !pl_bound_by_persistence(ledger, error))
        return FALSE;
    if (worth_going_on(ledger) && !pl_bound_by_components(ledger, &seed, error))
        return FALSE;
    if (!narrow_by_laws(ledger, laws, PL_LP_MAXIMISE, error))
        return FALSE;
    if (ledger->request->effort < PL_EFFORT_GROW)
        return TRUE;
    if (seed.system && !pl_proven_ranges_is_closed(ledger) &&
        !pl_bound_by_growth(ledger, &seed, FALSE, error))
        return FALSE;
    const gboolean wanted = worth_going_on(ledger) ||
                            (ledger->bounds->mean_marking && pl_proven_ranges_goes_on(ledger, INFINITY));
    if (wanted && !pl_solve_whole_net(ledger, error))
        return FALSE;
    return !seed.system || ledger->solved || pl_proven_ranges_is_closed(ledger) ||
           pl_bound_by_growth(ledger, &seed, TRUE, error);
}

static PlRange *unknown_markings(const PlSystem *system)
{
    PlRange *ranges = g_new(PlRange, system->n_places + 1);
    for (guint32 p = 0; p < system->n_places; p++)
        ranges[p] = (PlRange){0, INFINITY};
    return ranges;
}

static gboolean find_bounds(PlProvenRanges *ledger, GError **error)
{
    const PlBoundsRequest *request = ledger->request;
    const guint nodes = ledger->system->n_places + ledger->system->n_transitions;
    const gboolean quick = request->effort == PL_EFFORT_LP && nodes > LARGEST_QUICK_NET;
    const gboolean lawful = request->with_markings || (!quick && nodes <= LARGEST_LAWFUL_NET);
    if (request->with_markings)
        ledger->bounds->mean_marking = unknown_markings(ledger->system);
    gboolean always_busy;
    if (((!quick || lawful) && !pl_proven_ranges_count_servers(ledger, error)) ||
        !pl_bound_from_below(ledger, &always_busy, error))
        return FALSE;
    g_autoptr(PlProgram) laws = lawful ? pl_laws_program(ledger, always_busy, error) : NULL;
    if ((lawful && !laws) || !narrow_by_laws(ledger, laws, PL_LP_MINIMISE, error))
        return FALSE;
    if (request->effort > PL_EFFORT_LP && !climb_rungs(ledger, laws, error))
        return FALSE;
    if (!pl_propagate_to_transitions(ledger, laws, error))
        return FALSE;
    return (!request->with_markings || pl_propagate_to_markings(ledger, laws, error)) &&
           pl_job_continues(ledger->job, error);
}

/* A condition that a later step has made pointless is no news. */
static void drop_overtaken(PlProvenRanges *ledger)
{
    PlBounds *bounds = ledger->bounds;
    if (bounds->conditional_lower <= ledger->range->lower ||
        bounds->conditional_lower > ledger->range->upper || ledger->solved)
        bounds->conditional_lower = 0;
    if (ledger->solved || pl_proven_ranges_is_closed(ledger))
        g_array_set_size(bounds->notes, 0);
}

PlBounds *pl_bounds_until(const PlSystem *system, const PlBoundsRequest *request, GCancellable *stop,
                          PlJob *job, GError **error)
{
    g_autoptr(PlProvenRanges) ledger = pl_proven_ranges_new(system, request, stop, job, error);
    if (!ledger || !find_bounds(ledger, error))
        return NULL;
    drop_overtaken(ledger);
    return g_steal_pointer(&ledger->bounds);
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
    return pl_bounds_until(system, call->request, NULL, job, error);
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
