#include "ui/view/figure-text.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

/* A relative difference this small is the rounding error of a long sum, and no part of a result. */
#define ROUNDING_ERROR 1e-11

enum { PERCENTAGE_DIGITS = 3, VALUE_DIGITS = 6, HALF_WIDTH_DIGITS = 2 };

PlNumber pl_percentage(double share)
{
    int digits = PERCENTAGE_DIGITS;
    while (share < 1 - ROUNDING_ERROR && g_str_equal(pl_number_digits(100 * share, digits).text, "100"))
        digits++;
    return pl_number_digits(100 * share, digits);
}

char *pl_measure_text(double value)
{
    return g_strdup(isnan(value) ? _("undefined") : pl_number_digits(value, VALUE_DIGITS).text);
}

char *pl_estimate_text(PlEstimate estimate)
{
    const double half_width = fmax(estimate.high - estimate.mean, estimate.mean - estimate.low);
    if (estimate.mean == 0 && estimate.low >= 0 && half_width > 0)
        return g_strdup_printf(_("below %s"), pl_number_above(estimate.high, HALF_WIDTH_DIGITS).text);
    if (!isfinite(estimate.mean) || !(half_width > ROUNDING_ERROR * fabs(estimate.mean)))
        return g_strdup(pl_number_digits(estimate.mean, VALUE_DIGITS).text);

    /* The mean goes to the last digit of the half-width, which also covers what that rounding moved. */
    const double digits = floor(log10(fabs(estimate.mean))) - floor(log10(half_width)) + HALF_WIDTH_DIGITS;
    const PlNumber mean = pl_number_digits(estimate.mean, (int)CLAMP(digits, HALF_WIDTH_DIGITS, DBL_DIG));
    const double printed = g_ascii_strtod(mean.text, NULL);
    const double reach = fmax(estimate.high - printed, printed - estimate.low);
    return g_strdup_printf("%s ± %s", mean.text, pl_number_above(reach, HALF_WIDTH_DIGITS).text);
}

char *pl_throughput_estimate_text(PlEstimate estimate, gboolean as_cycle_time)
{
    if (!as_cycle_time)
        return pl_estimate_text(estimate);
    if (estimate.low <= 0 && estimate.high > 0)
        return g_strdup_printf(_("above %s"), pl_number_below(1 / estimate.high, HALF_WIDTH_DIGITS).text);
    return pl_estimate_text(
        (PlEstimate){.mean = 1 / estimate.mean, .low = 1 / estimate.high, .high = 1 / estimate.low});
}
