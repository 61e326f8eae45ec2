/* Chooses how to solve an irreducible chain: elimination when that is cheap, then accelerated sweeps, then
 * sweeps with a hierarchy of coarser chains, and at last elimination again at a higher price. */
#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/markov/solvers/aggregate.h"
#include "analysis/markov/solvers/anderson.h"
#include "analysis/markov/solvers/multilevel.h"
#include "analysis/markov/solvers/pipelined-sweeps.h"

/* What elimination may cost for each arc before any iteration, and in place of the hierarchy; and in all. */
#define CHEAP_COST_PER_ARC 400.0
#define AFFORDABLE_COST_PER_ARC 8000.0
#define MAX_ELIMINATION_COST 2e11

/* The share of all flow below which that of a state need not converge. */
#define NEGLIGIBLE 1e-200

/* The part of the accuracy that an iteration may use up, leaving the rest for what the basins show. */
#define ITERATION_SHARE 0.7
#define FINEST_ACCURACY 1e-13 /* the accuracy that rounding lets an iteration reach */

enum {
    /* These have no common factor, so sweeps that circle cannot deceive both kinds of step. */
    SWEEPS_PER_STEP = 3,
    SWEEPS_PER_CYCLE = 4,

    MAX_STALLED_STEPS = 60, /* steps that do not gain a digit, after which sweeps alone are given up */
    REGROUPINGS = 8,

    STATES_PER_BLOCK = 16384, /* that a thread sweeps at a time */
};

typedef struct {
    PlSolver *solver;
    PlGaussSeidel gauss_seidel;
    PlPipelinedSweeps *pipeline;
    PlLevel *levels; /* NULL for sweeps alone */
    double *x;       /* needed only with levels */
} Iteration;

