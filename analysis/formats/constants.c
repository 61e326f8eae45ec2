#include "analysis/formats/constants.h"

#include <math.h>

#include "analysis/system/system.h"

double pl_constant_value(PlNames *names, const char *text, double fallback)
{
    double value = fallback;
    return !text || pl_names_evaluate(names, text, &value, NULL, NULL) ? value : NAN;
}

gint32 pl_constant_count(PlNames *names, const char *text, gint32 fallback)
{
    double value = pl_constant_value(names, text, fallback);
    return value >= 0 && value <= PL_MAX_TOKENS && fabs(value - round(value)) < 1e-9 ? (gint32)round(value)
                                                                                     : -1;
}
