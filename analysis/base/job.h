/* What every analysis takes beside the net: limits, a way to be cancelled, and a way to report progress. */
#pragma once

#include <gio/gio.h>

#include "analysis/base/error.h"

typedef struct {
    guint64 max_states;    /* markings in one state space */
    guint64 max_memory;    /* bytes for one analysis */
    guint64 max_semiflows; /* members of one list of semiflows, siphons or traps */
    guint threads;
} PlLimits;

/* Called on the analysis's thread. `fraction` is negative when the end is unknown. */
typedef void (*PlProgressFunc)(const char *text, double fraction, gpointer data);

/* A plain value: copy it to run a step under other limits. */
typedef struct {
    PlLimits limits;
    GCancellable *cancellable; /* borrowed; may be NULL */
    PlProgressFunc progress;   /* may be NULL */
    gpointer progress_data;
    gint64 next_report;
    gint64 deadline; /* on the monotonic clock; 0 for none */
} PlJob;

/* The default limits, with no cancellable and no progress. */
PlJob pl_job_default(void);

/* Makes the job stop `seconds` from now, unless its deadline is earlier already. Infinity sets no limit. */
void pl_job_limit_time(PlJob *job, double seconds);

/* Whether the error is that of a job whose deadline passed. Accepts NULL. */
gboolean pl_error_is_time_limit(const GError *error);

/* FALSE with PL_ERROR_CANCELLED once the job is cancelled or its deadline has passed, so that either ends
 * every phase and neither is cached. Call it at least every 50 ms of work. */
gboolean pl_job_continues(const PlJob *job, GError **error);

/* Reports progress, at most ten times a second however often it is called. */
void pl_job_report(PlJob *job, double fraction, const char *format, ...) G_GNUC_PRINTF(3, 4);
