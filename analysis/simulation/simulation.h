/* Long-run averages by discrete-event simulation, for any net of the model. Every figure is an estimate. */
#pragma once

#include "analysis/simulation/target.h"
#include "analysis/system/features.h"

/* The simulator and the token game. */
extern const PlMethod pl_method_simulation;

typedef struct {
    guint64 seed;       /* the same seed and options give the same result, on any number of threads */
    guint32 reference;  /* the transition whose throughput decides when to stop */
    double precision;   /* the half-width to stop at, as a share of that throughput */
    double confidence;  /* the probability that an interval holds the true value */
    guint64 max_events; /* firings; a run that reaches it gives what it has, and is not `precise` */
} PlSimulationOptions;

/* Seed 1, 1% precision and 95% confidence. */
PlSimulationOptions pl_simulation_defaults(guint32 reference);

/* A value with its confidence interval. */
typedef struct {
    double mean, low, high;
} PlEstimate;

typedef struct {
    PlSimulationOptions options;
    PlEstimate *throughput;   /* by transition */
    PlEstimate *mean_marking; /* by place; infinite for one that grows */
    PlEstimate *utilisation; /* by transition: the share of the time that it is enabled; 0 for an immediate */
    guint n_places;
    guint *n_levels;       /* by place: one more than the most tokens that it was seen to hold */
    double **distribution; /* [place][tokens], for tokens < n_levels; NULL past PL_MAX_SIMULATED_LEVELS */
    PlEstimate *measures;  /* by measure */
    double *averages;      /* over the runs and without controls, laid out as PlAverages says */
    gboolean settled;      /* the runs had forgotten their start; otherwise the intervals may be biased */
    gboolean precise;      /* they had settled, and the precision was reached */

    guint64 events;    /* firings in all */
    guint runs;        /* independent runs from the initial marking */
    double run_length; /* the model time of each, of which the first `warm_up` is left out */
    double warm_up;
    guint dead_runs;             /* runs that ended in a deadlock */
    PlEstimate time_to_deadlock; /* the mean over those runs */
    gboolean runs_disagree;      /* they end in different recurrent classes, or change very slowly */
    guint32 *growing;            /* the places whose tokens keep rising */
    guint n_growing;

    /* Indices, as guint32, of what the runs saw too little of. */
    GArray *slow;    /* transitions with many chances to fire, and too few firings to show their effect */
    GArray *unfired; /* other transitions that could fire after the warm-up, but never did */
    GArray *rare_measures; /* measures with a term that changed too seldom for its interval to be trusted */
} PlSimulation;

/* Averages independent runs, longer or more of them in each round, until the precision is reached; so each
 * recurrent class weighs as much as the chance of reaching it. Fails with PL_ERROR_NOT_APPLICABLE on a
 * timeless trap, PL_ERROR_INVALID on a rate that is negative or not finite, and PL_ERROR_UNBOUNDED when a
 * place overflows. An event costs time in proportion to the neighbours of its transition. */
const PlSimulation *pl_simulate(const PlSystem *system, const PlSimulationOptions *options, PlJob *job,
                                GError **error);

/* The conditions of pl_simulate() on the system's features and the options. */
gboolean pl_simulation_check(const PlSystem *system, const PlSimulationOptions *options, GError **error);

/* pl_simulate() for a system and options that pass that check, with a result that the caller owns. */
PlSimulation *pl_simulation_run(const PlSystem *system, const PlSimulationOptions *options, PlJob *job,
                                GError **error);
void pl_simulation_free(PlSimulation *simulation);

/* The figure of a target. The interval of a sum of throughputs holds however they are correlated. */
PlEstimate pl_simulation_target(const PlSimulation *simulation, const PlTarget *target);

/* What pl_simulate() last gave for this system, under any options, or NULL. Never computes or waits. */
const PlSimulation *pl_simulation_peek(const PlSystem *system);

/* What a reader must know about the result, in sentences that end with NULL; often none. */
GStrv pl_simulation_remarks(const PlSystem *system, const PlSimulation *simulation);
