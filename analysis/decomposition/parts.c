#include "analysis/decomposition/parts.h"

#include <math.h>

#include "analysis/base/text.h"
#include "analysis/decomposition/placement.h"
#include "analysis/system/builder.h"

#define RATE_DIGITS 4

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
        return g_strdup_printf("subsystem %u", index + 1);
    return decomposition->n_skeletons == 1
               ? g_strdup("skeleton")
               : g_strdup_printf("skeleton %u", index - decomposition->n_sides + 1);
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
        return g_strdup(isnan(states) ? "too many to tell" : "unbounded");
    if (states >= PL_COUNTLESS)
        return g_strdup_printf("over %s", pl_number(PL_COUNTLESS).text);
    return g_strdup_printf("about %s", states < 1e12 ? pl_count((guint64)round_to_digits(states, 2)).text
                                                     : pl_number_digits(states, 2).text);
}

PlNet *pl_part_to_net(const PlNet *net, const PlDecomposition *decomposition,
                      const PlApproximation *approximation, guint index)
{
    const PlCutPart *part = pl_part_at(decomposition, index);
    g_autoptr(PlBuilder) builder = pl_builder_new_from(part->system);
    for (guint32 t = 0; t < part->system->n_transitions; t++) {
        PlTransition *transition = pl_builder_transition(builder, t);
        if (approximation && part->stand_in[t] != PL_NONE)
            transition->rate = pl_stand_in_rate(approximation, part->stand_in[t]);
        if (part->stand_in[t] != PL_NONE)
            transition->rate = round_to_digits(transition->rate, RATE_DIGITS);
    }
    g_autoptr(PlSystem) tuned = pl_builder_finish(builder, NULL);

    PlNet *drawn = pl_system_to_net(tuned, net);
    pl_tidy_part(drawn, part, net);
    g_autofree char *title = pl_part_title(decomposition, index);
    g_autofree char *name = g_strjoin(*pl_net_name(net) ? ", " : "", pl_net_name(net), title, NULL);
    pl_net_set_name(drawn, name);
    return drawn;
}
