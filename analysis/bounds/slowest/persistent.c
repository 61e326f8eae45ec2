/* A persistent net repeats one period of firings. With a vertex for each firing of the period, and an edge
 * from each to those that must wait for it, it becomes a marked graph, whose slowest circuit is a bound
 * (Campos, Chiola & Silva 1991, section 5.2).
 *
 * The paper takes the deterministic behaviour to be the fastest. It is not where firings can overtake: the
 * first of two exponential firings that run side by side ends, on average, in half the time. So only the
 * edges that hold in every run are kept. When all hold and all delays are fixed, the result is exact. */
#include "analysis/bounds/methods.h"
#include "analysis/bounds/rounding.h"
#include "analysis/bounds/slowest/cycle-ratio.h"
#include "analysis/bounds/slowest/unfolding.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/system/node-set.h"

typedef struct {
    const PlProvenRanges *proven;
    const PlPeriod *period;
    GArray *edges, *time, *tokens; /* PlEdge, and doubles beside them */
    GArray *places; /* guint32 beside the edges; PL_NONE for one between firings of a transition */
} Unfolding;

/* The timings under which every firing of a transition takes equally long, so that none overtakes another. */
#define CONSTANT_TIMES (PL_FEATURE_DETERMINISTIC | PL_FEATURE_IMMEDIATE | PL_FEATURE_AGE_MEMORY)

/* Whether the firings of a transition in one period are served by its own servers. Otherwise they overtake
 * one another, and one server as fast as all of them stands in. */
static gboolean keeps_servers(const Unfolding *unfolding, guint32 t)
{
    return unfolding->period->count[t] == 1 ||
           pl_transition_uses_only(&unfolding->proven->system->transitions[t], CONSTANT_TIMES);
}

static double firing_time(const Unfolding *unfolding, guint32 firing)
{
    const guint32 t = unfolding->period->sequence.at[firing];
    const PlProvenRanges *proven = unfolding->proven;
    if (keeps_servers(unfolding, t) || proven->servers[t] == 1)
        return proven->services[t].time;
    /* Only of exponential times is the first of k known to end in a kth of the mean. */
    return pl_is_memoryless(&proven->system->transitions[t]) ? proven->services[t].time / proven->servers[t]
                                                             : 0;
}

static void add_edge(Unfolding *unfolding, PlEdge edge, double time, double periods, guint32 place)
{
    g_array_append_val(unfolding->edges, edge);
    g_array_append_val(unfolding->time, time);
    g_array_append_val(unfolding->tokens, periods);
    g_array_append_val(unfolding->places, place);
}

/* Each firing of `firings` ends after the one before, and starts once a server is free. */
static void add_server_edges(Unfolding *unfolding, guint32 t, PlNodes firings)
{
    const double servers = keeps_servers(unfolding, t) ? unfolding->proven->servers[t] : 1;
    for (guint i = 0; i < firings.n; i++) {
        add_edge(unfolding, (PlEdge){firings.at[i], firings.at[(i + 1) % firings.n]}, 0, i + 1 == firings.n,
                 PL_NONE);
        if (isinf(servers))
            continue;
        const double later = i + servers;
        const guint32 head = firings.at[(guint)fmod(later, firings.n)];
        add_edge(unfolding, (PlEdge){firings.at[i], head}, firing_time(unfolding, head),
                 floor(later / firings.n), PL_NONE);
    }
}

static void unfold(Unfolding *unfolding, const guint8 *ordered)
{
    const PlSystem *system = unfolding->proven->system;
    g_autofree PlNodes *by_transition = pl_firings_by_transition(system, unfolding->period);
    g_autoptr(GArray) waits = pl_find_waits(system, unfolding->period, ordered, by_transition);
    for (guint i = 0; i < waits->len; i++) {
        const PlWait wait = g_array_index(waits, PlWait, i);
        add_edge(unfolding, (PlEdge){wait.from, wait.to}, firing_time(unfolding, wait.to),
                 (double)wait.periods, wait.place);
    }
    for (guint32 t = 0; t < system->n_transitions; t++) {
        add_server_edges(unfolding, t, by_transition[t]);
        pl_nodes_clear(&by_transition[t]);
    }
}

