#include "analysis/bounds/subnets/subnet.h"

#include "analysis/base/graph.h"
#include "analysis/bounds/subnets/queueing.h"
#include "analysis/markov/steady.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/structure/classes/visit-ratios.h"
#include "analysis/system/builder.h"
#include "analysis/system/node-set.h"

/* Work is counted in markings of a net of this many nodes; a term of a convolution is worth far less. */
#define TYPICAL_NODES 100.0
#define TERMS_FOR_A_STATE 200

/* A larger net gets fewer states, unless the user has set the budget. */
#define NODES_AT_FULL_BUDGET 400

/* Vanishing markings count against no budget of states, so the graph is held to a size as well. */
#define LEAST_GRAPH_BYTES 8e6
#define BYTES_FOR_A_STATE 1500

/* The solver's error is an estimate, so a bound allows for several times as much. */
#define ERROR_ALLOWANCE 4

gboolean pl_keeps_routing(const PlSystem *system, const PlService *services, guint32 place)
{
    const PlRow outputs = system->places[place].consumers;
    guint conflicts = 0;
    for (guint i = 0; i < outputs.n; i++)
        conflicts += services[outputs.at[i].node].fires && services[outputs.at[i].node].leads;
    return conflicts <= 1;
}

void pl_explain_routing(const PlSystem *system, guint32 place, PlWitness *why)
{
    pl_nodes_add(&why->places, place);
    pl_nodes_add_row(&why->transitions, system->places[place].consumers);
    g_autofree char *names = pl_nodes_names(system, PL_TRANSITION, why->transitions);
    pl_witness_say(why, "%s share %s but are no equal conflict", names, system->places[place].name);
}

PlJob pl_step_job(const PlProvenRanges *ledger, const PlSystem *system)
{
    PlJob job = *ledger->job;
    const guint nodes = system->n_places + system->n_transitions;
    job.limits.max_states = ledger->max_states;
    if (ledger->request->max_states == 0 && nodes > NODES_AT_FULL_BUDGET)
        job.limits.max_states = ledger->max_states * NODES_AT_FULL_BUDGET / nodes + 1;
    job.limits.max_memory = (guint64)fmin(
        (double)job.limits.max_memory, LEAST_GRAPH_BYTES + BYTES_FOR_A_STATE * (double)job.limits.max_states);
    job.progress = NULL;
    job.cancellable = ledger->stop ? ledger->stop : job.cancellable;
    return job;
}

static PlSolution *solve_space(const PlProvenRanges *ledger, const PlSpace *space, PlJob job)
{
    job.limits.max_memory = ledger->job->limits.max_memory;
    return space ? pl_solve(space, NULL, &job, NULL) : NULL;
}

static PlTransition isolated_transition(const PlProvenRanges *ledger, guint32 t, PlNodes instant)
{
    const PlTransition *original = &ledger->system->transitions[t];
    const double time = ledger->services[t].time, servers = ledger->servers[t];
    PlTransition transition = {.name = original->name, .id = original->id};
    if (original->timing == PL_EXPONENTIAL && time > 0 && pl_nodes_position(instant, t) == PL_NONE) {
        transition.rate = original->rate_expr ? 1 / time : original->rate;
        transition.servers = (gint32)fmin(servers, PL_INFINITE);
    } else {
        /* The order of immediates changes nothing in the subnet, and one priority for each conflict spares
         * the chain their interleavings. */
        transition.timing = PL_IMMEDIATE;
        transition.rate = original->rate;
        transition.priority = (gint32)pl_equal_conflicts(ledger->system)->set_of[t] + 1;
    }
    if (servers == 0)
        transition.rate = 0;
    return transition;
}

static PlSystem *isolate(const PlProvenRanges *ledger, const PlFinding *finding)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    for (guint i = 0; i < finding->transitions.n; i++) {
        const PlTransition transition =
            isolated_transition(ledger, finding->transitions.at[i], finding->instant);
        pl_builder_add_transition(builder, &transition);
    }
    for (guint32 p = 0; p < finding->places.n; p++) {
        const PlPlace *place = &finding->system->places[finding->places.at[p]];
        pl_builder_add_place(builder,
                             &(PlPlace){.name = place->name, .id = place->id, .tokens = place->tokens});
        for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_OUTPUT; kind++) {
            const PlRow arcs = kind == PL_ARC_INPUT ? place->consumers : place->producers;
            for (guint i = 0; i < arcs.n; i++) {
                const guint32 t = pl_nodes_position(finding->transitions, arcs.at[i].node);
                if (t != PL_NONE)
                    pl_builder_add_arc(builder, kind, p, t, arcs.at[i].weight);
            }
        }
    }
    return pl_builder_finish(builder, NULL);
}

