#include "analysis/bounds/slowest/period.h"

#include <string.h>

#include "analysis/system/firing.h"

/* The search gives up past these, which keep it within a fraction of a second. */
#define MAX_WORK 20000000 /* nodes looked at */
#define MAX_STEPS 100000
#define MAX_SEQUENCE_LENGTH 200000

void pl_period_free(PlPeriod *period)
{
    g_free(period->marking);
    pl_nodes_clear(&period->sequence);
    g_free(period->count);
    g_free(period);
}

static gboolean is_enabled(const PlSystem *system, guint32 t, const gint32 *marking)
{
    return pl_enabling_degree(system, &system->transitions[t], marking) > 0;
}

/* Fires once each transition that is enabled. FALSE when one disables another, or a place overflows. */
static gboolean fire_step(const PlSystem *system, gint32 *marking, guint *count)
{
    g_auto(PlNodes) enabled = {0};
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (is_enabled(system, t, marking))
            pl_nodes_add(&enabled, t);
    for (guint i = 0; i < enabled.n; i++) {
        const guint32 t = enabled.at[i];
        if (!is_enabled(system, t, marking) || !pl_fire(&system->transitions[t], marking))
            return FALSE;
        count[t]++;
    }
    return TRUE;
}

/* Brent's method: the marking is saved after 1, 2, 4, … steps, until it comes back. */
static gboolean find_repeat(const PlSystem *system, PlPeriod *period, const PlJob *job)
{
    const gsize size = system->n_places * sizeof(gint32);
    g_autofree gint32 *marking = g_memdup2(period->marking, size + 1);
    const guint most = MIN(MAX_STEPS, MAX_WORK / (system->n_places + system->n_transitions));
    for (guint step = 1; step <= most && pl_job_continues(job, NULL); step++) {
        if (!fire_step(system, marking, period->count))
            return FALSE;
        if (memcmp(marking, period->marking, size) == 0)
            return TRUE;
        if ((step & (step - 1)) == 0) {
            memcpy(period->marking, marking, size);
            memset(period->count, 0, system->n_transitions * sizeof(guint));
        }
    }
    return FALSE;
}

/* Fires each transition count / divisor times. In a persistent net any order gets through, if one does. */
static gboolean find_sequence(const PlSystem *system, PlPeriod *period, guint divisor, const PlJob *job)
{
    g_autofree gint32 *marking = g_memdup2(period->marking, system->n_places * sizeof(gint32) + 1);
    g_autofree guint *fired = g_new0(guint, system->n_transitions);
    guint64 length = 0;
    for (guint32 t = 0; t < system->n_transitions; t++)
        length += period->count[t] / divisor;
    pl_nodes_clear(&period->sequence);
    for (gboolean moved = length <= MAX_SEQUENCE_LENGTH; moved && pl_job_continues(job, NULL);) {
        moved = FALSE;
        for (guint32 t = 0; t < system->n_transitions; t++) {
            if (fired[t] == period->count[t] / divisor || !is_enabled(system, t, marking))
                continue;
            if (!pl_fire(&system->transitions[t], marking))
                return FALSE;
            pl_nodes_add(&period->sequence, t);
            fired[t]++;
            moved = TRUE;
        }
    }
    if (period->sequence.n != length)
        return FALSE;
    memcpy(period->count, fired, system->n_transitions * sizeof(guint));
    return TRUE;
}

PlPeriod *pl_find_period(const PlSystem *system, const PlJob *job)
{
    g_autoptr(PlPeriod) period = g_new0(PlPeriod, 1);
    period->marking = g_new0(gint32, system->n_places + 1);
    for (guint32 p = 0; p < system->n_places; p++)
        period->marking[p] = system->marking[p];
    period->count = g_new0(guint, system->n_transitions);
    if (!find_repeat(system, period, job))
        return NULL;
    guint divisor = 0;
    for (guint32 t = 0; t < system->n_transitions; t++)
        for (guint other = period->count[t]; other > 0;) {
            const guint rest = divisor % other;
            divisor = other;
            other = rest;
        }
    const gboolean found =
        (divisor > 1 && find_sequence(system, period, divisor, job)) || find_sequence(system, period, 1, job);
    return found ? g_steal_pointer(&period) : NULL;
}
