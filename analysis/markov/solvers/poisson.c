/* BiCGSTAB (van der Vorst 1992), preconditioned by a Gauss-Seidel sweep from the last state to the first.
 * That sweep is the adjoint of the one that finds the stationary distribution, so it converges as fast. */
#include "analysis/markov/solvers/poisson.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"

/* What elimination may cost for each arc in place of an iteration that is quick or slow; and in all. */
#define CHEAP_COST_PER_ARC 400.0
#define AFFORDABLE_COST_PER_ARC 8000.0
#define MAX_ELIMINATION_COST 2e11

#define MAX_STALLED_STEPS 1000 /* that do not gain a digit, after which the iteration starts afresh */
#define RESTARTS 4
#define ROUNDING_ALLOWANCE 100 /* times the accuracy: what is accepted from an iteration that has stalled */

enum { HOLDING, FLOW, RESIDUAL, SHADOW, DIRECTION, IMAGE, SMOOTHED, N_VECTORS };

typedef struct {
    const PlPoisson *equation;
    PlSolver *solver;
    guint32 n;
    double *holding; /* the mean holding time; 0 in a fixed state */
    double *flow;    /* out of the state, which weighs its residual */
    double *residual, *shadow, *direction, *image, *smoothed;
} Iteration;

/* `to` gets `from` less the result of a sweep from it. Without `f` that is the preconditioned operator. */
static gboolean sweep(const Iteration *it, const double *from, const double *f, double *restrict to,
                      GError **error)
{
    const PlChain chain = *it->equation->chain;
    memcpy(to, from, it->n * sizeof *to);
    for (guint32 i = it->n; i-- > 0;) {
        if (it->holding[i] > 0) {
            double sum = f ? f[i] : 0;
            to[i] = 0; /* so that loops add nothing */
            for (gsize arc = chain.start[i], end = chain.start[i + 1]; arc < end; arc++)
                sum += pl_chain_rate(&chain, arc) * to[chain.target[arc]];
            to[i] = sum * it->holding[i];
        }
        if (!pl_pass_continues(it->solver->job, i, error))
            return FALSE;
    }
    for (guint32 i = 0; i < it->n; i++)
        to[i] = from[i] - to[i];
    it->solver->sweeps++;
    return TRUE;
}

static double dot(const double *a, const double *b, guint32 n)
{
    double sum = 0;
    for (guint32 i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Finds the true residual and its size, and starts the directions from it. */
static gboolean restart(const Iteration *it, const double *h, double *size, GError **error)
{
    if (!sweep(it, h, it->equation->f, it->residual, error))
        return FALSE;
    *size = 0;
    for (guint32 i = 0; i < it->n; i++) {
        it->direction[i] = it->residual[i] = -it->residual[i];
        it->shadow[i] = it->flow[i] * it->residual[i];
        *size += fabs(it->shadow[i]);
    }
    return TRUE;
}

/* The multiple of `smoothed` that leaves the least residual. */
static double smoothing_step(const Iteration *it)
{
    double along = 0, square = 0;
    for (guint32 i = 0; i < it->n; i++) {
        along += it->flow[i] * it->smoothed[i] * it->residual[i];
        square += it->flow[i] * it->smoothed[i] * it->smoothed[i];
    }
    return square > 0 ? along / square : 0;
}

/* Iterates until the residual is below `goal`, or the recurrence stalls or breaks down. */
static gboolean converge(const Iteration *it, double *h, double goal, GError **error)
{
    double rho = dot(it->shadow, it->residual, it->n), mark = INFINITY;
    for (guint waited = 0; waited < MAX_STALLED_STEPS; waited++) {
        if (!sweep(it, it->direction, NULL, it->image, error))
            return FALSE;
        const double alpha = rho / dot(it->shadow, it->image, it->n);
        if (!isfinite(alpha))
            break;
        pl_add_multiple(it->residual, it->image, -alpha, it->n);
        if (!sweep(it, it->residual, NULL, it->smoothed, error))
            return FALSE;
        const double omega = smoothing_step(it);
        double size = 0, next_rho = 0;
        for (guint32 i = 0; i < it->n; i++) {
            h[i] += alpha * it->direction[i] + omega * it->residual[i];
            it->residual[i] -= omega * it->smoothed[i];
            size += it->flow[i] * fabs(it->residual[i]);
            next_rho += it->shadow[i] * it->residual[i];
        }
        const double beta = next_rho / rho * alpha / omega;
        if (size <= goal || !isfinite(beta))
            break;
        for (guint32 i = 0; i < it->n; i++)
            it->direction[i] = it->residual[i] + beta * (it->direction[i] - omega * it->image[i]);
        rho = next_rho;
        if (size < mark) {
            mark = size / 10;
            waited = 0;
        }
        pl_job_report(it->solver->job, -1, _("Solving the Poisson equation: %s sweeps"),
                      pl_count(it->solver->sweeps).text);
    }
    return TRUE;
}

/* Sets the solver's error. */
static gboolean iterate(const PlPoisson *equation, double *h, PlSolver *solver, GError **error)
{
    const gsize n = equation->chain->n;
    PlBudget budget = solver->budget;
    g_autofree double *v = pl_block_new(&budget, N_VECTORS * (guint64)n, sizeof(double), error);
    if (!v)
        return FALSE;
    const Iteration it = {equation,      solver,           (guint32)n,     v + HOLDING * n,
                          v + FLOW * n,  v + RESIDUAL * n, v + SHADOW * n, v + DIRECTION * n,
                          v + IMAGE * n, v + SMOOTHED * n};
    double scale = 0;
    for (guint32 i = 0; i < n; i++) {
        const double exit = equation->role[i] == PL_STATE_FIXED ? 0 : pl_chain_exit_rate(equation->chain, i);
        it.holding[i] = exit > 0 ? 1 / exit : 0;
        it.flow[i] = equation->weight[i] * exit;
        scale += exit > 0 ? equation->weight[i] * fabs(equation->f[i]) : 0;
        if (!pl_pass_continues(solver->job, i, error))
            return FALSE;
    }
    for (guint round = 0;; round++) {
        double size;
        if (!restart(&it, h, &size, error))
            return FALSE;
        scale = scale > 0 ? scale : size;
        solver->error = size == 0 ? 0 : size / scale;
        if (solver->error <= solver->accuracy || round == RESTARTS)
            return TRUE;
        if (!converge(&it, h, solver->accuracy * scale / 2, error))
            return FALSE;
    }
}

gboolean pl_poisson_solve(const PlPoisson *equation, double *h, PlSolver *solver, GError **error)
{
    const PlChain *chain = equation->chain;
    const double cost = pl_elimination_cost(chain, solver->budget, solver->job);
    const double per_arc =
        solver->method == PL_METHOD_GAUSS_SEIDEL ? CHEAP_COST_PER_ARC : AFFORDABLE_COST_PER_ARC;
    if (cost > per_arc * chain->start[chain->n]) {
        if (!iterate(equation, h, solver, error))
            return FALSE;
        if (solver->error <= ROUNDING_ALLOWANCE * solver->accuracy)
            return TRUE;
        if (cost > MAX_ELIMINATION_COST)
            return pl_fail(error, PL_ERROR_NUMERIC,
                           _("the Poisson equation did not converge in %s sweeps; simulate the net instead"),
                           pl_count(solver->sweeps).text);
    }
    return pl_poisson_eliminate(equation, h, solver->budget, solver->job, error);
}
