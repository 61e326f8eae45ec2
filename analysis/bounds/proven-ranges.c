#include "analysis/bounds/proven-ranges.h"

#include "analysis/bounds/slowest/lp-bound.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/system/node-set.h"

/* A smaller gain is rounding, and makes no step. */
#define LEAST_GAIN 1e-9

PlFinding *pl_finding_new(PlBoundMethod method, const PlSystem *system, PlNodes places, PlNodes transitions)
{
    PlFinding *finding = g_new(PlFinding, 1);
    *finding = (PlFinding){.method = method,
                           .system = system,
                           .places = pl_nodes_copy(places),
                           .transitions = transitions,
                           .upper = g_new(double, transitions.n)};
    for (guint i = 0; i < transitions.n; i++)
        finding->upper[i] = INFINITY;
    return finding;
}

void pl_finding_free(PlFinding *finding)
{
    if (!finding)
        return;
    pl_nodes_clear(&finding->places);
    pl_nodes_clear(&finding->transitions);
    pl_nodes_clear(&finding->instant);
    g_free(finding->upper);
    g_free(finding);
}

void pl_range_narrow(PlRange *range, PlRange by)
{
    range->upper = fmin(range->upper, by.upper);
    range->lower = fmin(fmax(range->lower, by.lower), range->upper);
}

PlRange pl_range_of_optimum(PlLpSense sense, double value, double scale)
{
    if (sense == PL_LP_MAXIMISE)
        return (PlRange){0, value};
    return (PlRange){value > 1e-8 * (isfinite(scale) ? scale : 1) ? value : 0, INFINITY};
}

static void add_step(PlProvenRanges *ledger, PlBoundStep *step, PlBoundSide side)
{
    step->side = side;
    step->range = *ledger->range;
    g_ptr_array_add(ledger->bounds->steps, step);
    if (ledger->request->on_step)
        ledger->request->on_step(step, ledger->request->data);
}

static void clear_note(gpointer note)
{
    pl_witness_clear(&((PlBoundNote *)note)->why);
}

static PlBounds *new_bounds(const PlSystem *system, guint32 reference)
{
    PlBounds *bounds = g_new0(PlBounds, 1);
    bounds->reference = reference;
    bounds->throughput = g_new(PlRange, system->n_transitions);
    for (guint32 t = 0; t < system->n_transitions; t++)
        bounds->throughput[t] = (PlRange){0, INFINITY};
    bounds->steps = g_ptr_array_new_with_free_func((GDestroyNotify)pl_bound_step_unref);
    bounds->notes = g_array_new(FALSE, FALSE, sizeof(PlBoundNote));
    g_array_set_clear_func(bounds->notes, clear_note);
    return bounds;
}

void pl_bounds_free(PlBounds *bounds)
{
    if (!bounds)
        return;
    g_free(bounds->throughput);
    g_free(bounds->mean_marking);
    g_ptr_array_unref(bounds->steps);
    g_array_unref(bounds->notes);
    g_free(bounds);
}

static gboolean find_best_visits(PlProvenRanges *ledger, GError **error)
{
    const guint32 reference = ledger->request->reference;
    ledger->program = pl_program_new(ledger->system, ledger->services);
    ledger->visits = g_new0(double, ledger->system->n_transitions);
    ledger->visits[reference] = 1;
    double upper;
    if (!pl_program_optimise(ledger->program, PL_TRANSITION, reference, PL_LP_MAXIMISE, &upper, ledger->job,
                             error))
        return FALSE;
    for (guint32 t = 0; isnormal(upper) && t < ledger->system->n_transitions; t++)
        ledger->visits[t] = pl_lp_value(ledger->program->lp, t) / upper;
    return TRUE;
}

PlProvenRanges *pl_proven_ranges_new(const PlSystem *system, const PlBoundsRequest *request,
                                     GCancellable *stop, PlJob *job, GError **error)
{
    const PlBottleneck *bottleneck = pl_bottleneck(system, request->reference, job, error);
    const PlService *services = bottleneck ? pl_services(system, job, error) : NULL;
    if (!services)
        return NULL;
    g_autoptr(PlProvenRanges) ledger = g_new(PlProvenRanges, 1);
    *ledger = (PlProvenRanges){
        .system = system,
        .request = request,
        .job = job,
        .stop = stop,
        .bounds = new_bounds(system, request->reference),
        .services = services,
        .bottleneck = bottleneck,
        .max_states = request->max_states ? request->max_states : PL_DEFAULT_BOUND_STATES,
    };
    ledger->range = &ledger->bounds->throughput[request->reference];
    ledger->range->upper = bottleneck->upper;
    const PlWitness *where = &bottleneck->where;
    PlBoundStep *first = pl_bound_step_new(PL_BOUND_LP, system, where->places, where->transitions, NULL);
    ledger->bounds->slowest = first;
    add_step(ledger, first, PL_SIDE_UPPER);

    if (!pl_fixed_visits(system, request->reference, &ledger->visits, job, error))
        return NULL;
    ledger->fixed = ledger->visits != NULL;
    return ledger->fixed || find_best_visits(ledger, error) ? g_steal_pointer(&ledger) : NULL;
}

