/* A figure: what one method says about one quantity, and how far it can be trusted. */
#pragma once

#include <glib.h>

typedef enum { PL_EXACT, PL_BOUND, PL_ESTIMATE, PL_UNLABELLED } PlQuality;

/* In the order in which an evaluation runs them. */
typedef enum {
    PL_BY_SLOWEST_SUBNET, /* an upper bound from one linear program */
    PL_BY_LP,             /* both bounds, at PL_EFFORT_LP */
    PL_BY_COMPONENTS,     /* at PL_EFFORT_COMPONENTS */
    PL_BY_GROWTH,         /* at PL_EFFORT_GROW */
    PL_BY_PATCHES,        /* at PL_EFFORT_PATCHES, for PL_DEFAULT_PATCH_SECONDS at most; also for a measure */
    PL_BY_SOLUTION,       /* the steady state of the Markov chain */
    PL_BY_DECOMPOSITION,  /* along the net's saved cut, or else a proposed one */
    PL_BY_SIMULATION,
    PL_N_EVALUATION_METHODS,
} PlEvaluationMethod;

/* A set of methods is a mask of these. */
#define PL_BY(method) (1u << (method))

/* quality         value   low and high
 * PL_EXACT        known   equal to the value, but for the rounding of a bound
 * PL_BOUND        NaN     proven; `high` may be infinite
 * PL_ESTIMATE     known   a 95% confidence interval, or NaN from a method that has none
 * PL_UNLABELLED   NaN     NaN: the method did not run, or failed for `reason` */
typedef struct {
    double value, low, high;
    PlQuality quality;
    PlEvaluationMethod method;
    GError *reason; /* NULL unless the method failed */
} PlFigure;
