/* Any path of the expanded space can occur, so its components are those of the process. The transient states
 * are solved together, closed by a state that stands for the outside and restarts them: a clock may run from
 * one component into the next. The age with which it enters a recurrent class is forgotten in the long run.
 */
#include "analysis/markov/regenerative/regenerative.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/markov/averages.h"
#include "analysis/markov/solvers/gauss-seidel.h"
#include "analysis/states/graph.h"

/* The errors of the transient part and of a class add up, so each is solved this many times more accurately.
 */
enum { MARGIN = 3 };

typedef struct {
    PlSolution *solution;
    const PlSpace *space;
    PlRegenerativeMethod method;
    PlSolver *solver;
    guint32 *local;                   /* by state: its number in the process being solved */
    double *reached;                  /* by recurrent component: the probability of entering it */
    double *throughput, *utilisation; /* by transition with a general clock */
    double transient_time, transient_error;
} Run;

static void run_clear(Run *run)
{
    g_free(run->local);
    g_free(run->reached);
    g_free(run->throughput);
    g_free(run->utilisation);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

static gboolean solve_part(Run *run, PlProcess *process, const guint32 *states, guint32 n, gboolean outside,
                           double *relative_error, GError **error)
{
    PlSolver solver = *run->solver;
    solver.accuracy /= run->space->n_components > 1 ? MARGIN : 1;
    for (guint32 k = 0; k < n; k++)
        run->local[states[k]] = outside ? k + 1 : k;
    if (!pl_process_init(process, run->space, states, n, run->local, outside, &solver, error) ||
        !pl_process_solve(process, run->method, &solver, error))
        return FALSE;
    run->solution->method = MAX(run->solution->method, solver.method);
    run->solution->iterations = MAX(run->solution->iterations, solver.sweeps);
    *relative_error = solver.error;
    return TRUE;
}

static gboolean is_recurrent(const PlSpace *space, guint32 state)
{
    return space->recurrent[pl_graph_component(space, state)];
}

static gboolean solve_transient(Run *run, GError **error)
{
    const PlSpace *space = run->space;
    g_autofree guint32 *states = pl_block_new(&run->solver->budget, space->n_states, sizeof(guint32), error);
    if (!states)
        return FALSE;
    guint32 n = 0;
    for (guint32 i = 0; i < space->n_states; i++)
        if (!is_recurrent(space, i))
            states[n++] = i;
    g_auto(PlProcess) process = {0};
    if (!solve_part(run, &process, states, n, TRUE, &run->transient_error, error))
        return FALSE;
    run->transient_error *= 2; /* of a ratio */
    const double restarts = process.occupancy[0];
    for (guint32 k = 0; k < n; k++) {
        const guint32 i = states[k];
        run->transient_time += pl_graph_is_tangible(space, i) ? process.occupancy[k + 1] / restarts : 0;
        for (guint32 arc = space->start[i], own = process.chain.start[k + 1]; arc < space->start[i + 1];
             arc++, own++)
            if (is_recurrent(space, space->target[arc]))
                run->reached[space->component[space->target[arc]]] += pl_process_flow(&process, k + 1, own);
    }
    double total = 0;
    for (guint32 c = 0; c < space->n_components; c++)
        total += run->reached[c];
    if (!(MIN(total, restarts) > PL_MIN_PROBABILITY))
        return pl_fail(
            error, PL_ERROR_NUMERIC,
            _("the net leaves its first markings so rarely that its long run cannot be computed; simulate "
              "it instead"));
    pl_normalize(run->reached, space->n_components);
    return pl_job_continues(run->solver->job, error);
}

static gboolean solve_class(Run *run, const guint32 *states, guint32 n, double reached, GError **error)
{
    PlSolution *solution = run->solution;
    g_auto(PlProcess) process = {0};
    double relative_error = 0, time = 0;
    if (pl_graph_is_dead(run->space, states[0])) {
        solution->deadlock_probability += solution->occupancy[states[0]] = reached;
        return TRUE;
    }
    if (!solve_part(run, &process, states, n, FALSE, &relative_error, error))
        return FALSE;
    solution->error_estimate = MAX(solution->error_estimate, relative_error);
    for (guint32 k = 0; k < n; k++)
        time += pl_graph_is_tangible(run->space, states[k]) ? process.occupancy[k] : 0;
    for (guint32 k = 0; k < n; k++) {
        solution->occupancy[states[k]] = process.occupancy[k] / time * reached;
        if (process.firing[k] == PL_NONE)
            continue;
        run->throughput[process.clock[k]] += process.fired[k] / time * reached;
        run->utilisation[process.clock[k]] += solution->occupancy[states[k]];
    }
    return TRUE;
}

/* A general clock counts as a rate that gives its throughput. */
static gboolean find_figures(const Run *run, GError **error)
{
    const PlSystem *system = run->space->system;
    g_autofree double *rates = g_new(double, system->n_transitions);
    for (guint t = 0; t < system->n_transitions; t++)
        rates[t] =
            run->utilisation[t] > 0 ? run->throughput[t] / run->utilisation[t] : system->transitions[t].rate;
    return pl_figures_init(&run->solution->figures, run->space, run->solution->occupancy, rates,
                           run->solver->job, error);
}

gboolean pl_regenerative_long_run(PlSolution *solution, PlRegenerativeMethod method, PlSolver *solver,
                                  GError **error)
{
    const PlSpace *space = solution->space;
    g_auto(Run) run = {.solution = solution,
                       .space = space,
                       .method = method,
                       .solver = solver,
                       .throughput = g_new0(double, space->system->n_transitions),
                       .utilisation = g_new0(double, space->system->n_transitions)};
    g_auto(PlMembers) members = {0};
    if (!pl_graph_members(space, &members, &solver->budget, error) ||
        !(run.local = pl_block_new(&solver->budget, space->n_states, sizeof(guint32), error)) ||
        !(run.reached = pl_block_new(&solver->budget, space->n_components, sizeof(double), error)) ||
        !(solution->occupancy = pl_block_new(&solver->budget, space->n_states, sizeof(double), error)))
        return FALSE;

    /* With one recurrent class, which is component 0, the way there matters only for the time to deadlock. */
    if (space->n_components == 1 || (space->n_recurrent == 1 && space->n_deadlocks == 0))
        run.reached[0] = 1;
    else if (!solve_transient(&run, error))
        return FALSE;
    for (guint32 c = 0; c < space->n_components; c++) {
        const guint32 first = members.first[c], n = members.first[c + 1] - first;
        if ((run.reached[c] > 0 && !solve_class(&run, members.states + first, n, run.reached[c], error)) ||
            !pl_pass_continues(solver->job, c, error))
            return FALSE;
    }
    solution->error_estimate += run.transient_error;
    solution->n_recurrent_classes = space->n_recurrent;
    solution->time_to_deadlock = INFINITY;
    if (space->n_recurrent == space->n_deadlocks) {
        solution->deadlock_probability = 1;
        solution->time_to_deadlock = run.transient_time;
    }
    return find_figures(&run, error);
}
