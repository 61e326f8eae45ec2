/* Cancelling a pass over a large graph or chain. */
#pragma once

#include "analysis/base/job.h"

/* So many states of the widest net take some tens of milliseconds, and of the narrowest far longer than a
 * poll. */
#define PL_STATES_PER_POLL 256

/* pl_job_continues() at every PL_STATES_PER_POLL-th step, and TRUE at the others. */
static inline gboolean pl_pass_continues(const PlJob *job, guint32 step, GError **error)
{
    return G_LIKELY(step % PL_STATES_PER_POLL != 0) || pl_job_continues(job, error);
}
