#include "ui/document/runner.h"

struct PlRunner {
    const PlWork *work;
    gpointer owner;
    PlRun *run; /* the newest, until it ends */
};

struct PlRun {
    const PlWork *work;
    PlRunner *runner; /* main thread only; NULL once cancelled */
    gpointer input;
    PlJob job;

    /* What the worker hands to the main thread, under the lock. */
    GMutex lock;
    gboolean posted, ended;
    gpointer result;
    char *text;
    double fraction;
};

static void clear_run(gpointer data)
{
    PlRun *run = data;
    run->work->free_input(run->input);
    g_clear_pointer(&run->result, run->work->free_result);
    g_object_unref(run->job.cancellable);
    g_free(run->text);
    g_mutex_clear(&run->lock);
}

static void release_run(gpointer run)
{
    g_atomic_rc_box_release_full(run, clear_run);
}

static void detach(PlRunner *runner)
{
    runner->run->runner = NULL;
    g_clear_pointer(&runner->run, release_run);
}

/* Any of the owner's callbacks may start another run or free the runner. */
static gboolean deliver(gpointer data)
{
    PlRun *run = data;
    g_mutex_lock(&run->lock);
    gpointer result = g_steal_pointer(&run->result);
    g_autofree char *text = g_steal_pointer(&run->text);
    const double fraction = run->fraction;
    const gboolean ended = run->ended;
    run->posted = FALSE;
    g_mutex_unlock(&run->lock);

    if (result && run->runner)
        run->work->receive(run->runner->owner, g_steal_pointer(&result));
    g_clear_pointer(&result, run->work->free_result);
    if (text && run->runner && run->work->progress)
        run->work->progress(run->runner->owner, text, fraction);
    if (ended && run->runner) {
        gpointer owner = run->runner->owner;
        detach(run->runner);
        if (run->work->finished)
            run->work->finished(owner);
    }
    return G_SOURCE_REMOVE;
}

/* With the lock held. */
static void post(PlRun *run)
{
    if (!run->posted)
        g_idle_add_full(G_PRIORITY_DEFAULT, deliver, g_atomic_rc_box_acquire(run), release_run);
    run->posted = TRUE;
}

void pl_run_publish(PlRun *run, gpointer result)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&run->lock);
    g_clear_pointer(&run->result, run->work->free_result);
    run->result = result;
    post(run);
}

static void report(const char *text, double fraction, gpointer data)
{
    PlRun *run = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&run->lock);
    g_free(run->text);
    run->text = g_strdup(text);
    run->fraction = fraction;
    post(run);
}

static gpointer work_on_thread(gpointer data)
{
    PlRun *run = data;
    run->work->work(run, &run->job, run->input);
    g_mutex_lock(&run->lock);
    run->ended = TRUE;
    post(run);
    g_mutex_unlock(&run->lock);
    release_run(run);
    return NULL;
}

PlRunner *pl_runner_new(const PlWork *work, gpointer owner)
{
    return g_memdup2(&(PlRunner){work, owner, NULL}, sizeof(PlRunner));
}

void pl_runner_free(PlRunner *runner)
{
    pl_runner_cancel(runner);
    g_free(runner);
}

void pl_runner_start(PlRunner *runner, gpointer input, const PlLimits *limits)
{
    pl_runner_cancel(runner);
    PlRun *run = runner->run = g_atomic_rc_box_new0(PlRun);
    run->work = runner->work;
    run->runner = runner;
    run->input = input;
    run->job = (PlJob){
        .limits = *limits, .cancellable = g_cancellable_new(), .progress = report, .progress_data = run};
    g_mutex_init(&run->lock);
    /* A thread of its own: in a pool it could queue behind cancelled runs that have yet to notice. */
    g_thread_unref(g_thread_new("analysis", work_on_thread, g_atomic_rc_box_acquire(run)));
}

void pl_runner_cancel(PlRunner *runner)
{
    if (runner->run) {
        g_cancellable_cancel(runner->run->job.cancellable);
        detach(runner);
    }
}

gboolean pl_runner_is_busy(const PlRunner *runner)
{
    return runner->run != NULL;
}

gboolean pl_job_pause(const PlJob *job, guint milliseconds)
{
    GPollFD cancelled;
    if (g_cancellable_make_pollfd(job->cancellable, &cancelled)) {
        g_poll(&cancelled, 1, (gint)milliseconds);
        g_cancellable_release_fd(job->cancellable);
    }
    return pl_job_continues(job, NULL);
}
