/* Outward rounding. A bound that is computed in floating point comes from positive terms alone, so its
 * relative error is at most the sum of theirs and DBL_EPSILON for each operation on the way. It is widened by
 * that much. */
#pragma once

#include <float.h>
#include <math.h>

/* Of the quotient of two visit ratios, each good to 1e-14 (see visit-ratios.h). */
#define PL_VISITS_ERROR 2.1e-14

/* The relative error of a sum of `terms` products, each of a few rounded factors, and of a quotient of such
 * sums. */
static inline double pl_sum_error(double terms)
{
    return (terms + 4) * DBL_EPSILON;
}

/* A number that is not below, or not above, the true value of `value` ≥ 0, which has this relative error. */
static inline double pl_above(double value, double error)
{
    return value > 0 ? nextafter(value * (1 + error + DBL_EPSILON), INFINITY) : value;
}

static inline double pl_below(double value, double error)
{
    return isinf(value) ? value : nextafter(value * fmax(0, 1 - error - DBL_EPSILON), 0);
}

/* The greatest double that is not above a / b, for finite a and b > 0. */
static inline double pl_quotient_below(double a, double b)
{
    const double quotient = a / b;
    return fma(quotient, b, -a) > 0 ? nextafter(quotient, -INFINITY) : quotient;
}
