#include "analysis/system/firing.h"

#include <math.h>

#include "analysis/base/text.h"

#define MAX_PLACES_NAMED 40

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
    pl_fail(error, PL_ERROR_INVALID,
            "the %s of “%s” is %s in the marking %s; it must be finite and at least 0",
            culprit->timing == PL_IMMEDIATE ? "weight" : "rate", culprit->name,
            isnan(rate) ? "undefined" : pl_number(rate).text, where);
    pl_error_blame(error, culprit->id);
    return FALSE;
}

char *pl_marking_describe(const PlSystem *system, const gint32 *marking)
{
    GString *text = g_string_new(NULL);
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
    if (named > MAX_PLACES_NAMED)
        g_string_append_printf(text, " and %u more places", named - MAX_PLACES_NAMED);
    if (named == 0)
        g_string_append(text, "no tokens");
    return g_string_free(text, FALSE);
}
