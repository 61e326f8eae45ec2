#include "analysis/system/time-edit.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/system/checked-edit.h"
#include "analysis/system/compile-distribution.h"
#include "analysis/system/timing.h"

#define SCALED_DIGITS 15   /* hides the rounding error of a product */
#define SUGGESTED_DIGITS 4 /* of the arguments that a new family starts with */

PlDistribution *pl_net_distribution(const PlNet *net, const PlNode *transition, GError **error)
{
    g_auto(PlNames) names = {.net = net};
    return pl_compile_distribution(&names, transition, error);
}

double pl_net_mean_time(const PlNet *net, const PlNode *transition)
{
    double value = 1;
    if (transition->timing == PL_IMMEDIATE || transition->timing == PL_UNTIMED)
        return NAN;
    if (transition->timing == PL_GENERAL && !transition->value) {
        g_autoptr(PlDistribution) distribution = pl_net_distribution(net, transition, NULL);
        return distribution ? distribution->mean : (double)NAN;
    }
    if ((transition->value && !pl_net_evaluate(net, transition->value, &value, NULL)) || value <= 0)
        return NAN;
    return pl_value_kind(transition) == PL_VALUE_TIME ? value : 1 / value;
}

/* An expression times factor^power, for a power of 1 or -1. */
static char *scaled(const char *text, double factor, int power, int digits)
{
    double value;
    if (pl_parse_number(text, &value)) {
        pl_parse_number(pl_number_digits(power > 0 ? value * factor : value / factor, digits).text, &value);
        return g_strdup(pl_number_exact(value).text);
    }
    g_autofree char *word = pl_expr_quote(text);
    return g_strdup_printf(g_str_equal(word, text) ? "%s %c %s" : "(%s) %c %s", text, power > 0 ? '*' : '/',
                           pl_number_exact(factor).text);
}

static void scale_arguments(PlNode *node, double speed, int digits)
{
    const PlFamilyInfo *family = pl_family_info(node->family);
    for (guint i = 0; i < family->n_arguments; i++) {
        const PlArgumentInfo *info = &family->arguments[i];
        const char *text = pl_argument_text(node, i);
        if (!text || info->time_power == 0)
            continue;
        g_auto(GStrv) items = info->is_list ? pl_argument_split(text) : g_strsplit(text, ";", 1);
        for (char **item = items; *item; item++) {
            g_autofree char *old = *item;
            *item = scaled(old, speed, -info->time_power, digits);
        }
        g_free(node->arguments[i]);
        node->arguments[i] = g_strjoinv("; ", items);
    }
}

gboolean pl_net_scale_speed(PlNet *net, PlId id, double factor, GError **error)
{
    const PlNode *node = pl_net_node(net, id);
    if (node->timing == PL_UNTIMED)
        return pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("%s has no timing yet"), node->name);
    if (node->timing == PL_GENERAL && !node->value && pl_family_has_scale(node->family)) {
        scale_arguments(pl_net_edit_node(net, id), factor, SCALED_DIGITS);
        return TRUE;
    }
    const int power = pl_value_kind(node) == PL_VALUE_TIME ? -1 : 1;
    const PlDefinition *parameter = pl_net_private_parameter(net, node->value);
    char **slot = parameter ? &pl_net_edit_definition(net, parameter->element.id)->expression
                            : &pl_net_edit_node(net, id)->value;
    g_autofree char *old = *slot;
    *slot = scaled(old ? old : "1", factor, power, SCALED_DIGITS);
    return TRUE;
}

/* The first argument that gives a family this coefficient of variation, or about; NaN when there is none. */
static double argument_for_cv(PlFamily family, double cv)
{
    if (family == PL_FAMILY_MOMENTS || family == PL_FAMILY_LOGNORMAL)
        return cv;
    if (family == PL_FAMILY_ERLANG && cv < 1)
        return round(1 / (cv * cv));
    return family == PL_FAMILY_GAMMA ? 1 / (cv * cv) : (double)NAN;
}

