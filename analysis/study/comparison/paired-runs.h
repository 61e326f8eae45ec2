/* Independent runs of one variant of a net, on the random numbers that the same runs of any other variant
 * get. */
#pragma once

#include "analysis/study/quantity.h"

/* Enough for Student's t to be near its limit, and few enough for each run to be long. */
#define PL_PAIRED_RUNS 12

/* A variant's value in each run. Their mean is the estimate, and they are as good as independent. */
typedef struct {
    double run[PL_PAIRED_RUNS];
} PlRunValues;

typedef struct {
    const PlQuantity *quantities;
    guint n_quantities;
    gboolean
        by_node; /* also the mean tokens or throughput of each drawn node, in the order of pl_net_node_at() */
    guint64 seed;
    guint series;        /* runs of different series are independent */
    double length;       /* of a run, in model time, with its warm-up */
    guint64 max_firings; /* of one run */
} PlPairedPlan;

/* The samples of each quantity, and then of each node, in a new array. They are jackknife pseudo-values, so a
 * ratio of averages has no bias of the first order. Adds the firings made to `events`. Fails as
 * pl_system_compile() and the simulator do, and with PL_ERROR_LIMIT past `max_firings`. */
PlRunValues *pl_paired_runs(const PlNet *net, const PlPairedPlan *plan, guint64 *events, PlJob *job,
                            GError **error);

/* The sum of values, which are by index of `system`, over the instances of a drawn node. */
double pl_node_total(const PlSystem *system, const PlNode *node, const double *values);
