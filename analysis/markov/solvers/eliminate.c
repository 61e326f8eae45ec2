/* States are eliminated from the last to the first. All the fill then stays inside the envelope of the
 * matrix, which breadth-first numbering keeps narrow for chains of few dimensions. */
#include <float.h>
#include <math.h>

#include "analysis/base/vectorize.h"
#include "analysis/markov/solvers/poisson.h"

#define RESCALE_ABOVE 1e100        /* leaves room for a ratio of rates before a double overflows */
enum { WORK_PER_CHECK = 1 << 22 }; /* multiplications between polls: a few milliseconds */

/* When state k goes, only states from top[k] on lead to it, and it leads only to states from left[k] on.
 * Row i holds the columns from left[i] on, the first of them at offset[i]. */
typedef struct {
    guint32 *top, *left;
    guint64 *offset;
} Envelope;

static void envelope_clear(Envelope *envelope)
{
    g_free(envelope->top);
    g_free(envelope->left);
    g_free(envelope->offset);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Envelope, envelope_clear)

static gboolean find_envelope(Envelope *envelope, const PlChain *chain, const PlJob *job, GError **error)
{
    const guint32 n = chain->n;
    if (!pl_block_resize(&envelope->top, n, sizeof(guint32), error) ||
        !pl_block_resize(&envelope->left, n, sizeof(guint32), error) ||
        !pl_block_resize(&envelope->offset, (guint64)n + 1, sizeof(guint64), error))
        return FALSE;
    const Envelope e = *envelope;
    for (guint32 i = 0; i < n; i++)
        e.top[i] = i;
    for (guint32 i = n, left = n; i-- > 0;) {
        left = MIN(left, i);
        for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++) {
            const guint32 j = chain->target[arc];
            left = MIN(left, j);
            e.top[j] = MIN(e.top[j], i);
        }
        e.left[i] = left;
        if (!pl_pass_continues(job, i, error))
            return FALSE;
    }
    for (guint32 k = n - 1; k > 0; k--)
        e.top[k - 1] = MIN(e.top[k - 1], e.top[k]);
    e.offset[0] = 0;
    for (guint32 i = 0, end = 0; i < n; i++) {
        while (end < n && e.top[end] <= i)
            end++;
        e.offset[i + 1] = e.offset[i] + end - e.left[i];
    }
    return TRUE;
}

double pl_elimination_cost(const PlChain *chain, PlBudget budget, const PlJob *job)
{
    g_auto(Envelope) e = {0};
    if (!find_envelope(&e, chain, job, NULL))
        return INFINITY;
    double cost = 0;
    for (guint32 k = 0; k < chain->n; k++)
        cost += (double)(k - e.top[k]) * (k - e.left[k]);
    const guint64 size = e.offset[chain->n];
    return pl_budget_take(&budget, size * sizeof(double), NULL) ? cost + 4 * (double)size : INFINITY;
}

static double *entry(const Envelope *e, double *matrix, guint32 row, guint32 column)
{
    return &matrix[e->offset[row] + column - e->left[row]];
}

/* Sends what enters state k straight on to where it would go next. The diagonal keeps k's exit rate, of
 * which `leak` leaves the chain. */
PL_VECTORIZED static void eliminate_state(const Envelope *e, double *matrix, guint32 k, double leak)
{
    const guint32 count = k - e->left[k];
    double *row = entry(e, matrix, k, e->left[k]);
    double exit = leak + DBL_MIN;
    for (guint32 j = 0; j < count; j++)
        exit += row[j];
    for (guint32 j = 0; j < count; j++)
        row[j] /= exit;
    row[count] = exit;
    for (guint32 i = e->top[k]; i < k; i++)
        if (*entry(e, matrix, i, k) != 0)
            pl_add_multiple(entry(e, matrix, i, e->left[k]), row, *entry(e, matrix, i, k), count);
}

/* Probabilities may span more than a double's range, so the earlier ones are scaled down as later ones grow.
 */
