#include "ui/draw/plot/plot-axis.h"

#include <math.h>

/* Values closer than this share of their size are one value with rounding errors. */
#define FLAT 1e-7

/* A value within this share of a step from a tick is on it. */
#define TICK_TOLERANCE 1e-9

/* Smaller values count as 0, since a step between them would underflow. */
#define MIN_MAGNITUDE 1e-290

/* The least of 1, 2 and 5 times a power of ten that is no less than `least`. */
static double round_step(double least)
{
    const double power = pow(10, floor(log10(least)));
    const double leading = least / power - TICK_TOLERANCE;
    return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

/* Ticks at the multiples of `step` within the axis. */
static void place_ticks(PlPlotAxis *axis, double step, gboolean to_ticks)
{
    if (to_ticks) {
        axis->low = floor(axis->low / step + TICK_TOLERANCE) * step;
        axis->high = fmax(ceil(axis->high / step - TICK_TOLERANCE) * step, axis->low + step);
    }
    const double first = ceil(axis->low / step - TICK_TOLERANCE),
                 last = floor(axis->high / step + TICK_TOLERANCE);
    for (; axis->n_ticks < PL_MAX_TICKS && first + axis->n_ticks <= last; axis->n_ticks++)
        axis->ticks[axis->n_ticks] = (first + axis->n_ticks) * step;
}

static PlPlotAxis linear_axis(double least, double most, PlAxisFlags flags, guint intervals,
                              gboolean to_ticks)
{
    PlPlotAxis axis = {.low = least, .high = most};
    if (flags & PL_AXIS_FROM_ZERO) {
        axis.low = MIN(least, 0);
        axis.high = MAX(most, 0);
    }
    const double size = MAX(fabs(axis.low), fabs(axis.high));
    if (size < MIN_MAGNITUDE) {
        axis = (PlPlotAxis){.low = 0, .high = 1};
    } else if (axis.high - axis.low <= FLAT * size) {
        const double margin = flags & PL_AXIS_WHOLE ? 1 : size / 10;
        axis.low -= MAX(margin, FLAT * size);
        axis.high += MAX(margin, FLAT * size);
    }
    const double step = MAX(round_step((axis.high - axis.low) / intervals), flags & PL_AXIS_WHOLE ? 1 : 0);
    place_ticks(&axis, step, to_ticks);
    axis.digits = MAX(6, (int)ceil(log10(MAX(size, step) / step)) + 1);
    return axis;
}

static PlPlotAxis logarithmic_axis(double least, double most, guint intervals, gboolean to_ticks)
{
    PlPlotAxis axis = {.logarithmic = TRUE, .low = log10(least), .high = log10(most), .digits = 6};
    place_ticks(&axis, ceil((axis.high - axis.low) / intervals), to_ticks);
    for (guint i = 0; i < axis.n_ticks; i++)
        axis.ticks[i] = pow(10, axis.ticks[i]);
    axis.low = pow(10, axis.low);
    axis.high = pow(10, axis.high);
    return axis;
}

PlPlotAxis pl_axis_over(double least, double most, PlAxisFlags flags, guint intervals, gboolean to_ticks)
{
    intervals = CLAMP(intervals, 2, PL_MAX_TICKS / 2);
    if (least > most)
        return linear_axis(0, 1, flags, intervals, to_ticks);
    /* Under two decades there would be too few powers of ten to read the axis by. */
    if ((flags & PL_AXIS_LOGARITHMIC) && least > 0 && most >= least * (100 - TICK_TOLERANCE))
        return logarithmic_axis(least, most, intervals, to_ticks);
    return linear_axis(least, most, flags, intervals, to_ticks);
}

double pl_axis_fraction(const PlPlotAxis *axis, double value)
{
    if (axis->logarithmic)
        return (log(value) - log(axis->low)) / (log(axis->high) - log(axis->low));
    return (value - axis->low) / (axis->high - axis->low);
}

PlNumber pl_axis_label(const PlPlotAxis *axis, guint tick)
{
    return pl_number_digits(axis->ticks[tick] == 0 ? 0 : axis->ticks[tick], axis->digits);
}
