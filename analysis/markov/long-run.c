/* Probability enters at the initial state and passes through the components in order. A transient one is
 * closed by an extra state that stands for the outside, so that the solvers of irreducible chains tell the
 * time spent in it. A recurrent one shares out what reaches it. */
#include "analysis/markov/long-run.h"

#include <math.h>

#include "analysis/markov/solvers/gauss-seidel.h"
#include "analysis/states/graph.h"

/* The errors of the components on a path add up, so each is solved this many times more accurately. */
enum { TRANSIENT_MARGIN = 16, RECURRENT_MARGIN = 2 };

typedef struct {
    PlSolution *solution;
    const PlSpace *space;
    const PlChain *chain;
    const PlSolution *start;
    PlSolver *solver;
    PlMembers members;
    guint32 *local; /* by state: its number within its component */

    /* By state: the probability of entering its component there, until the component has had its turn. */
    double *entry;

    /* By component: the greatest relative error of what has entered it. */
    double *inherited;

    double transient_time;
} Run;

static void run_clear(Run *run)
{
    pl_members_clear(&run->members);
    g_free(run->local);
    g_free(run->inherited);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

typedef struct {
    guint32 index, n;
    const guint32 *states;
    double entered;
} Component;

static double *solve_part(PlSolution *solution, const PlChain *chain, const double *guess, PlSolver *solver,
                          GError **error)
{
    double *x = pl_stationary(chain, guess, solver, error);
    solution->method = MAX(solution->method, solver->method);
    solution->iterations = MAX(solution->iterations, solver->sweeps);
    return x;
}

/* The component as a chain. With `outside`, that is state 0, and its own states start at 1. */
static gboolean extract(const Run *run, Component c, guint32 outside, PlChain *part, PlBudget *budget,
                        GError **error)
{
    const PlChain *chain = run->chain;
    guint64 n_arcs = outside * c.n;
    for (guint32 i = 0; i < c.n; i++) {
        n_arcs += chain->start[c.states[i] + 1] - chain->start[c.states[i]];
        run->local[c.states[i]] = i + outside;
    }
    if (!pl_chain_init(part, c.n + outside, n_arcs, budget, error))
        return FALSE;
    guint32 count = 0;
    for (guint32 i = 0; outside && i < c.n; i++) {
        part->target[count] = i + 1;
        part->rate[count] = run->entry[c.states[i]] / c.entered;
        count += part->rate[count] > 0;
    }
    for (guint32 i = 0; i < c.n; i++) {
        part->start[i + outside] = count;
        for (guint32 arc = chain->start[c.states[i]]; arc < chain->start[c.states[i] + 1]; arc++) {
            const guint32 j = chain->target[arc];
            part->target[count] = run->space->component[j] == c.index ? run->local[j] : 0;
            part->rate[count++] = pl_chain_rate(chain, arc);
        }
        if (!pl_pass_continues(run->solver->job, i, error))
            return FALSE;
    }
    part->start[part->n] = count;
    return TRUE;
}

/* Replaces the entries of the component with the time spent in each state or, for a recurrent one, with any
 * multiple of its stationary distribution. */
static gboolean solve_component(Run *run, Component c, GError **error)
{
    const guint32 outside = !run->space->recurrent[c.index];
    if (c.n == 1) {
        run->entry[c.states[0]] /= outside ? pl_chain_exit_rate(run->chain, c.states[0]) : 1;
        return TRUE;
    }
    PlSolver solver = *run->solver;
    solver.accuracy /= outside ? TRANSIENT_MARGIN : RECURRENT_MARGIN;
    g_auto(PlChain) part = {0};
    if (!extract(run, c, outside, &part, &solver.budget, error))
        return FALSE;
    g_autofree double *guess = NULL;
    if (run->start && !outside && !pl_block_resize(&guess, c.n, sizeof *guess, error))
        return FALSE;
    for (guint32 i = 0; guess && i < c.n; i++)
        guess[i] = MAX(run->start->occupancy[c.states[i]], PL_MIN_PROBABILITY);
    g_autofree double *x = solve_part(run->solution, &part, guess, &solver, error);
    if (!x)
        return FALSE;
    for (guint32 i = 0; i < c.n; i++)
        run->entry[c.states[i]] = outside ? x[i + 1] / MAX(x[0], PL_MIN_PROBABILITY) * c.entered : x[i];
    run->inherited[c.index] += solver.error;
    return TRUE;
}

static gboolean pass_on(Run *run, Component c, GError **error)
{
    const PlChain *chain = run->chain;
    for (guint32 k = 0; k < c.n; k++) {
        const guint32 i = c.states[k];
        for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++) {
            const guint32 j = chain->target[arc], next = run->space->component[j];
            if (next != c.index) {
                run->entry[j] += run->entry[i] * pl_chain_rate(chain, arc);
                run->inherited[next] = MAX(run->inherited[next], run->inherited[c.index]);
            }
        }
        run->transient_time += pl_graph_is_tangible(run->space, i) ? run->entry[i] : 0;
        run->entry[i] = 0;
        if (!pl_pass_continues(run->solver->job, k + 1, error))
            return FALSE;
    }
    return TRUE;
}

