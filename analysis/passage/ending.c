#include "analysis/passage/ending.h"

#include <math.h>
#include <string.h>

#include "analysis/passage/sampling.h"
#include "analysis/states/graph.h"

enum {
    MAX_FINALS = 64,
    MAX_STATES = 20000, /* these three keep the exploration as quick as typing */
    MAX_WORK = 1000000, /* markings times nodes */
    MAX_MEMORY = 16 << 20,
    TRIAL_RUNS = 20,
    TRIAL_FIRINGS = 20000, /* of one run, past which it is taken to go on for ever */
};

static gboolean is_sink(const PlPlace *place)
{
    return place->consumers.n == 0 && place->varying.n == 0;
}

static gboolean is_source(const PlPlace *place)
{
    for (guint i = 0; i < place->change.n; i++)
        if (place->change.at[i].weight > 0)
            return FALSE;
    return place->change.n > 0 && place->varying.n == 0;
}

static gboolean has_work_left(const PlPlace *place, gint32 tokens)
{
    return tokens > 0 && !is_sink(place) && (is_source(place) || tokens != place->tokens);
}

gboolean pl_is_proper_end(const PlSystem *system, const gint32 *marking)
{
    gboolean progressed = FALSE;
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if (has_work_left(place, marking[p]))
            return FALSE;
        progressed |= marking[p] != place->tokens && (is_sink(place) || is_source(place));
    }
    return progressed;
}

static gboolean has_source_or_sink(const PlSystem *system)
{
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        if ((is_sink(place) && place->producers.n > 0) || (is_source(place) && place->tokens > 0))
            return TRUE;
    }
    return FALSE;
}

/* Returns whether the dead marking is a proper end. */
static gboolean note_dead(PlEnding *ending, const PlSystem *system, const gint32 *marking)
{
    if (!pl_is_proper_end(system, marking)) {
        const gboolean is_first = ending->stuck.n == 0;
        for (guint32 p = 0; is_first && p < system->n_places; p++)
            if (has_work_left(&system->places[p], marking[p]))
                pl_nodes_add(&ending->stuck, p);
        return FALSE;
    }
    const gsize size = system->n_places * sizeof *marking;
    for (guint i = 0; i < ending->finals->len; i++)
        if (memcmp(ending->finals->pdata[i], marking, size) == 0)
            return TRUE;
    if (ending->finals->len < MAX_FINALS)
        g_ptr_array_add(ending->finals, g_memdup2(marking, size));
    return TRUE;
}

/* These two return whether every outcome was a proper end. */

static gboolean read_space(PlEnding *ending, const PlSpace *space)
{
    g_autofree gint32 *marking = g_new(gint32, space->system->n_places);
    guint32 proper = 0;
    for (guint32 state = 0; state < space->n_states; state++)
        if (pl_graph_is_dead(space, state)) {
            pl_space_marking(space, state, marking);
            proper += (guint32)note_dead(ending, space->system, marking);
        }
    ending->goes_on = space->n_deadlocks < space->n_recurrent;
    return proper == space->n_recurrent;
}

static gboolean try_runs(PlEnding *ending, const PlSystem *system, const PlJob *job)
{
    if (!pl_method_check(&pl_method_simulation, system, NULL))
        return FALSE;
    g_autoptr(PlTrajectory) run = pl_trajectory_new(system);
    const PlRunState *state = pl_trajectory_state(run);
    gboolean all = TRUE;
    for (guint i = 0; i < TRIAL_RUNS; i++) {
        if (!pl_trajectory_start(run, pl_random_stream(1, i), NULL) ||
            !pl_run_until(run, INFINITY, TRIAL_FIRINGS, job, NULL) || state->next != PL_NONE) {
            ending->goes_on = TRUE;
            return FALSE;
        }
        all &= note_dead(ending, system, state->marking);
    }
    return all;
}

static void ending_free(PlEnding *ending)
{
    g_ptr_array_unref(ending->finals);
    pl_nodes_clear(&ending->stuck);
    g_free(ending);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlEnding, ending_free)

static gpointer compute(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    g_autoptr(PlEnding) ending = g_new(PlEnding, 1);
    *ending = (PlEnding){.finals = g_ptr_array_new_with_free_func(g_free)};
    if (!has_source_or_sink(system))
        return g_steal_pointer(&ending);
    PlJob quick = *job;
    quick.limits.max_states = MIN(MAX_WORK / (system->n_places + system->n_transitions) + 1, MAX_STATES);
    quick.limits.max_memory = MAX_MEMORY;
    quick.progress = NULL;
    g_autoptr(PlSpace) space = pl_space_explore(system, &quick, NULL);
    const gboolean always = space ? read_space(ending, space) : try_runs(ending, system, &quick);
    ending->explored = space != NULL;
    ending->ends = ending->finals->len == 0 ? PL_ENDS_NEVER : always ? PL_ENDS_ALWAYS : PL_ENDS_SOMETIMES;
    return pl_job_continues(job, error) ? g_steal_pointer(&ending) : NULL;
}

const PlEnding *pl_ending(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, (GDestroyNotify)ending_free};
    return pl_system_result(system, &analysis, 0, job, error);
}
