#include "analysis/bounds/subnets/subnet.h"

#include <glib/gi18n.h>

#include "analysis/base/union-find.h"
#include "analysis/bounds/interruption.h"
#include "analysis/bounds/rounding.h"
#include "analysis/bounds/subnets/queueing.h"
#include "analysis/markov/exact.h"
#include "analysis/markov/product-form/product-form.h"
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
#define MIN_GRAPH_BYTES 8e6
#define BYTES_FOR_A_STATE 1500

/* The solver's error is an estimate, so a bound allows for several times as much. */
#define ERROR_ALLOWANCE 4

gboolean pl_keeps_routing(const PlSystem *system, const PlService *services, guint32 place)
{
    const PlRow outputs = system->places[place].consumers;
    guint conflicts = 0;
    for (guint i = 0; i < outputs.n; i++)
        conflicts += services[outputs.at[i].node].fires && services[outputs.at[i].node].is_representative;
    return conflicts <= 1;
}

PlJob pl_step_job(const PlProvenRanges *proven, const PlSystem *system)
{
    PlJob job = *proven->search_job;
    const guint nodes = system->n_places + system->n_transitions;
    job.limits.max_states = proven->max_states;
    if (proven->request->max_states == 0 && nodes > NODES_AT_FULL_BUDGET)
        job.limits.max_states = proven->max_states * NODES_AT_FULL_BUDGET / nodes + 1;
    job.limits.max_memory = (guint64)fmin(
        (double)job.limits.max_memory, MIN_GRAPH_BYTES + BYTES_FOR_A_STATE * (double)job.limits.max_states);
    job.progress = NULL;

    return job;
}

static PlSolution *solve_space(const PlProvenRanges *proven, const PlSpace *space, PlJob job)
{
    job.limits.max_memory = proven->job->limits.max_memory;
    return space ? pl_solve(space, NULL, &job, NULL) : NULL;
}

static PlTransition isolated_transition(const PlProvenRanges *proven, guint32 t, PlNodes instant)
{
    const PlTransition *original = &proven->system->transitions[t];
    const double time = proven->services[t].time, servers = proven->servers[t];
    PlTransition transition = {.name = original->name};
    if (pl_is_memoryless(original) && time > 0 && pl_nodes_position(instant, t) == PL_NONE) {
        transition.rate = proven->services[t].rate;
        transition.servers = (gint32)fmin(servers, PL_INFINITE);
    } else {
        /* The order of immediates changes nothing in the subnet, and one priority for each conflict spares
         * the chain their interleavings. */
        transition.timing = PL_IMMEDIATE;
        transition.rate = original->rate;
        transition.priority = (gint32)pl_equal_conflicts(proven->system)->set_of[t] + 1;
    }
    if (servers == 0)
        transition.rate = 0;
    return transition;
}

