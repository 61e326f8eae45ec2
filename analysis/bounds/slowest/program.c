#include "analysis/bounds/slowest/program.h"

#include <glib/gi18n.h>

#include "analysis/bounds/interruption.h"
#include "analysis/bounds/rounding.h"
#include "analysis/bounds/slowest/sum.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/system/node-set.h"

/* The row "what is left of the supply ≥ weight·s·X[transition]". */
typedef struct {
    guint row;
    PlSupply supply;
    guint32 transition; /* PL_NONE when nothing draws on it */
    double weight;
} Limit;

/* After X and σ come their like for the columns of V: the tokens that each moves in unit time, and in all. */
static guint varying_flow_column(const PlSystem *system, guint32 term)
{
    return 2 * system->n_transitions + 2 * term;
}

static guint varying_count_column(const PlSystem *system, guint32 term)
{
    return varying_flow_column(system, term) + 1;
}

void pl_program_add_marking(PlProgram *program, guint row, guint32 place, double factor, double divisor)
{
    const PlRow change = program->system->places[place].change;
    for (guint i = 0; i < change.n; i++)
        pl_lp_add_fraction(program->lp, row, program->system->n_transitions + change.at[i].node, factor,
                           change.at[i].weight, divisor);
    const PlRow varying = program->system->places[place].varying;
    for (guint i = 0; i < varying.n; i++)
        pl_lp_add_fraction(program->lp, row, varying_count_column(program->system, varying.at[i].node),
                           factor, varying.at[i].weight, divisor);
}

void pl_program_add_busy(PlProgram *program, guint row, guint32 transition, double weight)
{
    if (program->services[transition].time > 0)
        pl_lp_add_fraction(program->lp, row, transition, weight, 1, program->services[transition].rate);
}

static void add_limit(PlProgram *program, PlSupplyKind kind, guint32 node, double amount, guint32 transition,
                      double weight)
{
    const Limit limit = {
        pl_lp_add_rows(program->lp, 1, -INFINITY, amount), {kind, node, 1, amount}, transition, weight};
    if (kind != PL_SUPPLY_SERVERS)
        pl_program_add_marking(program, limit.row, node, kind == PL_SUPPLY_TOKENS ? -1 : 1, 1);
    if (transition != PL_NONE)
        pl_program_add_busy(program, limit.row, transition, weight);
    g_array_append_val(program->limits, limit);
}

static gboolean takes_time(const PlService *service)
{
    return service->fires && service->is_representative && service->time > 0;
}

static void add_place(PlProgram *program, guint32 p, double most)
{
    const PlPlace *place = &program->system->places[p];
    for (guint i = 0; i < place->change.n; i++)
        pl_lp_add(program->lp, p, place->change.at[i].node, place->change.at[i].weight);
    for (guint i = 0; i < place->varying.n; i++)
        pl_lp_add(program->lp, p, varying_flow_column(program->system, place->varying.at[i].node),
                  place->varying.at[i].weight);

    const guint before = program->limits->len;
    for (guint i = 0; i < place->consumers.n; i++) {
        const PlEntry arc = place->consumers.at[i];
        if (takes_time(&program->services[arc.node]))
            add_limit(program, PL_SUPPLY_TOKENS, p, place->tokens, arc.node, arc.weight);
    }
    if (program->limits->len == before)
        add_limit(program, PL_SUPPLY_TOKENS, p, place->tokens, PL_NONE, 0);
    if (isfinite(most)) {
        pl_lp_set_row_bounds(program->lp, p, 0, 0);
        add_limit(program, PL_SUPPLY_ROOM, p, most - place->tokens, PL_NONE, 0);
    }
}

static void add_servers(PlProgram *program, guint32 t, const double *most)
{
    const PlSystem *system = program->system;
    const double servers = program->services[t].servers;
    add_limit(program, PL_SUPPLY_SERVERS, t, servers, t, 1);
    g_auto(PlNodes) blockers = pl_blocking_places(system, t);
    for (guint i = 0; i < blockers.n; i++) {
        const guint32 p = blockers.at[i];
        const double needed = most[p] - pl_blocking_threshold(system, p, t);
        if (isfinite(needed) && needed > 0)
            add_limit(program, PL_SUPPLY_ROOM, p, most[p] - system->marking[p], t,
                      pl_quotient_below(needed, servers));
    }
}

/* The weights go in as they are, not as shares, so that an exact solution finds them in exact proportion. */
static void add_routing(PlProgram *program)
{
    const PlSystem *system = program->system;
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const guint32 leader = conflicts->members[conflicts->first[conflicts->set_of[t]]];
        if (leader == t)
            continue;
        const guint row = pl_lp_add_rows(program->lp, 1, 0, 0);
        pl_lp_add(program->lp, row, t, system->transitions[leader].rate);
        pl_lp_add(program->lp, row, leader, -system->transitions[t].rate);
    }
}

