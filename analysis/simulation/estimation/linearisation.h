/* What the two ways of simulating elasticities share: the relative change of the target as a linear function
 * of a run's averages and controls, and the interval of an elasticity. */
#pragma once

#include "analysis/simulation/estimation/elasticities.h"
#include "analysis/simulation/estimation/stopping.h"

typedef struct {
    const PlTarget *target;
    guint n_terms;
    double *means, *slopes; /* by term: about where it is linearised, and the derivative of the logarithm */
    double *responses;      /* by transition: the same derivative by its control; 0 without a fit */
} PlLinearisation;

/* Linearises about `terms`, with the fit of the estimator. Start it as {0}; it may be set again. */
void pl_linearise(PlLinearisation *linear, const PlTarget *target, const double *terms,
                  const PlEstimator *estimator);
void pl_linearisation_clear(PlLinearisation *linear);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlLinearisation, pl_linearisation_clear)

/* The relative change of the target under other terms. */
double pl_linear_change(const PlLinearisation *linear, const double *terms);

/* Student's interval from independent samples of an elasticity. */
PlEstimate pl_elasticity_interval(PlMoments samples, double confidence);

/* How many times the work it takes to bring an elasticity to the precision. */
double pl_elasticity_need(PlEstimate elasticity, double precision);
