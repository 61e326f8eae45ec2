#include "analysis/bounds/tightening.h"

#include <math.h>

#include "analysis/system/keyed-result.h"

/* The patches' solver works in single precision, and gains nothing below this relative width. */
#define NARROWEST 1e-5

static const PlAnalysis analysis = {PL_SCOPE_ALL, NULL, (GDestroyNotify)pl_bounds_free};

typedef struct {
    const PlSystem *system;
    const PlBoundsRequest *request;
    guint run;
} Run;

static char *key_of(const Run *self)
{
    const PlBoundsRequest *request = self->request;
    const PlPatchOptions *options = &request->patches;
    g_autoptr(GChecksum) first = g_checksum_new(G_CHECKSUM_SHA1);
    for (guint i = 0; i < options->n_first; i++) {
        g_checksum_update(first, (const guchar *)&options->first[i].n, sizeof(guint));
        if (options->first[i].n > 0)
            g_checksum_update(first, (const guchar *)options->first[i].at,
                              (gssize)(options->first[i].n * sizeof(guint32)));
    }
    const PlRange start = options->resume ? options->resume->throughput[request->reference] : (PlRange){0, 0};
    return g_strdup_printf("patches %a %a %u %u %" G_GUINT64_FORMAT " %td %a %a %s", start.lower, start.upper,
                           self->run, request->reference, request->max_states,
                           options->measure ? options->measure - self->system->measures : -1,
                           options->seconds, options->max_work, g_checksum_get_string(first));
}

static gpointer compute(gpointer data, PlJob *job, GError **error)
{
    const Run *self = data;
    PlBoundsRequest request = *self->request;
    request.effort = PL_EFFORT_PATCHES;
    g_autoptr(PlBounds) bounds = pl_bounds_until(self->system, &request, job, error);
    const gboolean worth_keeping = bounds && self->run > 0 && bounds->patches;
    return worth_keeping || (bounds && pl_job_continues(job, error)) ? g_steal_pointer(&bounds) : NULL;
}

const PlBounds *pl_tighten(const PlSystem *system, const PlBoundsRequest *request, guint run, PlJob *job,
                           GError **error)
{
    Run self = {system, request, run};
    g_autofree char *key = key_of(&self);
    return pl_system_keyed_result(system, &analysis, key, &(PlComputation){compute, NULL, &self}, job, error);
}

/* Gives neither a result nor an error, so nothing is kept. */
static gpointer decline(gpointer data G_GNUC_UNUSED, PlJob *job G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    return NULL;
}

const PlBounds *pl_tightened(const PlSystem *system, const PlBoundsRequest *request, guint run, PlJob *job)
{
    g_autofree char *key = key_of(&(Run){system, request, run});
    return pl_system_keyed_result(system, &analysis, key, &(PlComputation){.compute = decline}, job, NULL);
}

static double width_of(const PlBounds *bounds)
{
    return bounds->throughput[bounds->reference].upper - bounds->throughput[bounds->reference].lower;
}

const PlBounds *pl_tightest_bounds(const PlSystem *system, guint32 reference)
{
    g_autoptr(GPtrArray) runs = pl_system_peek_all(system, &analysis);
    const PlBounds *best = pl_bounds_narrowest(system, reference);
    for (guint i = 0; i < runs->len; i++) {
        const PlBounds *bounds = runs->pdata[i];
        if (bounds->reference == reference && !bounds->contradicted &&
            (!best || width_of(bounds) < width_of(best)))
            best = bounds;
    }
    return best;
}

PlRange pl_tightest_measure(const PlSystem *system, guint32 measure)
{
    g_autoptr(GPtrArray) runs = pl_system_peek_all(system, &analysis);
    PlRange range = {-INFINITY, INFINITY};
    for (guint i = 0; i < runs->len; i++) {
        const PlBounds *bounds = runs->pdata[i];
        if (bounds->measures)
            range = (PlRange){fmax(range.lower, bounds->measures[measure].lower),
                              fmin(range.upper, bounds->measures[measure].upper)};
    }
    return range;
}

gboolean pl_range_is_open(PlRange range)
{
    const double width = range.upper - range.lower;
    return isinf(width) || width > NARROWEST * fmax(fabs(range.lower), fabs(range.upper));
}
