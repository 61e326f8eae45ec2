#include "analysis/study/sweep.h"

#include <math.h>
#include <string.h>

#include "analysis/base/parallel.h"
#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/bounds/bounds.h"
#include "analysis/bounds/slowest/bottleneck.h"
#include "analysis/decomposition/decomposition.h"
#include "analysis/markov/steady.h"
#include "analysis/net/edit.h"
#include "analysis/simulation/simulation.h"

#define SIMULATION_EVENTS 50000000
#define FINER_PRECISION 0.002 /* of the throughput, when the usual leaves a measure vague */
#define TIE 1e-9              /* bounds that differ by less than this share are the same */

typedef struct {
    const PlNet *net;
    const PlSweepRequest *request;
    PlSweep *sweep;
    PlLimits limits; /* of each case */
    gint finished;
} Work;

/* One case while it is analysed. */
typedef struct {
    const PlNet *net;
    const PlSystem *system;
    guint32 reference;
    guint32 measure; /* PL_NONE for the throughput */
    guint methods;
    PlJob *job;
    PlSweepCase *result;
} Case;

char *pl_sweep_title(const PlNet *net, const char *name)
{
    const PlNode *node = pl_net_find_parameter(net, name) ? NULL : pl_net_find_node(net, name);
    const char *what = !node                              ? ""
                       : node->element.kind == PL_PLACE   ? "Tokens in "
                       : node->timing == PL_IMMEDIATE     ? "Weight of "
                       : node->timing == PL_DETERMINISTIC ? "Delay of "
                       : node->value_is_mean              ? "Mean time of "
                                                          : "Rate of ";
    return g_strconcat(what, name, NULL);
}

PlNet *pl_sweep_net(const PlNet *net, const char *name, double value, GError **error)
{
    g_autoptr(PlNet) copy = pl_net_copy(net);
    return pl_net_assign(copy, name, pl_number_exact(value).text, error) ? g_steal_pointer(&copy) : NULL;
}

static PlSystem *compile_case(const Work *work, guint index, GError **error)
{
    const double value = work->sweep->cases[index].value;
    g_autoptr(PlNet) net = pl_sweep_net(work->net, work->request->name, value, error);
    PlSystem *system = net ? pl_system_compile(net, NULL, error) : NULL;
    if (net && !system)
        g_prefix_error(error, "with %s = %s, ", work->request->name, pl_number_exact(value).text);
    return system;
}

static guint32 find_measure(const PlSystem *system, const char *name)
{
    for (guint32 m = 0; name && m < system->n_measures; m++)
        if (g_str_equal(system->measures[m].name, name))
            return m;
    return PL_NONE;
}

static const PlRange *bound(const Case *item, PlEffort effort, GError **error)
{
    const PlBoundsRequest request = {.reference = item->reference,
                                     .effort = effort,
                                     .max_states = MIN(item->job->limits.max_states, PL_DEFAULT_BOUND_STATES),
                                     .reference_only = TRUE};
    const PlBounds *bounds = pl_bounds(item->system, &request, item->job, error);
    return bounds ? &bounds->throughput[item->reference] : NULL;
}

/* Growth is left out: on a small net it ends at the exact value, which is no curve of its own. */
static double lower_bound(const Case *item, GError **error)
{
    const gboolean thorough =
        item->methods & (PL_SWEEP_BIT(PL_SWEEP_COMPONENTS) | PL_SWEEP_BIT(PL_SWEEP_GROW));
    const PlRange *range = bound(item, thorough ? PL_EFFORT_COMPONENTS : PL_EFFORT_LP, error);
    return range ? range->lower : NAN;
}

static double upper_bound(const Case *item, PlEffort effort, GError **error)
{
    const PlRange *range = bound(item, effort, error);
    return range ? range->upper : NAN;
}

static double linear_bound(const Case *item, GError **error)
{
    const PlBottleneck *bottleneck = pl_bottleneck(item->system, item->reference, item->job, error);
    return bottleneck ? bottleneck->upper : NAN;
}

static double approximate(const Case *item, GError **error)
{
    g_autoptr(GArray) cut = pl_saved_cut(item->net, item->system);
    const PlApproximation *approximation = pl_approximate(item->system, cut, item->job, error);
    return approximation ? approximation->throughput[item->reference] : NAN;
}

static double solve(const Case *item, GError **error)
{
    const PlSolution *solution = pl_steady_state(item->system, item->job, error);
    if (!solution)
        return NAN;
    return item->measure == PL_NONE ? solution->figures.throughput[item->reference]
                                    : solution->figures.measures[item->measure];
}