/* Scales a recurrent class so that its tangible states have the probability of entering it. */
static void scale_class(const PlSpace *space, Component c, double *x)
{
    double tangible = 0;
    for (guint32 k = 0; k < c.n; k++) {
        const guint32 i = c.states ? c.states[k] : k;
        tangible += pl_graph_is_tangible(space, i) ? x[i] : 0;
    }
    for (guint32 k = 0; k < c.n; k++)
        x[c.states ? c.states[k] : k] *= c.entered / tangible;
}

static gboolean visit(Run *run, guint32 index, GError **error)
{
    const guint32 *first = run->members.first;
    Component c = {index, first[index + 1] - first[index], run->members.states + first[index], 0};
    for (guint32 i = 0; i < c.n; i++)
        c.entered += run->entry[c.states[i]];
    if (c.entered == 0)
        return TRUE;
    if (!solve_component(run, c, error))
        return FALSE;
    if (!run->space->recurrent[index])
        return pass_on(run, c, error);
    scale_class(run->space, c, run->entry);
    run->solution->error_estimate = MAX(run->solution->error_estimate, run->inherited[index]);
    if (pl_graph_is_dead(run->space, c.states[0]))
        run->solution->deadlock_probability += c.entered;
    return TRUE;
}

static gboolean solve_reducible(Run *run, GError **error)
{
    const PlSpace *space = run->space;
    PlSolution *solution = run->solution;
    PlBudget *budget = &run->solver->budget;
    if (!pl_graph_members(space, &run->members, budget, error) ||
        !(run->local = pl_block_new(budget, space->n_states, sizeof(guint32), error)) ||
        !(run->inherited = pl_block_new(budget, space->n_components, sizeof(double), error)) ||
        !(run->entry = solution->occupancy = pl_block_new(budget, space->n_states, sizeof(double), error)))
        return FALSE;

    /* With one recurrent class, which is component 0, the way there matters only for the time to deadlock. */
    const gboolean direct = space->n_recurrent == 1 && space->n_deadlocks == 0;
    run->entry[direct ? run->members.states[0] : 0] = 1;
    for (guint32 index = direct ? 1 : space->n_components; index-- > 0;)
        if (!visit(run, index, error) || !pl_pass_continues(run->solver->job, index, error))
            return FALSE;
    if (space->n_recurrent == space->n_deadlocks) {
        solution->deadlock_probability = 1;
        solution->time_to_deadlock = run->transient_time;
    }
    return TRUE;
}

gboolean pl_long_run(PlSolution *solution, const PlChain *chain, const PlSolution *start, PlSolver *solver,
                     GError **error)
{
    const PlSpace *space = solution->space;
    solution->n_recurrent_classes = space->n_recurrent;
    solution->time_to_deadlock = INFINITY;
    if (space->n_components > 1) {
        g_auto(Run) run = {solution, space, chain, start, solver, .transient_time = 0};
        return solve_reducible(&run, error);
    }
    if (!(solution->occupancy = solve_part(solution, chain, start ? start->occupancy : NULL, solver, error)))
        return FALSE;
    scale_class(space, (Component){.n = space->n_states, .entered = 1}, solution->occupancy);
    solution->error_estimate = solver->error;
    if (space->n_deadlocks) {
        solution->deadlock_probability = 1;
        solution->time_to_deadlock = 0;
    }
    return TRUE;
}
