#include "analysis/structure/liveness/min-token-circuits.h"

#include <math.h>

#include "analysis/base/graph.h"

/* Dijkstra's method on the graph whose vertices are the transitions and whose edges are the places. */
typedef struct {
    const PlSystem *system;
    guint32 *component; /* by transition */
    gint64 *length;     /* by place */
    gint64 *distance;   /* by transition; G_MAXINT64 until it is reached */
    guint32 *via;       /* by transition: the last place of its path */
    PlNodes reached;
    PlHeap frontier;
} Paths;

static guint32 producer(const PlSystem *system, guint32 place)
{
    return system->places[place].producers.at[0].node;
}

static guint32 consumer(const PlSystem *system, guint32 place)
{
    return system->places[place].consumers.at[0].node;
}

static gboolean is_on_circuit(const Paths *paths, guint32 place)
{
    return paths->component[producer(paths->system, place)] ==
           paths->component[consumer(paths->system, place)];
}

static void paths_init(Paths *paths, const PlSystem *system)
{
    const guint n = system->n_transitions;
    *paths = (Paths){.system = system,
                     .length = g_new(gint64, system->n_places),
                     .distance = g_new(gint64, n),
                     .via = g_new(guint32, n)};
    g_autofree PlEdge *edges = g_new(PlEdge, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++) {
        edges[p] = (PlEdge){producer(system, p), consumer(system, p)};
        paths->length[p] = system->marking[p];
    }
    g_autoptr(PlGraph) graph = pl_graph_new(n, edges, system->n_places);
    guint n_components;
    paths->component = pl_graph_components(graph, &n_components);
    for (guint32 t = 0; t < n; t++)
        paths->distance[t] = G_MAXINT64;
}

static void paths_clear(Paths *paths)
{
    g_free(paths->component);
    g_free(paths->length);
    g_free(paths->distance);
    g_free(paths->via);
    pl_nodes_clear(&paths->reached);
    pl_heap_clear(&paths->frontier);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Paths, paths_clear)

static void forget(Paths *paths)
{
    while (paths->reached.n)
        paths->distance[paths->reached.at[--paths->reached.n]] = G_MAXINT64;
    paths->frontier.n = 0;
}

static void reach(Paths *paths, guint32 transition, gint64 distance, guint32 via)
{
    if (distance >= paths->distance[transition])
        return;
    if (paths->distance[transition] == G_MAXINT64)
        pl_nodes_add(&paths->reached, transition);
    paths->distance[transition] = distance;
    paths->via[transition] = via;
    pl_heap_push(&paths->frontier, distance, transition);
}

/* Goes on until the distance of `target` is final, or to the end for PL_NONE. */
static void spread(Paths *paths, guint32 target, gboolean backwards)
{
    const PlSystem *system = paths->system;
    while (paths->frontier.n && (target == PL_NONE || paths->frontier.at[0].key < paths->distance[target])) {
        const PlHeapEntry next = pl_heap_pop(&paths->frontier);
        const PlTransition *transition = &system->transitions[next.item];
        const PlRow places = backwards ? transition->inputs : transition->outputs;
        for (guint i = 0; next.key == paths->distance[next.item] && i < places.n; i++) {
            const guint32 p = places.at[i].node;
            const guint32 other = backwards ? producer(system, p) : consumer(system, p);
            if (paths->component[other] == paths->component[next.item])
                reach(paths, other, next.key + paths->length[p], p);
        }
    }
}

/* Doubles the length of every circuit and spreads it out, so that no search crosses the whole net along empty
 * places. The new lengths are the sum of two markings: the one where all has fired as far as a root allows,
 * and the one where all has been unfired as far. */
static void even_out(Paths *paths)
{
    const PlSystem *system = paths->system;
    g_autofree gint64 *potential = g_new0(gint64, system->n_transitions);
    for (int backwards = 0; backwards < 2; backwards++) {
        for (guint32 t = 0; t < system->n_transitions; t++) {
            if (paths->distance[t] == G_MAXINT64) {
                reach(paths, t, 0, PL_NONE);
                spread(paths, PL_NONE, backwards);
            }
            potential[t] += backwards ? -paths->distance[t] : paths->distance[t];
        }
        forget(paths);
    }
    for (guint32 p = 0; p < system->n_places; p++)
        paths->length[p] =
            2 * paths->length[p] + potential[producer(system, p)] - potential[consumer(system, p)];
}

double *pl_min_token_circuits(const PlSystem *system, PlJob *job, GError **error)
{
    g_auto(Paths) paths = {0};
    paths_init(&paths, system);
    even_out(&paths);

    /* Places in series lie on the same circuits. */
    g_autofree guint32 *series = pl_sets_new(system->n_places);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (transition->inputs.n == 1 && transition->outputs.n == 1)
            pl_sets_join(series, transition->inputs.at[0].node, transition->outputs.at[0].node);
    }

    g_autofree double *tokens = g_new(double, system->n_places + 1);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (!pl_job_continues(job, error))
            return NULL;
        const PlRow inputs = system->transitions[t].inputs;
        reach(&paths, t, 0, PL_NONE);
        for (guint i = 0; i < inputs.n; i++) {
            const guint32 p = inputs.at[i].node;
            tokens[p] = INFINITY;
            if (series[p] == p && is_on_circuit(&paths, p)) {
                spread(&paths, producer(system, p), FALSE);
                tokens[p] = (double)(paths.distance[producer(system, p)] + paths.length[p]) / 2;
            }
        }
        forget(&paths);
    }
    for (guint32 p = 0; p < system->n_places; p++)
        tokens[p] = tokens[pl_sets_find(series, p)];
    return g_steal_pointer(&tokens);
}

PlNodes pl_min_token_circuit(const PlSystem *system, guint32 place)
{
    g_auto(Paths) paths = {0};
    paths_init(&paths, system);
    PlNodes circuit = {0};
    if (!is_on_circuit(&paths, place))
        return circuit;
    reach(&paths, consumer(system, place), 0, PL_NONE);
    spread(&paths, producer(system, place), FALSE);
    for (guint32 p = place; p != PL_NONE; p = paths.via[producer(system, p)])
        pl_nodes_add(&circuit, p);
    return circuit;
}