/* A simulation stops by the precision of the throughput, and a rare event needs a longer one. */
static PlEstimate estimate_measure(const Case *item, const PlSimulation *first)
{
    const PlEstimate rough = first->measures[item->measure];
    if (!first->precise || !(rough.high - rough.mean > first->options.precision * fabs(rough.mean)))
        return rough;
    PlSimulationOptions options = first->options;
    options.precision = FINER_PRECISION;
    const PlSimulation *finer = pl_simulate(item->system, &options, item->job, NULL);
    return finer && finer->settled ? finer->measures[item->measure] : rough;
}

static double simulate(const Case *item, GError **error)
{
    PlSimulationOptions options = pl_simulation_defaults(item->reference);
    options.max_events = SIMULATION_EVENTS;
    const PlSimulation *simulation = pl_simulate(item->system, &options, item->job, error);
    if (simulation && !simulation->settled)
        pl_fail(error, PL_ERROR_NUMERIC,
                "the runs had not settled after %s firings; simulate this case by itself",
                pl_count(simulation->events).text);
    if (!simulation || !simulation->settled)
        return NAN;
    const PlEstimate estimate = item->measure == PL_NONE ? simulation->throughput[item->reference]
                                                         : estimate_measure(item, simulation);
    item->result->simulation_low = estimate.low;
    item->result->simulation_high = estimate.high;
    return estimate.mean;
}

static double apply(const Case *item, PlSweepMethod method, GError **error)
{
    switch (method) {
    case PL_SWEEP_LOWER:
        return lower_bound(item, error);
    case PL_SWEEP_LP:
        return linear_bound(item, error);
    case PL_SWEEP_COMPONENTS:
        return upper_bound(item, PL_EFFORT_COMPONENTS, error);
    case PL_SWEEP_GROW:
        return upper_bound(item, PL_EFFORT_GROW, error);
    case PL_SWEEP_APPROX:
        return approximate(item, error);
    case PL_SWEEP_EXACT:
        return solve(item, error);
    default:
        return simulate(item, error);
    }
}

static GArray *subnet_of(const PlSystem *system, const PlBottleneck *bottleneck)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < bottleneck->where.places.n; i++)
        g_array_append_val(ids, system->places[bottleneck->where.places.at[i]].id);
    for (guint i = 0; i < bottleneck->where.transitions.n; i++)
        g_array_append_val(ids, system->transitions[bottleneck->where.transitions.at[i]].id);
    return ids;
}

static void note_slowest(const Case *item)
{
    const PlBottleneck *bottleneck = pl_bottleneck(item->system, item->reference, item->job, NULL);
    if (!bottleneck || bottleneck->kind == PL_BOTTLENECK_NONE)
        return;
    item->result->slowest = pl_bottleneck_name(item->system, bottleneck);
    g_array_unref(item->result->subnet);
    item->result->subnet = subnet_of(item->system, bottleneck);
}

/* The last cases are often the largest, so they start first, and the threads end together. */
static gboolean analyse_case(guint task, PlJob *job, gpointer data, GError **error)
{
    Work *work = data;
    const guint count = work->sweep->n_cases, index = count - 1 - task;
    g_autoptr(PlSystem) system = compile_case(work, index, error);
    if (!system)
        return FALSE;
    PlJob own = {.limits = work->limits, .cancellable = job->cancellable};
    const Case item = {work->net,
                       system,
                       pl_system_transition_of(system, work->request->reference),
                       find_measure(system, work->request->measure),
                       work->request->methods,
                       &own,
                       &work->sweep->cases[index]};
    for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++) {
        if (!(item.methods & PL_SWEEP_BIT(method)))
            continue;
        const guint finished = (guint)g_atomic_int_get(&work->finished);
        pl_job_report(job, (double)finished / count, "%u of %u cases done", finished, count);
        g_autoptr(GError) failure = NULL;
        item.result->figure[method] = apply(&item, method, &failure);
        if (!failure && item.measure != PL_NONE && isnan(item.result->figure[method]))
            pl_fail(&failure, PL_ERROR_NUMERIC, "the measure is undefined, as 0/0 is");
        item.result->why_not[method] = failure ? g_strdup(failure->message) : NULL;
        if (g_error_matches(failure, PL_ERROR, PL_ERROR_LIMIT))
            g_atomic_int_set(&work->sweep->limited, TRUE);
    }
    note_slowest(&item);
    g_atomic_int_inc(&work->finished);
    return pl_job_continues(job, error);
}

static gboolean same_ids(const GArray *a, const GArray *b)
{
    return a->len == b->len && (a->len == 0 || memcmp(a->data, b->data, a->len * sizeof(PlId)) == 0);
}