void pl_proven_ranges_free(PlProvenRanges *ledger)
{
    pl_bounds_free(ledger->bounds);
    g_clear_pointer(&ledger->program, pl_program_free);
    g_free(ledger->visits);
    g_free(ledger->servers);
    g_free(ledger);
}

gboolean pl_proven_ranges_count_servers(PlProvenRanges *ledger, GError **error)
{
    if (ledger->servers)
        return TRUE;
    const double *enabling = pl_enabling_bounds(ledger->system, ledger->job, error);
    if (!enabling)
        return FALSE;
    ledger->servers = g_new(double, ledger->system->n_transitions);
    for (guint32 t = 0; t < ledger->system->n_transitions; t++)
        ledger->servers[t] = fmin(ledger->services[t].servers, enabling[t]);
    return TRUE;
}

gboolean pl_proven_ranges_goes_on(const PlProvenRanges *ledger, double most)
{
    return ledger->work < most && !g_cancellable_is_cancelled(ledger->stop) &&
           pl_job_continues(ledger->job, NULL);
}

double pl_proven_ranges_promise(const PlProvenRanges *ledger, const PlFinding *finding)
{
    double upper = INFINITY;
    for (guint i = 0; i < finding->transitions.n; i++)
        if (ledger->visits[finding->transitions.at[i]] > 0)
            upper = fmin(upper, finding->upper[i] / ledger->visits[finding->transitions.at[i]]);
    return upper;
}

void pl_proven_ranges_prove(PlProvenRanges *ledger, guint32 transition, PlRange range)
{
    PlRange *own = &ledger->bounds->throughput[transition];
    pl_range_narrow(own, range);
    if (ledger->fixed) {
        const double visits = ledger->visits[transition];
        pl_range_narrow(ledger->range, (PlRange){range.lower / visits, range.upper / visits});
    } else if (ledger->services[transition].fires && isfinite(range.upper)) {
        pl_lp_set_column_bounds(ledger->program->lp, transition, 0, own->upper);
        ledger->stale |=
            isinf(ledger->bottleneck->upper) || own->upper < pl_lp_value(ledger->program->lp, transition);
    }
}

gboolean pl_proven_ranges_is_closed(const PlProvenRanges *ledger)
{
    return ledger->range->lower >= ledger->range->upper * (1 - LEAST_GAIN);
}

gboolean pl_proven_ranges_record(PlProvenRanges *ledger, PlBoundStep *step, GError **error)
{
    g_autoptr(PlBoundStep) owned = step;
    double upper = INFINITY;
    if (ledger->stale && !pl_program_optimise(ledger->program, PL_TRANSITION, ledger->request->reference,
                                              PL_LP_MAXIMISE, &upper, ledger->job, error))
        return FALSE;
    ledger->stale = FALSE;
    pl_range_narrow(ledger->range, (PlRange){0, upper});

    const GPtrArray *steps = ledger->bounds->steps;
    const PlRange before = ((const PlBoundStep *)steps->pdata[steps->len - 1])->range;
    const gboolean fell = ledger->range->upper < before.upper * (1 - LEAST_GAIN);
    const gboolean rose = ledger->range->lower > before.lower * (1 + LEAST_GAIN);
    if (!fell && !rose)
        return TRUE;
    if (fell && step->method != PL_BOUND_LAWS)
        ledger->bounds->slowest = step;
    const gboolean exact =
        step->method == PL_BOUND_WHOLE_NET || (rose && step->method == PL_BOUND_PERSISTENT);
    add_step(ledger, g_steal_pointer(&owned), exact ? PL_SIDE_BOTH : fell ? PL_SIDE_UPPER : PL_SIDE_LOWER);
    return TRUE;
}

gboolean pl_proven_ranges_enter(PlProvenRanges *ledger, const PlFinding *finding, GError **error)
{
    for (guint i = 0; i < finding->transitions.n; i++)
        pl_proven_ranges_prove(ledger, finding->transitions.at[i], (PlRange){0, finding->upper[i]});
    PlBoundStep *step = pl_bound_step_new(finding->method, finding->system, finding->places,
                                          finding->transitions, ledger->servers);
    step->states = finding->states;
    for (guint i = 0; i < finding->transitions.n; i++)
        if (pl_nodes_position(finding->instant, finding->transitions.at[i]) != PL_NONE)
            step->subnet.servers[i] = PL_INSTANT;
        else if (ledger->system->transitions[finding->transitions.at[i]].timing == PL_DETERMINISTIC)
            step->subnet.servers[i] = PL_INFINITE;
    return pl_proven_ranges_record(ledger, step, error);
}

gboolean pl_proven_ranges_narrow(PlProvenRanges *ledger, PlBoundMethod method, PlRange range, GError **error)
{
    pl_proven_ranges_prove(ledger, ledger->request->reference, range);
    return pl_proven_ranges_record(
        ledger, pl_bound_step_new(method, ledger->system, (PlNodes){0}, (PlNodes){0}, NULL), error);
}

void pl_proven_ranges_note(PlProvenRanges *ledger, PlBoundMethod method, PlWitness *why)
{
    const PlBoundNote note = {method, *why};
    g_array_append_val(ledger->bounds->notes, note);
    *why = (PlWitness){0};
}
