#include "analysis/study/scenario-evaluation.h"

#include <glib/gi18n.h>

#include "analysis/base/parallel.h"

typedef struct {
    const PlNet *net;
    const GPtrArray *scenarios;
    const PlEvaluationRequest *request;
    PlScenarioFunc take;
    gpointer data;
    PlLimits limits; /* of each scenario */
    gint n_finished;
} Batch;

/* The last scenarios are often the largest, so they start first, and the threads end together. */
static gboolean evaluate_one(guint task, PlJob *job, gpointer data, GError **error)
{
    Batch *batch = data;
    const guint count = batch->scenarios->len, index = count - 1 - task;
    const guint finished = (guint)g_atomic_int_get(&batch->n_finished);
    pl_job_report(job, (double)finished / count, ngettext("%u of %u case done", "%u of %u cases done", count),
                  finished, count);

    g_autoptr(PlNet) net = NULL;
    g_autoptr(PlSystem) system = pl_scenario_compile(batch->scenarios->pdata[index], batch->net, &net, error);
    PlJob own = {.limits = batch->limits, .cancellable = job->cancellable, .deadline = job->deadline};
    g_autoptr(PlEvaluation) evaluation =
        system ? pl_evaluate(net, system, batch->request, &own, error) : NULL;
    if (!evaluation)
        return FALSE;
    batch->take(index, system, evaluation, &own, batch->data);
    g_atomic_int_inc(&batch->n_finished);
    return pl_job_continues(job, error);
}

static gboolean all_compile(const PlNet *net, const GPtrArray *scenarios, const PlJob *job, GError **error)
{
    for (guint i = 0; i < scenarios->len; i++) {
        g_autoptr(PlSystem) system = pl_scenario_compile(scenarios->pdata[i], net, NULL, error);
        if (!system || !pl_job_continues(job, error))
            return FALSE;
    }
    return TRUE;
}

gboolean pl_evaluate_scenarios(const PlNet *net, const GPtrArray *scenarios,
                               const PlEvaluationRequest *request, PlScenarioFunc take, gpointer data,
                               PlJob *job, GError **error)
{
    const guint n_parallel = MAX(MIN(job->limits.threads, scenarios->len), 1);
    Batch batch = {net, scenarios, request, take, data, job->limits, 0};
    batch.limits.max_memory /= n_parallel;
    batch.limits.threads = MAX(job->limits.threads / n_parallel, 1);
    return all_compile(net, scenarios, job, error) &&
           pl_parallel_for(scenarios->len, evaluate_one, &batch, job, error);
}
