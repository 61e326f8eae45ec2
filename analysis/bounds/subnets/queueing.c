#include "analysis/bounds/subnets/queueing.h"

#include <math.h>
#include <stdlib.h>

#include "analysis/bounds/rounding.h"

#define MAX_TERMS 4e7     /* about a second */
#define MAX_CUSTOMERS 4e6 /* 128 MB */
#define TERMS_BETWEEN_POLLS 100000

/* fraction·2^exponent. The normalising constants pass the range of a double, and their logarithms would lose
 * digits. */
typedef struct {
    double fraction;
    gint64 exponent;
} Scaled;

static Scaled scaled(double value, gint64 exponent)
{
    int shift;
    const double fraction = frexp(value, &shift);
    return (Scaled){fraction, exponent + shift};
}

static Scaled product(Scaled a, Scaled b)
{
    return scaled(a.fraction * b.fraction, a.exponent + b.exponent);
}

/* The value over 2^exponent. */
static double unscaled(Scaled a, gint64 exponent)
{
    return ldexp(a.fraction, (int)CLAMP(a.exponent - exponent, 2 * DBL_MIN_EXP, 2 * DBL_MAX_EXP));
}

static Scaled sum(Scaled a, Scaled b)
{
    if (a.fraction == 0 || b.fraction == 0)
        return a.fraction == 0 ? b : a;
    const gint64 exponent = MAX(a.exponent, b.exponent);
    return scaled(unscaled(a, exponent) + unscaled(b, exponent), exponent);
}

/* demand^j / j! for j up to `last`, in a new array. */
static Scaled *exponential_series(double demand, guint last)
{
    Scaled *terms = g_new(Scaled, last + 1);
    terms[0] = scaled(1, 0);
    for (guint j = 1; j <= last; j++)
        terms[j] = product(terms[j - 1], scaled(demand / j, 0));
    return terms;
}

/* Convolves G with a station's f(n) = D^n / Π min(j, k), which is geometric from n = k on. */
static gboolean convolve(const Scaled *before, Scaled *after, guint customers, double demand, guint servers,
                         const PlJob *job)
{
    g_autofree Scaled *f = exponential_series(demand, servers);
    const Scaled ratio = scaled(demand / servers, 0);
    const guint between_polls = TERMS_BETWEEN_POLLS / servers + 1;
    Scaled queued = {0};
    for (guint n = 0; n <= customers; n++) {
        if (n % between_polls == 0 && !pl_job_continues(job, NULL))
            return FALSE;
        if (n >= servers)
            queued = sum(product(queued, ratio), product(f[servers], before[n - servers]));
        after[n] = queued;
        for (guint j = 0; j < servers && j <= n; j++)
            after[n] = sum(after[n], product(f[j], before[n - j]));
    }
    return TRUE;
}

static int compare_servers(const void *first, const void *second)
{
    const PlStation *a = first, *b = second;
    return (a->servers > b->servers) - (a->servers < b->servers);
}

double pl_network_throughput(const PlStation *stations, guint count, double customers, double *terms,
                             const PlJob *job)
{
    double total = 0, most = INFINITY;
    for (guint i = 0; i < count; i++) {
        total += stations[i].demand;
        most = fmin(most, stations[i].servers / stations[i].demand);
    }
    most = customers > 0 ? fmin(most, customers / total) : 0;
    const double asymptote = pl_above(most, pl_sum_error(count));
    if (!isnormal(most) || customers > MAX_CUSTOMERS)
        return asymptote;

    /* Time is counted in units of 1 / most, which keeps each demand within the range of a double. */
    g_autofree PlStation *sorted = g_memdup2(stations, count * sizeof *stations);
    qsort(sorted, count, sizeof *sorted, compare_servers);
    guint queues = 0;
    double cost = 0, delay = 0;
    for (; queues < count && sorted[queues].servers < customers; queues++) {
        if (cost + customers * sorted[queues].servers > MAX_TERMS)
            break;
        cost += customers * sorted[queues].servers;
    }
    if (queues == 0)
        return asymptote;
    for (guint i = queues; i < count; i++)
        delay += sorted[i].demand * most;
    *terms += cost;

    const guint n = (guint)customers;
    g_autofree Scaled *g = exponential_series(delay, n), *next = g_new(Scaled, n + 1);
    for (guint i = 0; i < queues; i++) {
        if (!convolve(g, next, n, sorted[i].demand * most, (guint)sorted[i].servers, job))
            return NAN;
        Scaled *swap = g;
        g = next;
        next = swap;
    }

    /* Each term of G passes through three roundings for each customer, and two for each server and station.
     */
    const double roundings = 3 * customers + 2 * (cost / customers + count);
    return fmin(asymptote, pl_above(most * unscaled(g[n - 1], g[n].exponent) / g[n].fraction,
                                    pl_sum_error(roundings + count)));
}
