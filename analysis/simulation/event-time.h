/* The time of an event, exact enough to tell whether sums of fixed delays coincide.
 *
 * Delays are added with compensation (Knuth's two-sum), so rounding errors do not accumulate. What remains is
 * the error of each delay as a binary fraction, which is proportional to their sum. */
#pragma once

#include <glib.h>
#include <math.h>

/* Relative to the sum of the delays. Some twenty roundings, enough for a delay that comes from an expression:
 * 0.1 + 0.2 ties with 0.3, and a hundred times 0.1 with 10. */
#define PL_TIE_TOLERANCE 4e-15

typedef struct {
    double value;
    double residual; /* what rounding left out of `value` */
    double delays;   /* the sum of the delays added since the time was last a plain number */
} PlEventTime;

static inline PlEventTime pl_event_time(double value)
{
    return (PlEventTime){value, 0, 0};
}

static inline PlEventTime pl_event_time_after(PlEventTime time, double delay)
{
    const double sum = time.value + delay;
    if (!isfinite(sum))
        return pl_event_time(sum);
    const double added = sum - time.value;
    const double residual = time.residual + ((time.value - (sum - added)) + (delay - added));
    const double value = sum + residual;
    return (PlEventTime){value, residual - (value - sum), time.delays + delay};
}

/* Negative when `a` is earlier, positive when it is later, and 0 when they are the same instant. */
static inline int pl_event_time_compare(PlEventTime a, PlEventTime b)
{
    const double difference = (a.value - b.value) + (a.residual - b.residual);
    const double tolerance = PL_TIE_TOLERANCE * MAX(a.delays, b.delays);
    return (difference > tolerance) - (difference < -tolerance);
}
