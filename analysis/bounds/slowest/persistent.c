/* A persistent net repeats one period of firings. With a vertex for each firing of the period, and an edge
 * from each to those that must wait for it, it becomes a marked graph, whose slowest circuit is a bound
 * (Campos, Chiola & Silva 1991, section 5.2).
 *
 * The paper takes the deterministic behaviour to be the fastest. It is not where firings can overtake: the
 * first of two exponential firings that run side by side ends, on average, in half the time. So only the
 * edges that hold in every run are kept. When all hold and all delays are fixed, the result is exact. */
#include "analysis/bounds/methods.h"
#include "analysis/bounds/slowest/cycle-ratio.h"
#include "analysis/bounds/slowest/period.h"
#include "analysis/bounds/subnets/subnet.h"
#include "analysis/states/behaviour.h"
#include "analysis/structure/classes/arc-classes.h"
#include "analysis/system/builder.h"
#include "analysis/system/node-set.h"

typedef struct {
    const PlProvenRanges *ledger;
    const PlPeriod *period;
    GArray *edges, *time, *tokens; /* PlEdge, and doubles beside them */
    GArray *places; /* guint32 beside the edges; PL_NONE for one between firings of a transition */
} Unfolding;

static PlSystem *without_timing(const PlSystem *system)
{
    g_autoptr(PlBuilder) builder = pl_builder_new_from(system);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        PlTransition *transition = pl_builder_transition(builder, t);
        transition->timing = PL_EXPONENTIAL;
        transition->priority = 0;
    }
    return pl_builder_finish(builder, NULL);
}

/* Clears `ordered` for each place that two transitions enabled together both take from, or both add to. */
static void find_overtaking(const PlSystem *system, const PlSpace *space, guint8 *ordered)
{
    g_autofree guint32 *last_seen = g_new0(guint32, 2 * system->n_places);
    for (guint32 state = 0; state < pl_space_n_states(space); state++)
        for (guint i = 0; i < 2 * pl_space_n_firings_from(space, state); i++) {
            const PlTransition *transition =
                &system->transitions[pl_space_firing(space, state, i / 2).transition];
            const PlRow arcs = i % 2 ? transition->outputs : transition->inputs;
            for (guint j = 0; j < arcs.n; j++) {
                guint32 *seen = &last_seen[2 * arcs.at[j].node + i % 2];
                ordered[arcs.at[j].node] &= *seen != state + 1;
                *seen = state + 1;
            }
        }
}

/* By place: whether tokens enter it, and leave it, in the same order in every run. NULL unless the net is
 * proven persistent. */
static guint8 *find_ordered(const PlProvenRanges *ledger)
{
    const PlSystem *system = ledger->system;
    g_autofree guint8 *ordered = g_new0(guint8, system->n_places + 1);
    gboolean plain_order = TRUE;
    for (guint32 p = 0; p < system->n_places; p++)
        plain_order &= ordered[p] = system->places[p].producers.n <= 1 && system->places[p].consumers.n <= 1;
    if (plain_order)
        return g_steal_pointer(&ordered);

    g_autoptr(PlSystem) untimed = without_timing(system);
    PlJob job = pl_step_job(ledger, untimed);
    const PlBehaviour *behaviour = pl_behaviour(untimed, &job, NULL);
    if (behaviour) {
        memset(ordered, TRUE, system->n_places);
        find_overtaking(system, behaviour->space, ordered);
    }
    return (behaviour ? behaviour->persistent : pl_is_choice_free(system, NULL)) ? g_steal_pointer(&ordered)
                                                                                 : NULL;
}

/* Whether the firings of a transition in one period are served by its own servers. Otherwise they overtake
 * one another, and one server as fast as all of them stands in. */
static gboolean keeps_servers(const Unfolding *unfolding, guint32 t)
{
    return unfolding->period->count[t] == 1 ||
           unfolding->ledger->system->transitions[t].timing != PL_EXPONENTIAL;
}

