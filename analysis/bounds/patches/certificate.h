/* A certificate: multipliers for the relaxation's rows. Any values prove a bound, and good ones a tight one.
 * Nothing that the solver computes is trusted until pl_certificate_check() has evaluated it. */
#pragma once

#include "analysis/bounds/patches/relaxation.h"

typedef struct {
    double *potential;  /* by state of the relaxation: the multiplier of its balance equation */
    double *multiplier; /* by coupling row */
} PlCertificate;

/* All 0. */
PlCertificate *pl_certificate_new(const PlRelaxation *relaxation);
void pl_certificate_free(PlCertificate *certificate);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlCertificate, pl_certificate_free)

/* The lower bound that the certificate proves on the average with these costs, rounded down; -INFINITY when
 * it proves none. `max_throughput` has a proven upper bound, or INFINITY, for each transition. Linear time.
 */
double pl_certificate_check(const PlRelaxation *relaxation, const double *costs,
                            const PlCertificate *certificate, const double *max_throughput);

/* For improving a certificate, with no care for rounding: by column, in a new array, the cost with the
 * coupling rows priced in. */
double *pl_certificate_prices(const PlRelaxation *relaxation, const double *costs,
                              const PlCertificate *certificate);

/* A variable's reduced cost, from its price and its patch's potentials. */
static inline double pl_reduced_cost(const PlPatch *patch, const PlVariable *variable, double price,
                                     const double *potential)
{
    for (guint32 m = variable->first_move; m < variable[1].first_move; m++)
        price += patch->moves[m].factor * (potential[patch->moves[m].target] - potential[variable->state]);
    return price;
}