void pl_net_set_family(PlNet *net, PlId id, PlFamily family)
{
    const PlNode *old = pl_net_node(net, id);
    if (old->timing == PL_GENERAL && old->family == family)
        return;
    g_autoptr(PlDistribution) before = old->timing == PL_GENERAL ? pl_net_distribution(net, old, NULL) : NULL;
    pl_net_set_timing(net, id, PL_DETERMINISTIC); /* leaves the mean time in the value */
    PlNode *node = pl_net_edit_node(net, id);
    node->timing = PL_GENERAL;
    node->family = family;

    double first = before ? argument_for_cv(family, sqrt(before->variance) / before->mean) : (double)NAN;
    if (isfinite(first) && pl_distribution_check_argument(family, 0, (PlValues){&first, 1}, NULL))
        pl_set_text(&node->arguments[0], pl_number_digits(first, SUGGESTED_DIGITS).text);
    double mean = 1;
    if (!pl_family_has_scale(family) || (node->value && !(pl_parse_number(node->value, &mean) && mean > 0)))
        return;
    g_autoptr(PlDistribution) by_default = pl_net_distribution(net, node, NULL);
    pl_set_text(&node->value, NULL);
    scale_arguments(node, by_default->mean / mean, SUGGESTED_DIGITS);
}

void pl_node_set_distribution(PlNode *transition, const PlDistribution *distribution)
{
    pl_node_set_general(transition, distribution->family, NULL, NULL, NULL, NULL);
    for (guint i = 0; i < PL_MAX_ARGUMENTS; i++) {
        g_autoptr(GString) list = g_string_new(NULL);
        for (guint k = 0; k < distribution->arguments[i].n; k++)
            g_string_append_printf(list, "%s%s", k > 0 ? "; " : "",
                                   pl_number_exact(distribution->arguments[i].at[k]).text);
        pl_set_text(&transition->arguments[i], list->str);
    }
}

/* Splits at the commas that are outside parentheses and quotes. */
static GStrv split_arguments(const char *text, gsize length)
{
    g_autoptr(GStrvBuilder) pieces = g_strv_builder_new();
    int depth = 0;
    gboolean quoted = FALSE;
    for (gsize i = 0, start = 0; i <= length; i++) {
        if (i == length || (text[i] == ',' && depth == 0 && !quoted)) {
            g_autofree char *piece = g_strndup(text + start, i - start);
            g_strv_builder_add(pieces, g_strstrip(piece));
            start = i + 1;
        }
        quoted ^= text[i] == '"';
        depth += quoted ? 0 : (text[i] == '(') - (text[i] == ')');
    }
    return g_strv_builder_end(pieces);
}

static gboolean set_arguments(PlNet *net, PlId id, const char *text, GError **error)
{
    PlNode *node = pl_net_edit_node(net, id);
    const PlFamilyInfo *family = pl_family_info(node->family);
    g_auto(GStrv) pieces = split_arguments(text, strlen(text) - 1);
    const guint count = g_strv_length(pieces);
    if (count > family->n_arguments)
        return pl_fail(error, PL_ERROR_INVALID,
                       ngettext("%s takes %u parameter", "%s takes %u parameters", family->n_arguments),
                       family->name, family->n_arguments);
    for (guint i = 0; i < PL_MAX_ARGUMENTS; i++)
        pl_set_text(&node->arguments[i], i < count ? pieces[i] : NULL);
    if (pl_family_has_scale(node->family))
        pl_set_text(&node->value, NULL);
    g_autoptr(PlDistribution) distribution = pl_net_distribution(net, node, error);
    return distribution != NULL;
}

gboolean pl_net_set_timing_phrase(PlNet *net, PlId id, const char *phrase, GError **error)
{
    const char *open = g_str_has_suffix(phrase, ")") ? strchr(phrase, '(') : NULL;
    g_autofree char *name = g_strstrip(open ? g_strndup(phrase, (gsize)(open - phrase)) : g_strdup(phrase));
    for (PlTiming timing = 0; timing < PL_N_TIMINGS && !open; timing++) {
        if (g_ascii_strcasecmp(name, pl_timing_info(timing)->name) == 0) {
            pl_net_set_timing(net, id, timing);
            return TRUE;
        }
    }
    const PlFamily family = pl_family_find(name);
    if (family == PL_N_FAMILIES)
        return pl_fail(error, PL_ERROR_INVALID,
                       _("a timing is exponential, immediate, deterministic, untimed or a distribution such "
                         "as uniform(1, 3), not “%s”"),
                       phrase);
    pl_net_set_family(net, id, family);
    return !open || set_arguments(net, id, open + 1, error);
}
