#include "analysis/base/parallel.h"

typedef struct {
    PlTaskFunc task;
    gpointer data;
    PlJob silent; /* the caller's job without its progress function */
    GMutex lock;
    guint next;
    guint end; /* the number of tasks, or the lowest index that failed */
    GError *error;
} Pool;

static void work(Pool *pool, PlJob *job)
{
    g_mutex_lock(&pool->lock);
    while (pool->next < pool->end) {
        const guint index = pool->next++;
        g_autoptr(GError) error = NULL;
        g_mutex_unlock(&pool->lock);
        const gboolean done = pl_job_continues(job, &error) && pool->task(index, job, pool->data, &error);
        g_mutex_lock(&pool->lock);
        if (!done && index < pool->end) {
            pool->end = index;
            g_clear_error(&pool->error);
            pool->error = g_steal_pointer(&error);
        }
    }
    g_mutex_unlock(&pool->lock);
}

static gpointer run_worker(gpointer data)
{
    Pool *pool = data;
    PlJob job = pool->silent;
    work(pool, &job);
    return NULL;
}

gboolean pl_parallel_for(guint count, PlTaskFunc task, gpointer data, PlJob *job, GError **error)
{
    Pool pool = {.task = task, .data = data, .silent = *job, .end = count};
    pool.silent.progress = NULL;
    g_mutex_init(&pool.lock);
    g_autoptr(GPtrArray) workers = g_ptr_array_new();
    for (guint i = 1; i < MIN(job->limits.threads, count); i++) {
        GThread *thread = g_thread_try_new("analysis", run_worker, &pool, NULL);
        if (thread)
            g_ptr_array_add(workers, thread);
    }
    work(&pool, job);
    for (guint i = 0; i < workers->len; i++)
        g_thread_join(workers->pdata[i]);
    g_mutex_clear(&pool.lock);
    if (pool.error)
        g_propagate_error(error, pool.error);
    return pool.end == count;
}