static PlSystem *isolate(const PlProvenRanges *proven, const PlSubnetBound *bound)
{
    g_autoptr(PlBuilder) builder = pl_builder_new();
    for (guint i = 0; i < bound->transitions.n; i++) {
        const PlTransition transition = isolated_transition(proven, bound->transitions.at[i], bound->instant);
        pl_builder_set_parent(builder, PL_TRANSITION, pl_builder_add_transition(builder, &transition),
                              bound->system, bound->transitions.at[i]);
    }
    for (guint32 p = 0; p < bound->places.n; p++) {
        const PlPlace *place = &bound->system->places[bound->places.at[p]];
        pl_builder_place(builder, pl_builder_copy_place(builder, bound->system, bound->places.at[p]))
            ->capacity = PL_INFINITE;
        for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_OUTPUT; kind++) {
            const PlRow arcs = kind == PL_ARC_INPUT ? place->consumers : place->producers;
            for (guint i = 0; i < arcs.n; i++) {
                const guint32 t = pl_nodes_position(bound->transitions, arcs.at[i].node);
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

typedef enum { OPEN, STATE_MACHINE, OTHER } SubnetClass;

/* A transition with no input in an OPEN subnet would be slower there than in the net. */
static SubnetClass classify(const PlProvenRanges *proven, const PlSubnetBound *bound)
{
    g_autofree guint32 *sets = pl_sets_new(bound->places.n);
    guint parts = bound->places.n;
    gboolean machine = TRUE;
    for (guint i = 0; i < bound->transitions.n; i++) {
        const PlTransition *transition = &bound->system->transitions[bound->transitions.at[i]];
        guint32 from = 0, to = 0;
        const gint64 taken = weight_within(transition->inputs, bound->places, &from);
        if (taken == 0)
            return OPEN;
        machine &= taken == 1 && weight_within(transition->outputs, bound->places, &to) == 1 &&
                   proven->servers[bound->transitions.at[i]] > 0 &&
                   pl_has_least_delay(proven->system, bound->transitions.at[i]);
        parts -= (guint)pl_sets_join(sets, from, to);
    }
    return machine && parts == 1 ? STATE_MACHINE : OTHER;
}

/* The state machine's visit ratios, beside its transitions; NULL unless every one is visited. */
static double *machine_visits(PlProvenRanges *proven, const PlSubnetBound *bound)
{
    const guint n = bound->transitions.n;
    if (!proven->fixed) {
        g_autoptr(PlSystem) machine = isolate(proven, bound);
        const PlVisitRatios *ratios = pl_visit_ratios(machine, proven->job, NULL);
        return ratios && ratios->all_positive ? g_memdup2(ratios->ratio, n * sizeof(double)) : NULL;
    }
    double *visits = g_new(double, n);
    for (guint i = 0; i < n; i++)
        visits[i] = proven->visits[bound->transitions.at[i]];
    return visits;
}

/* A time that is not exponential keeps the product form only where nobody waits for it, so it gets a server
 * for everyone. */
static gboolean solve_network(PlProvenRanges *proven, PlSubnetBound *bound, const double *visits,
                              double to_beat)
{
    double customers = 0, slowest_cycle = 0, terms = 0;
    for (guint i = 0; i < bound->places.n; i++)
        customers += bound->system->marking[bound->places.at[i]];
    g_autofree PlStation *stations = g_new(PlStation, bound->transitions.n);
    guint count = 0;
    for (guint i = 0; i < bound->transitions.n; i++) {
        const guint32 t = bound->transitions.at[i];
        const gboolean delays = !pl_is_memoryless(&proven->system->transitions[t]);
        const PlStation station = {visits[i] * proven->services[t].time,
                                   delays ? INFINITY : proven->servers[t]};
        if (station.demand > 0 && proven->services[t].is_representative) {
            stations[count++] = station;
            slowest_cycle += station.demand / fmin(station.servers, customers);
        }
    }
    if (proven->fixed && 1 / slowest_cycle >= to_beat)
        return FALSE;
    const double throughput = pl_network_throughput(stations, count, customers, &terms, proven->search_job);
    proven->work += terms / TERMS_FOR_A_STATE;
    for (guint i = 0; i < bound->transitions.n; i++)
        bound->upper[i] = pl_above(visits[i] * throughput, 2 * PL_VISITS_ERROR + pl_sum_error(0));
    return !isnan(throughput);
}

static PlRange with_error(double value, const PlSolution *solution)
{
    return pl_range_scale((PlRange){value, value}, 1,
                          ERROR_ALLOWANCE * solution->error_estimate + pl_sum_error(0));
}

static gboolean solve_chain(PlProvenRanges *proven, PlSubnetBound *bound)
{
    /* The chain holds only exponential times, so the others are dropped too. */
    for (guint i = 0; i < bound->transitions.n; i++)
        if (!pl_is_memoryless(&proven->system->transitions[bound->transitions.at[i]]))
            pl_nodes_add(&bound->instant, bound->transitions.at[i]);
    pl_nodes_sort(&bound->instant);
    g_autoptr(PlSystem) subnet = isolate(proven, bound);
    PlJob job = pl_step_job(proven, subnet);
    g_autoptr(PlSpace) space = pl_space_explore(subnet, &job, NULL);
    const double size = fmax(1, (subnet->n_places + subnet->n_transitions) / TYPICAL_NODES);
    proven->work += size * (space ? pl_space_n_states(space) : (double)job.limits.max_states / 3);
    g_autoptr(PlSolution) solution = solve_space(proven, space, job);
    if (!solution)
        return FALSE;
    bound->states = pl_space_n_tangible(space);
    for (guint i = 0; i < bound->transitions.n; i++)
        bound->upper[i] = with_error(solution->figures.throughput[i], solution).upper;
    return TRUE;
}

PlSubnetBound *pl_solve_subnet(PlProvenRanges *proven, const PlSystem *system, PlNodes places,
                               PlNodes instant, double to_beat)
{
    for (guint i = 0; i < places.n; i++)
        if (!pl_keeps_routing(system, proven->services, places.at[i]))
            return NULL;
    g_auto(PlNodes) around = pl_nodes_next_to(system, places);
    PlNodes transitions = {0};
    for (guint i = 0; i < around.n; i++)
        if (proven->services[around.at[i]].fires)
            pl_nodes_add(&transitions, around.at[i]);
    g_autoptr(PlSubnetBound) bound = pl_subnet_bound_new(PL_BOUND_COMPONENT, system, places, transitions);
    bound->instant = pl_nodes_copy(instant);
    proven->work += 1 + places.n / TYPICAL_NODES;
    const SubnetClass subnet_class = transitions.n > 0 ? classify(proven, bound) : OPEN;
    if (subnet_class == OPEN)
        return NULL;

    /* Visits fixed for the whole net do not balance a subnet that has lost an idle transition. */
    const gboolean balanced = !proven->fixed || transitions.n == around.n;
    g_autofree double *visits =
        subnet_class == STATE_MACHINE && balanced && instant.n == 0 ? machine_visits(proven, bound) : NULL;
    if (!visits)
        bound->method = PL_BOUND_SUBNET;
    const gboolean solved =
        visits ? solve_network(proven, bound, visits, to_beat) : solve_chain(proven, bound);
    return solved ? g_steal_pointer(&bound) : NULL;
}

static gboolean record_solution(PlProvenRanges *proven, PlBoundMethod method, const PlSolution *solution,
                                GError **error)
{
    const PlSystem *system = proven->system;
    proven->solved = TRUE;
    for (guint32 t = 0; t < system->n_transitions; t++)
        pl_proven_ranges_prove(proven, t, with_error(solution->figures.throughput[t], solution));
    for (guint32 p = 0; proven->bounds->mean_marking && p < system->n_places; p++)
        proven->bounds->mean_marking[p] = with_error(solution->figures.mean_marking[p], solution);

    g_auto(PlNodes) places = pl_nodes_all(system->n_places),
                    transitions = pl_nodes_all(system->n_transitions);
    PlBoundStep *step = pl_bound_step_new(method, proven->system, system, places, transitions, NULL);
    step->states = solution->space ? pl_space_n_tangible(solution->space) : 0;
    return pl_proven_ranges_record(proven, step, error);
}

gboolean pl_solve_whole_net(PlProvenRanges *proven, GError **error)
{
    const PlSystem *system = proven->system;
    if (proven->solved)
        return TRUE;
    PlJob job = pl_step_job(proven, system);
    pl_job_report(proven->job, -1, _("Trying the whole net"));
    g_autoptr(PlSpace) space = pl_check_markovian(system, NULL) ? pl_space_explore(system, &job, NULL) : NULL;
    g_autoptr(PlSolution) solution = solve_space(proven, space, job);
    if (!solution) {
        proven->stopped = !pl_job_continues(&job, NULL);
        return pl_job_continues(proven->job, error);
    }
    return record_solution(proven, PL_BOUND_WHOLE_NET, solution, error);
}

gboolean pl_solve_product_form(PlProvenRanges *proven, GError **error)
{
    PlJob job = pl_step_job(proven, proven->system);
    const PlSolution *solution = pl_product_form_is_preferred(proven->system, PL_QUICK_PRODUCT_FORM, &job)
                                     ? pl_product_form(proven->system, &job, NULL)
                                     : NULL;
    return solution ? record_solution(proven, PL_BOUND_PRODUCT_FORM, solution, error)
                    : pl_job_continues(proven->job, error);
}
