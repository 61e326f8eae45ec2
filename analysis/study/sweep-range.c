#include "analysis/study/sweep-range.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"

/* Less than this share of a step is a rounding error. */
#define STEP_TOLERANCE 1e-9

static gboolean fail_syntax(const char *item, GError **error)
{
    return pl_fail(
        error, PL_ERROR_USAGE,
        _("“%s” is neither a number nor a range; write the values like 1..15, 0.5..2:0.25 or 1,2,5"), item);
}

/* Drops the rounding errors of a sum, so that three steps of 0.1 give 0.3, and -0.3 + 0.3 gives 0. */
static double drop_rounding_error(double value, double step)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    if (fabs(value) < step * STEP_TOLERANCE)
        return 0;
    return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.13g", value), NULL);
}

static gboolean add_steps(GArray *values, double from, double to, double step, gboolean by_factor,
                          GError **error)
{
    if (by_factor ? step <= 1 || from <= 0 : step <= 0)
        return pl_fail(error, PL_ERROR_USAGE, "%s",
                       by_factor ? _("a range with a factor needs positive ends and a factor above 1")
                                 : _("the step of a range must be positive"));
    const double steps =
        floor((by_factor ? log(to / from) / log(step) : (to - from) / step) + STEP_TOLERANCE);
    if (!(values->len + steps < PL_MAX_SWEEP_VALUES))
        return pl_fail(error, PL_ERROR_USAGE, _("a sweep takes at most %s values; choose a larger step"),
                       pl_count(PL_MAX_SWEEP_VALUES).text);
    for (guint i = 0; i <= (guint)steps; i++) {
        const double value = by_factor ? drop_rounding_error(from * pow(step, i), 0)
                                       : drop_rounding_error(from + i * step, step);
        g_array_append_val(values, value);
    }
    return TRUE;
}

static gboolean add_item(GArray *values, const char *item, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(item, "..", 2);
    double from, to, step;
    if (!ends[0] || !pl_parse_number(ends[0], &from))
        return fail_syntax(item, error);
    if (!ends[1])
        return add_steps(values, from, from, fabs(from) + G_MINDOUBLE, FALSE, error);

    g_auto(GStrv) rest = g_strsplit_set(ends[1], ":*", 2);
    if (!rest[0] || !pl_parse_number(rest[0], &to) || (rest[1] && !pl_parse_number(rest[1], &step)))
        return fail_syntax(item, error);
    if (!rest[1])
        step = from == to || (from == floor(from) && to == floor(to)) ? 1 : fabs(to - from) / 10;
    return add_steps(values, MIN(from, to), MAX(from, to), step, strchr(ends[1], '*') != NULL, error);
}

static gint compare_doubles(gconstpointer left, gconstpointer right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

GArray *pl_range_parse(const char *text, GError **error)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    if (!items[0]) {
        pl_fail(error, PL_ERROR_USAGE, _("there are no values; write a range such as 1..15"));
        return NULL;
    }
    for (guint i = 0; items[i]; i++)
        if (!add_item(values, g_strstrip(items[i]), error))
            return NULL;
    g_array_sort(values, compare_doubles);
    guint kept = 1;
    for (guint i = 1; i < values->len; i++)
        if (g_array_index(values, double, i) != g_array_index(values, double, kept - 1))
            g_array_index(values, double, kept++) = g_array_index(values, double, i);
    g_array_set_size(values, kept);
    return g_steal_pointer(&values);
}
