/* Chooses how to solve an irreducible chain: elimination when that is cheap, then accelerated sweeps, then
 * sweeps with a hierarchy of coarser chains, and at last elimination again at a higher price. */
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "analysis/markov/aggregate.h"
#include "analysis/markov/anderson.h"
#include "analysis/markov/multilevel.h"
#include "analysis/markov/sweep.h"
#include "analysis/net/text.h"

static double knob(const char *n, double d)
{
    const char *v = getenv(n);
    return v ? atof(v) : d;
}

/* What elimination may cost for each arc: before any iteration, and in place of the hierarchy. */
#define CHEAP 400.0
#define AFFORDABLE 8000.0
#define LAST_RESORT 2e11

/* The share of all flow below which a state's need not converge. */
#define NEGLIGIBLE knob("NEG", 1e-30)
#define NEGLIGIBLE_ON_LEVELS 1e-200

/* An iteration is given up after this many steps that do not gain a digit. */
enum { PATIENCE = 50, PATIENCE_ON_LEVELS = 100, MOST_REGROUPINGS = 12 };

#define SWEEPS_PER_STEP (guint) knob("S", 5)

typedef struct {
    PlSolver *solver;
    PlSweeper sweeper;
    PlLevel *levels; /* NULL for sweeps alone */
    double *x;       /* needed only with levels */
} Iteration;

static gboolean sweep(Iteration *it, double *x, GError **error)
{
    pl_sweep(&it->sweeper, x);
    it->solver->sweeps++;
    return pl_job_continues(it->solver->job, error);
}

static double total_flow(const PlSweeper *sweeper)
{
    double sum = 0;
    for (guint32 i = 0; i < sweeper->chain->n; i++)
        sum += sweeper->flow[i];
    return sum;
}

/* Loads a distribution, with its flows scaled to sum to 1. */
static void load(PlSweeper *sweeper, const double *x)
{
    pl_sweeper_load(sweeper, x);
    pl_normalize(sweeper->flow, sweeper->chain->n);
}

static gboolean advance(Iteration *it, GError **error)
{
    for (guint i = 1; i < (it->levels ? 3 : SWEEPS_PER_STEP); i++)
        if (!sweep(it, NULL, error))
            return FALSE;
    if (!it->levels)
        return sweep(it, NULL, error);
    if (!sweep(it, it->x, error) || !pl_levels_correct(it->levels, it->x, it->solver, error))
        return FALSE;
    load(&it->sweeper, it->x);
    return sweep(it, NULL, error);
}

/* Iterates until the residual is below `enough`, the accuracy is reached or patience runs out, and sets the
 * solver's error. */
static gboolean converge(Iteration *it, guint patience, GError **error)
{
    PlSolver *solver = it->solver;
    PlBudget budget = solver->budget;
    g_autoptr(PlAnderson) anderson =
        pl_anderson_new(it->sweeper.chain->n, it->levels ? NEGLIGIBLE_ON_LEVELS : NEGLIGIBLE, &budget, error);
    if (!anderson)
        return FALSE;
    pl_anderson_start(anderson, it->sweeper.flow);
    double mark = INFINITY, best = 1;
    for (guint step = 0, waited = 0; waited < patience; step++, waited++) {
        if (!advance(it, error))
            return FALSE;
        const PlProgress progress = pl_anderson_step(anderson, it->sweeper.flow);
        solver->error = progress.error;
        if (getenv("TRACE"))
            fprintf(stderr, "n %u step %u sweeps %u res %.2e err %.2e tot %g\n", it->sweeper.chain->n, step,
                    solver->sweeps, progress.residual, progress.error, total_flow(&it->sweeper));
        if ((progress.error <= solver->accuracy && step >= 2) || !isfinite(progress.error))
            break;
        if (progress.residual < mark) {
            mark = progress.residual / 10;
            waited = 0;
        }
        best = MIN(best, progress.error);
        pl_job_report(solver->job, log(best) / log(solver->accuracy), "Solving: %s sweeps",
                      pl_count(solver->sweeps).text);
    }
    return TRUE;
}

static gboolean is_accurate(const PlSolver *solver)
{
    return solver->error <= solver->accuracy;
}

/* Sweeps can circle with a period that divides a step, and then a single one still moves the flows. */
static void finish(Iteration *it, double *x)
{
    const PlChain *chain = it->sweeper.chain;
    pl_sweep(&it->sweeper, x);
    pl_normalize(x, chain->n);
}

static gboolean iterate(const PlChain *chain, const double *guess, double **x, PlSolver *solver,
                        GError **error)
{
    const PlBudget budget = solver->budget;
    g_auto(PlSweeper) sweeper = {0};
    if (!pl_sweeper_init(&sweeper, chain, &solver->budget, error))
        return FALSE;
    Iteration it = {.solver = solver, .sweeper = sweeper};
    pl_sweeper_update(&sweeper);
    load(&sweeper, guess ? guess : sweeper.stay);
    if (!converge(&it, PATIENCE, error))
        return FALSE;
    solver->budget = budget;
    if (!(*x = pl_block_new(&solver->budget, chain->n, sizeof(double), error)))
        return FALSE;
    finish(&it, *x);
    return TRUE;
}

