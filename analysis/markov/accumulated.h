/* The exact figures of a net averaged over a period from its initial marking. Times the period, a throughput
 * gives the expected firings, and a probability the expected time for which its condition holds. */
#pragma once

#include "analysis/markov/steady.h"

/* The averages from time 0 to `horizon` > 0, kept on the system. A measure is its formula of the averages of
 * its terms. Fails as pl_transient() does, and costs about twice as much. */
const PlFigures *pl_period_averages(const PlSystem *system, double horizon, PlJob *job, GError **error);