/* The total weight of the arcs that end among `places`, and the position of the last of those. */
static gint64 weight_within(PlRow arcs, PlNodes places, guint32 *position)
{
    gint64 weight = 0;
    for (guint i = 0; i < arcs.n; i++) {
        const guint32 at = pl_nodes_position(places, arcs.at[i].node);
        if (at != PL_NONE) {
            weight += arcs.at[i].weight;
            *position = at;
        }
    }
    return weight;
}

typedef enum { OPEN, STATE_MACHINE, OTHER } Shape;

/* A transition with no input in an OPEN subnet would be slower there than in the net. */
static Shape classify(const PlProvenRanges *ledger, const PlFinding *finding)
{
    g_autofree guint32 *sets = pl_sets_new(finding->places.n);
    guint parts = finding->places.n;
    gboolean machine = TRUE;
    for (guint i = 0; i < finding->transitions.n; i++) {
        const PlTransition *transition = &finding->system->transitions[finding->transitions.at[i]];
        guint32 from = 0, to = 0;
        const gint64 taken = weight_within(transition->inputs, finding->places, &from);
        if (taken == 0)
            return OPEN;
        machine &= taken == 1 && weight_within(transition->outputs, finding->places, &to) == 1 &&
                   ledger->servers[finding->transitions.at[i]] > 0;
        parts -= (guint)pl_sets_join(sets, from, to);
    }
    return machine && parts == 1 ? STATE_MACHINE : OTHER;
}

/* The state machine's visit ratios, beside its transitions; NULL unless every one is visited. */
static double *machine_visits(PlProvenRanges *ledger, const PlFinding *finding)
{
    const guint n = finding->transitions.n;
    if (!ledger->fixed) {
        g_autoptr(PlSystem) machine = isolate(ledger, finding);
        const PlVisitRatios *ratios = pl_visit_ratios(machine, ledger->job, NULL);
        return ratios && ratios->all_positive ? g_memdup2(ratios->ratio, n * sizeof(double)) : NULL;
    }
    double *visits = g_new(double, n);
    for (guint i = 0; i < n; i++)
        visits[i] = ledger->visits[finding->transitions.at[i]];
    return visits;
}

/* A fixed delay keeps the product form only where nobody waits for it, so it gets a server for everyone. */
static gboolean solve_network(PlProvenRanges *ledger, PlFinding *finding, const double *visits,
                              double to_beat)
{
    double customers = 0, slowest_cycle = 0, terms = 0;
    for (guint i = 0; i < finding->places.n; i++)
        customers += finding->system->marking[finding->places.at[i]];
    g_autofree PlStation *stations = g_new(PlStation, finding->transitions.n);
    guint count = 0;
    for (guint i = 0; i < finding->transitions.n; i++) {
        const guint32 t = finding->transitions.at[i];
        const gboolean delays = ledger->system->transitions[t].timing == PL_DETERMINISTIC;
        const PlStation station = {visits[i] * ledger->services[t].time,
                                   delays ? INFINITY : ledger->servers[t]};
        if (station.demand > 0 && ledger->services[t].leads) {
            stations[count++] = station;
            slowest_cycle += station.demand / fmin(station.servers, customers);
        }
    }
    if (ledger->fixed && 1 / slowest_cycle >= to_beat)
        return FALSE;
    const double throughput = pl_network_throughput(stations, count, customers, &terms, ledger->job);
    ledger->work += terms / TERMS_FOR_A_STATE;
    for (guint i = 0; i < finding->transitions.n; i++)
        finding->upper[i] = visits[i] * throughput;
    return !isnan(throughput);
}

