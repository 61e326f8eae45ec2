/* Every tangible state is made to tick at the same rate, so that the distribution after a time is a Poisson
 * mixture of those after k ticks. For a small chain and a long time, the matrix of a short time is squared
 * instead. Nothing is subtracted in either. */
#include "analysis/markov/uniformization.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/base/vectorize.h"
#include "analysis/markov/vanishing.h"
#include "analysis/states/graph.h"

#define NEGLIGIBLE_WEIGHT 1e-17
#define SETTLED 1e-10
#define MAX_WORK 5e9 /* arcs followed in one advance */
#define SLACK 1.02   /* ticks a little faster than any state, so that the ticks have no period */

enum { TICKS_PER_CHECK = 16, MAX_DENSE = 1500, TICKS_ALWAYS_ALLOWED = 10000 };

struct PlUniformized {
    const PlSolution *limit;
    const PlSpace *space;
    PlJob *job;
    PlBudget budget;
    PlChain chain;
    PlVanishing *vanishing;
    double rate, shortcut;
    guint32 *tangible;
    double *idle; /* by tangible state: the probability that a tick leaves it where it is */
    double *now, *ticked, *scratch;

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
        !(u->ticked = pl_block_new(&u->budget, space->n_states, sizeof(double), error)) ||
        !(u->scratch = pl_block_new(&u->budget, space->n_states, sizeof(double), error)))
        return NULL;
    for (guint32 i = 0, k = 0; i < space->n_states; i++) {
        if (pl_graph_is_tangible(space, i)) {
            for (guint32 arc = space->start[i]; arc < space->start[i + 1]; arc++)
                u->idle[k] += pl_chain_rate(&u->chain, arc);
            u->rate = MAX(u->rate, SLACK * u->idle[k]);
            u->tangible[k++] = i;
        }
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
    g_free(u->ticked);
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
    u->shortcut = 0;
}

double pl_uniformized_tick(const PlUniformized *u)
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

double pl_uniformized_shortcut(const PlUniformized *u)
{
    return u->shortcut;
}

/* Adds the flows out of the tangible states of `from`, times `scale`, to their targets. */
static void push(const PlUniformized *u, const double *from, double scale, double *restrict to)
{
    const PlChain chain = u->chain;
    for (guint32 k = 0; k < u->space->n_tangible; k++) {
        const guint32 i = u->tangible[k];
        const double share = from[i] * scale;
        pl_chain_read_ahead(&chain, chain.start[i]);
        for (guint32 arc = chain.start[i]; share > 0 && arc < chain.start[i + 1]; arc++)
            to[chain.target[arc]] += share * pl_chain_rate(&chain, arc);
    }
}

static void tick(PlUniformized *u)
{
    double *from = u->ticked, *to = u->scratch;
    for (guint32 k = 0; k < u->space->n_tangible; k++)
        to[u->tangible[k]] = from[u->tangible[k]] * u->idle[k];
    push(u, from, 1 / u->rate, to);
    pl_vanishing_drain(u->vanishing, to);
    u->ticked = to;
    u->scratch = from;
}

/* Once within this distance of the steady state, a distribution stays within it. */
static gboolean has_settled(PlUniformized *u)
{
    const double tolerance = SETTLED + 2 * u->limit->error_estimate;
    if (distance(u, u->ticked) > tolerance)
        return FALSE;
    u->shortcut = 2 * tolerance;
    return TRUE;
}

static gboolean fail_too_stiff(const PlUniformized *u, double ticks, GError **error)
{
    return pl_fail(
        error, PL_ERROR_LIMIT,
        "a step of the time takes %s passes over %s markings, as the rates lie so far apart; choose a "
        "shorter time, or make the fastest transitions immediate",
        pl_number_digits(ticks, 2).text, pl_count(u->space->n_tangible).text);
}

/* Replaces `x` with the Poisson mixture of its ticks. The weights start far enough below the mean to lose
 * nothing, and are normalized at the end. */
static gboolean mix_ticks(PlUniformized *u, double *x, double mean, gboolean may_settle, GError **error)
{
    const guint32 n = u->space->n_states;
    const double first = floor(MAX(0, mean - 9 * sqrt(mean)));
    const double most_ticks = MAX(MAX_WORK / (pl_space_n_firings(u->space) + 64.0), TICKS_ALWAYS_ALLOWED);
    memcpy(u->ticked, x, n * sizeof *x);
    cleared(u, u->scratch);
    cleared(u, x);
    double weight = 1, total = 0;
    for (guint64 ticks = 0; (double)ticks <= mean || weight > NEGLIGIBLE_WEIGHT * total; ticks++) {
        const double k = (double)ticks;
        if (may_settle && k <= first && ticks % TICKS_PER_CHECK == 0 && has_settled(u)) {
            memcpy(x, u->ticked, n * sizeof *x);
            return TRUE;
        }
        if (k > most_ticks && mean > 2 * most_ticks)
            return fail_too_stiff(u, mean, error);
        if (k >= first) {
            pl_add_multiple(x, u->ticked, weight, n);
            total += weight;
            weight *= mean / (k + 1);
        }
        tick(u);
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
            if (old[i * n + k] > 1e-150)
                pl_add_multiple(u->matrix + i * n, old + k * n, old[i * n + k], n);
        pl_normalize(u->matrix + i * n, (guint32)n);
        if (!pl_job_continues(u->job, error))
            return FALSE;
    }
    u->matrix_time *= 2;
    return TRUE;
}

/* Makes the matrix of a time so short that it holds at most one tick on average, and doubles to `time`. */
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
        if (!mix_ticks(u, row, u->matrix_time * u->rate, FALSE, error))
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
    const double n = u->space->n_tangible, ticks = time * u->rate;
    if (!isfinite(ticks))
        return fail_too_stiff(u, ticks, error);
    if (n <= MAX_DENSE && ticks > 64 && n * n * n * log2(ticks) < 100 * ticks * pl_space_n_firings(u->space))
        return advance_by_matrix(u, time, error);
    return mix_ticks(u, u->now, ticks, TRUE, error);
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
