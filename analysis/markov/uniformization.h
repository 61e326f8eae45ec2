/* Carries a distribution over the tangible markings forward in time. */
#pragma once

#include "analysis/markov/solvers/chain.h"

/* The most that one advance adds to the absolute error of a distribution that has not yet settled. */
#define PL_ADVANCE_ERROR 1e-13

typedef struct PlUniformized PlUniformized;

/* For the space of a steady state, which tells when there is no need to go on. */
PlUniformized *pl_uniformized_new(const PlSolution *limit, PlJob *job, GError **error);
void pl_uniformized_free(PlUniformized *uniformized);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlUniformized, pl_uniformized_free)

/* Goes back to time 0. */
void pl_uniformized_restart(PlUniformized *uniformized);

gboolean pl_uniformized_advance(PlUniformized *uniformized, double time, GError **error);

/* The mean holding time of the fastest marking. */
double pl_uniformized_step_time(const PlUniformized *uniformized);

/* The sum of the differences between the probabilities now and in the steady state. */
double pl_uniformized_distance(const PlUniformized *uniformized);

/* A bound on that sum for a distribution that was taken to have settled, or 0 when none was. */
double pl_uniformized_detection_error(const PlUniformized *uniformized);

/* The occupancies now, as pl_figures_init() takes them. Good until the next call on the chain. */
const double *pl_uniformized_occupancy(PlUniformized *uniformized);
