/* Runs one kind of work off the main thread, and keeps only the newest run's results. */
#pragma once

#include "analysis/base/job.h"

typedef struct PlRunner PlRunner;
typedef struct PlRun PlRun;

typedef struct {
    /* On a worker thread. It hands over results with pl_run_publish(). */
    void (*work)(PlRun *run, PlJob *job, gconstpointer input);
    GDestroyNotify free_input, free_result;

    /* On the main thread, and never for a run that was cancelled. The last two may be NULL. */
    void (*receive)(gpointer owner, gpointer result); /* takes the result */
    void (*progress)(gpointer owner, const char *text, double fraction);
    void (*finished)(gpointer owner);
} PlWork;

/* `work` is static. */
PlRunner *pl_runner_new(const PlWork *work, gpointer owner);

/* Cancels the run, and does not wait for it. */
void pl_runner_free(PlRunner *runner);

/* Cancels the run before, and takes the input. */
void pl_runner_start(PlRunner *runner, gpointer input, const PlLimits *limits);
void pl_runner_cancel(PlRunner *runner);
gboolean pl_runner_is_busy(const PlRunner *runner);

/* Takes the result. One that has not been received when the next comes is dropped. */
void pl_run_publish(PlRun *run, gpointer result);

/* Sleeps, so that work which the next edit would cancel is not begun. FALSE when cancelled meanwhile. */
gboolean pl_job_pause(const PlJob *job, guint milliseconds);
