/* Iterative aggregation over the age of the clock. Given how often the clocks start in each state, the
 * subordinated chains tell the rate at which a clock fires there: its firings over the time spent. The Markov
 * chain with those rates has the balance equations of the process, and its solution tells the starts anew.
 * That chain carries the slow changes, so the number of steps hardly depends on how slowly the process mixes.
 */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/markov/regenerative/stationary.h"
#include "analysis/markov/solvers/anderson.h"
#include "analysis/markov/solvers/gauss-seidel.h"

#define NEGLIGIBLE 1e-200 /* the share of all starts below which those of a state need not converge */
#define LEAST_RATE 1e-200 /* of a clock over its mean rate: it keeps the chain irreducible */
#define INNER_SHARE 0.01  /* of the residual, or at last of the accuracy, to which each chain is solved */
#define COARSEST_INNER 1e-4
#define FINEST_INNER 1e-13 /* that rounding lets an iteration reach */
#define INNER_GAIN 8       /* by which the error of a chain's solution may move the fixed point */

#define NEARLY_LINEAR 0.1 /* the residual from which Anderson acceleration is first tried */
#define DIVERGED 1.9      /* a residual near 2, the most that it reports */
#define MIN_SHARE 1e-3

enum {
    MAX_STALLED_STEPS = 50, /* that do not gain a digit */
    MAX_SHORTENED_STEPS = 150,
    ROUNDS = 3,
};

typedef struct {
    const PlRegenerations *regenerations;
    PlSolver *solver;
    double *x;      /* the latest solution of the chain */
    double *vector; /* the starts, in the states that have any */
    guint32 n_starts;
    guint steps;
    double share; /* of a step that is taken while they are shortened */
    double inner_error,
        rounding; /* the latter is what elimination allows for, which no further step reduces */
} Iteration;

static void iteration_clear(Iteration *it)
{
    g_free(it->x);
    g_free(it->vector);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Iteration, iteration_clear)

static gboolean update_rates(const Iteration *it, GError **error)
{
    const PlRegenerations *r = it->regenerations;
    const PlProcess *process = r->process;
    for (guint32 i = 0, k = 0; i < process->chain.n; i++)
        r->starts[i] = r->is_start[i] ? it->vector[k++] : 0;
    if (!pl_regenerations_follow(r, it->solver, error))
        return FALSE;
    for (guint32 i = 0; i < process->chain.n; i++) {
        if (process->firing[i] == PL_NONE || process->occupancy[i] == 0)
            continue;
        const double least = LEAST_RATE * process->system->transitions[process->clock[i]].rate;
        process->chain.rate[process->firing[i]] = MAX(process->fired[i] / process->occupancy[i], least);
    }
    return TRUE;
}

/* Takes the solution of the chain as that of the process. */
static gboolean solve_chain(Iteration *it, double accuracy, GError **error)
{
    const PlProcess *process = it->regenerations->process;
    PlJob quiet = *it->solver->job;
    quiet.progress = NULL;
    PlSolver inner = {.job = &quiet, .budget = it->solver->budget, .accuracy = MAX(accuracy, FINEST_INNER)};
    g_autofree double *guess = g_steal_pointer(&it->x);
    if (!(it->x = pl_stationary(&process->chain, guess, &inner, error)))
        return FALSE;
    it->inner_error = MIN(inner.error, inner.accuracy);
    it->rounding = inner.error - it->inner_error;
    it->solver->method = MAX(it->solver->method, inner.method);
    it->solver->sweeps += inner.sweeps;
    for (guint32 i = 0; i < process->chain.n; i++) {
        process->occupancy[i] = it->x[i];
        process->fired[i] =
            process->firing[i] == PL_NONE ? 0 : it->x[i] * process->chain.rate[process->firing[i]];
        it->x[i] = MAX(it->x[i], PL_MIN_PROBABILITY);
    }
    return TRUE;
}

static void count_starts(const Iteration *it)
{
    const PlRegenerations *r = it->regenerations;
    const PlChain *chain = &r->process->chain;
    memset(r->starts, 0, chain->n * sizeof *r->starts);
    for (guint32 i = 0; i < chain->n; i++)
        for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++)
            if (pl_process_regenerates(r->process, i, arc))
                r->starts[chain->target[arc]] += pl_process_flow(r->process, i, arc);
    for (guint32 i = 0, k = 0; i < chain->n; i++)
        if (r->is_start[i])
            it->vector[k++] = MAX(r->starts[i], PL_NEGLIGIBLE_PROBABILITY);
    pl_normalize(it->vector, it->n_starts);
    for (guint32 k = 0; k < it->n_starts; k++)
        it->vector[k] = MAX(it->vector[k], PL_MIN_PROBABILITY);
}

