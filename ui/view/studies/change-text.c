#include "ui/view/studies/change-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/view/figure-text.h"

#define MISSING "–"

/* An interval in percent has one decimal, unless it is this wide. */
#define COARSE_PERCENT 5

char *pl_relative_change_text(PlFigure change)
{
    if (change.quality == PL_UNLABELLED)
        return g_strdup(MISSING);
    const double percent = 100 * change.value, half_width = 50 * (change.high - change.low);
    const double scale = half_width < COARSE_PERCENT ? 10 : 1;
    const gboolean has_interval = half_width > 0 && isfinite(half_width);
    const double shown = has_interval ? round(percent * scale) / scale : percent;
    const char *sign = shown > 0 ? "+" : shown < 0 ? "−" : "";
    if (!has_interval)
        return g_strdup_printf(C_("relative change", "%s%s%%"), sign, pl_number_digits(fabs(shown), 3).text);
    return g_strdup_printf(
        C_("relative change", "%s%s%% ± %s%%"), sign, pl_number_digits(fabs(shown), 6).text,
        pl_number_digits(ceil((half_width + fabs(shown - percent)) * scale) / scale, 6).text);
}

static double of_reciprocal(double change)
{
    return change <= -1 ? INFINITY : 1 / (1 + change) - 1;
}

PlFigure pl_change_of_reciprocal(PlFigure change)
{
    return (PlFigure){of_reciprocal(change.value),
                      of_reciprocal(change.high),
                      of_reciprocal(change.low),
                      change.quality,
                      change.method,
                      NULL};
}

char *pl_compared_figure_text(PlFigure figure, gboolean inverted)
{
    const PlEstimate estimate = {figure.value, figure.low, figure.high};
    if (figure.quality == PL_UNLABELLED)
        return g_strdup(MISSING);
    if (figure.quality == PL_EXACT)
        return g_strdup(pl_number(inverted ? 1 / figure.value : figure.value).text);
    return inverted ? pl_throughput_estimate_text(estimate, TRUE) : pl_estimate_text(estimate);
}