static gboolean solve_chain(PlProvenRanges *ledger, PlFinding *finding)
{
    /* No Markov chain has a fixed delay, so those are dropped too. */
    for (guint i = 0; i < finding->transitions.n; i++)
        if (ledger->system->transitions[finding->transitions.at[i]].timing == PL_DETERMINISTIC)
            pl_nodes_add(&finding->instant, finding->transitions.at[i]);
    pl_nodes_sort(&finding->instant);
    g_autoptr(PlSystem) subnet = isolate(ledger, finding);
    PlJob job = pl_step_job(ledger, subnet);
    g_autoptr(PlSpace) space = pl_space_explore(subnet, &job, NULL);
    const double size = fmax(1, (subnet->n_places + subnet->n_transitions) / TYPICAL_NODES);
    ledger->work += size * (space ? pl_space_n_states(space) : (double)job.limits.max_states / 3);
    g_autoptr(PlSolution) solution = solve_space(ledger, space, job);
    if (!solution)
        return FALSE;
    finding->states = pl_space_n_tangible(space);
    for (guint i = 0; i < finding->transitions.n; i++)
        finding->upper[i] =
            solution->figures.throughput[i] * (1 + ERROR_ALLOWANCE * solution->error_estimate);
    return TRUE;
}

PlFinding *pl_solve_subnet(PlProvenRanges *ledger, const PlSystem *system, PlNodes places, PlNodes instant,
                           double to_beat)
{
    for (guint i = 0; i < places.n; i++)
        if (!pl_keeps_routing(system, ledger->services, places.at[i]))
            return NULL;
    g_auto(PlNodes) around = pl_nodes_next_to(system, places);
    PlNodes transitions = {0};
    for (guint i = 0; i < around.n; i++)
        if (ledger->services[around.at[i]].fires)
            pl_nodes_add(&transitions, around.at[i]);
    g_autoptr(PlFinding) finding = pl_finding_new(PL_BOUND_COMPONENT, system, places, transitions);
    finding->instant = pl_nodes_copy(instant);
    ledger->work += 1 + places.n / TYPICAL_NODES;
    const Shape shape = transitions.n > 0 ? classify(ledger, finding) : OPEN;
    if (shape == OPEN)
        return NULL;

    /* Visits fixed for the whole net do not balance a subnet that has lost an idle transition. */
    const gboolean balanced = !ledger->fixed || transitions.n == around.n;
    g_autofree double *visits =
        shape == STATE_MACHINE && balanced && instant.n == 0 ? machine_visits(ledger, finding) : NULL;
    if (!visits)
        finding->method = PL_BOUND_SUBNET;
    const gboolean solved =
        visits ? solve_network(ledger, finding, visits, to_beat) : solve_chain(ledger, finding);
    return solved ? g_steal_pointer(&finding) : NULL;
}

static PlRange with_error(double value, const PlSolution *solution)
{
    const double margin = value * ERROR_ALLOWANCE * solution->error_estimate;
    return (PlRange){value - margin, value + margin};
}

gboolean pl_solve_whole_net(PlProvenRanges *ledger, GError **error)
{
    const PlSystem *system = ledger->system;
    if (ledger->solved)
        return TRUE;
    PlJob job = pl_step_job(ledger, system);
    pl_job_report(ledger->job, -1, "Trying the whole net");
    g_autoptr(PlSpace) space = pl_check_markovian(system, NULL) ? pl_space_explore(system, &job, NULL) : NULL;
    g_autoptr(PlSolution) solution = solve_space(ledger, space, job);
    if (!solution)
        return pl_job_continues(ledger->job, error);
    ledger->solved = TRUE;
    for (guint32 t = 0; t < system->n_transitions; t++)
        pl_proven_ranges_prove(ledger, t, with_error(solution->figures.throughput[t], solution));
    for (guint32 p = 0; ledger->bounds->mean_marking && p < system->n_places; p++)
        ledger->bounds->mean_marking[p] = with_error(solution->figures.mean_marking[p], solution);

    g_auto(PlNodes) places = pl_nodes_all(system->n_places),
                    transitions = pl_nodes_all(system->n_transitions);
    PlBoundStep *step = pl_bound_step_new(PL_BOUND_WHOLE_NET, system, places, transitions, NULL);
    step->states = pl_space_n_tangible(space);
    return pl_proven_ranges_record(ledger, step, error);
}
