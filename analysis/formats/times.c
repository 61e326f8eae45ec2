#include "analysis/formats/times.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/net/family.h"
#include "analysis/system/compile.h"

/* A derived figure is kept to this many digits, which hides rounding error. */
#define DIGITS 15

double pl_number_or_nan(const char *text)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text ? text : ""));
    double value = NAN;
    return pl_parse_number(trimmed, &value) ? value : NAN;
}

void pl_reader_set_untimed(PlReader *reader, PlNode *transition, const char *sentence)
{
    pl_node_set_general(transition, PL_FAMILY_MOMENTS, NULL, NULL, NULL, NULL);
    transition->timing = PL_UNTIMED;
    pl_set_text(&transition->servers, "1");
    pl_notices_add(reader->notices, sentence, transition->name);
}

void pl_reader_set_unreadable(PlReader *reader, PlNode *transition)
{
    pl_reader_set_untimed(reader, transition,
                          _("transitions whose distribution cannot be read have no timing yet"));
}

gboolean pl_is_external(const char *text)
{
    static const char *const calls[] = {"Call[", "FromTable[", "FromTimeTable[", "FromList[", "FBA["};
    for (gsize i = 0; i < G_N_ELEMENTS(calls); i++)
        if (strstr(text, calls[i]))
            return TRUE;
    return g_str_has_prefix(text + strspn(text, " \t"), "FN:");
}

gboolean pl_reader_set_external(PlReader *reader, PlNode *transition, const char *text)
{
    if (!text || !pl_is_external(text))
        return FALSE;
    pl_reader_set_untimed(reader, transition,
                          _("transitions whose rates call external code or data have no timing yet"));
    if (reader->import->external == PL_NO_ID)
        reader->import->external = transition->element.id;
    return TRUE;
}

/* Whether each item of a list is a constant expression. `numeric` is cleared unless each is a number. */
static gboolean is_readable(const char *list, gboolean *numeric)
{
    g_auto(GStrv) items = g_strsplit(list ? list : "", ";", -1);
    for (char **item = items; *item; item++) {
        if (!pl_expr_check(*item, PL_EXPR_CONSTANT, NULL, NULL))
            return FALSE;
        *numeric &= !isnan(pl_number_or_nan(*item));
    }
    return TRUE;
}

static gboolean is_possible(const PlNet *net, const PlNode *transition)
{
    for (PlAttribute argument = PL_ATTRIBUTE_ARGUMENT_1;
         transition->timing == PL_GENERAL && argument <= PL_ATTRIBUTE_ARGUMENT_3; argument++)
        if (!pl_compile_check(net, transition->element.id, argument, NULL))
            return FALSE;
    return pl_compile_check(net, transition->element.id, PL_ATTRIBUTE_VALUE, NULL);
}

/* Parameters may be defined later or get their values from the user, so only plain numbers are checked here.
 */
static void check_time(PlReader *reader, PlNode *transition)
{
    gboolean numeric = TRUE, readable = is_readable(transition->value, &numeric);
    for (guint i = 0; i < PL_MAX_ARGUMENTS; i++)
        readable &= is_readable(transition->arguments[i], &numeric);
    pl_set_text(&transition->servers, "1");
    if (!readable || (numeric && !is_possible(reader->net, transition)))
        pl_reader_set_unreadable(reader, transition);
}

static char *trimmed_copy(const char *text)
{
    return text ? g_strstrip(g_strdup(text)) : NULL;
}

void pl_reader_set_general(PlReader *reader, PlNode *transition, PlFamily family, const char *mean,
                           const char *first, const char *second)
{
    g_autofree char *a = trimmed_copy(first), *b = trimmed_copy(second);
    if (pl_is_blank(a) || (b && !*b)) {
        pl_reader_set_unreadable(reader, transition);
        return;
    }
    if (family == PL_FAMILY_TRIANGULAR)
        pl_node_set_general(transition, family, mean, a, NULL, b);
    else
        pl_node_set_general(transition, family, mean, a, b, NULL);
    check_time(reader, transition);
}

