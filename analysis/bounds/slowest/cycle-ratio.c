#include "analysis/bounds/slowest/cycle-ratio.h"

#include <math.h>

#include "analysis/bounds/rounding.h"

/* A circuit must be slower by this much to be found, so that rounding seldom closes one that only ties. */
#define RATIO_MARGIN 2e-12

/* A path must be longer by this much to replace another: two roundings. */
#define ROUNDING 4e-16

typedef struct {
    const PlDigraph *graph;
    const double *time, *tokens;
    double ratio;           /* of the slowest circuit so far */
    double *length;         /* by vertex: of the longest path known to end there */
    guint32 *parent, *edge; /* by vertex: the last step of that path */
    guint8 *changed;        /* by vertex: its edges have yet to be tried */
} Paths;

/* The vertices with token-free edges pointing forwards, so that one pass carries a length along them. */
static PlNodes sweep_order(const PlDigraph *graph, const double *tokens)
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
    const PlDigraph *graph = paths->graph;
    const double tried = paths->ratio * (1 + RATIO_MARGIN);
    gboolean any = FALSE;
    paths->changed[tail] = FALSE;
    for (guint32 i = graph->first[tail]; i < graph->first[tail + 1]; i++) {
        const guint32 edge = graph->edge[i], head = graph->head[i];
        const double length = paths->length[tail] + (paths->time[edge] - tried * paths->tokens[edge]);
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
static void evaluate_circuit(Paths *paths, guint32 start, PlNodes *slowest)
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
        /* Only rounding closed it. A higher ratio keeps that from going on for ever. */
        paths->ratio *= 1 + RATIO_MARGIN;
    }
}

/* Whether the parents close any circuit. */
static gboolean evaluate_circuits(Paths *paths, PlNodes *slowest)
{
    const guint n = paths->graph->n_vertices;
    g_autofree guint32 *walk = g_new0(guint32, n);
    gboolean any = FALSE;
    for (guint32 start = 0; start < n; start++) {
        guint32 v = start;
        for (; v != PL_NONE && walk[v] == 0; v = paths->parent[v])
            walk[v] = start + 1;
        if (v != PL_NONE && walk[v] == start + 1) {
            evaluate_circuit(paths, v, slowest);
            any = TRUE;
        }
    }
    return any;
}

/* Along a circuit the lengths cancel, so its time exceeds ratio·tokens by at most what its edges could still
 * add to them. It leaves each vertex once at most, and holds a token. */
static double prove_ceiling(const Paths *paths)
{
    const PlDigraph *graph = paths->graph;
    const double ratio = paths->ratio * (1 + RATIO_MARGIN);
    double total = 0;
    for (guint32 tail = 0; tail < graph->n_vertices; tail++) {
        double excess = 0;
        for (guint32 i = graph->first[tail]; i < graph->first[tail + 1]; i++) {
            const double time = paths->time[graph->edge[i]];
            const double reached = pl_above(paths->length[tail] + time, 0);
            const double allowed =
                pl_below(paths->length[graph->head[i]] + ratio * paths->tokens[graph->edge[i]], DBL_EPSILON);
            if (time >= 0)
                excess = fmax(excess, reached - allowed);
        }
        total += excess;
    }
    return pl_above(ratio + pl_above(total, pl_sum_error(graph->n_vertices)), 0);
}

gboolean pl_slowest_circuit(const PlDigraph *graph, const double *time, const double *tokens,
                            PlNodes *circuit, double *ceiling, const PlJob *job, GError **error)
{
    const guint n = graph->n_vertices;
    g_auto(PlNodes) order = sweep_order(graph, tokens);
    g_autofree double *length = g_new(double, n);
    g_autofree guint32 *parent = g_new(guint32, n), *edge = g_new(guint32, n);
    g_autofree guint8 *changed = g_new(guint8, n);
    Paths paths = {graph, time, tokens, 0, length, parent, edge, changed};

    for (gboolean restart = TRUE, moving = TRUE; moving; restart = evaluate_circuits(&paths, circuit)) {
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
    if (ceiling)
        *ceiling = prove_ceiling(&paths);
    return TRUE;
}