static gboolean substitute(const Envelope *e, double *matrix, guint32 n, double *x, const PlJob *job,
                           GError **error)
{
    guint32 first_positive = 0;
    x[0] = 1;
    for (guint32 k = 1; k < n; k++) {
        if (!pl_pass_continues(job, k, error))
            return FALSE;
        const double exit = *entry(e, matrix, k, k);
        double inflow = 0;
        for (guint32 i = e->top[k]; i < k; i++)
            inflow += x[i] * *entry(e, matrix, i, k);
        if (inflow <= exit * RESCALE_ABOVE) {
            x[k] = inflow / exit;
            continue;
        }
        for (guint32 i = first_positive; i < k; i++)
            x[i] *= exit / inflow;
        x[k] = 1;
        while (x[first_positive] == 0)
            first_positive++;
    }
    pl_normalize(x, n);
    return TRUE;
}

/* The rates within the envelope, but for those out of the states whose `role` (may be NULL) is not free. */
static double *load(Envelope *e, const PlChain *chain, const guint8 *role, PlBudget *budget, const PlJob *job,
                    GError **error)
{
    if (!find_envelope(e, chain, job, error))
        return NULL;
    g_autofree double *matrix = pl_block_new(budget, e->offset[chain->n], sizeof(double), error);
    for (guint32 i = 0; matrix && i < chain->n; i++) {
        if (!role || role[i] == PL_STATE_FREE)
            for (guint32 arc = chain->start[i]; arc < chain->start[i + 1]; arc++)
                *entry(e, matrix, i, chain->target[arc]) += pl_chain_rate(chain, arc);
        if (!pl_pass_continues(job, i, error))
            return NULL;
    }
    return g_steal_pointer(&matrix);
}

/* Counts the work of eliminating state k, and polls the job when enough has been done. */
static gboolean continues_after(const Envelope *e, guint32 k, guint64 *work, const PlJob *job, GError **error)
{
    *work += (guint64)(k - e->top[k]) * (k - e->left[k]);
    if (*work <= WORK_PER_CHECK)
        return TRUE;
    *work = 0;
    return pl_job_continues(job, error);
}

/* A state that is not free leaks at rate 1 and has its value for `f`, which keeps it at that value. */
gboolean pl_poisson_eliminate(const PlPoisson *equation, double *h, PlBudget budget, const PlJob *job,
                              GError **error)
{
    const guint32 n = equation->chain->n;
    g_auto(Envelope) e = {0};
    g_autofree double *matrix = load(&e, equation->chain, equation->role, &budget, job, error);
    g_autofree double *leak = matrix ? pl_block_new(&budget, n, sizeof(double), error) : NULL;
    if (!leak)
        return FALSE;
    for (guint32 i = 0; i < n; i++) {
        leak[i] = equation->role[i] != PL_STATE_FREE;
        if (equation->role[i] != PL_STATE_FIXED)
            h[i] = equation->role[i] == PL_STATE_FREE ? equation->f[i] : 0;
    }
    guint64 work = 0;
    for (guint32 k = n; k-- > 0;) {
        eliminate_state(&e, matrix, k, leak[k]);
        h[k] /= *entry(&e, matrix, k, k);
        leak[k] /= *entry(&e, matrix, k, k);
        for (guint32 i = e.top[k]; i < k; i++) {
            h[i] += *entry(&e, matrix, i, k) * h[k];
            leak[i] += *entry(&e, matrix, i, k) * leak[k];
        }
        if (!continues_after(&e, k, &work, job, error))
            return FALSE;
    }
    for (guint32 k = 0; k < n; k++) {
        for (guint32 j = e.left[k]; j < k; j++)
            h[k] += *entry(&e, matrix, k, j) * h[j];
        if (!pl_pass_continues(job, k, error))
            return FALSE;
    }
    return TRUE;
}

gboolean pl_eliminate(const PlChain *chain, double *x, PlBudget budget, const PlJob *job, GError **error)
{
    g_auto(Envelope) e = {0};
    g_autofree double *matrix = load(&e, chain, NULL, &budget, job, error);
    if (!matrix)
        return FALSE;
    guint64 work = 0;
    for (guint32 k = chain->n - 1; k > 0; k--) {
        eliminate_state(&e, matrix, k, 0);
        if (!continues_after(&e, k, &work, job, error))
            return FALSE;
    }
    return substitute(&e, matrix, chain->n, x, job, error);
}
