#include "analysis/markov/solvers/pipelined-sweeps.h"

#include "analysis/base/parallel.h"

struct PlPipelinedSweeps {
    PlGaussSeidel *gauss_seidel;
    guint32 block, n_blocks;
    guint32 *lead; /* by block: how many the sweep before must have done */
};

static guint32 block_start(const PlPipelinedSweeps *pipeline, guint32 b)
{
    return (guint32)MIN((guint64)b * pipeline->block, pipeline->gauss_seidel->chain->n);
}

typedef struct {
    guint32 lowest, highest;
} Reach;

PL_VECTORIZED static Reach reach_of(const PlChain *chain, guint32 first, guint32 end)
{
    Reach reach = {first, end - 1};
    for (gsize arc = chain->start[first]; arc < chain->start[end]; arc++) {
        reach.lowest = MIN(reach.lowest, chain->target[arc]);
        reach.highest = MAX(reach.highest, chain->target[arc]);
    }
    return reach;
}

PlPipelinedSweeps *pl_pipelined_sweeps_new(PlGaussSeidel *gauss_seidel, guint32 block)
{
    const guint32 n_blocks = (gauss_seidel->chain->n - 1) / block + 1;
    PlPipelinedSweeps *pipeline = g_new(PlPipelinedSweeps, 1);
    *pipeline = (PlPipelinedSweeps){gauss_seidel, block, n_blocks, g_new(guint32, n_blocks)};
    g_autofree Reach *reach = g_new(Reach, n_blocks);
    for (guint32 b = n_blocks; b-- > 0;) {
        reach[b] = reach_of(gauss_seidel->chain, block_start(pipeline, b), block_start(pipeline, b + 1));
        if (b + 1 < n_blocks) /* of this block and all after it */
            reach[b].lowest = MIN(reach[b].lowest, reach[b + 1].lowest);
    }
    for (guint32 b = 0, lead = 0; b < n_blocks; b++) {
        while (lead < n_blocks && reach[lead].lowest <= reach[b].highest)
            lead++;
        pipeline->lead[b] = lead;
    }
    return pipeline;
}

void pl_pipelined_sweeps_free(PlPipelinedSweeps *pipeline)
{
    g_free(pipeline->lead);
    g_free(pipeline);
}

typedef struct {
    guint32 done; /* blocks */
    gboolean taken;
} Sweep;

typedef struct {
    const PlPipelinedSweeps *pipeline;
    guint count;
    double *x;
    Sweep *sweeps;
    GMutex lock;
    GCond advanced;
} Schedule;

/* The last sweep that can go on, or NULL. Preferring it to the earlier ones lets the threads end together. */
static Sweep *find_ready(const Schedule *schedule)
{
    for (guint k = schedule->count; k-- > 0;) {
        Sweep *sweep = &schedule->sweeps[k];
        if (!sweep->taken && sweep->done < schedule->pipeline->n_blocks &&
            (k == 0 || schedule->sweeps[k - 1].done >= schedule->pipeline->lead[sweep->done]))
            return sweep;
    }
    return NULL;
}

/* A thread waits only while another is in a block, so it is always woken. */
static gboolean run(guint index G_GNUC_UNUSED, PlJob *job, gpointer data, GError **error)
{
    Schedule *schedule = data;
    const PlPipelinedSweeps *pipeline = schedule->pipeline;
    const Sweep *last = &schedule->sweeps[schedule->count - 1];
    g_mutex_lock(&schedule->lock);
    while (last->done < pipeline->n_blocks && pl_job_continues(job, NULL)) {
        Sweep *sweep = find_ready(schedule);
        if (!sweep) {
            g_cond_wait(&schedule->advanced, &schedule->lock);
            continue;
        }
        sweep->taken = TRUE;
        g_mutex_unlock(&schedule->lock);
        pl_gauss_seidel_sweep_states(pipeline->gauss_seidel, block_start(pipeline, sweep->done),
                                     block_start(pipeline, sweep->done + 1),
                                     sweep == last ? schedule->x : NULL);
        g_mutex_lock(&schedule->lock);
        *sweep = (Sweep){.done = sweep->done + 1};
        g_cond_broadcast(&schedule->advanced);
    }
    g_mutex_unlock(&schedule->lock);
    return pl_job_continues(job, error);
}

gboolean pl_pipelined_sweeps_run(const PlPipelinedSweeps *pipeline, guint count, double *x, PlJob *job,
                                 GError **error)
{
    g_autofree Sweep *sweeps = g_new0(Sweep, count);
    Schedule schedule = {.pipeline = pipeline, .count = count, .sweeps = sweeps};
    schedule.x = x;
    g_mutex_init(&schedule.lock);
    g_cond_init(&schedule.advanced);
    const gboolean may_overlap = pipeline->lead[0] < pipeline->n_blocks;
    const gboolean done = pl_parallel_for(may_overlap ? count : 1, run, &schedule, job, error);
    g_cond_clear(&schedule.advanced);
    g_mutex_clear(&schedule.lock);
    return done;
}