/* Replaces the vector with what one step makes of it. `residual` is about that of the step before. */
static gboolean step(Iteration *it, double residual, GError **error)
{
    it->steps++;
    const double accuracy = MIN(INNER_SHARE * MAX(residual, it->solver->accuracy), COARSEST_INNER);
    if (!update_rates(it, error) || !solve_chain(it, accuracy, error))
        return FALSE;
    count_starts(it);
    pl_job_report(it->solver->job, log(MIN(residual, 1)) / log(it->solver->accuracy),
                  _("Solving the regenerative process: step %u"), it->steps);
    return TRUE;
}

/* Far from the solution, and with a time more variable than an exponential one, a whole step overshoots. So
 * steps are shortened, on the logarithms, by Aitken's rule (Irons & Tuck 1969), until the residual is below
 * `target`. */
static gboolean approach(Iteration *it, double target, GError **error)
{
    PlBudget budget = it->solver->budget;
    g_autofree double *input = pl_block_new(&budget, it->n_starts, sizeof(double), error);
    g_autofree double *change = input ? pl_block_new(&budget, it->n_starts, sizeof(double), error) : NULL;
    if (!change)
        return FALSE;
    double share = it->share, residual = 1;
    for (guint count = 0; residual > target && count < MAX_SHORTENED_STEPS; count++) {
        memcpy(input, it->vector, it->n_starts * sizeof *input);
        if (!step(it, residual, error))
            return FALSE;
        double along = 0, square = 0;
        residual = 0;
        for (guint32 k = 0; k < it->n_starts; k++) {
            const double now = log((it->vector[k] + NEGLIGIBLE) / (input[k] + NEGLIGIBLE));
            along += change[k] * (change[k] - now);
            square += (change[k] - now) * (change[k] - now);
            residual = MAX(residual, fabs(change[k] = now));
        }
        if (count > 0)
            share = along > 0 ? CLAMP(share * along / square, MIN_SHARE, 1) : MIN(2 * share, 1);
        for (guint32 k = 0; k < it->n_starts; k++)
            it->vector[k] = pow(input[k], 1 - share) * pow(it->vector[k], share);
    }
    it->share = share;
    return TRUE;
}

/* Iterates until the accuracy is reached or it makes no progress, and sets the solver's error. */
static gboolean converge(Iteration *it, double residual, GError **error)
{
    PlSolver *solver = it->solver;
    PlBudget budget = solver->budget;
    g_autoptr(PlAnderson) anderson = pl_anderson_new(it->vector, it->n_starts, NEGLIGIBLE, &budget, error);
    PlProgress progress = {residual, INFINITY};
    double mark = INFINITY;
    solver->error = INFINITY;
    for (guint count = 1, waited = 0; anderson && waited < MAX_STALLED_STEPS && progress.residual < DIVERGED;
         count++, waited++) {
        if (!step(it, progress.residual, error) ||
            !pl_anderson_step(anderson, it->vector, &progress, solver->job, error))
            return FALSE;
        if (count > 2)
            solver->error = progress.error + INNER_GAIN * it->inner_error;
        if (solver->error <= solver->accuracy)
            break;
        if (progress.residual < mark) {
            mark = progress.residual / 10;
            waited = 0;
        }
    }
    return anderson != NULL;
}

gboolean pl_solve_matrix_free(const PlRegenerations *r, PlSolver *solver, GError **error)
{
    g_auto(Iteration) it = {.regenerations = r, .solver = solver, .share = 1};
    for (guint32 i = 0; i < r->process->chain.n; i++)
        it.n_starts += r->is_start[i];
    /* The first rates are those of exponential times with the same means. */
    if (!(it.vector = pl_block_new(&solver->budget, it.n_starts, sizeof(double), error)) ||
        !solve_chain(&it, COARSEST_INNER, error))
        return FALSE;
    count_starts(&it);
    for (guint round = 0; round < ROUNDS; round++) {
        const double target = NEARLY_LINEAR * pow(0.1, round);
        if (!approach(&it, target, error) || !converge(&it, target, error))
            return FALSE;
        if (solver->error <= solver->accuracy) {
            solver->error += it.rounding;
            return TRUE;
        }
    }
    return pl_fail(error, PL_ERROR_NUMERIC,
                   _("the regenerative solution did not converge in %u steps; ask for less accuracy, or "
                     "simulate the net"),
                   it.steps);
}
