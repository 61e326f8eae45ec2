/* Iterative aggregation over the age of the clock. Given how often the clocks start in each state, the
 * subordinated chains tell the rate at which a clock fires there: its firings over the time spent. The Markov
 * chain with those rates has the balance equations of the process, and its solution tells the starts anew.
 * That chain carries the slow changes, so the number of steps hardly depends on how slowly the process mixes.
 */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/markov/regenerative/stationary.h"
#include "analysis/markov/solvers/anderson.h"
#include "analysis/markov/solvers/gauss-seidel.h"

#define NEGLIGIBLE 1e-200 /* the share of all starts below which those of a state need not converge */
#define LEAST_RATE 1e-200 /* of a clock over its mean rate: it keeps the chain irreducible */
#define INNER_SHARE 0.01  /* of the residual, or at last of the accuracy, to which each chain is solved */
#define COARSEST_INNER 1e-4
#define FINEST_INNER 1e-13 /* that rounding lets an iteration reach */
#define INNER_GAIN 8       /* by which the error of a chain's solution may move the fixed point */

enum { MAX_STALLED_STEPS = 50 }; /* that do not gain a digit */

typedef struct {
    const PlRegenerations *regenerations;
    PlSolver *solver;
    double *x;      /* the latest solution of the chain */
    double *vector; /* the starts, in the states that have any */
    guint32 n_starts;
    double inner_error;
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
    it->inner_error = inner.error;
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

static gboolean converge(Iteration *it, PlAnderson *anderson, GError **error)
{
    PlSolver *solver = it->solver;
    PlProgress progress = {1, 1};
    double mark = INFINITY, best = 1;
    for (guint steps = 1, waited = 0; waited < MAX_STALLED_STEPS; steps++, waited++) {
        const double accuracy = MIN(INNER_SHARE * MAX(progress.residual, solver->accuracy), COARSEST_INNER);
        if (!update_rates(it, error) || !solve_chain(it, accuracy, error))
            return FALSE;
        count_starts(it);
        if (!pl_anderson_step(anderson, it->vector, &progress, solver->job, error))
            return FALSE;
        solver->error = progress.error + INNER_GAIN * it->inner_error;
        if (solver->error <= solver->accuracy && steps > 2)
            return TRUE;
        if (!isfinite(solver->error))
            break;
        if (progress.residual < mark) {
            mark = progress.residual / 10;
            waited = 0;
        }
        best = MIN(best, solver->error);
        pl_job_report(solver->job, log(best) / log(solver->accuracy),
                      _("Solving the regenerative process: step %u"), steps);
    }
    return pl_fail(
        error, PL_ERROR_NUMERIC,
        _("the regenerative solution did not converge: its error is about %s, not %s; ask for less "
          "accuracy, or simulate the net"),
        pl_number_digits(solver->error, 2).text, pl_number(solver->accuracy).text);
}

gboolean pl_solve_matrix_free(const PlRegenerations *r, PlSolver *solver, GError **error)
{
    g_auto(Iteration) it = {.regenerations = r, .solver = solver};
    for (guint32 i = 0; i < r->process->chain.n; i++)
        it.n_starts += r->is_start[i];
    /* The first rates are those of exponential times with the same means. */
    if (!(it.vector = pl_block_new(&solver->budget, it.n_starts, sizeof(double), error)) ||
        !solve_chain(&it, COARSEST_INNER, error))
        return FALSE;
    count_starts(&it);
    g_autoptr(PlAnderson) anderson =
        pl_anderson_new(it.vector, it.n_starts, NEGLIGIBLE, &solver->budget, error);
    return anderson && converge(&it, anderson, error);
}
