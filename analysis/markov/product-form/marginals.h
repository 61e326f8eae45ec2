/* The distribution of the customers at each station of a closed network, by convolution. */
#pragma once

#include "analysis/markov/product-form/network.h"

/* `visits` has each station's visit ratio, in any scale. The result has an array for each station: the
 * probabilities of 0 to `population` customers. Fails when a load-dependent rate is not positive, past the
 * job's memory, and when cancelled. */
GPtrArray *pl_marginals(const PlSystem *system, const PlClosedNetwork *closed, const double *visits,
                        PlJob *job, GError **error);

/* At most this many terms are added for that, each in about 20 ns. */
double pl_marginals_cost(const PlClosedNetwork *closed);
