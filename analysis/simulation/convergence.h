/* What a round of runs shows: whether it can be believed, and how far it is from the precision. */
#pragma once

#include "analysis/simulation/replications.h"

typedef struct {
    gboolean drifts; /* a throughput changes within the runs, a place empties, or runs still die */
    gboolean rises;  /* the tokens of a place rise within the runs */
    gboolean only_unlimited_rise; /* and nothing in sight will stop any such place */
    gboolean disagree;            /* the runs differ more from each other than their halves do */
    gboolean remembers; /* the tokens of a place in the second half of a run follow those in the first */
    gboolean all_dead;
    gboolean silent;  /* the reference transition did not fire */
    guint32 slow;     /* the exponential transition, often enabled, that fired too seldom; or PL_NONE */
    double slow_need; /* how many times as long the runs must be for it */
    double need;      /* how many times the work it takes to reach the precision; 1 or less when reached */
} PlConvergence;

PlConvergence pl_round_judge(const PlSystem *system, const PlSimulationOptions *options,
                             const PlRound *round);

/* Puts the figures of a round into a result that holds only its options. When `may_grow`, places that rise
 * steeply are taken to grow for ever. */
void pl_round_estimate(const PlSystem *system, const PlRound *round, gboolean may_grow, PlSimulation *result);