PlProgram *pl_program_new(const PlSystem *system, const PlService *services)
{
    PlProgram *program = g_new(PlProgram, 1);
    *program = (PlProgram){system, services, pl_lp_new(), g_array_new(FALSE, FALSE, sizeof(Limit))};
    for (guint32 column = 0; column < 2 * system->n_transitions; column++)
        pl_lp_add_columns(program->lp, 1, 0, services[column % system->n_transitions].fires ? INFINITY : 0);
    if (system->n_varying_terms > 0)
        pl_lp_add_columns(program->lp, 2 * system->n_varying_terms, 0, INFINITY);
    pl_lp_add_rows(program->lp, system->n_places, 0, INFINITY);

    g_autofree double *most = g_new(double, system->n_places);
    for (guint32 p = 0; p < system->n_places; p++) {
        most[p] = pl_place_limit(system, p);
        add_place(program, p, most[p]);
    }
    for (guint32 t = 0; t < system->n_transitions; t++)
        if (takes_time(&services[t]) && isfinite(services[t].servers))
            add_servers(program, t, most);
    add_routing(program);
    return program;
}

void pl_program_free(PlProgram *program)
{
    pl_lp_free(program->lp);
    g_array_unref(program->limits);
    g_free(program);
}

PlProgramLimit pl_program_limit(const PlProgram *program, guint index)
{
    const Limit *limit = &g_array_index(program->limits, Limit, index);
    return (PlProgramLimit){limit->supply.kind, limit->supply.node, limit->transition};
}

void pl_program_leave_out(PlProgram *program, const guint8 *left_out)
{
    for (guint i = 0; i < program->limits->len; i++) {
        const Limit *limit = &g_array_index(program->limits, Limit, i);
        const gboolean out =
            left_out[pl_limit_index(program->system, limit->supply.kind, limit->supply.node)];
        pl_lp_set_row_bounds(program->lp, limit->row, -INFINITY, out ? INFINITY : limit->supply.amount);
    }
}

gboolean pl_program_optimise(PlProgram *program, PlKind kind, guint32 node, PlLpSense sense, double *value,
                             const PlJob *job, GError **error)
{
    const PlSystem *system = program->system;
    pl_lp_clear_costs(program->lp);
    if (kind == PL_TRANSITION)
        pl_lp_set_cost(program->lp, node, 1);
    else
        pl_lp_set_constant(program->lp, system->marking[node]);
    const PlRow change = kind == PL_PLACE ? system->places[node].change : (PlRow){0};
    for (guint i = 0; i < change.n; i++)
        pl_lp_set_cost(program->lp, system->n_transitions + change.at[i].node, change.at[i].weight);
    const PlRow varying = kind == PL_PLACE ? system->places[node].varying : (PlRow){0};
    for (guint i = 0; i < varying.n; i++)
        pl_lp_set_cost(program->lp, varying_count_column(system, varying.at[i].node), varying.at[i].weight);

    if (pl_lp_solve_checked(program->lp, sense, job, NULL) == PL_LP_OPTIMAL)
        *value = fmax(0, pl_lp_objective(program->lp));
    else
        *value = sense == PL_LP_MAXIMISE ? INFINITY : 0;
    return pl_job_continues(job, error);
}

double pl_program_value(const PlProgram *program, PlKind kind, guint32 node)
{
    if (kind == PL_TRANSITION)
        return pl_lp_value(program->lp, node);
    const PlPlace *place = &program->system->places[node];
    double marking = place->tokens;
    for (guint i = 0; i < place->change.n; i++)
        marking += place->change.at[i].weight *
                   pl_lp_value(program->lp, program->system->n_transitions + place->change.at[i].node);
    for (guint i = 0; i < place->varying.n; i++)
        marking += place->varying.at[i].weight *
                   pl_lp_value(program->lp, varying_count_column(program->system, place->varying.at[i].node));
    return marking;
}

/* The duals weigh the tight rows into one inequality in which σ cancels: Little's law for a subnet. */
static PlBottleneck *explain_limit(const PlProgram *program, guint32 reference, double upper)
{
    PlBottleneck *bottleneck = pl_bottleneck_new(PL_BOTTLENECK_SUBNET);
    for (guint i = 0; i < program->limits->len; i++) {
        const Limit *limit = &g_array_index(program->limits, Limit, i);
        PlSupply supply = limit->supply;
        supply.weight = pl_lp_dual(program->lp, limit->row);
        if (supply.weight <= 0)
            continue;
        pl_bottleneck_add_supply(bottleneck, supply);
        const guint32 t = limit->transition;
        if (t == PL_NONE)
            continue;
        const double visits = pl_lp_value(program->lp, t) / pl_lp_value(program->lp, reference);
        pl_bottleneck_add_demand(
            bottleneck, (PlDemand){t, supply.weight * limit->weight, visits, program->services[t].time});
    }
    pl_bottleneck_finish(bottleneck, program->system);
    bottleneck->upper = upper;
    return bottleneck;
}

