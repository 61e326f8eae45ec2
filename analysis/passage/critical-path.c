#include "analysis/passage/critical-path.h"

#include <math.h>

#include "analysis/passage/ending.h"
#include "analysis/passage/passage.h"
#include "analysis/passage/token-queue.h"

enum {
    MAX_RUNS = 4000,    /* which place a share to about 1.5% */
    MAX_WORK = 1000000, /* firings, tokens and nodes over all runs: a tenth of a second */
};

typedef struct {
    guint32 transition;
    guint32 place, cause; /* where its last token came from, and which firing gave it; or PL_NONE */
    double time;
} Firing;

typedef struct {
    double time;
    guint runs;
} Tally;

typedef struct {
    const PlSystem *system;
    PlCriticalPath *result;
    PlTokenQueue *causes; /* by place: the firing that gave each token, but for the initial ones */
    GArray *firings;
    GHashTable *tallies; /* a flag for each place and then each transition, as GBytes, to its Tally */
    guint64 work;
} Tracer;

/* The initial tokens are the oldest, and are taken first. */
static void record(Tracer *self, const PlRunState *state)
{
    const PlTransition *transition = &self->system->transitions[state->next];
    Firing firing = {state->next, PL_NONE, PL_NONE, state->next_time};
    for (guint i = 0; i < transition->inputs.n; i++) {
        const PlEntry input = transition->inputs.at[i];
        PlTokenQueue *queue = &self->causes[input.node];
        const gsize left = (gsize)(state->marking[input.node] - input.weight);
        if (firing.place == PL_NONE)
            firing.place = input.node;
        while (queue->end - queue->first > left) {
            const guint32 cause = (guint32)pl_token_queue_take(queue, 0);
            if (firing.cause == PL_NONE || cause > firing.cause) {
                firing.cause = cause;
                firing.place = input.node;
            }
        }
    }
    for (guint i = 0; i < transition->outputs.n; i++)
        for (gint32 k = 0; k < transition->outputs.at[i].weight && self->work++ < MAX_WORK; k++)
            pl_token_queue_push(&self->causes[transition->outputs.at[i].node], self->firings->len);
    g_array_append_val(self->firings, firing);
}

static void trace_back(const Tracer *self, double completion)
{
    const PlSystem *system = self->system;
    guint8 *flags = g_new0(guint8, system->n_places + system->n_transitions);
    const Firing *firings = (const Firing *)self->firings->data;
    const PlRow last = system->transitions[firings[self->firings->len - 1].transition].outputs;
    for (guint i = 0; i < last.n; i++)
        flags[last.at[i].node] = system->places[last.at[i].node].consumers.n == 0;
    for (guint32 i = self->firings->len - 1; i != PL_NONE; i = firings[i].cause) {
        const Firing *firing = &firings[i];
        self->result->time[firing->transition] +=
            firing->time - (firing->cause == PL_NONE ? 0 : firings[firing->cause].time);
        flags[system->n_places + firing->transition] = TRUE;
        if (firing->place != PL_NONE)
            flags[firing->place] = TRUE;
    }
    g_autoptr(GBytes) path = g_bytes_new_take(flags, system->n_places + system->n_transitions);
    Tally *tally = g_hash_table_lookup(self->tallies, path);
    if (!tally)
        g_hash_table_insert(self->tallies, g_bytes_ref(path), tally = g_new0(Tally, 1));
    tally->time += completion;
    tally->runs++;
    self->result->runs++;
}

static gboolean trace_runs(Tracer *self, const PlJob *job, GError **error)
{
    const PlSystem *system = self->system;
    g_autoptr(PlTrajectory) run = pl_trajectory_new(system);
    const PlRunState *state = pl_trajectory_state(run);
    for (guint i = 0; i < MAX_RUNS && self->work < MAX_WORK; i++) {
        g_array_set_size(self->firings, 0);
        for (guint32 p = 0; p < system->n_places; p++)
            self->causes[p].first = self->causes[p].end = 0;
        self->work += system->n_places + system->n_transitions;
        if (!pl_trajectory_start(run, pl_random_stream(1, i), error))
            return FALSE;
        while (state->next != PL_NONE && self->work++ < MAX_WORK) {
            record(self, state);
            if (!pl_run_until(run, INFINITY, 1, job, error))
                return FALSE;
        }
        if (self->work < MAX_WORK && state->firings > 0 && pl_is_proper_end(system, state->marking))
            trace_back(self, state->now);
    }
    return TRUE;
}

static void choose_path(const Tracer *self)
{
    const PlSystem *system = self->system;
    PlCriticalPath *result = self->result;
    const Tally *best = NULL;
    const guint8 *flags = NULL;
    GHashTableIter iter;
    gpointer path, tally;
    for (g_hash_table_iter_init(&iter, self->tallies); g_hash_table_iter_next(&iter, &path, &tally);)
        if (!best || ((const Tally *)tally)->time > best->time) {
            best = tally;
            flags = g_bytes_get_data(path, NULL);
        }
    if (!best)
        return;
    result->places = pl_nodes_where(flags, system->n_places, TRUE);
    result->transitions = pl_nodes_where(flags + system->n_places, system->n_transitions, TRUE);
    result->frequency = (double)best->runs / result->runs;
    for (guint32 t = 0; t < system->n_transitions; t++)
        result->time[t] /= result->runs;
}

static void path_free(gpointer data)
{
    PlCriticalPath *path = data;
    pl_nodes_clear(&path->places);
    pl_nodes_clear(&path->transitions);
    g_free(path->time);
    g_free(path);
}

static gpointer compute(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job, GError **error)
{
    if (!pl_method_check(&pl_method_passage, system, error))
        return NULL;
    if (!pl_system_uses_only(system, PL_FEATURES_DSPN | PL_FEATURES_GENERAL_TIMES, NULL))
        return g_new0(PlCriticalPath, 1);
    g_autoptr(GArray) firings = g_array_new(FALSE, FALSE, sizeof(Firing));
    g_autoptr(GHashTable) tallies =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, g_free);
    g_autofree PlTokenQueue *causes = g_new0(PlTokenQueue, system->n_places);
    Tracer tracer = {system, g_new0(PlCriticalPath, 1), causes, firings, tallies, 0};
    tracer.result->time = g_new0(double, system->n_transitions);
    if (trace_runs(&tracer, job, error))
        choose_path(&tracer);
    else
        g_clear_pointer(&tracer.result, path_free);
    for (guint32 p = 0; p < system->n_places; p++)
        g_free(causes[p].at);
    return tracer.result;
}

const PlCriticalPath *pl_critical_path(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute, path_free};
    return pl_system_result(system, &analysis, 0, job, error);
}
