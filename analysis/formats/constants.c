#include "analysis/formats/constants.h"

#include <math.h>
#include <string.h>

#include "analysis/system/system.h"

/* Allows for the rounding of an expression such as 0.1 * 30. */
#define WHOLE_NUMBER_TOLERANCE 1e-9

double pl_constant_value(PlNames *names, const char *text, double fallback)
{
    double value = fallback;
    return !text || pl_names_evaluate(names, text, &value, NULL, NULL) ? value : NAN;
}

gint32 pl_constant_count(PlNames *names, const char *text, gint32 fallback)
{
    double value = pl_constant_value(names, text, fallback);
    const gboolean is_whole = fabs(value - round(value)) < WHOLE_NUMBER_TOLERANCE;
    return is_whole && value >= 0 && value <= PL_MAX_TOKENS ? (gint32)round(value) : -1;
}

gboolean pl_reads_marking(const char *text)
{
    gboolean uses_marking = FALSE;
    return text && strchr(text, '#') && pl_expr_check(text, PL_EXPR_MARKING, &uses_marking, NULL) &&
           uses_marking;
}