/* An idle transition without which the reference cannot go on, or PL_NONE. */
static guint32 find_needed_idle(const PlProgram *program, guint32 reference)
{
    if (!program->services[reference].fires)
        return reference;
    for (guint32 t = 0; t < program->system->n_transitions; t++)
        if (!program->services[t].fires && pl_lp_reduced_cost(program->lp, t) > 0)
            return t;
    return PL_NONE;
}

static PlBottleneck *explain_stop(const PlProgram *program, guint32 reference)
{
    const PlSystem *system = program->system;
    PlBottleneck *bottleneck = pl_bottleneck_new(PL_BOTTLENECK_STOPS);
    PlWitness *why = &bottleneck->where;
    const guint32 idle = find_needed_idle(program, reference);
    if (idle != PL_NONE) {
        pl_explain_idle(system, program->services, idle, why);
        return bottleneck;
    }
    gboolean fills = FALSE;
    for (guint32 p = 0; p < system->n_places; p++) {
        fills |= pl_lp_dual(program->lp, p) > 0;
        if (pl_lp_dual(program->lp, p) != 0)
            pl_nodes_add(&why->places, p);
    }
    const gboolean unbalanced = why->places.n > 0;
    for (guint i = 0; !unbalanced && i < program->limits->len; i++) {
        const Limit *limit = &g_array_index(program->limits, Limit, i);
        if (pl_lp_dual(program->lp, limit->row) > 0)
            pl_nodes_add(&why->places, limit->supply.node);
    }
    pl_nodes_sort(&why->places);
    why->transitions = pl_nodes_next_to(system, why->places);
    g_autofree char *places = pl_nodes_names(system, PL_PLACE, why->places);
    if (!unbalanced)
        pl_witness_explain(why, "never-enabled",
                           _("there are never the tokens or the room in %s that it needs"), places);
    else if (fills)
        pl_witness_explain(
            why, "places-fill-up",
            _("it could only go on if more tokens entered %s than leave, and there is no room"), places);
    else
        pl_witness_explain(why, "tokens-run-out", _("more tokens leave %s than come back, so they run out"),
                           places);
    return bottleneck;
}

static PlBottleneck *explain_no_limit(const PlProgram *program, const PlJob *job, GError **error)
{
    const PlSystem *system = program->system;
    g_autofree double *ray = pl_lp_find_ray(program->lp, PL_LP_MAXIMISE, job, error);
    if (!ray)
        return NULL;
    PlBottleneck *bottleneck = pl_bottleneck_new(PL_BOTTLENECK_NONE);
    PlWitness *why = &bottleneck->where;
    why->transitions = pl_nodes_positive(ray, system->n_transitions);
    gboolean dependent = FALSE, restarts = FALSE;
    for (guint i = 0; i < why->transitions.n; i++) {
        const PlTransition *transition = &system->transitions[why->transitions.at[i]];
        if (program->services[why->transitions.at[i]].time > 0)
            pl_nodes_add_row(&why->places, transition->inputs);
        dependent |= pl_is_timed(transition);
        restarts |= isinf(pl_greatest_rate(system, why->transitions.at[i]));
    }
    pl_nodes_sort(&why->places);
    g_autofree char *places = pl_nodes_names(system, PL_PLACE, why->places);
    g_autofree char *transitions = pl_nodes_names(system, PL_TRANSITION, why->transitions);
    if (why->places.n > 0)
        pl_witness_explain(why, "no-server-limit",
                           _("the arcs let tokens pile up in %s, and no server limit holds back %s"), places,
                           transitions);
    else if (restarts)
        pl_witness_explain(why, "interruptible-variable-time",
                           _("a time among %s restarts when interrupted, and is too variable for its mean to "
                             "limit its firings"),
                           transitions);
    else if (dependent)
        pl_witness_explain(why, "unbounded-rate",
                           _("a rate among %s depends on the marking and has no known greatest value"),
                           transitions);
    else
        pl_witness_explain(why, "timeless-cycle",
                           _("the arcs let %s fire again and again while no time passes"), transitions);
    return bottleneck;
}

PlBottleneck *pl_program_bottleneck(PlProgram *program, guint32 reference, const PlJob *job, GError **error)
{
    double upper = 0;
    if (program->services[reference].fires &&
        !pl_program_optimise(program, PL_TRANSITION, reference, PL_LP_MAXIMISE, &upper, job, error))
        return NULL;
    if (isinf(upper))
        return explain_no_limit(program, job, error);
    return upper > 0 ? explain_limit(program, reference, upper) : explain_stop(program, reference);
}
