#include "analysis/bounds/proven-ranges.h"

#include <glib/gi18n.h>

#include "analysis/bounds/interruption.h"
#include "analysis/bounds/rounding.h"
#include "analysis/bounds/slowest/lp-bound.h"
#include "analysis/structure/liveness/enabling.h"
#include "analysis/system/node-set.h"

/* How long past a deadline the linear programs may run. On most nets that is enough for all of them, so even
 * a limit of 0 gives bounds, and every phase still ends within half a second. */
#define GRACE_MICROSECONDS 250000

PlSubnetBound *pl_subnet_bound_new(PlBoundMethod method, const PlSystem *system, PlNodes places,
                                   PlNodes transitions)
{
    PlSubnetBound *bound = g_new(PlSubnetBound, 1);
    *bound = (PlSubnetBound){.method = method,
                             .system = system,
                             .places = pl_nodes_copy(places),
                             .transitions = transitions,
                             .upper = g_new(double, transitions.n)};
    for (guint i = 0; i < transitions.n; i++)
        bound->upper[i] = INFINITY;
    return bound;
}

void pl_subnet_bound_free(PlSubnetBound *bound)
{
    if (!bound)
        return;
    pl_nodes_clear(&bound->places);
    pl_nodes_clear(&bound->transitions);
    pl_nodes_clear(&bound->instant);
    g_free(bound->upper);
    g_free(bound);
}

void pl_proven_ranges_intersect(PlProvenRanges *proven, PlRange *range, PlRange by)
{
    const PlRange both = {fmax(range->lower, by.lower), fmin(range->upper, by.upper)};
    if (both.lower <= both.upper)
        *range = both;
    else
        proven->bounds->contradicted = TRUE;
}

PlRange pl_range_of_optimum(PlLpSense sense, double value)
{
    return sense == PL_LP_MAXIMISE ? (PlRange){0, value} : (PlRange){value, INFINITY};
}

PlRange pl_range_scale(PlRange range, double factor, double error)
{
    return (PlRange){pl_below(range.lower * factor, error), pl_above(range.upper * factor, error)};
}

static void add_step(PlProvenRanges *proven, PlBoundStep *step, PlBoundSide side)
{
    step->side = side;
    step->range = *proven->range;
    g_ptr_array_add(proven->bounds->steps, step);
    if (proven->request->on_step)
        proven->request->on_step(step, proven->request->data);
}

static void clear_note(gpointer note)
{
    pl_witness_clear(&((PlBoundNote *)note)->why);
}

static void set_unknown(PlRange *ranges, guint count)
{
    for (guint i = 0; ranges && i < count; i++)
        ranges[i] = (PlRange){0, INFINITY};
}

static PlRange *new_whole_lines(guint count)
{
    PlRange *ranges = g_new(PlRange, count + 1);
    for (guint i = 0; i < count; i++)
        ranges[i] = (PlRange){-INFINITY, INFINITY};
    return ranges;
}

static guint count_terms(const PlSystem *system)
{
    guint total = 0;
    for (guint m = 0, count; m < system->n_measures; m++, total += count)
        pl_expr_terms(system->measures[m].expr, &count);
    return total;
}

static PlBounds *new_bounds(const PlSystem *system, const PlBoundsRequest *request)
{
    PlBounds *bounds = g_new0(PlBounds, 1);
    bounds->reference = request->reference;
    bounds->throughput = g_new(PlRange, system->n_transitions);
    bounds->mean_marking = request->with_markings ? g_new(PlRange, system->n_places + 1) : NULL;
    set_unknown(bounds->throughput, system->n_transitions);
    set_unknown(bounds->mean_marking, system->n_places);
    if (request->effort == PL_EFFORT_PATCHES) {
        bounds->measures = new_whole_lines(system->n_measures);
        bounds->terms = new_whole_lines(count_terms(system));
    }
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
    g_free(bounds->measures);
    g_free(bounds->terms);
    pl_patch_cover_free(bounds->patches);
    g_ptr_array_unref(bounds->steps);
    g_array_unref(bounds->notes);
    g_free(bounds);
}

static gboolean find_best_visits(PlProvenRanges *proven, GError **error)
{
    const guint32 reference = proven->request->reference;
    proven->program = pl_program_new(proven->system, proven->services);
    proven->visits = g_new0(double, proven->system->n_transitions);
    proven->visits[reference] = 1;
    double upper;
    if (!pl_program_optimise(proven->program, PL_TRANSITION, reference, PL_LP_MAXIMISE, &upper, proven->job,
                             error))
        return FALSE;
    for (guint32 t = 0; isnormal(upper) && t < proven->system->n_transitions; t++)
        proven->visits[t] = pl_lp_value(proven->program->lp, t) / upper;
    return TRUE;
}

