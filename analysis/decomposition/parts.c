#include "analysis/decomposition/parts.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/decomposition/placement.h"
#include "analysis/system/builder.h"
#include <glib/gi18n.h>

/* Rates are found to 0.1%, so a drawing shows no more digits than these. */
#define RATE_DIGITS 4

/* From here on an expected number is written with an exponent. */
#define MAX_PLAIN_COUNT 1e12

guint pl_n_parts(const PlDecomposition *decomposition)
{
    return decomposition->n_sides + decomposition->n_skeletons;
}

const PlCutPart *pl_part_at(const PlDecomposition *decomposition, guint index)
{
    return index < decomposition->n_sides ? &decomposition->subsystems[index]
                                          : &decomposition->skeletons[index - decomposition->n_sides];
}

char *pl_part_title(const PlDecomposition *decomposition, guint index)
{
    if (index < decomposition->n_sides)
        return g_strdup_printf(_("subsystem %u"), index + 1);
    return decomposition->n_skeletons == 1
               ? g_strdup(_("skeleton"))
               : g_strdup_printf(_("skeleton %u"), index - decomposition->n_sides + 1);
}

char *pl_part_key(const PlDecomposition *decomposition, guint index)
{
    if (index < decomposition->n_sides)
        return g_strdup_printf("subsystem-%u", index + 1);
    if (decomposition->n_skeletons == 1)
        return g_strdup("skeleton");
    return g_strdup_printf("skeleton-%u", index - decomposition->n_sides + 1);
}

double pl_part_states(const PlDecomposition *decomposition, const PlApproximation *approximation, guint index)
{
    if (!approximation)
        return pl_part_at(decomposition, index)->expected_states;
    return (double)(index < decomposition->n_sides
                        ? approximation->subsystem_states[index]
                        : approximation->skeleton_states[index - decomposition->n_sides]);
}

static double round_to_digits(double value, int digits)
{
    char format[8], text[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(format, sizeof format, "%%.%de", digits - 1);
    return g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, value), NULL);
}

char *pl_describe_states(double states, gboolean expected)
{
    if (!expected)
        return g_strdup(pl_count((guint64)states).text);
    if (!isfinite(states))
        return g_strdup(isnan(states) ? _("too many to tell") : _("unbounded"));
    if (states >= PL_MAX_EXPECTED_STATES)
        return g_strdup_printf(_("over %s"), pl_number(PL_MAX_EXPECTED_STATES).text);
    return g_strdup_printf(_("about %s"), states < MAX_PLAIN_COUNT
                                              ? pl_count((guint64)round_to_digits(states, 2)).text
                                              : pl_number_digits(states, 2).text);
}

PlNet *pl_part_to_net(const PlNet *net, const PlDecomposition *decomposition,
                      const PlApproximation *approximation, guint index)
{
    const PlCutPart *part = pl_part_at(decomposition, index);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(part->system);
    for (guint32 t = 0; t < part->system->n_transitions; t++) {
        PlTransition *transition = pl_builder_transition(builder, t);
        if (approximation && part->aggregate[t] != PL_NONE)
            transition->rate = pl_aggregate_rate(approximation, part->aggregate[t]);
        if (part->aggregate[t] != PL_NONE)
            transition->rate = round_to_digits(transition->rate, RATE_DIGITS);
    }
    g_autoptr(PlSystem) tuned = pl_builder_finish(builder, NULL);

    PlNet *drawn = pl_system_to_net(tuned, net);
    pl_lay_out_part(drawn, part, net);
    g_autofree char *title = pl_part_title(decomposition, index);
    g_autofree char *name = g_strjoin(*pl_net_name(net) ? ", " : "", pl_net_name(net), title, NULL);
    pl_net_set_name(drawn, name);
    return drawn;
}
