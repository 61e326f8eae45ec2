/* Uniformization (Jensen 1953): self-loops give every tangible state the same exit rate, so that the
 * distribution after a time is a Poisson mixture of those after k steps of a discrete chain. For a small
 * chain and a long time, the matrix of a short time is squared instead. Nothing is subtracted in either. */
#include "analysis/markov/uniformization.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/base/vectorize.h"
#include "analysis/markov/vanishing.h"
#include "analysis/states/graph.h"

#define NEGLIGIBLE_WEIGHT 1e-17 /* a share of the Poisson weights that is lost in rounding */
#define POISSON_DEVIATIONS 9    /* below the mean, where the weights are negligible */
#define NEGLIGIBLE_ENTRY 1e-150 /* products of smaller ones would be denormal, and slow */
#define SETTLED 1e-10           /* the distance from the steady state at which stepping ends */
#define MAX_WORK 5e9            /* arcs followed in one advance: some seconds */
#define SLACK                                                                                                \
    1.02 /* the uniform rate over the greatest exit rate, so that the discrete chain is aperiodic            \
          */

enum {
    STEPS_PER_CHECK = 16, /* for the steady state */
    STEPS_ALWAYS_ALLOWED = 10000,
    STEP_OVERHEAD = 64, /* the fixed cost of a step, in arcs */
    MAX_DENSE = 1500,   /* states, whose matrix takes 18 MB */
    MIN_STEPS_FOR_DENSE = 64,
    DENSE_SPEEDUP = 100, /* of a product in a dense matrix over following an arc, with the matrix reused */
};

struct PlUniformized {
    const PlSolution *limit;
    const PlSpace *space;
    PlJob *job;
    PlBudget budget;
    PlChain chain;
    PlVanishing *vanishing;
    double rate, detection_error;
    guint32 *tangible;
    double *idle; /* by tangible state: the probability that a step leaves it where it is */
    double *now, *iterate, *scratch;

    double *matrix; /* between the tangible states over `matrix_time`; may be NULL */
    double matrix_time;
};

PlUniformized *pl_uniformized_new(const PlSolution *limit, PlJob *job, GError **error)
{
    const PlSpace *space = limit->space;
    g_autoptr(PlUniformized) u = g_new(PlUniformized, 1);
    *u = (PlUniformized){limit, space, job, pl_graph_budget(space, space->n_states, job), .rate = 0};
    if (!pl_chain_init_from(&u->chain, space, NULL, &u->budget, error) ||
        !(u->vanishing = pl_vanishing_new(space, &u->chain, &u->budget, job, error)) ||
        !(u->tangible = pl_block_new(&u->budget, space->n_tangible, sizeof(guint32), error)) ||
        !(u->idle = pl_block_new(&u->budget, space->n_tangible, sizeof(double), error)) ||
        !(u->now = pl_block_new(&u->budget, space->n_states, sizeof(double), error)) ||
        !(u->iterate = pl_block_new(&u->budget, space->n_states, sizeof(double), error)) ||
        !(u->scratch = pl_block_new(&u->budget, space->n_states, sizeof(double), error)))
        return NULL;
    for (guint32 i = 0, k = 0; i < space->n_states; i++) {
        if (pl_graph_is_tangible(space, i)) {
            for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++)
                u->idle[k] += pl_chain_rate(&u->chain, arc);
            u->rate = MAX(u->rate, SLACK * u->idle[k]);
            u->tangible[k++] = i;
        }
        if (!pl_pass_continues(job, i, error))
            return NULL;
    }
    u->rate = u->rate > 0 ? u->rate : 1;
    for (guint32 k = 0; k < space->n_tangible; k++)
        u->idle[k] = 1 - u->idle[k] / u->rate;
    pl_uniformized_restart(u);
    return g_steal_pointer(&u);
}