PlProvenRanges *pl_proven_ranges_new(const PlSystem *system, const PlBoundsRequest *request, PlJob *job)
{
    PlProvenRanges *proven = g_new(PlProvenRanges, 1);
    *proven = (PlProvenRanges){
        .system = system,
        .request = request,
        .job = &proven->extended_job,
        .extended_job = *job,
        .search_job = job,
        .bounds = new_bounds(system, request),
        .max_states = request->max_states ? request->max_states : PL_DEFAULT_BOUND_STATES,
    };
    if (job->deadline != 0)
        proven->extended_job.deadline += GRACE_MICROSECONDS;
    proven->range = &proven->bounds->throughput[request->reference];
    return proven;
}

static void add_first_step(PlProvenRanges *proven, PlNodes places, PlNodes transitions)
{
    PlBoundStep *step =
        pl_bound_step_new(PL_BOUND_LP, proven->system, proven->system, places, transitions, NULL);
    proven->bounds->slowest = step;
    add_step(proven, step, PL_SIDE_UPPER);
}

gboolean pl_proven_ranges_start(PlProvenRanges *proven, GError **error)
{
    const guint32 reference = proven->request->reference;
    proven->services = pl_services(proven->system, proven->job, error);
    if (!proven->services)
        return FALSE;
    proven->bottleneck = pl_bottleneck(proven->system, reference, proven->job, error);
    if (!proven->bottleneck)
        return FALSE;
    g_auto(PlWitness) restarts = {0};
    if (pl_explain_interruptions(proven->system, &restarts))
        pl_proven_ranges_note(proven, PL_BOUND_LP, &restarts);
    proven->range->upper = proven->bottleneck->upper;
    add_first_step(proven, proven->bottleneck->where.places, proven->bottleneck->where.transitions);

    if (!pl_fixed_visits(proven->system, reference, &proven->visits, proven->job, error))
        return FALSE;
    proven->fixed = proven->visits != NULL;
    return proven->fixed || find_best_visits(proven, error);
}

void pl_proven_ranges_resume(PlProvenRanges *proven, const PlBounds *earlier)
{
    PlBounds *bounds = proven->bounds;
    for (guint32 t = 0; t < proven->system->n_transitions; t++)
        pl_proven_ranges_prove(proven, t, earlier->throughput[t]);
    for (guint32 p = 0; p < proven->system->n_places && bounds->mean_marking && earlier->mean_marking; p++)
        bounds->mean_marking[p] = earlier->mean_marking[p];
    if (bounds->terms && earlier->terms)
        memcpy(bounds->terms, earlier->terms, count_terms(proven->system) * sizeof(PlRange));
    for (guint i = 1; i < earlier->steps->len; i++) {
        PlBoundStep *step = pl_bound_step_ref(earlier->steps->pdata[i]);
        g_ptr_array_add(bounds->steps, step);
        if (step == earlier->slowest)
            bounds->slowest = step;
        if (proven->request->on_step)
            proven->request->on_step(step, proven->request->data);
    }
}

static void withdraw_all(PlProvenRanges *proven)
{
    PlBounds *bounds = proven->bounds;
    set_unknown(bounds->throughput, proven->system->n_transitions);
    set_unknown(bounds->mean_marking, proven->system->n_places);
    bounds->conditional_lower = 0;
    g_clear_pointer(&bounds->patches, pl_patch_cover_free);
    g_ptr_array_set_size(bounds->steps, 0);
    g_array_set_size(bounds->notes, 0);
    PlWitness why = {0};
    pl_witness_explain(&why, "contradicting-proofs",
                       _("two proofs contradict each other, so all bounds are withdrawn; unless immediate "
                         "transitions can fire for ever in this net, please report it"));
    pl_proven_ranges_note(proven, PL_BOUND_LP, &why);
}

PlBounds *pl_proven_ranges_finish(PlProvenRanges *proven)
{
    PlBounds *bounds = proven->bounds;
    if (bounds->contradicted)
        withdraw_all(proven);
    else
        bounds->bottleneck = proven->bottleneck;
    if (bounds->steps->len == 0)
        add_first_step(proven, (PlNodes){0}, (PlNodes){0});

    /* The steps say where the reference's range comes from, so nothing else moves it. */
    *proven->range = ((const PlBoundStep *)bounds->steps->pdata[bounds->steps->len - 1])->range;
    return g_steal_pointer(&proven->bounds);
}

void pl_proven_ranges_free(PlProvenRanges *proven)
{
    pl_bounds_free(proven->bounds);
    g_clear_pointer(&proven->program, pl_program_free);
    g_free(proven->visits);
    g_free(proven->servers);
    g_free(proven);
}

gboolean pl_proven_ranges_count_servers(PlProvenRanges *proven, GError **error)
{
    if (proven->servers)
        return TRUE;
    const double *enabling = pl_enabling_bounds(proven->system, proven->job, error);
    if (!enabling)
        return FALSE;
    proven->servers = g_new(double, proven->system->n_transitions);
    for (guint32 t = 0; t < proven->system->n_transitions; t++)
        proven->servers[t] = fmin(proven->services[t].servers, enabling[t]);
    return TRUE;
}

