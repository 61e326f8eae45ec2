/* Elasticities of a target by simulation, with intervals. */
#pragma once

#include "analysis/simulation/simulation.h"

typedef struct PlElasticities PlElasticities;

struct PlElasticities {
    /* Set by the caller. The speeds of the transitions in a group change together. */
    const PlInstances *groups;
    guint n_groups;
    void (*on_progress)(const PlElasticities *so_far); /* may be NULL */
    gpointer data;
    PlEstimate *by_group; /* room for the results; NaN for a group that the budget does not reach */

    PlEstimate figure;
    guint64 events;
    gboolean precise;
};

/* Estimates the target as pl_estimate() does. Those runs then go on, and give the elasticities to exponential
 * and immediate transitions all at once, by likelihood ratios. A transition with clocks takes paired runs of
 * its own, as does every transition of a net that dies, grows or has several recurrent classes.
 *
 * `options->precision` is the half-width to stop at, relative for an elasticity beyond 1. Fails as
 * pl_simulate() and pl_check_elasticity_exists() do. */
gboolean pl_simulate_elasticities(const PlTarget *target, const PlSimulationOptions *options,
                                  PlElasticities *result, PlJob *job, GError **error);

/* Fails with PL_ERROR_NOT_APPLICABLE on a value that is 0, infinite or undefined. */
gboolean pl_check_elasticity_exists(double value, GError **error);
