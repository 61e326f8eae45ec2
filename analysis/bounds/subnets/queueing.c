#include "analysis/bounds/subnets/queueing.h"

#include <math.h>
#include <stdlib.h>

#define MAX_TERMS 4e7
#define MAX_CUSTOMERS 4e6

static double log_sum(double a, double b)
{
    const double high = fmax(a, b), low = fmin(a, b);
    return low - high > -40 ? high + log1p(exp(low - high)) : high;
}

/* Convolves log G with a station's f(n) = D^n / Π min(j, k), which is geometric from n = k on. */
static void convolve(const double *before, double *after, guint customers, double demand, guint servers)
{
    g_autofree double *f = g_new0(double, servers + 1);
    for (guint j = 1; j <= servers; j++)
        f[j] = f[j - 1] + log(demand / j);
    const double ratio = log(demand / servers);
    double queued = -INFINITY;
    for (guint n = 0; n <= customers; n++) {
        if (n >= servers)
            queued = log_sum(queued + ratio, f[servers] + before[n - servers]);
        after[n] = queued;
        for (guint j = 0; j < servers && j <= n; j++)
            after[n] = log_sum(after[n], f[j] + before[n - j]);
    }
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
    if (!isnormal(most) || customers > MAX_CUSTOMERS)
        return most;

    /* Time is counted in units of 1 / most, which keeps the logarithms small. */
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
        return most;
    for (guint i = queues; i < count; i++)
        delay += sorted[i].demand * most;
    *terms += cost;

    const guint n = (guint)customers;
    g_autofree double *g = g_new0(double, n + 1), *next = g_new(double, n + 1);
    for (guint j = 1; j <= n; j++)
        g[j] = g[j - 1] + log(delay / j);
    for (guint i = 0; i < queues; i++) {
        if (!pl_job_continues(job, NULL))
            return NAN;
        convolve(g, next, n, sorted[i].demand * most, (guint)sorted[i].servers);
        double *swap = g;
        g = next;
        next = swap;
    }
    return most * fmin(1, exp(g[n - 1] - g[n]));
}
