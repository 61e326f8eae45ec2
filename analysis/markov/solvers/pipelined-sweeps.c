#include "analysis/markov/solvers/pipelined-sweeps.h"

#include "analysis/base/parallel.h"

struct PlPipelinedSweeps {
    PlGaussSeidel *sweeper;
    guint32 block, n_blocks;
    guint32 *lead; /* by block: how many the sweep before must have done */
};

static guint32 block_start(const PlPipelinedSweeps *stagger, guint32 b)
{
    return (guint32)MIN((guint64)b * stagger->block, stagger->sweeper->chain->n);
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

PlPipelinedSweeps *pl_pipelined_sweeps_new(PlGaussSeidel *sweeper, guint32 block)
{
    const guint32 n_blocks = (sweeper->chain->n - 1) / block + 1;
    PlPipelinedSweeps *stagger = g_new(PlPipelinedSweeps, 1);
    *stagger = (PlPipelinedSweeps){sweeper, block, n_blocks, g_new(guint32, n_blocks)};
    g_autofree Reach *reach = g_new(Reach, n_blocks);
    for (guint32 b = n_blocks; b-- > 0;) {
        reach[b] = reach_of(sweeper->chain, block_start(stagger, b), block_start(stagger, b + 1));
        if (b + 1 < n_blocks) /* of this block and all after it */
            reach[b].lowest = MIN(reach[b].lowest, reach[b + 1].lowest);
    }
    for (guint32 b = 0, lead = 0; b < n_blocks; b++) {
        while (lead < n_blocks && reach[lead].lowest <= reach[b].highest)
            lead++;
        stagger->lead[b] = lead;
    }
    return stagger;
}

void pl_pipelined_sweeps_free(PlPipelinedSweeps *stagger)
{
    g_free(stagger->lead);
    g_free(stagger);
}

typedef struct {
    guint32 done; /* blocks */
    gboolean taken;
} Sweep;

typedef struct {
    const PlPipelinedSweeps *stagger;
    guint count;
    double *x;
    Sweep *sweeps;
    GMutex lock;
    GCond advanced;
} Race;

/* The hindmost sweep that can go on, or NULL. Holding the leaders back lets the threads end together. */
static Sweep *find_ready(const Race *race)
{
    for (guint k = race->count; k-- > 0;) {
        Sweep *sweep = &race->sweeps[k];
        if (!sweep->taken && sweep->done < race->stagger->n_blocks &&
            (k == 0 || race->sweeps[k - 1].done >= race->stagger->lead[sweep->done]))
            return sweep;
    }
    return NULL;
}

/* A thread waits only while another is in a block, so it is always woken. */
static gboolean run(guint index G_GNUC_UNUSED, PlJob *job, gpointer data, GError **error)
{
    Race *race = data;
    const PlPipelinedSweeps *stagger = race->stagger;
    const Sweep *last = &race->sweeps[race->count - 1];
    g_mutex_lock(&race->lock);
    while (last->done < stagger->n_blocks && pl_job_continues(job, NULL)) {
        Sweep *sweep = find_ready(race);
        if (!sweep) {
            g_cond_wait(&race->advanced, &race->lock);
            continue;
        }
        sweep->taken = TRUE;
        g_mutex_unlock(&race->lock);
        pl_gauss_seidel_sweep_states(stagger->sweeper, block_start(stagger, sweep->done),
                                     block_start(stagger, sweep->done + 1), sweep == last ? race->x : NULL);
        g_mutex_lock(&race->lock);
        *sweep = (Sweep){.done = sweep->done + 1};
        g_cond_broadcast(&race->advanced);
    }
    g_mutex_unlock(&race->lock);
    return pl_job_continues(job, error);
}

gboolean pl_pipelined_sweeps_run(const PlPipelinedSweeps *stagger, guint count, double *x, PlJob *job,
                                 GError **error)
{
    g_autofree Sweep *sweeps = g_new0(Sweep, count);
    Race race = {.stagger = stagger, .count = count, .sweeps = sweeps};
    race.x = x;
    g_mutex_init(&race.lock);
    g_cond_init(&race.advanced);
    const gboolean may_overlap = stagger->lead[0] < stagger->n_blocks;
    const gboolean done = pl_parallel_for(may_overlap ? count : 1, run, &race, job, error);
    g_cond_clear(&race.advanced);
    g_mutex_clear(&race.lock);
    return done;
}
