/* Output analysis of a round of runs: whether it is stationary, and how far it is from the precision. */
#pragma once

#include "analysis/simulation/replications.h"

/* A round with the constants of its tests. It borrows everything. */
typedef struct {
    const PlSystem *system;
    const PlRound *round;
    const double *place_bounds; /* structural, by place; NULL when not known */
    PlAverages at;
    double precision, confidence;
    double critical_value; /* the standard errors past which a drift is significant */
    double quantile;       /* the standard errors in half an interval */
    double length;         /* the measured time of one run */
    gboolean all_dead;
} PlOutput;

PlOutput pl_output_of(const PlSystem *system, const PlSimulationOptions *options, const PlRound *round,
                      const double *place_bounds);

/* 1 or -1 when an average rises or falls significantly, and by enough to matter; otherwise 0. An average
 * below `scale` counts as that large in deciding what matters. */
int pl_output_trend(const PlOutput *output, guint index, double scale);

/* Whether a place rises steeply, with no structural bound, capacity or inhibitor arc that will stop it. */
gboolean pl_output_grows(const PlOutput *output, guint32 place);

/* How many times as long the runs must be for a transition with many chances to fire a few times in each. It
 * is too slow for them when that is above 1. */
double pl_output_slowness(const PlOutput *output, guint32 transition);

/* The greatest rate of an event that all the runs may have missed by chance; 0 when they all ended dead. */
double pl_output_unseen_rate(const PlOutput *output);

/* Student's interval for an average that cannot be negative, widened by `allowance` on both sides. */
PlEstimate pl_output_estimate(const PlOutput *output, guint index, double allowance);

/* The mean time to deadlock, over the runs that ended dead. */
PlEstimate pl_output_deadlock(const PlOutput *output);

typedef struct {
    gboolean drifts; /* a throughput changes within the runs, a place empties, or runs still die */
    gboolean rises;  /* the tokens of a place rise within the runs */
    gboolean only_unlimited_rise; /* and nothing known will stop any such place */
    gboolean disagree;            /* the runs differ more from each other than their halves do */
    gboolean correlated; /* the tokens of a place in the second half of a run follow those in the first */
    gboolean all_dead;
    gboolean silent;   /* the reference transition did not fire */
    guint32 diffusing; /* a place whose variance rises with the length of the runs, as in a random walk; or
                          PL_NONE */
    double slowness;   /* the greatest pl_output_slowness() */
    double need;       /* how many times the work it takes to reach the precision; 1 or less when reached */
} PlConvergence;

/* `previous` is the round before, or NULL, and `diffusing` is what was found in it. */
PlConvergence pl_output_assess(const PlOutput *output, guint32 reference, const PlRound *previous,
                               guint32 diffusing);
