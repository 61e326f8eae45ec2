/* The compiled distribution of a general transition, in the units of its arguments. A transition scales it to
 * the mean 1 / rate, so analyses read it through firing-time.h. Immutable and reference-counted. */
#pragma once

#include "analysis/net/family.h"

/* A distribution with more phases than this is not treated as phase-type. */
#define PL_MAX_PHASES 1000

/* A phase of a Coxian distribution: an exponential time, after which the next phase follows with probability
 * `onward`, and otherwise the firing ends. */
typedef struct {
    double rate, onward;
} PlPhase;

/* A time that has a positive probability. */
typedef struct {
    double time, probability;
} PlAtom;

/* A gamma distribution within a mixture. */
typedef struct {
    double probability, shape, scale;
} PlBranch;

/* The values of one argument: one number, any number for a list, or none when it is left out. */
typedef struct {
    double *at;
    guint n;
} PlValues;

typedef struct PlDistribution {
    PlFamily family;
    PlValues arguments[PL_MAX_ARGUMENTS];
    double mean;
    double variance;    /* may be 0 or infinite */
    double least, most; /* the ends of the support; `most` may be infinite */

    /* Triangular: the mode. Normal: μ and σ. Lognormal: those of the logarithm. Weibull: the shape and the
     * scale. Pareto: the shape. Truncated exponential: the rate. */
    double a, b;
    PlBranch *branches; /* of the families that are mixtures of gamma distributions */
    PlPhase *phases;    /* the Coxian form, if it has one */
    PlAtom *atoms;      /* by rising time */
    double *cumulative; /* the probability of the atoms up to and including each */
    guint n_branches, n_phases, n_atoms;
} PlDistribution;

/* Fails with PL_ERROR_INVALID when no choice of the other arguments would make this one possible. */
gboolean pl_distribution_check_argument(PlFamily family, guint index, PlValues values, GError **error);

/* Copies the arguments. Fails with PL_ERROR_INVALID and the cause when they are impossible. */
PlDistribution *pl_distribution_new(PlFamily family, const PlValues arguments[PL_MAX_ARGUMENTS],
                                    GError **error);
PlDistribution *pl_distribution_ref(const PlDistribution *distribution);
void pl_distribution_unref(PlDistribution *distribution);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlDistribution, pl_distribution_unref)
