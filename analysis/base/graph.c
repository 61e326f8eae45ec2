#include "analysis/base/graph.h"

PlGraph *pl_graph_new(guint n_vertices, const PlEdge *edges, guint n_edges)
{
    PlGraph *graph = g_new(PlGraph, 1);
    graph->n_vertices = n_vertices;
    graph->first = g_new0(guint32, n_vertices + 1);
    graph->head = g_new(guint32, n_edges);
    graph->edge = g_new(guint32, n_edges);
    for (guint e = 0; e < n_edges; e++)
        graph->first[edges[e].tail]++;
    for (guint v = 0; v < n_vertices; v++)
        graph->first[v + 1] += graph->first[v];
    for (guint e = n_edges; e-- > 0;) {
        const guint32 slot = --graph->first[edges[e].tail];
        graph->head[slot] = edges[e].head;
        graph->edge[slot] = e;
    }
    return graph;
}

PlGraph *pl_graph_of_net(const PlSystem *system)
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
    return pl_graph_new(system->n_places + system->n_transitions, edges, n);
}

void pl_graph_free(PlGraph *graph)
{
    g_free(graph->first);
    g_free(graph->head);
    g_free(graph->edge);
    g_free(graph);
}

guint32 *pl_graph_components(const PlGraph *graph, guint *n_components)
{
    const guint n = graph->n_vertices;
    guint32 *component = g_new(guint32, n);
    g_autofree guint32 *order = g_new0(guint32, n); /* from 1; 0 is unvisited */
    g_autofree guint32 *low = g_new(guint32, n);
    g_autofree guint32 *next = g_new(guint32, n);
    g_autofree guint32 *path = g_new(guint32, n);
    g_autofree guint32 *open = g_new(guint32, n);
    guint visited = 0, depth = 0, n_open = 0;

    *n_components = 0;
    for (guint32 root = 0; root < n; root++) {
        if (!order[root])
            path[depth++] = root;
        while (depth) {
            const guint32 v = path[depth - 1];
            if (!order[v]) {
                order[v] = low[v] = ++visited;
                next[v] = graph->first[v];
                component[v] = PL_NONE;
                open[n_open++] = v;
            }
            if (next[v] < graph->first[v + 1]) {
                const guint32 w = graph->head[next[v]];
                if (!order[w]) {
                    path[depth++] = w;
                    continue;
                }
                if (component[w] == PL_NONE)
                    low[v] = MIN(low[v], low[w]);
                next[v]++;
                continue;
            }
            depth--;
            if (low[v] == order[v]) {
                while (component[v] == PL_NONE)
                    component[open[--n_open]] = *n_components;
                ++*n_components;
            }
        }
    }
    return component;
}

guint32 *pl_sets_new(guint n)
{
    guint32 *sets = g_new(guint32, n);
    for (guint32 i = 0; i < n; i++)
        sets[i] = i;
    return sets;
}

guint32 pl_sets_find(guint32 *sets, guint32 member)
{
    while (sets[member] != member) {
        sets[member] = sets[sets[member]];
        member = sets[member];
    }
    return member;
}

gboolean pl_sets_join(guint32 *sets, guint32 a, guint32 b)
{
    a = pl_sets_find(sets, a);
    b = pl_sets_find(sets, b);
    sets[MAX(a, b)] = MIN(a, b);
    return a != b;
}

void pl_heap_push(PlHeap *heap, gint64 key, guint32 item)
{
    if (heap->n == heap->room) {
        heap->room = MAX(64, 2 * heap->room);
        heap->at = g_renew(PlHeapEntry, heap->at, heap->room);
    }
    guint slot = heap->n++;
    for (; slot > 0 && heap->at[(slot - 1) / 2].key > key; slot = (slot - 1) / 2)
        heap->at[slot] = heap->at[(slot - 1) / 2];
    heap->at[slot] = (PlHeapEntry){key, item};
}

PlHeapEntry pl_heap_pop(PlHeap *heap)
{
    const PlHeapEntry top = heap->at[0], last = heap->at[--heap->n];
    guint slot = 0;
    for (guint child = 1; child < heap->n; child = 2 * slot + 1) {
        child += child + 1 < heap->n && heap->at[child + 1].key < heap->at[child].key;
        if (heap->at[child].key >= last.key)
            break;
        heap->at[slot] = heap->at[child];
        slot = child;
    }
    heap->at[slot] = last;
    return top;
}

void pl_heap_clear(PlHeap *heap)
{
    g_free(heap->at);
    *heap = (PlHeap){0};
}
