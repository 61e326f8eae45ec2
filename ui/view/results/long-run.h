/* Long-run figures, read alike from a solution and from a simulation. An exact figure has both ends at its
 * value, and one that does not exist is NaN. A figure that is derived from several gets an interval that
 * holds whenever theirs do. Nodes are indices of the system, and a set of them stands for their sum. */
#pragma once

#include "analysis/markov/steady.h"
#include "analysis/simulation/simulation.h"
#include "analysis/system/witness.h"

/* All borrowed. The solution is read if there is one, and otherwise the simulation. */
typedef struct {
    const PlNet *net;
    const PlSystem *system;
    const PlSolution *solution;
    const PlSimulation *simulation;
} PlLongRun;

static inline PlEstimate pl_point_estimate(double value)
{
    return (PlEstimate){value, value, value};
}

PlEstimate pl_long_run_throughput(const PlLongRun *run, PlNodes transitions);

/* The probability that a timed transition is enabled; of several, their mean. */
PlEstimate pl_long_run_utilisation(const PlLongRun *run, PlNodes transitions);

/* The share of its time that each server works. It exists when the servers are limited and their speed is
 * fixed. */
PlEstimate pl_long_run_server_utilisation(const PlLongRun *run, PlNodes transitions);

/* The mean enabling degree, which only a solution gives. */
PlEstimate pl_long_run_enabling(const PlLongRun *run, PlNodes transitions);

PlEstimate pl_long_run_tokens(const PlLongRun *run, PlNodes places);

/* The tokens that leave the places in a unit of time. With `as_whole`, those that only move among them do not
 * count. It is unknown where an arc's weight depends on the marking. */
PlEstimate pl_long_run_outflow(const PlLongRun *run, PlNodes places, gboolean as_whole);

/* The mean time that a token stays, by Little's law: the mean tokens over that outflow. */
PlEstimate pl_long_run_response_time(const PlLongRun *run, PlNodes places, gboolean as_whole);

PlEstimate pl_long_run_measure(const PlLongRun *run, guint32 measure);

/* The probability of each number of tokens below `n_levels`, or NULL when there are too many. */
const double *pl_long_run_distribution(const PlLongRun *run, guint32 place, guint *n_levels);