/* Sweeps seem to have converged when parts of the chain hardly exchange any flow, however wrong their shares
 * are. The chain of the basins tells those shares, and what it would change counts as error. */
static gboolean check_basins(const PlChain *chain, const double *x, PlSolver *solver, GError **error)
{
    PlSolver inner = {.job = solver->job, .budget = solver->budget, .accuracy = solver->accuracy};
    g_autoptr(PlAggregation) basins = pl_aggregation_new(chain, x, PL_GROUP_BASINS, &inner.budget, error);
    if (!basins)
        return FALSE;
    if (getenv("TRACE"))
        fprintf(stderr, "basins %u\n", basins->coarse.n);
    if (basins->coarse.n > chain->n / 4 * 3) {
        solver->error = INFINITY;
        return TRUE;
    }
    g_autofree double *shares = pl_stationary(&basins->coarse, basins->mass, &inner, error);
    for (guint32 g = 0; shares && g < basins->coarse.n; g++) {
        const double change = fabs(shares[g] - basins->mass[g]) / (basins->mass[g] + NEGLIGIBLE);
        solver->error = change <= solver->error ? solver->error : change;
    }
    if (getenv("TRACE"))
        fprintf(stderr, "checked %g\n", solver->error);
    return shares != NULL;
}

/* Cycles until the groups that the flows suggest hold still, then converges with those. */
static gboolean iterate_on_levels(const PlChain *chain, double *x, PlSolver *solver, GError **error)
{
    const PlBudget outer = solver->budget;
    g_auto(PlSweeper) sweeper = {0};
    if (!pl_sweeper_init(&sweeper, chain, &solver->budget, error))
        return FALSE;
    pl_sweeper_update(&sweeper);
    const PlBudget budget = solver->budget;
    solver->error = INFINITY;
    for (guint round = 0; round < MOST_REGROUPINGS && !is_accurate(solver); round++) {
        g_autoptr(PlLevel) levels = pl_levels_new(chain, x, solver, error);
        Iteration it = {solver, sweeper, levels, x};
        load(&sweeper, x);
        if (!levels || !converge(&it, MIN(2U << round, PATIENCE_ON_LEVELS), error))
            return FALSE;
        finish(&it, x);
        solver->budget = budget;
    }
    solver->budget = outer;
    return TRUE;
}

static gboolean eliminate(const PlChain *chain, double *x, PlSolver *solver, GError **error)
{
    solver->method = PL_METHOD_ELIMINATION;
    solver->error = 4 * DBL_EPSILON * chain->n;
    pl_job_report(solver->job, -1, "Solving by elimination");
    return pl_eliminate(chain, x, solver->budget, solver->job, error);
}

static gboolean solve(const PlChain *chain, const double *guess, double **x, PlSolver *solver, GError **error)
{
    guint64 bytes;
    double cost = pl_elimination_cost(chain, &bytes);
    const double n_arcs = chain->start[chain->n] + 1;
    if (chain->n > 1 && (solver->budget.used + bytes > solver->budget.limit || getenv("NOELIM")))
        cost = chain->n < 30 ? cost : INFINITY;
    if (cost <= CHEAP * n_arcs)
        return (*x = pl_block_new(&solver->budget, chain->n, sizeof(double), error)) &&
               eliminate(chain, *x, solver, error);

    solver->method = PL_METHOD_GAUSS_SEIDEL;
    if (!iterate(chain, guess, x, solver, error) ||
        (is_accurate(solver) && !check_basins(chain, *x, solver, error)))
        return FALSE;
    if (!is_accurate(solver) && cost > AFFORDABLE * n_arcs) {
        solver->method = PL_METHOD_MULTILEVEL;
        if (!iterate_on_levels(chain, *x, solver, error))
            return FALSE;
    }
    if (is_accurate(solver))
        return TRUE;
    if (cost <= MAX(LAST_RESORT, AFFORDABLE * n_arcs))
        return eliminate(chain, *x, solver, error);
    return pl_fail(
        error, PL_ERROR_NUMERIC,
        "the solution did not converge: after %s sweeps its error is about %s, not %s; ask for less "
        "accuracy, or simulate the net",
        pl_count(solver->sweeps).text, pl_number_digits(solver->error, 2).text,
        pl_number(solver->accuracy).text);
}

double *pl_stationary(const PlChain *chain, const double *guess, PlSolver *solver, GError **error)
{
    g_autofree double *x = NULL;
    return solve(chain, guess, &x, solver, error) ? g_steal_pointer(&x) : NULL;
}