static double firing_time(const Unfolding *unfolding, guint32 firing)
{
    const guint32 t = unfolding->period->sequence.at[firing];
    const PlProvenRanges *ledger = unfolding->ledger;
    return ledger->services[t].time / (keeps_servers(unfolding, t) ? 1 : ledger->servers[t]);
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
    const double servers = keeps_servers(unfolding, t) ? unfolding->ledger->servers[t] : 1;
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

static PlNodes firings_of(PlRow transitions, const PlNodes *by_transition)
{
    PlNodes firings = {0};
    for (guint i = 0; i < transitions.n; i++)
        for (guint j = 0; j < by_transition[transitions.at[i].node].n; j++)
            pl_nodes_add(&firings, by_transition[transitions.at[i].node].at[j]);
    pl_nodes_sort(&firings);
    return firings;
}

/* Each firing that takes from the place waits for the one that brings the last token it needs. */
static void add_place_edges(Unfolding *unfolding, guint32 p, const PlNodes *by_transition)
{
    const PlPlace *place = &unfolding->ledger->system->places[p];
    const guint32 *transition_of = unfolding->period->sequence.at;
    g_auto(PlNodes) givers = firings_of(place->producers, by_transition);
    g_auto(PlNodes) takers = firings_of(place->consumers, by_transition);
    gint64 flow = 0;
    for (guint i = 0; i < givers.n; i++)
        flow += pl_row_weight(place->producers, transition_of[givers.at[i]]);
    if (flow == 0)
        return;

    /* Counting starts so many periods back that every token now in the place has its giver. */
    gint64 periods = unfolding->period->marking[p] / flow + 1;
    gint64 stock = unfolding->period->marking[p] - periods * flow;
    guint next = 0;
    for (guint i = 0; i < takers.n; i++) {
        stock -= pl_row_weight(place->consumers, transition_of[takers.at[i]]);
        for (; stock < 0; next++) {
            if (next == givers.n) {
                next = 0;
                periods--;
            }
            stock += pl_row_weight(place->producers, transition_of[givers.at[next]]);
        }
        add_edge(unfolding, (PlEdge){givers.at[next - 1], takers.at[i]}, firing_time(unfolding, takers.at[i]),
                 (double)periods, p);
    }
}

static void unfold(Unfolding *unfolding, const guint8 *ordered)
{
    const PlSystem *system = unfolding->ledger->system;
    g_autofree PlNodes *by_transition = g_new0(PlNodes, system->n_transitions);
    for (guint32 firing = 0; firing < unfolding->period->sequence.n; firing++)
        pl_nodes_add(&by_transition[unfolding->period->sequence.at[firing]], firing);
    for (guint32 p = 0; p < system->n_places; p++)
        if (ordered[p])
            add_place_edges(unfolding, p, by_transition);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        add_server_edges(unfolding, t, by_transition[t]);
        pl_nodes_clear(&by_transition[t]);
    }
}

/* The transitions that wait, in the end, for a firing. */
static PlNodes find_downstream(const PlGraph *graph, const PlPeriod *period, guint32 firing)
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

static gboolean enter_circuit(PlProvenRanges *ledger, const Unfolding *unfolding, gboolean exact,
                              GError **error)
{
    const PlPeriod *period = unfolding->period;
    const PlEdge *edges = (const PlEdge *)unfolding->edges->data;
    const double *time = (const double *)unfolding->time->data,
                 *tokens = (const double *)unfolding->tokens->data;
    g_autoptr(PlGraph) graph = pl_graph_new(period->sequence.n, edges, unfolding->edges->len);
    g_auto(PlNodes) circuit = {0}, places = {0}, transitions = {0};
    if (!pl_slowest_circuit(graph, time, tokens, &circuit, ledger->job, error))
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
        const double throughput = period->count[downstream.at[i]] * periods / duration;
        pl_proven_ranges_prove(ledger, downstream.at[i], (PlRange){exact ? throughput : 0, throughput});
    }
    return pl_proven_ranges_record(
        ledger, pl_bound_step_new(PL_BOUND_PERSISTENT, ledger->system, places, transitions, ledger->servers),
        error);
}

gboolean pl_bound_by_persistence(PlProvenRanges *ledger, GError **error)
{
    const PlSystem *system = ledger->system;
    gboolean exact = TRUE, chooses = FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        exact &= system->transitions[t].timing != PL_EXPONENTIAL;
        chooses |= !ledger->services[t].leads && system->transitions[t].inputs.n > 0;
    }
    if (chooses || !pl_is_plain(system, NULL) || (!exact && pl_is_marked_graph(system, NULL)))
        return TRUE;
    g_autoptr(PlPeriod) period = pl_find_period(system, ledger->job);
    g_autofree guint8 *ordered = period ? find_ordered(ledger) : NULL;
    if (!ordered)
        return pl_job_continues(ledger->job, error);
    for (guint32 p = 0; p < system->n_places; p++)
        exact &= ordered[p];

    /* What the period leaves out never fires again. */
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (period->count[t] == 0)
            pl_proven_ranges_prove(ledger, t, (PlRange){0, 0});
    if (!pl_proven_ranges_narrow(ledger, PL_BOUND_PERSISTENT, (PlRange){0, INFINITY}, error))
        return FALSE;

    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(PlEdge));
    g_autoptr(GArray) time = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(guint32));
    Unfolding unfolding = {ledger, period, edges, time, tokens, places};
    unfold(&unfolding, ordered);
    return enter_circuit(ledger, &unfolding, exact, error);
}
