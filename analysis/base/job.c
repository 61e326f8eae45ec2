#include "analysis/base/job.h"

#include <glib/gi18n.h>
#include <sys/resource.h>
#include <unistd.h>

#define REPORT_INTERVAL (100 * G_TIME_SPAN_MILLISECOND)
#define TIME_LIMIT_REASON "time-limit"

/* A longer time limit (thirty years) is none, and cannot overflow the clock. */
#define MAX_SECONDS 1e9

/* The default limit on memory is half of what is there, and at most this. */
#define MAX_DEFAULT_MEMORY ((guint64)8 << 30)

/* The address space that the process holds already, or 0 where the system does not tell. */
static guint64 mapped_bytes(void)
{
    g_autofree char *pages = NULL;
    if (!g_file_get_contents("/proc/self/statm", &pages, NULL, NULL))
        return 0;
    return g_ascii_strtoull(pages, NULL, 10) * (guint64)sysconf(_SC_PAGESIZE);
}

/* What `ulimit -v`, `ulimit -d` and the size of a pointer leave the process to allocate. */
static guint64 allocatable_bytes(void)
{
    guint64 bytes = G_MAXSSIZE;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        const guint64 mapped = mapped_bytes();
        bytes = MIN(bytes, limit.rlim_cur - MIN(limit.rlim_cur, mapped));
    }
    if (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = MIN(bytes, limit.rlim_cur);
    return bytes;
}

/* G_MAXUINT64 where the system does not tell. */
static guint64 physical_bytes(void)
{
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        return (guint64)pages * (guint64)sysconf(_SC_PAGESIZE);
#endif
    return G_MAXUINT64;
}

static gpointer find_limits(gpointer limits)
{
    const guint64 physical = physical_bytes(), allocatable = allocatable_bytes();
    *(PlLimits *)limits = (PlLimits){
        .max_states = 50000000,
        .max_memory = MIN(MAX_DEFAULT_MEMORY, MIN(physical, allocatable) / 2),
        .max_semiflows = 200000,
        .threads = g_get_num_processors(),
    };
    return limits;
}

PlJob pl_job_default(void)
{
    static GOnce once = G_ONCE_INIT; /* asking the system reads files */
    static PlLimits limits;
    return (PlJob){.limits = *(const PlLimits *)g_once(&once, find_limits, &limits)};
}

void pl_job_limit_time(PlJob *job, double seconds)
{
    if (!(seconds < MAX_SECONDS))
        return;
    const gint64 deadline = g_get_monotonic_time() + (gint64)(MAX(seconds, 0) * G_TIME_SPAN_SECOND);
    if (job->deadline == 0 || deadline < job->deadline)
        job->deadline = deadline;
}

gboolean pl_error_is_time_limit(const GError *error)
{
    return g_str_equal(pl_error_reason(error), TIME_LIMIT_REASON);
}

gboolean pl_job_continues(const PlJob *job, GError **error)
{
    if (g_cancellable_is_cancelled(job->cancellable))
        return pl_fail(error, PL_ERROR_CANCELLED, _("cancelled"));
    if (job->deadline != 0 && g_get_monotonic_time() >= job->deadline)
        return pl_fail_because(error, PL_ERROR_CANCELLED, TIME_LIMIT_REASON, _("the time limit was reached"));
    return TRUE;
}

void pl_job_report(PlJob *job, double fraction, const char *format, ...)
{
    if (!job->progress)
        return;
    const gint64 now = g_get_monotonic_time();
    if (now < job->next_report)
        return;
    job->next_report = now + REPORT_INTERVAL;

    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    job->progress(text, fraction, job->progress_data);
}