static void iteration_clear(Iteration *it)
{
    g_clear_pointer(&it->pipeline, pl_pipelined_sweeps_free);
    pl_gauss_seidel_clear(&it->gauss_seidel);
    g_clear_pointer(&it->levels, pl_levels_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Iteration, iteration_clear)

static gboolean is_accurate(const PlSolver *solver)
{
    return solver->error <= solver->accuracy;
}

static gboolean sweep(Iteration *it, guint count, double *x, GError **error)
{
    it->solver->sweeps += count;
    return pl_pipelined_sweeps_run(it->pipeline, count, x, it->solver->job, error);
}

static void load(PlGaussSeidel *gauss_seidel, const double *x)
{
    pl_gauss_seidel_load(gauss_seidel, x);
    pl_normalize(gauss_seidel->flow, gauss_seidel->chain->n);
}

/* Without a guess, every state starts with the same flow. */
static gboolean begin(Iteration *it, const PlChain *chain, const double *guess, GError **error)
{
    if (!pl_gauss_seidel_init(&it->gauss_seidel, chain, &it->solver->budget, it->solver->job, error))
        return FALSE;
    it->pipeline = pl_pipelined_sweeps_new(&it->gauss_seidel, STATES_PER_BLOCK);
    pl_gauss_seidel_update(&it->gauss_seidel);
    load(&it->gauss_seidel, guess ? guess : it->gauss_seidel.holding_time);
    return guess ? pl_job_continues(it->solver->job, error) : sweep(it, 3 * SWEEPS_PER_STEP, NULL, error);
}

static gboolean step(Iteration *it, GError **error)
{
    if (!it->levels)
        return sweep(it, SWEEPS_PER_STEP, NULL, error);
    if (!sweep(it, SWEEPS_PER_CYCLE - 1, it->x, error) ||
        !pl_levels_correct(it->levels, it->x, it->solver, error))
        return FALSE;
    load(&it->gauss_seidel, it->x);
    return sweep(it, 1, NULL, error);
}

/* Iterates until the accuracy is reached or `max_stalled` steps gain no digit, and sets the solver's error.
 */
static gboolean converge(Iteration *it, guint max_stalled, GError **error)
{
    PlSolver *solver = it->solver;
    PlBudget budget = solver->budget;
    g_autoptr(PlAnderson) anderson =
        pl_anderson_new(it->gauss_seidel.flow, it->gauss_seidel.chain->n, NEGLIGIBLE, &budget, error);
    if (!anderson)
        return FALSE;
    double mark = INFINITY, best = 1;
    for (guint steps = 1, waited = 0; waited < max_stalled; steps++, waited++) {
        PlProgress progress;
        if (!step(it, error) ||
            !pl_anderson_step(anderson, it->gauss_seidel.flow, &progress, solver->job, error))
            return FALSE;
        solver->error = progress.error;
        if ((progress.error <= ITERATION_SHARE * solver->accuracy && steps > 2) || !isfinite(progress.error))
            break;
        if (progress.residual < mark) {
            mark = progress.residual / 10;
            waited = 0;
        }
        best = MIN(best, progress.error);
        pl_job_report(solver->job, log(best) / log(solver->accuracy), _("Solving: %s sweeps"),
                      pl_count(solver->sweeps).text);
    }

    /* Sweeps can circle with a period that divides a step. Then a single one still moves the flows. */
    if (!sweep(it, 1, NULL, error))
        return FALSE;
    const double moved = pl_anderson_residual(anderson, it->gauss_seidel.flow);
    solver->error = MAX(solver->error, moved);
    return TRUE;
}

/* Turns the flows into a distribution: an even one when they have overflowed. */
static gboolean finish(Iteration *it, double *x, GError **error)
{
    const guint32 n = it->gauss_seidel.chain->n;
    pl_gauss_seidel_sweep(&it->gauss_seidel, x);
    for (guint32 i = 0; !isfinite(it->solver->error) && i < n; i++)
        x[i] = 1;
    pl_normalize(x, n);
    return pl_job_continues(it->solver->job, error);
}

static double *iterate(const PlChain *chain, const double *guess, PlSolver *solver, GError **error)
{
    const PlBudget budget = solver->budget;
    g_auto(Iteration) it = {.solver = solver};
    if (!begin(&it, chain, guess, error) || !converge(&it, MAX_STALLED_STEPS, error))
        return NULL;
    solver->budget = budget;
    g_autofree double *x = pl_block_new(&solver->budget, chain->n, sizeof(double), error);
    return x && finish(&it, x, error) ? g_steal_pointer(&x) : NULL;
}

static gboolean iterate_on_levels(const PlChain *chain, double *x, guint max_stalled, PlSolver *solver,
                                  GError **error)
{
    const PlBudget budget = solver->budget;
    g_auto(Iteration) it = {.solver = solver, .x = x};
    if (!begin(&it, chain, x, error) || !(it.levels = pl_levels_new(chain, x, solver, error)) ||
        !converge(&it, max_stalled, error))
        return FALSE;
    solver->budget = budget;
    return finish(&it, x, error);
}

/* An iteration seems to have converged when parts of the chain hardly exchange any flow, however wrong their
 * shares are. The chain of the basins tells those shares, and what it would change counts as error. */
static gboolean verify(const PlChain *chain, double *x, PlSolver *solver, GError **error)
{
    if (!is_accurate(solver))
        return TRUE;
    PlSolver inner = {
        .job = solver->job, .budget = solver->budget, .accuracy = MAX(solver->accuracy / 8, FINEST_ACCURACY)};
    g_autoptr(PlAggregation) basins =
        pl_aggregation_new(chain, x, PL_GROUP_BASINS, &inner.budget, inner.job, error);
    g_autofree double *shares = basins ? pl_stationary(&basins->coarse, basins->mass, &inner, error) : NULL;
    if (!shares)
        return FALSE;
    double most = 0;
    for (guint32 g = 0; g < basins->coarse.n; g++) {
        const double change = fabs(shares[g] - basins->mass[g]) / (basins->mass[g] + NEGLIGIBLE);
        most = change <= most ? most : change;
    }
    solver->error += most + inner.error;
    if (!is_accurate(solver))
        pl_disaggregate(basins, shares, x);
    return TRUE;
}

static gboolean eliminate(const PlChain *chain, double *x, PlSolver *solver, GError **error)
{
    solver->method = PL_METHOD_ELIMINATION;
    solver->error = 4 * DBL_EPSILON * chain->n;
    pl_job_report(solver->job, -1, _("Solving by elimination"));
    return pl_eliminate(chain, x, solver->budget, solver->job, error);
}

/* Takes over from sweeps that did not converge. The groups follow the flows, which are wrong at first, so
 * they are made anew whenever progress slows, and ever more steps may stall before that. */
static gboolean recover(const PlChain *chain, double *x, double cost, PlSolver *solver, GError **error)
{
    const double affordable = AFFORDABLE_COST_PER_ARC * chain->start[chain->n];
    for (guint round = 0; cost > affordable && round < REGROUPINGS; round++) {
        solver->method = PL_METHOD_MULTILEVEL;
        if (!iterate_on_levels(chain, x, 3U << round, solver, error) || !verify(chain, x, solver, error))
            return FALSE;
        if (is_accurate(solver))
            return TRUE;
    }
    if (cost <= MAX(MAX_ELIMINATION_COST, affordable))
        return eliminate(chain, x, solver, error);
    return pl_fail(
        error, PL_ERROR_NUMERIC,
        _("the solution did not converge: after %s sweeps its error is about %s, not %s; ask for less "
          "accuracy, or simulate the net"),
        pl_count(solver->sweeps).text, pl_number_digits(solver->error, 2).text,
        pl_number(solver->accuracy).text);
}

double *pl_stationary(const PlChain *chain, const double *guess, PlSolver *solver, GError **error)
{
    double cost = pl_elimination_cost(chain, solver->budget, solver->job);
    g_autofree double *x = NULL;
    if (chain->n == 1 || cost <= CHEAP_COST_PER_ARC * chain->start[chain->n]) {
        x = pl_block_new(&solver->budget, chain->n, sizeof(double), error);
        return x && eliminate(chain, x, solver, error) ? g_steal_pointer(&x) : NULL;
    }
    solver->method = PL_METHOD_GAUSS_SEIDEL;
    x = iterate(chain, guess, solver, error);
    if (!x || !verify(chain, x, solver, error) ||
        (!is_accurate(solver) && !recover(chain, x, cost, solver, error)))
        return NULL;
    return g_steal_pointer(&x);
}
