#include "analysis/bounds/slowest/cycle-ratio.h"

#include <math.h>

#define RATIO_MARGIN 1e-11
#define ROUNDING 4e-16

typedef struct {
    const PlGraph *graph;
    const double *time, *tokens;
    double ratio;           /* of the slowest circuit so far */
    double *length;         /* by vertex: of the longest path known to end there */
    guint32 *parent, *edge; /* by vertex: the last step of that path */
    guint8 *changed;        /* by vertex: its edges have yet to be tried */
} Paths;

/* The vertices with token-free edges pointing forwards, so that one pass carries a length along them. */
static PlNodes sweep_order(const PlGraph *graph, const double *tokens)
{
    g_autofree guint *entering = g_new0(guint, graph->n_vertices);
    for (guint32 i = 0; i < graph->first[graph->n_vertices]; i++)
        entering[graph->head[i]] += tokens[graph->edge[i]] == 0;
    PlNodes order = {0};
    for (guint32 v = 0; v < graph->n_vertices; v++)
        if (entering[v] == 0)
            pl_nodes_add(&order, v);
    for (guint next = 0; next < order.n; next++)
        for (guint32 i = graph->first[order.at[next]]; i < graph->first[order.at[next] + 1]; i++)
            if (tokens[graph->edge[i]] == 0 && --entering[graph->head[i]] == 0)
                pl_nodes_add(&order, graph->head[i]);
    return order;
}

static gboolean extend_paths(Paths *paths, guint32 tail)
{
    const PlGraph *graph = paths->graph;
    const double price = paths->ratio * (1 + RATIO_MARGIN);
    gboolean any = FALSE;
    paths->changed[tail] = FALSE;
    for (guint32 i = graph->first[tail]; i < graph->first[tail + 1]; i++) {
        const guint32 edge = graph->edge[i], head = graph->head[i];
        const double length = paths->length[tail] + (paths->time[edge] - price * paths->tokens[edge]);
        if (paths->time[edge] < 0 || length <= paths->length[head] * (1 + ROUNDING))
            continue;
        paths->length[head] = length;
        paths->parent[head] = tail;
        paths->edge[head] = edge;
        paths->changed[head] = TRUE;
        any = TRUE;
    }
    return any;
}

/* Keeps the circuit of parents through `start` if it is slower than any before. */
static void weigh_circuit(Paths *paths, guint32 start, PlNodes *slowest)
{
    g_auto(PlNodes) circuit = {0};
    double time = 0, tokens = 0;
    for (guint32 v = start; circuit.n == 0 || v != start; v = paths->parent[v]) {
        pl_nodes_add(&circuit, paths->edge[v]);
        time += paths->time[paths->edge[v]];
        tokens += paths->tokens[paths->edge[v]];
    }
    if (time > paths->ratio * tokens) {
        const PlNodes faster = *slowest;
        *slowest = circuit;
        circuit = faster;
        paths->ratio = time / tokens;
    } else {
        /* Only rounding closed it. A higher price keeps that from going on for ever. */
        paths->ratio *= 1 + RATIO_MARGIN;
    }
}

/* Whether the parents close any circuit. */
static gboolean weigh_circuits(Paths *paths, PlNodes *slowest)
{
    const guint n = paths->graph->n_vertices;
    g_autofree guint32 *walk = g_new0(guint32, n);
    gboolean any = FALSE;
    for (guint32 start = 0; start < n; start++) {
        guint32 v = start;
        for (; v != PL_NONE && walk[v] == 0; v = paths->parent[v])
            walk[v] = start + 1;
        if (v != PL_NONE && walk[v] == start + 1) {
            weigh_circuit(paths, v, slowest);
            any = TRUE;
        }
    }
    return any;
}

gboolean pl_slowest_circuit(const PlGraph *graph, const double *time, const double *tokens, PlNodes *circuit,
                            const PlJob *job, GError **error)
{
    const guint n = graph->n_vertices;
    g_auto(PlNodes) order = sweep_order(graph, tokens);
    g_autofree double *length = g_new(double, n);
    g_autofree guint32 *parent = g_new(guint32, n), *edge = g_new(guint32, n);
    g_autofree guint8 *changed = g_new(guint8, n);
    Paths paths = {graph, time, tokens, 0, length, parent, edge, changed};

    for (gboolean restart = TRUE, moving = TRUE; moving; restart = weigh_circuits(&paths, circuit)) {
        if (!pl_job_continues(job, error))
            return FALSE;
        for (guint32 v = 0; restart && v < n; v++) {
            length[v] = 0;
            parent[v] = PL_NONE;
            changed[v] = TRUE;
        }
        moving = FALSE;
        for (guint i = 0; i < 2 * order.n; i++) {
            const guint32 v = order.at[i < order.n ? i : 2 * order.n - 1 - i];
            if (changed[v])
                moving |= extend_paths(&paths, v);
        }
    }
    return TRUE;
}