/* Whether a subnet is as slow, in a case, as the one that the linear program happened to end on. */
static gboolean ties(const Work *work, guint index, const GArray *subnet, PlJob *job)
{
    g_autoptr(PlSystem) system = compile_case(work, index, NULL);
    const guint32 reference = pl_system_transition_of(system, work->request->reference);
    const PlBottleneck *slowest = pl_bottleneck(system, reference, job, NULL);
    const GPtrArray *others = slowest ? pl_runners_up(system, reference, job, NULL) : NULL;
    for (guint i = 0; others && i < others->len; i++) {
        const PlBottleneck *other = others->pdata[i];
        g_autoptr(GArray) ids = subnet_of(system, other);
        if (other->upper <= slowest->upper * (1 + TIE) && same_ids(ids, subnet))
            return TRUE;
    }
    return FALSE;
}

static void mark_changes(const Work *work, PlJob *job)
{
    for (guint i = 1; i < work->sweep->n_cases; i++) {
        PlSweepCase *item = &work->sweep->cases[i];
        const PlSweepCase *before = item - 1;
        if (same_ids(item->subnet, before->subnet))
            continue;
        item->changes = !ties(work, i, before->subnet, job);
        if (!item->changes) {
            pl_set_text(&item->slowest, before->slowest);
            g_array_unref(item->subnet);
            item->subnet = g_array_ref(before->subnet);
        }
    }
}

static PlSweep *new_sweep(const PlNet *net, const PlSweepRequest *request)
{
    PlSweep *sweep = g_atomic_rc_box_new(PlSweep);
    const guint count = request->values->len;
    *sweep = (PlSweep){.name = g_strdup(request->name),
                       .title = pl_sweep_title(net, request->name),
                       .reference = g_strdup(pl_net_node(net, request->reference)->name),
                       .measure = g_strdup(request->measure),
                       .methods = request->methods,
                       .cases = g_new(PlSweepCase, count),
                       .n_cases = count};
    for (guint i = 0; i < count; i++) {
        sweep->cases[i] = (PlSweepCase){.value = g_array_index(request->values, double, i),
                                        .simulation_low = NAN,
                                        .simulation_high = NAN,
                                        .subnet = g_array_new(FALSE, FALSE, sizeof(PlId))};
        for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
            sweep->cases[i].figure[method] = NAN;
    }
    return sweep;
}

static void clear_sweep(gpointer data)
{
    PlSweep *sweep = data;
    for (guint i = 0; i < sweep->n_cases; i++) {
        for (PlSweepMethod method = 0; method < PL_N_SWEEP_METHODS; method++)
            g_free(sweep->cases[i].why_not[method]);
        g_free(sweep->cases[i].slowest);
        g_array_unref(sweep->cases[i].subnet);
    }
    g_free(sweep->cases);
    g_free(sweep->name);
    g_free(sweep->title);
    g_free(sweep->reference);
    g_free(sweep->measure);
}

PlSweep *pl_sweep_ref(const PlSweep *sweep)
{
    return g_atomic_rc_box_acquire(pl_unconst(sweep));
}

void pl_sweep_unref(PlSweep *sweep)
{
    g_atomic_rc_box_release_full(sweep, clear_sweep);
}

/* A value that the net cannot take is better found before the long work than after it. */
static gboolean check_cases(const Work *work, const PlJob *job, GError **error)
{
    for (guint i = 0; i < work->sweep->n_cases; i++) {
        g_autoptr(PlSystem) system = pl_job_continues(job, error) ? compile_case(work, i, error) : NULL;
        if (!system)
            return FALSE;
        if (work->request->measure && find_measure(system, work->request->measure) == PL_NONE)
            return pl_fail(error, PL_ERROR_USAGE, "the net has no measure named “%s”",
                           work->request->measure);
    }
    return TRUE;
}

PlSweep *pl_sweep_run(const PlNet *net, const PlSweepRequest *request, PlJob *job, GError **error)
{
    const PlNode *reference = pl_net_node(net, request->reference);
    if (!reference || reference->element.kind != PL_TRANSITION) {
        pl_fail(error, PL_ERROR_USAGE, "choose a transition for the sweep to measure");
        return NULL;
    }
    if (request->measure && (request->methods & ~PL_SWEEP_MEASURE_METHODS)) {
        pl_fail(error, PL_ERROR_USAGE, "only the methods exact and simulation give a measure");
        return NULL;
    }
    g_autoptr(PlSweep) sweep = new_sweep(net, request);
    const guint side_by_side = MAX(MIN(job->limits.threads, sweep->n_cases), 1);
    Work work = {.net = net, .request = request, .sweep = sweep, .limits = job->limits};
    work.limits.max_states = request->max_states ? request->max_states : PL_SWEEP_DEFAULT_STATES;
    work.limits.max_memory /= side_by_side;
    work.limits.threads = MAX(job->limits.threads / side_by_side, 1);
    if (!check_cases(&work, job, error) || !pl_parallel_for(sweep->n_cases, analyse_case, &work, job, error))
        return NULL;
    mark_changes(&work, job);
    return pl_job_continues(job, error) ? g_steal_pointer(&sweep) : NULL;
}
