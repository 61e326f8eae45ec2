#include "analysis/base/text.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* A relative difference this small is taken as rounding error of the computation, and is not shown. */
#define ROUNDING_NOISE 1e-11

/* Below this, whole digits are easier to read than an exponent. */
#define MAX_WITHOUT_EXPONENT 1e10

static PlNumber literal(const char *text)
{
    PlNumber number;
    g_strlcpy(number.text, text, sizeof number.text);
    return number;
}

static PlNumber with_digits(double value, int digits)
{
    char format[16];
    PlNumber number;
    g_snprintf(format, sizeof format, "%%.%dg", digits);
    g_ascii_formatd(number.text, sizeof number.text, format, value == 0 ? 0 : value);
    return number;
}

PlNumber pl_number_exact(double value)
{
    for (int digits = 15; digits < 17; digits++) {
        const PlNumber number = with_digits(value, digits);
        if (g_ascii_strtod(number.text, NULL) == value)
            return number;
    }
    return with_digits(value, 17);
}

PlNumber pl_number_digits(double value, int digits)
{
    if (isnan(value))
        return literal("–");
    if (isinf(value))
        return literal(value > 0 ? "∞" : "-∞");
    if (fabs(value) >= pow(10, digits) - 0.5 && fabs(value) < MAX_WITHOUT_EXPONENT)
        return with_digits(round(value), 15);
    const PlNumber number = with_digits(value, digits);
    const double distance = fabs(value - 1);
    if (distance <= ROUNDING_NOISE || !g_str_equal(number.text, "1"))
        return number;
    /* Two significant digits of the distance from 1, which is what matters in an availability. */
    const int decimals = 1 - (int)floor(log10(distance));
    return with_digits(value, value < 1 ? decimals : decimals + 1);
}

PlNumber pl_number(double value)
{
    return pl_number_digits(value, 4);
}

static PlNumber rounded_towards(double value, int digits, double (*rounding)(double))
{
    if (!isnormal(value))
        return pl_number_digits(value, digits);
    double unit = pow(10, floor(log10(fabs(value))) + 1 - digits);
    if (fabs(value) < MAX_WITHOUT_EXPONENT)
        unit = MIN(unit, 1);
    /* The last bits of a computed 0.1 must not turn it into 0.1001. */
    const double units = value / unit;
    const gboolean is_whole = fabs(units - round(units)) <= ROUNDING_NOISE * fabs(units);
    return pl_number_digits((is_whole ? round(units) : rounding(units)) * unit, digits);
}

PlNumber pl_number_above(double value, int digits)
{
    return rounded_towards(value, digits, ceil);
}

PlNumber pl_number_below(double value, int digits)
{
    return rounded_towards(value, digits, floor);
}

PlNumber pl_count(guint64 value)
{
    char digits[24];
    const int length = g_snprintf(digits, sizeof digits, "%" G_GUINT64_FORMAT, value);
    PlNumber number;
    char *out = number.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits[i];
    }
    *out = '\0';
    return number;
}

char *pl_list_names(const char *const *names, guint count, guint most)
{
    const guint n_leading = count > most ? most : count - MIN(count, 1);
    g_autoptr(GString) leading = g_string_new(NULL);
    for (guint i = 0; i < n_leading; i++) {
        if (i > 0)
            g_string_append(leading, C_("between the names of a list", ", "));
        g_string_append(leading, names[i]);
    }
    if (count > most)
        /* Translators: the first names of a list, and how many are left out. */
        return g_strdup_printf(ngettext("%s and %u more", "%s and %u more", count - most), leading->str,
                               count - most);
    if (count < 2)
        return g_strdup(count == 1 ? names[0] : "");
    /* Translators: all names of a list but the last, and the last. */
    return g_strdup_printf(_("%s and %s"), leading->str, names[count - 1]);
}

gboolean pl_parse_number(const char *text, double *value)
{
    char copy[128];
    if (g_strlcpy(copy, text, sizeof copy) >= sizeof copy)
        return FALSE;
    g_strdelimit(g_strstrip(copy), ",", '.');
    if (copy[strspn(copy, "0123456789.+-eE")] != '\0')
        return FALSE;
    char *end;
    const double read = g_ascii_strtod(copy, &end);
    if (end == copy || *end != '\0' || !isfinite(read))
        return FALSE;
    *value = read;
    return TRUE;
}

void pl_set_text(char **slot, const char *text)
{
    char *copy = text && text[strspn(text, " \t\r\n")] != '\0' ? g_strdup(text) : NULL;
    g_free(*slot);
    *slot = copy;
}

gboolean pl_means_infinite(const char *text)
{
    return !text || g_str_equal(text, "∞") || g_ascii_strcasecmp(text, "inf") == 0 ||
           g_ascii_strcasecmp(text, "infinite") == 0;
}
