#include "analysis/simulation/estimation/estimation.h"

#include "analysis/base/unconst.h"
#include "analysis/simulation/estimation/stopping.h"
#include "analysis/system/keyed-result.h"

/* The figure so far, for the threads that wait for the one that simulates. */
typedef struct {
    GMutex lock;
    PlEstimate figure;
    guint64 events;
} Latest;

typedef struct {
    const PlSystem *system;
    const PlTarget *target;
    const PlSimulationOptions *options;
    PlEstimateFunc on_progress;
    gpointer data;
    Latest *latest;
    guint64 reported_events;
} Request;

static gpointer new_latest(G_GNUC_UNUSED gpointer data, G_GNUC_UNUSED PlJob *job,
                           G_GNUC_UNUSED GError **error)
{
    Latest *latest = g_new0(Latest, 1);
    g_mutex_init(&latest->lock);
    return latest;
}

static void free_latest(gpointer latest)
{
    g_mutex_clear(&((Latest *)latest)->lock);
    g_free(latest);
}

static void report_latest(gpointer data)
{
    Request *request = data;
    g_mutex_lock(&request->latest->lock);
    const PlEstimate figure = request->latest->figure;
    const guint64 events = request->latest->events;
    g_mutex_unlock(&request->latest->lock);
    if (request->on_progress && events != request->reported_events)
        request->on_progress(figure, events, request->data);
    request->reported_events = events;
}

static void set_latest(PlEstimate figure, guint64 events, gpointer data)
{
    Latest *latest = ((Request *)data)->latest;
    g_mutex_lock(&latest->lock);
    latest->figure = figure;
    latest->events = events;
    g_mutex_unlock(&latest->lock);
    report_latest(data);
}

static void free_estimation(gpointer data)
{
    PlEstimation *estimation = data;
    pl_simulation_free(estimation->simulation);
    g_free(estimation);
}

static const PlAnalysis analysis = {PL_SCOPE_ALL, NULL, free_estimation};

static gpointer compute(gpointer data, PlJob *job, GError **error)
{
    const Request *request = data;
    g_auto(PlEstimator) estimator = {0};
    if (!pl_estimator_run(&estimator, request->target, request->options, set_latest, data, job, error))
        return NULL;
    /* The figures are read with the system that keeps them, which lacks the measure of a formula. */
    GArray *rare = estimator.result.simulation->rare_measures;
    while (rare->len > 0 && g_array_index(rare, guint32, rare->len - 1) >= request->system->n_measures)
        g_array_set_size(rare, rare->len - 1);
    PlEstimation *estimation = g_memdup2(&estimator.result, sizeof *estimation);
    estimator.result.simulation = NULL;
    return estimation;
}

const PlEstimation *pl_estimate(const PlSystem *system, const PlTarget *target,
                                const PlSimulationOptions *options, PlEstimateFunc on_progress, gpointer data,
                                PlJob *job, GError **error)
{
    static const PlAnalysis progress = {PL_SCOPE_ALL, NULL, free_latest};
    Request request = {system, target, options, on_progress, data, NULL, 0};
    g_autofree char *key = g_strdup_printf(
        "%" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT " %a %a %u %u %s", options->seed, options->max_events,
        options->precision, options->confidence, options->reference, target->transitions.n,
        target->measure == PL_NONE ? "" : target->system->measures[target->measure].name);
    request.latest = pl_unconst(
        pl_system_keyed_result(system, &progress, key, &(PlComputation){.compute = new_latest}, job, error));
    const PlComputation computation = {compute, report_latest, &request};
    return request.latest ? pl_system_keyed_result(system, &analysis, key, &computation, job, error) : NULL;
}

const PlSimulation *pl_estimation_peek(const PlSystem *system)
{
    g_autoptr(GPtrArray) all = pl_system_peek_all(system, &analysis);
    const PlSimulation *longest = NULL;
    for (guint i = 0; i < all->len; i++) {
        const PlSimulation *simulation = ((const PlEstimation *)all->pdata[i])->simulation;
        if (!longest || simulation->events > longest->events)
            longest = simulation;
    }
    return longest;
}
