#include "analysis/formats/greatspn/density.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/formats/greatspn/formula.h"
#include "analysis/system/firing-time.h"
#include "analysis/system/origins.h"

/* Figures are written to this many digits, which hides the rounding error of scaling them. */
#define DIGITS 14

/* Of the Erlang distribution that stands in for one of little variance. */
#define MAX_STAGES 100

/* A triangle whose mode is this near its midpoint, relative to its width, is symmetric. */
#define SYMMETRY_TOLERANCE 1e-12

static void append_number(GString *out, double value)
{
    g_autofree char *digits =
        pl_plain_decimal(g_ascii_strtod(pl_number_digits(value, DIGITS).text, NULL), value > G_MAXINT32);
    g_string_append(out, digits);
}

/* Appends "weight * name[first, second]" to a sum. `second` is NaN for a function of one argument. */
static void append_term(GString *out, double weight, const char *name, double first, double second)
{
    if (weight == 0)
        return;
    g_string_append(out, out->len > 0 ? " + " : "");
    if (weight != 1) {
        append_number(out, weight);
        g_string_append(out, " * ");
    }
    g_string_append_printf(out, "%s[", name);
    append_number(out, first);
    if (!isnan(second)) {
        g_string_append(out, ", ");
        append_number(out, second);
    }
    g_string_append_c(out, ']');
}

static gboolean is_erlang_mixture(const PlDistribution *distribution)
{
    for (guint i = 0; i < distribution->n_branches; i++)
        if (distribution->branches[i].shape != floor(distribution->branches[i].shape))
            return FALSE;
    return distribution->n_branches > 0;
}

/* Appends nothing when GreatSPN has no such density. */
static void append_exact(GString *out, const PlTransition *transition)
{
    const PlDistribution *time = transition->distribution;
    const double scale = pl_mean_time(transition) / time->mean, least = scale * time->least,
                 most = scale * time->most;
    if (pl_time_is_discrete(transition)) {
        for (guint i = 0; i < pl_time_n_atoms(transition); i++)
            append_term(out, pl_time_atom(transition, i).probability, "I", pl_time_atom(transition, i).time,
                        NAN);
    } else if (is_erlang_mixture(time)) {
        for (guint i = 0; i < time->n_branches; i++)
            append_term(out, time->branches[i].probability, "Erlang", 1 / (scale * time->branches[i].scale),
                        time->branches[i].shape);
    } else if (time->family == PL_FAMILY_UNIFORM) {
        append_term(out, 1, "Uniform", least, most);
    } else if (time->family == PL_FAMILY_TRIANGULAR &&
               fabs(2 * scale * time->a - least - most) <= SYMMETRY_TOLERANCE * (most - least)) {
        append_term(out, 1, "Triangular", least, most);
    } else if (time->family == PL_FAMILY_PARETO) {
        append_term(out, 1, "Pareto", least, time->a);
    } else if (time->family == PL_FAMILY_TRUNCATED_EXPONENTIAL) {
        append_term(out, 1, "TruncatedExp", time->a / scale, most);
    }
}

/* The same mean and variance: by two Erlang distributions of one rate, or by two exponentials of balanced
 * means (Tijms 2003). Past MAX_STAGES, and for an infinite variance, only the mean. */
static gboolean append_fit(GString *out, const PlTransition *transition)
{
    const double mean = pl_mean_time(transition), scv = pl_time_variance(transition) / (mean * mean);
    if (isinf(scv) || scv * MAX_STAGES < 1) {
        const double stages = isinf(scv) ? 1 : MAX_STAGES;
        append_term(out, 1, "Erlang", stages / mean, stages);
        return FALSE;
    }
    if (scv >= 1) {
        const double p = (1 + sqrt((scv - 1) / (scv + 1))) / 2;
        append_term(out, p, "Erlang", 2 * p / mean, 1);
        append_term(out, 1 - p, "Erlang", 2 * (1 - p) / mean, 1);
        return TRUE;
    }
    const double k = ceil(1 / scv),
                 p = fmax(0, (k * scv - sqrt(fmax(0, k * (1 + scv) - k * k * scv))) / (1 + scv));
    append_term(out, p, "Erlang", (k - p) / mean, k - 1);
    append_term(out, 1 - p, "Erlang", (k - p) / mean, k);
    return TRUE;
}

static gboolean has_only_numbers(const PlNode *node)
{
    for (guint i = 0; i <= PL_MAX_ARGUMENTS; i++) {
        const char *text = i < PL_MAX_ARGUMENTS ? node->arguments[i] : node->value;
        if (text && g_regex_match_simple("(?<![\\w.])[[:alpha:]_\"]", text, 0, 0))
            return FALSE;
    }
    return TRUE;
}

static void restate(PlNotices *notices, PlNode *node, const PlTransition *transition)
{
    if (!has_only_numbers(node))
        pl_notices_add(notices, _("expressions are replaced by their present values"), node->name);
    if (transition->timing != PL_GENERAL) {
        pl_node_set_general(node, PL_FAMILY_MOMENTS, NULL, NULL, NULL, NULL);
        node->timing = transition->timing;
        node->value_is_mean = FALSE;
        pl_set_text(&node->value,
                    pl_number_digits(transition->timing == PL_EXPONENTIAL ? transition->rate
                                                                          : pl_mean_time(transition),
                                     DIGITS)
                        .text);
        return;
    }
    g_autoptr(GString) density = g_string_new(NULL);
    append_exact(density, transition);
    if (density->len == 0)
        pl_notices_add(notices,
                       append_fit(density, transition)
                           ? _("distributions that GreatSPN lacks become mixtures of Erlang distributions "
                               "with the same mean and variance")
                           : _("distributions that GreatSPN lacks become Erlang distributions with the same "
                               "mean and another variance"),
                       node->name);
    pl_node_set_general(node, PL_FAMILY_MOMENTS, NULL, density->str, NULL, NULL);
}

gboolean pl_greatspn_restate_densities(PlGreatspn *restated, const PlNet *original, GError **error)
{
    g_autoptr(PlSystem) system = NULL;
    for (guint i = 0; i < pl_net_count(restated->net, PL_TRANSITION); i++) {
        PlNode *node = pl_net_edit_node(restated->net, pl_net_at(restated->net, PL_TRANSITION, i)->id);
        if (node->timing == PL_UNTIMED) {
            pl_notices_add(restated->notices, _("transitions with no timing become exponential with rate 1"),
                           node->name);
            node->timing = PL_EXPONENTIAL;
            node->value_is_mean = FALSE;
            pl_set_text(&node->value, NULL);
        } else if (node->timing == PL_GENERAL) {
            if (!system && !(system = pl_system_compile(original, NULL, error)))
                return FALSE;
            restate(restated->notices, node,
                    &system->transitions[pl_first_instance(system, PL_TRANSITION, node->element.id)]);
        }
    }
    return TRUE;
}
