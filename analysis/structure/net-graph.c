#include "analysis/structure/net-graph.h"

PlDigraph *pl_net_graph(const PlSystem *system)
{
    guint n = 0;
    for (guint t = 0; t < system->n_transitions; t++)
        n += system->transitions[t].inputs.n + system->transitions[t].outputs.n;
    g_autofree PlEdge *edges = g_new(PlEdge, n);
    n = 0;
    for (guint t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        for (guint i = 0; i < transition->inputs.n; i++)
            edges[n++] = (PlEdge){transition->inputs.at[i].node, system->n_places + t};
        for (guint i = 0; i < transition->outputs.n; i++)
            edges[n++] = (PlEdge){system->n_places + t, transition->outputs.at[i].node};
    }
    return pl_digraph_new(system->n_places + system->n_transitions, edges, n);
}

PlDigraph *pl_circuit_graph(const PlSystem *system, gboolean reversed)
{
    g_autofree PlEdge *edges = g_new(PlEdge, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++) {
        const guint32 producer = system->places[p].producers.at[0].node;
        const guint32 consumer = system->places[p].consumers.at[0].node;
        edges[p] = reversed ? (PlEdge){consumer, producer} : (PlEdge){producer, consumer};
    }
    g_autoptr(PlDigraph) whole = pl_digraph_new(system->n_transitions, edges, system->n_places);
    guint n_components;
    g_autofree guint32 *component = pl_digraph_components(whole, &n_components);
    for (guint32 p = 0; p < system->n_places; p++)
        if (component[edges[p].tail] != component[edges[p].head])
            edges[p].tail = PL_NONE;
    return pl_digraph_new(system->n_transitions, edges, system->n_places);
}

gint64 *pl_wide_marking(const PlSystem *system)
{
    gint64 *marking = g_new(gint64, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++)
        marking[p] = system->marking[p];
    return marking;
}
