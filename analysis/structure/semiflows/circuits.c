#include "analysis/structure/semiflows/tableau.h"

#include "analysis/base/digraph.h"

/* By equation: whether an earlier one says the same, up to its sign. The branches of a choice give such
 * equations. */
static guint8 *find_repeats(PlTableau *tableau)
{
    guint8 *repeated = g_new0(guint8, tableau->n_equations);
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    for (guint32 e = 0; e < tableau->n_equations; e++) {
        if (tableau->equations[e].n_positive == 0 || tableau->equations[e].n_negative == 0)
            continue;
        pl_tableau_select(tableau, e);
        const gboolean flip = tableau->negative.at[0] < tableau->positive.at[0];
        const PlNodes *first = flip ? &tableau->negative : &tableau->positive;
        const PlNodes *second = flip ? &tableau->positive : &tableau->negative;
        PlNodes key = pl_nodes_copy(*first);
        pl_nodes_add(&key, PL_NONE);
        for (guint i = 0; i < second->n; i++)
            pl_nodes_add(&key, second->at[i]);
        repeated[e] = !g_hash_table_add(seen, g_bytes_new_take(key.at, key.n * sizeof *key.at));
    }
    return repeated;
}

/* The graph whose vertices are the equations and whose edges are the rays, or NULL when there is none. */
static PlDigraph *read_graph(PlTableau *tableau, PlNodes *combination_of_edge)
{
    g_autofree guint8 *repeated = find_repeats(tableau);
    g_autofree PlEdge *edges = g_new(PlEdge, tableau->rays->len);
    for (guint32 r = 0; r < tableau->rays->len; r++) {
        const PlRay *ray = pl_tableau_ray(tableau, r);
        if (ray->n == 0)
            continue;
        PlEdge edge = {PL_NONE, PL_NONE};
        for (guint i = 0; i < ray->n; i++) {
            const PlWeight residue = ray->residue[i];
            const guint32 end = residue.weight > 0 ? edge.tail : edge.head;
            if (ABS(residue.weight) != 1 || (!repeated[residue.node] && end != PL_NONE))
                return NULL;
            if (repeated[residue.node])
                continue;
            if (residue.weight > 0)
                edge.tail = residue.node;
            else
                edge.head = residue.node;
        }
        if (edge.tail == PL_NONE || edge.head == PL_NONE)
            return NULL;
        edges[combination_of_edge->n] = edge;
        pl_nodes_add(combination_of_edge, ray->combination);
    }
    return pl_digraph_new(tableau->n_equations, edges, combination_of_edge->n);
}

/* A vertex of the current path. */
typedef struct {
    guint32 vertex, next;
    gboolean closed; /* some circuit went through it */
} Frame;

/* A vertex is blocked while it is on the path, or has no way back to the root that avoids the path. */
typedef struct {
    const PlDigraph *graph;
    const guint32 *combination_of_edge;
    PlCombinations *combinations;
    guint8 *blocked;
    guint8 *waits;    /* by edge slot: its tail is in `waiting` of its head */
    PlNodes *waiting; /* by vertex: pairs of a vertex and a slot, to unblock when it is */
    PlNodes visited, freed;
    Frame *path;
    guint32 *sum; /* the combinations along the path */
} Search;

static void unblock(Search *search, guint32 vertex)
{
    pl_nodes_add(&search->freed, vertex);
    while (search->freed.n) {
        const guint32 v = search->freed.at[--search->freed.n];
        PlNodes *waiting = &search->waiting[v];
        search->blocked[v] = FALSE;
        for (guint i = 0; i < waiting->n; i += 2) {
            search->waits[waiting->at[i + 1]] = FALSE;
            if (search->blocked[waiting->at[i]])
                pl_nodes_add(&search->freed, waiting->at[i]);
        }
        waiting->n = 0;
    }
}

static void wait_for_successors(Search *search, guint32 vertex, guint32 root)
{
    const PlDigraph *graph = search->graph;
    pl_nodes_add(&search->visited, vertex);
    for (guint32 slot = graph->first[vertex]; slot < graph->first[vertex + 1]; slot++) {
        if (search->waits[slot] || graph->head[slot] < root)
            continue;
        search->waits[slot] = TRUE;
        pl_nodes_add(&search->waiting[graph->head[slot]], vertex);
        pl_nodes_add(&search->waiting[graph->head[slot]], slot);
    }
    if (search->visited.n > 2 * graph->n_vertices)
        pl_nodes_sort(&search->visited);
}

/* The circuits whose least vertex is `root`. */
static void emit_through(Search *search, guint32 root)
{
    const PlDigraph *graph = search->graph;
    guint depth = 1;
    search->path[0] = (Frame){root, graph->first[root], FALSE};
    search->blocked[root] = TRUE;
    while (depth) {
        Frame *frame = &search->path[depth - 1];
        if (frame->next == graph->first[frame->vertex + 1]) {
            if (frame->closed)
                unblock(search, frame->vertex);
            else
                wait_for_successors(search, frame->vertex, root);
            if (--depth)
                search->path[depth - 1].closed |= frame->closed;
            continue;
        }
        const guint32 slot = frame->next++, head = graph->head[slot];
        search->sum[depth - 1] = search->combination_of_edge[graph->edge[slot]];
        if (head == root) {
            frame->closed = TRUE;
            pl_combinations_emit(search->combinations, search->sum, depth);
            if (pl_combinations_stopped(search->combinations))
                return;
        } else if (head > root && !search->blocked[head]) {
            search->blocked[head] = TRUE;
            search->path[depth++] = (Frame){head, graph->first[head], FALSE};
        }
    }
    while (search->visited.n)
        unblock(search, search->visited.at[--search->visited.n]);
}

gboolean pl_tableau_emit_circuits(PlTableau *tableau)
{
    g_auto(PlNodes) combination_of_edge = {0};
    g_autoptr(PlDigraph) graph = read_graph(tableau, &combination_of_edge);
    if (!graph)
        return FALSE;
    const guint n = graph->n_vertices;
    g_autofree guint8 *blocked = g_new0(guint8, n);
    g_autofree guint8 *waits = g_new0(guint8, combination_of_edge.n);
    g_autofree PlNodes *waiting = g_new0(PlNodes, n);
    g_autofree Frame *path = g_new(Frame, n);
    g_autofree guint32 *sum = g_new(guint32, n);
    Search search = {
        graph, combination_of_edge.at, tableau->combinations, blocked, waits, waiting, {0}, {0}, path, sum};

    /* Small subgraphs come first, so a list that is cut short holds short circuits. */
    for (guint32 root = n; root-- > 0 && !pl_combinations_stopped(tableau->combinations);)
        emit_through(&search, root);

    for (guint32 v = 0; v < n; v++)
        pl_nodes_clear(&waiting[v]);
    pl_nodes_clear(&search.visited);
    pl_nodes_clear(&search.freed);
    return TRUE;
}
