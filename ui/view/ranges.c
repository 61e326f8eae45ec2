#include "ui/view/ranges.h"

#include <math.h>

#include "analysis/base/text.h"
#include <glib/gi18n.h>

/* Ends this close, relative to their size, agree to more digits than are ever shown. */
#define POINT_TOLERANCE 1e-6

/* The distance from 1 is itself a result, such as an unavailability, unless it is this small. */
#define ONE_TOLERANCE 1e-10

gboolean pl_range_is_point(PlRange range)
{
    if (fabs(range.upper - 1) <= ONE_TOLERANCE)
        return range.lower >= 1 - ONE_TOLERANCE;
    return range.lower >= range.upper * (1 - POINT_TOLERANCE);
}

char *pl_range_text(PlRange range, gboolean inverted)
{
    if (inverted)
        range = (PlRange){1 / range.upper, 1 / range.lower};
    if (pl_range_is_point(range))
        return g_strdup(pl_number_digits(range.upper, PL_RANGE_DIGITS).text);
    const PlNumber lower = pl_number_below(range.lower, PL_RANGE_DIGITS);
    const PlNumber upper = pl_number_above(range.upper, PL_RANGE_DIGITS);
    if (isinf(range.upper))
        return range.lower > 0 ? g_strdup_printf("≥ %s", lower.text) : g_strdup(_("no bound"));
    return range.lower > 0 ? g_strdup_printf("%s – %s", lower.text, upper.text)
                           : g_strdup_printf("≤ %s", upper.text);
}

void pl_view_range(PlView *view, const PlLensCall *call, PlRange range)
{
    g_autofree char *label = pl_lens_quantity_of_reference(call);
    pl_view_labelled_range(view, call, label, range);
}

void pl_view_labelled_range(PlView *view, const PlLensCall *call, const char *label, PlRange range)
{
    g_autofree char *value = pl_range_text(range, call->as_cycle_time);
    const gboolean unknown = range.lower == 0 && isinf(range.upper);
    pl_view_figure(view, label,
                   unknown                    ? PL_UNLABELLED
                   : pl_range_is_point(range) ? PL_EXACT
                                              : PL_BOUND,
                   "%s", value);
}
