/* What a simulation is asked for: a measure or a throughput, as a function of long-run averages, its terms.
 */
#pragma once

#include "analysis/system/origins.h"

/* It borrows everything. */
typedef struct {
    const PlSystem *system;
    PlInstances transitions; /* without a measure, the sum of their throughputs is the one term */
    guint32 measure;         /* of `system`, or PL_NONE */
} PlTarget;

guint pl_target_n_terms(const PlTarget *target);

/* Picks the terms out of what pl_trajectory_averages() gives. */
void pl_target_terms(const PlTarget *target, const double *averages, double *terms);

double pl_target_value(const PlTarget *target, const double *terms);

/* The derivative of the value by each term, by central differences; 0 for a term that is 0. */
void pl_target_gradient(const PlTarget *target, const double *terms, double *gradient);
