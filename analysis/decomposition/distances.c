#include "analysis/decomposition/distances.h"

#include <math.h>

#include "analysis/base/shortest-paths.h"
#include "analysis/base/text.h"
#include "analysis/structure/net-graph.h"
#include <glib/gi18n.h>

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

/* One row of the matrix. Its own entry is the shortest circuit through the source. */
static void find_lengths(const PlSystem *system, const PlCutModel *model, PlShortestPaths *paths,
                         guint32 source, double *lengths)
{
    pl_shortest_paths_reset(paths);
    pl_shortest_paths_add_source(paths, source);
    pl_shortest_paths_search(paths, PL_NONE);
    for (guint i = 0; i < paths->n_reached; i++)
        lengths[model->position[paths->reached[i]]] = (double)paths->distance[paths->reached[i]];

    double circuit = INFINITY;
    const PlRow inputs = system->transitions[source].inputs;
    for (guint i = 0; i < inputs.n; i++) {
        const guint32 p = inputs.at[i].node;
        if (model->place_component[p] != PL_NONE)
            circuit = MIN(circuit, lengths[model->position[pl_producer(system, p)]] + system->marking[p]);
    }
    lengths[model->position[source]] = circuit;
}

static gboolean fail_empty_circuit(const PlSystem *system, const PlDistances *distances, guint32 t,
                                   GError **error)
{
    const PlCutModel *model = distances->model;
    g_auto(PlWitness) why = {0};
    for (guint32 p = 0; p < system->n_places; p++)
        if (model->place_component[p] == model->transition_component[t] && system->marking[p] == 0 &&
            pl_token_distance(distances, t, pl_producer(system, p)) == 0 &&
            pl_token_distance(distances, pl_consumer(system, p), t) == 0)
            pl_nodes_add(&why.places, p);

    for (guint i = 0; i < why.places.n; i++)
        pl_nodes_add(&why.transitions, pl_consumer(system, why.places.at[i]));
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, why.places);
    pl_witness_explain(&why, "unmarked-circuit",
                       _("the circuit through %s has no token, so its throughput is 0; put a token on it"),
                       names);
    return pl_witness_fail(&why, system, error);
}

static gboolean measure_component(const PlSystem *system, PlDistances *distances, guint component,
                                  PlShortestPaths *paths, PlJob *job, GError **error)
{
    const PlNodes *members = &distances->model->members[component];
    if (members->n > MAX_TRANSITIONS)
        return pl_fail_because(
            error, PL_ERROR_LIMIT, "too-large",
            _("a strongly connected part has %s transitions, and decomposition takes up to %s; "
              "use the bounds or the simulation"),
            pl_count(members->n).text, pl_count(MAX_TRANSITIONS).text);

    double *lengths = distances->lengths[component] = g_new(double, (gsize)members->n * members->n);
    for (guint i = 0; i < members->n; i++) {
        if (!pl_job_continues(job, error))
            return FALSE;
        find_lengths(system, distances->model, paths, members->at[i], &lengths[(gsize)i * members->n]);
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
    g_autoptr(PlDigraph) graph = pl_circuit_graph(system, FALSE);
    g_autofree gint64 *tokens = pl_wide_marking(system);
    g_auto(PlShortestPaths) paths = pl_shortest_paths_new(graph, tokens);
    for (guint c = 0; c < model->n_components; c++)
        if (!measure_component(system, distances, c, &paths, job, error))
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
