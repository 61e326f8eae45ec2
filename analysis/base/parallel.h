/* Independent tasks on several threads. */
#pragma once

#include "analysis/base/job.h"

/* `job` is the caller's on the caller's thread, and a copy that reports no progress on the others. */
typedef gboolean (*PlTaskFunc)(guint index, PlJob *job, gpointer data, GError **error);

/* Starts the tasks from 0 to `count` - 1 in order, on up to job->limits.threads threads, and waits for them.
 * Starts no more once one has failed. The error is that of the lowest index, however the threads ran. */
gboolean pl_parallel_for(guint count, PlTaskFunc task, gpointer data, PlJob *job, GError **error);
