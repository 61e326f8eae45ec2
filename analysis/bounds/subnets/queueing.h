/* Closed product-form queueing networks with one class of customers (Gordon & Newell 1967). */
#pragma once

#include "analysis/base/job.h"

typedef struct {
    double demand;  /* visits·time */
    double servers; /* at least 1; may be INFINITY */
} PlStation;

/* The throughput for a visit ratio of 1, rounded up, by Buzen's convolution with an unlimited exponent: all
 * its terms are positive, so it keeps its precision at any population. INFINITY when no station has a demand.
 *
 * Costs `customers` times the servers of the stations at which a customer can wait, which is added to
 * `terms`. Where that would take more than about a second, the stations with the most servers are given as
 * many as they can use, so the result is an upper bound. Returns NaN once the job is cancelled. */
double pl_network_throughput(const PlStation *stations, guint count, double customers, double *terms,
                             const PlJob *job);