void pl_uniformized_free(PlUniformized *u)
{
    pl_chain_clear(&u->chain);
    g_clear_pointer(&u->vanishing, pl_vanishing_free);
    g_free(u->tangible);
    g_free(u->idle);
    g_free(u->now);
    g_free(u->iterate);
    g_free(u->scratch);
    g_free(u->matrix);
    g_free(u);
}

static double *cleared(const PlUniformized *u, double *x)
{
    return memset(x, 0, u->space->n_states * sizeof *x);
}

void pl_uniformized_restart(PlUniformized *u)
{
    cleared(u, u->now)[0] = 1;
    pl_vanishing_drain(u->vanishing, u->now);
    u->detection_error = 0;
}

double pl_uniformized_step_time(const PlUniformized *u)
{
    return 1 / u->rate;
}

static double distance(const PlUniformized *u, const double *x)
{
    double sum = 0;
    for (guint32 k = 0; k < u->space->n_tangible; k++)
        sum += fabs(x[u->tangible[k]] - u->limit->occupancy[u->tangible[k]]);
    return sum;
}

double pl_uniformized_distance(const PlUniformized *u)
{
    return distance(u, u->now);
}

double pl_uniformized_detection_error(const PlUniformized *u)
{
    return u->detection_error;
}

/* Adds the flows out of the tangible states of `from`, times `scale`, to their targets. It ends early
 * when the job is cancelled. */
static void push(const PlUniformized *u, const double *from, double scale, double *restrict to)
{
    const PlChain chain = u->chain;
    for (guint32 k = 0; k < u->space->n_tangible && pl_pass_continues(u->job, k, NULL); k++) {
        const guint32 i = u->tangible[k];
        const double share = from[i] * scale;
        pl_chain_read_ahead(&chain, chain.start[i]);
        for (guint32 arc = chain.start[i]; share > 0 && arc < chain.start[i + 1]; arc++)
            to[chain.target[arc]] += share * pl_chain_rate(&chain, arc);
    }
}

static void step(PlUniformized *u)
{
    double *from = u->iterate, *to = u->scratch;
    for (guint32 k = 0; k < u->space->n_tangible; k++)
        to[u->tangible[k]] = from[u->tangible[k]] * u->idle[k];
    push(u, from, 1 / u->rate, to);
    pl_vanishing_drain(u->vanishing, to);
    u->iterate = to;
    u->scratch = from;
}

/* Once within this distance of the steady state, a distribution stays within it. */
static gboolean has_settled(PlUniformized *u)
{
    const double tolerance = SETTLED + 2 * u->limit->error_estimate;
    if (distance(u, u->iterate) > tolerance)
        return FALSE;
    u->detection_error = 2 * tolerance;
    return TRUE;
}

static gboolean fail_too_stiff(const PlUniformized *u, double steps, GError **error)
{
    return pl_fail(
        error, PL_ERROR_LIMIT,
        _("a step of the time takes %s passes over %s markings, as the rates lie so far apart; choose a "
          "shorter time, or make the fastest transitions immediate"),
        pl_number_digits(steps, 2).text, pl_count(u->space->n_tangible).text);
}

/* Replaces `x` with the Poisson mixture of its steps. The weights start far enough below the mean to
 * lose nothing, and are normalized at the end. */
static gboolean sum_poisson_series(PlUniformized *u, double *x, double mean, gboolean may_settle,
                                   GError **error)
{
    const guint32 n = u->space->n_states;
    const double first = floor(MAX(0, mean - POISSON_DEVIATIONS * sqrt(mean)));
    const double max_steps =
        MAX(MAX_WORK / (pl_space_n_firings(u->space) + (double)STEP_OVERHEAD), STEPS_ALWAYS_ALLOWED);
    memcpy(u->iterate, x, n * sizeof *x);
    cleared(u, u->scratch);
    cleared(u, x);
    double weight = 1, total = 0;
    for (guint64 steps = 0; (double)steps <= mean || weight > NEGLIGIBLE_WEIGHT * total; steps++) {
        const double k = (double)steps;
        if (may_settle && k <= first && steps % STEPS_PER_CHECK == 0 && has_settled(u)) {
            memcpy(x, u->iterate, n * sizeof *x);
            return TRUE;
        }
        if (k > max_steps && mean > 2 * max_steps)
            return fail_too_stiff(u, mean, error);
        if (k >= first) {
            pl_add_multiple(x, u->iterate, weight, n);
            total += weight;
            weight *= mean / (k + 1);
        }
        step(u);
        if (!pl_job_continues(u->job, error))
            return FALSE;
    }
    pl_normalize(x, n);
    return TRUE;
}

