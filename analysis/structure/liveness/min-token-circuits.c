#include "analysis/structure/liveness/min-token-circuits.h"

#include <math.h>

#include "analysis/base/shortest-paths.h"
#include "analysis/base/union-find.h"
#include "analysis/structure/net-graph.h"

static guint32 producer(const PlSystem *system, guint32 place)
{
    return system->places[place].producers.at[0].node;
}

static guint32 consumer(const PlSystem *system, guint32 place)
{
    return system->places[place].consumers.at[0].node;
}

/* Doubles the length of every circuit and distributes it along the circuit, so that no search crosses the
 * whole net along empty places. The new lengths are the sum of two markings: the one where every transition
 * has fired as often as a root allows, and the one where every transition has fired as often in reverse. */
static void redistribute(const PlSystem *system, const PlDigraph *forward, gint64 *length)
{
    g_autoptr(PlDigraph) backward = pl_circuit_graph(system, TRUE);
    g_autofree gint64 *potential = g_new0(gint64, system->n_transitions);
    for (int sign = -1; sign <= 1; sign += 2) {
        g_auto(PlShortestPaths) paths = pl_shortest_paths_new(sign > 0 ? forward : backward, length);
        for (guint32 t = 0; t < system->n_transitions; t++) {
            if (paths.distance[t] == PL_UNREACHED) {
                pl_shortest_paths_add_source(&paths, t);
                pl_shortest_paths_search(&paths, PL_NONE);
            }
            potential[t] += sign * paths.distance[t];
        }
    }
    for (guint32 p = 0; p < system->n_places; p++)
        length[p] = 2 * length[p] + potential[producer(system, p)] - potential[consumer(system, p)];
}

/* Disjoint sets of places in series, which lie on the same circuits. */
static guint32 *join_series(const PlSystem *system)
{
    guint32 *series = pl_sets_new(system->n_places);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        if (transition->inputs.n == 1 && transition->outputs.n == 1)
            pl_sets_join(series, transition->inputs.at[0].node, transition->outputs.at[0].node);
    }
    return series;
}

double *pl_min_token_circuits(const PlSystem *system, PlJob *job, GError **error)
{
    g_autoptr(PlDigraph) graph = pl_circuit_graph(system, FALSE);
    g_autofree gint64 *length = pl_wide_marking(system);
    redistribute(system, graph, length);
    g_autofree guint32 *series = join_series(system);
    g_autofree gboolean *on_circuit = g_new0(gboolean, system->n_places + 1);
    for (guint32 slot = 0; slot < graph->first[graph->n_vertices]; slot++)
        on_circuit[graph->edge[slot]] = TRUE;

    g_auto(PlShortestPaths) paths = pl_shortest_paths_new(graph, length);
    g_autofree double *tokens = g_new(double, system->n_places + 1);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (!pl_job_continues(job, error))
            return NULL;
        const PlRow inputs = system->transitions[t].inputs;
        pl_shortest_paths_add_source(&paths, t);
        for (guint i = 0; i < inputs.n; i++) {
            const guint32 p = inputs.at[i].node;
            tokens[p] = INFINITY;
            if (series[p] == p && on_circuit[p]) {
                pl_shortest_paths_search(&paths, producer(system, p));
                tokens[p] = (double)(paths.distance[producer(system, p)] + length[p]) / 2;
            }
        }
        pl_shortest_paths_reset(&paths);
    }
    for (guint32 p = 0; p < system->n_places; p++)
        tokens[p] = tokens[pl_sets_find(series, p)];
    return g_steal_pointer(&tokens);
}

PlNodes pl_min_token_circuit(const PlSystem *system, guint32 place)
{
    g_autoptr(PlDigraph) graph = pl_circuit_graph(system, FALSE);
    g_autofree gint64 *length = pl_wide_marking(system);
    g_auto(PlShortestPaths) paths = pl_shortest_paths_new(graph, length);
    pl_shortest_paths_add_source(&paths, consumer(system, place));
    pl_shortest_paths_search(&paths, producer(system, place));
    PlNodes circuit = {0};
    if (paths.distance[producer(system, place)] == PL_UNREACHED)
        return circuit;
    for (guint32 p = place; p != PL_NONE; p = paths.via[producer(system, p)])
        pl_nodes_add(&circuit, p);
    return circuit;
}