/* The transitions that wait, in the end, for a firing. */
static PlNodes find_downstream(const PlDigraph *graph, const PlPeriod *period, guint32 firing)
{
    g_autofree guint8 *seen = g_new0(guint8, graph->n_vertices);
    PlNodes reached = {0};
    pl_nodes_add(&reached, firing);
    for (guint next = 0; next < reached.n; next++)
        for (guint32 i = graph->first[reached.at[next]]; i < graph->first[reached.at[next] + 1]; i++) {
            if (!seen[graph->head[i]])
                pl_nodes_add(&reached, graph->head[i]);
            seen[graph->head[i]] = TRUE;
        }
    for (guint i = 0; i < reached.n; i++)
        reached.at[i] = period->sequence.at[reached.at[i]];
    pl_nodes_sort(&reached);
    return reached;
}

static gboolean prove_by_circuit(PlProvenRanges *proven, const Unfolding *unfolding, gboolean exact,
                                 GError **error)
{
    const PlPeriod *period = unfolding->period;
    const PlEdge *edges = (const PlEdge *)unfolding->edges->data;
    const double *time = (const double *)unfolding->time->data,
                 *tokens = (const double *)unfolding->tokens->data;
    g_autoptr(PlDigraph) graph = pl_digraph_new(period->sequence.n, edges, unfolding->edges->len);
    g_auto(PlNodes) circuit = {0}, places = {0}, transitions = {0};
    double ceiling;
    if (!pl_slowest_circuit(graph, time, tokens, &circuit, &ceiling, proven->job, error))
        return FALSE;
    if (circuit.n == 0)
        return TRUE;
    double duration = 0, periods = 0;
    for (guint i = 0; i < circuit.n; i++) {
        duration += time[circuit.at[i]];
        periods += tokens[circuit.at[i]];
        pl_nodes_add(&transitions, period->sequence.at[edges[circuit.at[i]].head]);
        if (g_array_index(unfolding->places, guint32, circuit.at[i]) != PL_NONE)
            pl_nodes_add(&places, g_array_index(unfolding->places, guint32, circuit.at[i]));
    }
    pl_nodes_sort(&places);
    pl_nodes_sort(&transitions);

    g_auto(PlNodes) downstream = find_downstream(graph, period, edges[circuit.at[0]].head);
    for (guint i = 0; i < downstream.n; i++) {
        const double count = period->count[downstream.at[i]];
        const PlRange range = {exact ? pl_below(count / ceiling, pl_sum_error(0)) : 0,
                               pl_above(count * periods / duration, pl_sum_error(circuit.n))};
        pl_proven_ranges_prove(proven, downstream.at[i], range);
    }
    return pl_proven_ranges_record(proven,
                                   pl_bound_step_new(PL_BOUND_PERSISTENT, proven->system, proven->system,
                                                     places, transitions, proven->servers),
                                   error);
}

gboolean pl_bound_by_persistence(PlProvenRanges *proven, GError **error)
{
    const PlSystem *system = proven->system;
    gboolean exact = pl_system_uses_only(system, CONSTANT_TIMES, NULL), chooses = FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++) {

        chooses |= !proven->services[t].is_representative && system->transitions[t].inputs.n > 0;
    }
    if (chooses || !pl_system_uses_only(system, PL_FEATURES_PLAIN | PL_FEATURES_GENERAL_TIMES, NULL) ||
        (!exact && pl_is_marked_graph(system, NULL)))
        return TRUE;
    g_autoptr(PlPeriod) period = pl_find_period(system, proven->job);
    PlJob job = pl_step_job(proven, system);
    g_autofree guint8 *ordered = period ? pl_find_ordered_places(system, &job) : NULL;
    if (!ordered)
        return pl_job_continues(proven->job, error);
    for (guint32 p = 0; p < system->n_places; p++)
        exact &= ordered[p];

    /* What the period leaves out never fires again. */
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (period->count[t] == 0)
            pl_proven_ranges_prove(proven, t, (PlRange){0, 0});
    if (!pl_proven_ranges_narrow(proven, PL_BOUND_PERSISTENT, (PlRange){0, INFINITY}, error))
        return FALSE;

    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(PlEdge));
    g_autoptr(GArray) time = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(guint32));
    Unfolding unfolding = {proven, period, edges, time, tokens, places};
    unfold(&unfolding, ordered);
    return prove_by_circuit(proven, &unfolding, exact, error);
}
