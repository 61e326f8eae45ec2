/* Buzen's convolution for the normalising constants of a closed queueing network. All its terms are positive,
 * so it keeps its precision at any population. */
#pragma once

#include <float.h>
#include <math.h>

#include "analysis/base/job.h"

/* fraction·2^exponent. The constants pass the range of a double, and their logarithms would lose digits. */
typedef struct {
    double fraction;
    gint64 exponent;
} PlScaled;

static inline PlScaled pl_scaled(double value, gint64 exponent)
{
    int shift;
    const double fraction = frexp(value, &shift);
    return (PlScaled){fraction, exponent + shift};
}

static inline PlScaled pl_scaled_product(PlScaled a, PlScaled b)
{
    return pl_scaled(a.fraction * b.fraction, a.exponent + b.exponent);
}

/* The value over 2^exponent. */
static inline double pl_unscaled(PlScaled a, gint64 exponent)
{
    return ldexp(a.fraction, (int)CLAMP(a.exponent - exponent, 2 * DBL_MIN_EXP, 2 * DBL_MAX_EXP));
}

static inline PlScaled pl_scaled_sum(PlScaled a, PlScaled b)
{
    if (a.fraction == 0 || b.fraction == 0)
        return a.fraction == 0 ? b : a;
    const gint64 exponent = MAX(a.exponent, b.exponent);
    return pl_scaled(pl_unscaled(a, exponent) + pl_unscaled(b, exponent), exponent);
}

/* demand^j / j! for j up to `last`, in a new array: the factors of a station with a server for everyone. */
PlScaled *pl_exponential_series(double demand, guint last);

/* A station's factors f(0) ... f(last), with last ≥ 1. From there on each is `ratio` times the one before. */
typedef struct {
    const PlScaled *at;
    guint last;
    double ratio;
} PlStationFactors;

/* Adds a station to the constants `before` of 0 to `customers` customers. Costs customers·last terms. FALSE
 * once the job is cancelled. */
gboolean pl_convolve(const PlScaled *before, PlScaled *after, guint customers, PlStationFactors factors,
                     const PlJob *job, GError **error);
