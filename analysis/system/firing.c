#include "analysis/system/firing.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/system/origins.h"
#include "analysis/system/timing.h"

#define MAX_PLACES_NAMED 40

static PlHindrance blocked_at(const PlSystem *system, const PlTransition *transition, const gint32 *marking,
                              guint32 p)
{
    const gint32 taken = pl_arc_weight(transition, PL_ARC_INPUT, p, marking);
    const gint32 threshold = pl_row_weight(transition->inhibitors, p), capacity = system->places[p].capacity;
    if (marking[p] < taken)
        return PL_BLOCKED_BY_TOKENS;
    if (threshold > 0 && marking[p] >= threshold)
        return PL_BLOCKED_BY_INHIBITOR;
    return capacity != PL_INFINITE &&
                   marking[p] - taken > capacity - pl_arc_weight(transition, PL_ARC_OUTPUT, p, marking)
               ? PL_BLOCKED_BY_CAPACITY
               : PL_UNBLOCKED;
}

PlHindrance pl_blocked_varying(const PlSystem *system, const PlTransition *transition, const gint32 *marking,
                               guint32 *place)
{
    PlHindrance hindrance = PL_UNBLOCKED;
    const PlRow rows[] = {transition->inputs, transition->inhibitors, transition->outputs};
    for (gsize r = 0; r < G_N_ELEMENTS(rows); r++) {
        for (guint i = 0; i < rows[r].n && hindrance == PL_UNBLOCKED; i++) {
            *place = rows[r].at[i].node;
            hindrance = blocked_at(system, transition, marking, *place);
        }
    }
    for (guint i = 0; i < transition->n_varying && hindrance == PL_UNBLOCKED; i++) {
        const PlVaryingArc *arc = &transition->varying[i];
        const gint32 threshold = arc->kind == PL_ARC_INHIBITOR ? pl_varying_weight(arc, marking) : 0;
        *place = arc->place;
        hindrance = threshold > 0 && marking[*place] >= threshold
                        ? PL_BLOCKED_BY_INHIBITOR
                        : blocked_at(system, transition, marking, *place);
    }
    if (hindrance != PL_UNBLOCKED)
        return hindrance;
    *place = PL_NONE;
    return transition->guard && pl_expr_eval(transition->guard, marking) == 0 ? PL_BLOCKED_BY_GUARD
                                                                              : PL_UNBLOCKED;
}

gboolean pl_choices(const PlSystem *system, const gint32 *marking, PlChoice *choices, guint *count,
                    GError **error)
{
    gint64 highest = G_MININT64;
    *count = 0;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        const gint64 rank = transition->timing == PL_IMMEDIATE ? transition->priority : G_MININT64;
        if (rank < highest)
            continue;
        const double rate =
            pl_firing_rate(transition, pl_enabling_degree(system, transition, marking), marking);
        if (rate == 0)
            continue;
        if (rank > highest)
            *count = 0;
        highest = rank;
        choices[(*count)++] = (PlChoice){t, rate};
    }
    for (guint i = 0; i < *count; i++)
        if (!pl_rate_is_valid(choices[i].rate))
            return pl_fail_rate(system, choices[i].transition, marking, choices[i].rate, error);
    return TRUE;
}

gboolean pl_fail_rate(const PlSystem *system, guint32 transition, const gint32 *marking, double rate,
                      GError **error)
{
    const PlTransition *culprit = &system->transitions[transition];
    g_autofree char *where = pl_marking_describe(system, marking);
    const PlVaryingArc *arc = pl_find_invalid_weight(culprit, marking);
    if (arc)
        pl_fail_because(error, PL_ERROR_INVALID, "invalid-arc-weight",
                        _("the weight of the arc between “%s” and “%s” is %s in the marking %s; it must be a "
                          "whole number from 0 to %s"),
                        system->places[arc->place].name, culprit->name,
                        pl_number(pl_expr_eval(arc->weight, marking)).text, where,
                        pl_count(PL_MAX_TOKENS).text);
    else if (isnan(rate))
        pl_fail_because(
            error, PL_ERROR_INVALID, "invalid-rate",
            pl_is_timed(culprit)
                ? _("the rate of “%s” is undefined in the marking %s; it must be finite and at least 0")
                : _("the weight of “%s” is undefined in the marking %s; it must be finite and at least 0"),
            culprit->name, where);
    else
        pl_fail_because(
            error, PL_ERROR_INVALID, "invalid-rate",
            pl_is_timed(culprit)
                ? _("the rate of “%s” is %s in the marking %s; it must be finite and at least 0")
                : _("the weight of “%s” is %s in the marking %s; it must be finite and at least 0"),
            culprit->name, pl_number(rate).text, where);
    pl_error_blame_node(error, system, PL_TRANSITION, transition);
    return FALSE;
}

char *pl_marking_describe(const PlSystem *system, const gint32 *marking)
{
    g_autoptr(GString) text = g_string_new(NULL);
    guint named = 0;
    for (guint32 p = 0; p < system->n_places; p++) {
        if (marking[p] == 0 || ++named > MAX_PLACES_NAMED)
            continue;
        if (named > 1)
            g_string_append(text, " + ");
        if (marking[p] != 1)
            g_string_append_printf(text, "%d·", marking[p]);
        g_string_append(text, system->places[p].name);
    }
    if (named <= MAX_PLACES_NAMED)
        return g_strdup(named > 0 ? text->str : _("no tokens"));
    const guint more = named - MAX_PLACES_NAMED;
    return g_strdup_printf(ngettext("%s and %u more place", "%s and %u more places", more), text->str, more);
}