void pl_reader_set_delay(PlReader *reader, PlNode *transition, const char *delay)
{
    g_autofree char *text = trimmed_copy(delay);
    if (pl_is_blank(text)) {
        pl_reader_set_unreadable(reader, transition);
    } else if (pl_number_or_nan(text) == 0) {
        transition->timing = PL_IMMEDIATE;
        transition->priority = 0;
        pl_notices_add(reader->notices, _("transitions of delay 0 are immediate"), transition->name);
    } else {
        transition->timing = PL_DETERMINISTIC;
        pl_set_text(&transition->value, text);
        check_time(reader, transition);
    }
}

void pl_reader_set_uniform(PlReader *reader, PlNode *transition, const char *least, const char *most)
{
    if (pl_number_or_nan(least) == pl_number_or_nan(most))
        pl_reader_set_delay(reader, transition, least);
    else
        pl_reader_set_general(reader, transition, PL_FAMILY_UNIFORM, NULL, least, most ? most : "");
}

/* As an operand of a quotient. */
static char *enclosed(const char *text)
{
    g_autofree char *trimmed = trimmed_copy(text ? text : "");
    return g_regex_match_simple("^[\\w.]+$", trimmed, 0, 0) ? g_steal_pointer(&trimmed)
                                                            : g_strdup_printf("(%s)", trimmed);
}

void pl_reader_set_erlang(PlReader *reader, PlNode *transition, const char *stages, const char *stage_rate)
{
    const double mean = pl_number_or_nan(stages) / pl_number_or_nan(stage_rate);
    g_autofree char *count = enclosed(stages), *rate = enclosed(stage_rate);
    g_autofree char *quotient = g_strdup_printf("%s / %s", count, rate);
    if (pl_number_or_nan(stage_rate) <= 0 || pl_number_or_nan(stages) < 1 ||
        fmod(pl_number_or_nan(stages), 1) > 0)
        pl_reader_set_unreadable(reader, transition);
    else
        pl_reader_set_general(reader, transition, PL_FAMILY_ERLANG,
                              isfinite(mean) && strlen(pl_number_exact(mean).text) <= strlen(quotient)
                                  ? pl_number_exact(mean).text
                                  : quotient,
                              stages, NULL);
}

static void set_mean_and_shape(PlReader *reader, PlNode *transition, PlFamily family, double mean,
                               double shape)
{
    if (isfinite(mean) && isfinite(shape))
        pl_reader_set_general(reader, transition, family, pl_number_digits(mean, DIGITS).text,
                              pl_number_digits(shape, DIGITS).text, NULL);
    else
        pl_reader_set_unreadable(reader, transition);
}

void pl_reader_set_normal(PlReader *reader, PlNode *transition, double mu, double sigma)
{
    if (!isfinite(mu) || !isfinite(sigma))
        pl_reader_set_unreadable(reader, transition);
    else if (sigma == 0)
        pl_reader_set_delay(reader, transition, pl_number_exact(mu).text);
    else
        pl_reader_set_general(reader, transition, PL_FAMILY_NORMAL, NULL, pl_number_exact(mu).text,
                              pl_number_exact(sigma).text);
}

void pl_reader_set_lognormal(PlReader *reader, PlNode *transition, double mu, double sigma)
{
    if (sigma == 0)
        pl_reader_set_normal(reader, transition, exp(mu), 0);
    else
        set_mean_and_shape(reader, transition, PL_FAMILY_LOGNORMAL, exp(mu + sigma * sigma / 2),
                           sigma > 0 ? sqrt(expm1(sigma * sigma)) : NAN);
}

void pl_reader_set_gamma(PlReader *reader, PlNode *transition, double shape, double scale)
{
    set_mean_and_shape(reader, transition, PL_FAMILY_GAMMA, shape * scale, shape);
}
