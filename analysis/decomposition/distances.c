#include "analysis/decomposition/distances.h"

#include <math.h>

#include "analysis/base/text.h"

/* A matrix of 72 MB. */
#define MAX_TRANSITIONS 3000

static void distances_free(gpointer data)
{
    PlDistances *distances = data;
    for (guint c = 0; c < distances->n_components; c++)
        g_free(distances->lengths[c]);
    g_free(distances->lengths);
    g_free(distances);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlDistances, distances_free)

/* One row of the matrix, by Bellman and Ford's method with a queue. */
static void find_lengths(const PlSystem *system, const PlCutModel *model, guint32 source, double *lengths)
{
    const PlNodes *members = &model->members[model->transition_component[source]];
    g_autofree guint32 *queue = g_new(guint32, members->n);
    g_autofree gboolean *queued = g_new0(gboolean, members->n);
    for (guint i = 0; i < members->n; i++)
        lengths[i] = INFINITY;

    queue[0] = source;
    for (guint head = 0, count = 1; count > 0; count--, head = head + 1 == members->n ? 0 : head + 1) {
        const guint32 t = queue[head];
        const double so_far = t == source ? 0 : lengths[model->position[t]];
        const PlRow outputs = system->transitions[t].outputs;
        queued[model->position[t]] = FALSE;
        for (guint i = 0; i < outputs.n; i++) {
            const guint32 p = outputs.at[i].node;
            const guint32 next = pl_consumer(system, p);
            const guint32 at = model->position[next];
            if (model->place_component[p] == PL_NONE || so_far + system->marking[p] >= lengths[at])
                continue;
            lengths[at] = so_far + system->marking[p];
            if (next != source && !queued[at]) {
                queued[at] = TRUE;
                const guint tail = head + count++;
                queue[tail < members->n ? tail : tail - members->n] = next;
            }
        }
    }
}

static gboolean fail_empty_circuit(const PlSystem *system, const PlDistances *distances, guint32 t,
                                   GError **error)
{
    const PlCutModel *model = distances->model;
    g_autofree guint32 *places = g_new(guint32, system->n_places);
    guint count = 0;
    for (guint32 p = 0; p < system->n_places; p++)
        if (model->place_component[p] == model->transition_component[t] && system->marking[p] == 0 &&
            pl_token_distance(distances, t, pl_producer(system, p)) == 0 &&
            pl_token_distance(distances, pl_consumer(system, p), t) == 0)
            places[count++] = p;

    g_autofree char *names = pl_system_list_names(system, PL_PLACE, places, count, 6);
    pl_fail(error, PL_ERROR_NOT_APPLICABLE,
            "the circuit through %s has no token, so its throughput is 0; put a token on it", names);
    for (guint i = 0; i < count; i++) {
        pl_error_blame(error, system->places[places[i]].id);
        pl_error_blame(error, system->transitions[pl_consumer(system, places[i])].id);
    }
    return FALSE;
}

static gboolean measure_component(const PlSystem *system, PlDistances *distances, guint component, PlJob *job,
                                  GError **error)
{
    const PlNodes *members = &distances->model->members[component];
    if (members->n > MAX_TRANSITIONS)
        return pl_fail(error, PL_ERROR_LIMIT,
                       "a strongly connected part has %s transitions, and decomposition takes up to %s; "
                       "use " PL_OTHER_METHODS,
                       pl_count(members->n).text, pl_count(MAX_TRANSITIONS).text);

    double *lengths = distances->lengths[component] = g_new(double, (gsize)members->n * members->n);
    for (guint i = 0; i < members->n; i++) {
        if (!pl_job_continues(job, error))
            return FALSE;
        find_lengths(system, distances->model, members->at[i], &lengths[(gsize)i * members->n]);
    }
    for (guint i = 0; i < members->n; i++)
        if (pl_token_distance(distances, members->at[i], members->at[i]) == 0)
            return fail_empty_circuit(system, distances, members->at[i], error);
    return TRUE;
}

static gpointer compute_distances(const PlSystem *system, G_GNUC_UNUSED guint64 argument, PlJob *job,
                                  GError **error)
{
    const PlCutModel *model = pl_decomposition_model(system, job, error);
    if (!model)
        return NULL;
    g_autoptr(PlDistances) distances = g_new(PlDistances, 1);
    *distances = (PlDistances){model, model->n_components, g_new0(double *, model->n_components)};
    for (guint c = 0; c < model->n_components; c++)
        if (!measure_component(system, distances, c, job, error))
            return NULL;
    return g_steal_pointer(&distances);
}

const PlDistances *pl_distances(const PlSystem *system, PlJob *job, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, compute_distances, distances_free};
    return pl_system_result(system, &analysis, 0, job, error);
}

static guint32 last_place(const PlSystem *system, const PlDistances *distances, guint32 from, guint32 to)
{
    const PlRow inputs = system->transitions[to].inputs;
    guint32 found = PL_NONE;
    for (guint i = 0; i < inputs.n; i++) {
        const guint32 p = inputs.at[i].node;
        if (distances->model->place_component[p] == PL_NONE)
            continue;
        const guint32 before = pl_producer(system, p);
        const double so_far = before == from ? 0 : pl_token_distance(distances, from, before);
        if (so_far + system->marking[p] == pl_token_distance(distances, from, to) &&
            (found == PL_NONE || before == from))
            found = p;
    }
    return found;
}

GArray *pl_shortest_path(const PlSystem *system, const PlDistances *distances, guint32 from, guint32 to)
{
    GArray *path = g_array_new(FALSE, FALSE, sizeof(guint32));
    do {
        const guint32 p = last_place(system, distances, from, to);
        g_array_prepend_val(path, p);
        to = pl_producer(system, p);
    } while (to != from);
    return path;
}
