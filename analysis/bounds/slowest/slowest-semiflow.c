#include "analysis/bounds/slowest/slowest-semiflow.h"

#include "analysis/bounds/slowest/cycle-ratio.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/system/node-set.h"

struct PlSearch {
    const PlSystem *system;
    PlDigraph *graph; /* of a marked graph: a vertex for each transition, and an edge for each place */
    PlLp *lp;         /* of any other net */
};

PlLp *pl_semiflow_program(const PlSystem *system, PlNodes places)
{
    g_auto(PlNodes) transitions = pl_nodes_next_to(system, places);
    PlLp *lp = pl_lp_new();
    pl_lp_add_columns(lp, places.n, 0, INFINITY);
    pl_lp_add_rows(lp, transitions.n, 0, 0);
    for (guint column = 0; column < places.n; column++) {
        const PlRow change = system->places[places.at[column]].change;
        for (guint i = 0; i < change.n; i++)
            pl_lp_add(lp, pl_nodes_position(transitions, change.at[i].node), column, change.at[i].weight);
    }
    return lp;
}

double *pl_place_demands(const PlSystem *system, const PlService *services, const double *visits,
                         const double *time, guint32 *holder)
{
    double *demand = g_new0(double, system->n_places + 1);
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlRow outputs = system->places[p].consumers;
        for (guint i = 0; i < outputs.n; i++) {
            const guint32 t = outputs.at[i].node;
            const double held = outputs.at[i].weight * visits[t] * (time ? time[t] : services[t].time);
            if (!services[t].is_representative || held <= demand[p])
                continue;
            demand[p] = held;
            if (holder)
                holder[p] = t;
        }
    }
    return demand;
}

PlSearch *pl_search_new(const PlSystem *system)
{
    PlSearch *search = g_new0(PlSearch, 1);
    search->system = system;
    if (pl_is_marked_graph(system, NULL)) {
        g_autofree PlEdge *edges = g_new(PlEdge, system->n_places);
        for (guint32 p = 0; p < system->n_places; p++)
            edges[p] =
                (PlEdge){system->places[p].producers.at[0].node, system->places[p].consumers.at[0].node};
        search->graph = pl_digraph_new(system->n_transitions, edges, system->n_places);
        return search;
    }
    g_auto(PlNodes) places = pl_nodes_all(system->n_places);
    search->lp = pl_semiflow_program(system, places);
    const guint tokens = pl_lp_add_rows(search->lp, 1, -INFINITY, 1);
    for (guint32 p = 0; p < system->n_places; p++)
        if (system->marking[p] > 0)
            pl_lp_add(search->lp, tokens, p, system->marking[p]);
    return search;
}

void pl_search_free(PlSearch *search)
{
    g_clear_pointer(&search->graph, pl_digraph_free);
    pl_lp_free(search->lp);
    g_free(search);
}

static gboolean search_circuits(const PlSearch *search, const double *demand, double *weights,
                                const PlJob *job, GError **error)
{
    g_autofree double *tokens = g_new(double, search->system->n_places);
    for (guint32 p = 0; p < search->system->n_places; p++)
        tokens[p] = search->system->marking[p];
    g_auto(PlNodes) circuit = {0};
    if (!pl_slowest_circuit(search->graph, demand, tokens, &circuit, NULL, job, error))
        return FALSE;
    for (guint i = 0; i < circuit.n; i++)
        weights[circuit.at[i]] = 1;
    return TRUE;
}

static gboolean search_vertices(const PlSearch *search, const double *demand, double *weights,
                                const PlJob *job, GError **error)
{
    const guint n_places = search->system->n_places;
    double largest = G_MINDOUBLE;
    for (guint32 p = 0; p < n_places; p++)
        largest = fmax(largest, demand[p]);
    for (guint32 p = 0; p < n_places; p++) {
        pl_lp_set_cost(search->lp, p, fmax(demand[p], 0) / largest);
        pl_lp_set_column_bounds(search->lp, p, 0, demand[p] < 0 ? 0 : INFINITY);
    }
    const PlLpStatus status = pl_lp_solve_feasibly(search->lp, PL_LP_MAXIMISE, job, error);
    for (guint32 p = 0; status == PL_LP_OPTIMAL && pl_lp_objective(search->lp) > 0 && p < n_places; p++)
        weights[p] = pl_lp_value(search->lp, p);
    return status != PL_LP_FAILED;
}

double *pl_search_slowest(PlSearch *search, const double *demand, const PlJob *job, GError **error)
{
    g_autofree double *weights = g_new0(double, search->system->n_places + 1);
    const gboolean done = search->graph ? search_circuits(search, demand, weights, job, error)
                                        : search_vertices(search, demand, weights, job, error);
    return done ? g_steal_pointer(&weights) : NULL;
}