PL_VECTORIZED static gboolean square(PlUniformized *u, GError **error)
{
    const gsize n = u->space->n_tangible;
    PlBudget budget = u->budget;
    g_autofree double *old = g_steal_pointer(&u->matrix);
    if (!(u->matrix = pl_block_new(&budget, n * n, sizeof(double), error)))
        return FALSE;
    for (gsize i = 0; i < n; i++) {
        for (gsize k = 0; k < n; k++)
            if (old[i * n + k] > NEGLIGIBLE_ENTRY)
                pl_add_multiple(u->matrix + i * n, old + k * n, old[i * n + k], n);
        pl_normalize(u->matrix + i * n, (guint32)n);
        if (!pl_job_continues(u->job, error))
            return FALSE;
    }
    u->matrix_time *= 2;
    return TRUE;
}

/* Makes the matrix of a time so short that it holds at most one step on average, and doubles to `time`. */
static gboolean start_matrix(PlUniformized *u, double time, GError **error)
{
    const gsize n = u->space->n_tangible;
    g_autofree double *row = g_new(double, u->space->n_states);
    if (!u->matrix && !(u->matrix = pl_block_new(&u->budget, n * n, sizeof(double), error)))
        return FALSE;
    for (u->matrix_time = time; u->matrix_time * u->rate > 1;)
        u->matrix_time /= 2;
    for (gsize i = 0; i < n; i++) {
        cleared(u, row)[u->tangible[i]] = 1;
        if (!sum_poisson_series(u, row, u->matrix_time * u->rate, FALSE, error))
            return FALSE;
        for (gsize j = 0; j < n; j++)
            u->matrix[i * n + j] = row[u->tangible[j]];
    }
    return TRUE;
}

static gboolean advance_by_matrix(PlUniformized *u, double time, GError **error)
{
    const gsize n = u->space->n_tangible;
    if (time != u->matrix_time && time != 2 * u->matrix_time && !start_matrix(u, time, error))
        return FALSE;
    while (u->matrix_time < time)
        if (!square(u, error))
            return FALSE;
    double *next = cleared(u, u->scratch);
    for (gsize i = 0; i < n; i++)
        pl_add_multiple(next, u->matrix + i * n, u->now[u->tangible[i]], n);
    for (gsize i = 0; i < n; i++)
        u->now[u->tangible[i]] = next[i];
    return TRUE;
}

gboolean pl_uniformized_advance(PlUniformized *u, double time, GError **error)
{
    const double n = u->space->n_tangible, steps = time * u->rate;
    if (!isfinite(steps))
        return fail_too_stiff(u, steps, error);
    if (n <= MAX_DENSE && steps > MIN_STEPS_FOR_DENSE &&
        n * n * n * log2(steps) < DENSE_SPEEDUP * steps * pl_space_n_firings(u->space))
        return advance_by_matrix(u, time, error);
    return sum_poisson_series(u, u->now, steps, TRUE, error);
}

const double *pl_uniformized_occupancy(PlUniformized *u)
{
    double *occupancy = cleared(u, u->scratch);
    push(u, u->now, 1, occupancy);
    pl_vanishing_occupy(u->vanishing, occupancy);
    for (guint32 k = 0; k < u->space->n_tangible; k++)
        occupancy[u->tangible[k]] = u->now[u->tangible[k]];
    return occupancy;
}