gboolean pl_proven_ranges_may_continue(PlProvenRanges *proven, double max_work)
{
    proven->stopped = !pl_job_continues(proven->search_job, NULL);
    return proven->work < max_work && !proven->stopped && !proven->bounds->contradicted;
}

double pl_proven_ranges_reference_bound(const PlProvenRanges *proven, const PlSubnetBound *bound)
{
    double upper = INFINITY;
    for (guint i = 0; i < bound->transitions.n; i++)
        if (proven->visits[bound->transitions.at[i]] > 0)
            upper = fmin(upper, bound->upper[i] / proven->visits[bound->transitions.at[i]]);
    return upper;
}

void pl_proven_ranges_prove(PlProvenRanges *proven, guint32 transition, PlRange range)
{
    PlRange *own = &proven->bounds->throughput[transition];
    pl_proven_ranges_intersect(proven, own, range);
    if (proven->fixed) {
        if (own != proven->range)
            pl_proven_ranges_intersect(
                proven, proven->range,
                pl_range_scale(range, 1 / proven->visits[transition], PL_VISITS_ERROR));
    } else if (proven->services[transition].fires && isfinite(range.upper)) {
        pl_lp_set_column_bounds(proven->program->lp, transition, 0, own->upper);
        proven->stale |=
            isinf(proven->bottleneck->upper) || own->upper < pl_lp_value(proven->program->lp, transition);
    }
}

gboolean pl_proven_ranges_is_closed(const PlProvenRanges *proven)
{
    return proven->range->lower >= proven->range->upper * (1 - PL_BOUND_TIE);
}

gboolean pl_proven_ranges_record(PlProvenRanges *proven, PlBoundStep *step, GError **error)
{
    g_autoptr(PlBoundStep) owned = step;
    double upper = INFINITY;
    if (proven->stale && !pl_program_optimise(proven->program, PL_TRANSITION, proven->request->reference,
                                              PL_LP_MAXIMISE, &upper, proven->job, error))
        return FALSE;
    proven->stale = FALSE;
    pl_proven_ranges_intersect(proven, proven->range, (PlRange){0, upper});

    const GPtrArray *steps = proven->bounds->steps;
    const PlRange before = ((const PlBoundStep *)steps->pdata[steps->len - 1])->range;
    const gboolean fell = proven->range->upper < before.upper * (1 - PL_BOUND_TIE);
    const gboolean rose = proven->range->lower > before.lower * (1 + PL_BOUND_TIE);
    if ((!fell && !rose) || proven->bounds->contradicted)
        return TRUE;
    if (fell && step->method != PL_BOUND_LAWS && step->method != PL_BOUND_PATCHES)
        proven->bounds->slowest = step;
    PlBoundSide side = fell ? PL_SIDE_UPPER : PL_SIDE_LOWER;
    if (step->method == PL_BOUND_WHOLE_NET || step->method == PL_BOUND_PRODUCT_FORM ||
        (step->method == PL_BOUND_PERSISTENT && rose && pl_proven_ranges_is_closed(proven)))
        side = PL_SIDE_BOTH;
    add_step(proven, g_steal_pointer(&owned), side);
    return TRUE;
}

gboolean pl_proven_ranges_add_subnet(PlProvenRanges *proven, const PlSubnetBound *bound, GError **error)
{
    for (guint i = 0; i < bound->transitions.n; i++)
        pl_proven_ranges_prove(proven, bound->transitions.at[i], (PlRange){0, bound->upper[i]});
    PlBoundStep *step = pl_bound_step_new(bound->method, proven->system, bound->system, bound->places,
                                          bound->transitions, proven->servers);
    step->states = bound->states;
    for (guint i = 0; i < bound->transitions.n; i++)
        if (pl_nodes_position(bound->instant, bound->transitions.at[i]) != PL_NONE)
            step->subnet.servers[i] = PL_INSTANT;
        else if (!pl_is_memoryless(&proven->system->transitions[bound->transitions.at[i]]))
            step->subnet.servers[i] = PL_INFINITE;
    return pl_proven_ranges_record(proven, step, error);
}

gboolean pl_proven_ranges_narrow(PlProvenRanges *proven, PlBoundMethod method, PlRange range, GError **error)
{
    pl_proven_ranges_prove(proven, proven->request->reference, range);
    return pl_proven_ranges_record(
        proven, pl_bound_step_new(method, proven->system, proven->system, (PlNodes){0}, (PlNodes){0}, NULL),
        error);
}

void pl_proven_ranges_note(PlProvenRanges *proven, PlBoundMethod method, PlWitness *why)
{
    const PlBoundNote note = {method, *why};
    g_array_append_val(proven->bounds->notes, note);
    *why = (PlWitness){0};
}
