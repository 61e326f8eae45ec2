#include "analysis/bounds/subnets/queueing.h"

#include <math.h>
#include <stdlib.h>

#include "analysis/bounds/rounding.h"
#include "analysis/markov/product-form/convolution.h"

#define MAX_TERMS 4e7     /* about a second */
#define MAX_CUSTOMERS 4e6 /* 128 MB */

/* Convolves G with a station's f(n) = D^n / Π min(j, k), which is geometric from n = k on. */
static gboolean convolve(const PlScaled *before, PlScaled *after, guint customers, double demand,
                         guint servers, const PlJob *job)
{
    g_autofree PlScaled *f = pl_exponential_series(demand, servers);
    return pl_convolve(before, after, customers, (PlStationFactors){f, servers, demand / servers}, job, NULL);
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
    g_autofree PlScaled *g = pl_exponential_series(delay, n), *next = g_new(PlScaled, n + 1);
    for (guint i = 0; i < queues; i++) {
        if (!convolve(g, next, n, sorted[i].demand * most, (guint)sorted[i].servers, job))
            return NAN;
        PlScaled *swap = g;
        g = next;
        next = swap;
    }

    /* Each term of G passes through three roundings for each customer, and two for each server and station.
     */
    const double roundings = 3 * customers + 2 * (cost / customers + count);
    return fmin(asymptote, pl_above(most * pl_unscaled(g[n - 1], g[n].exponent) / g[n].fraction,
                                    pl_sum_error(roundings + count)));
}
