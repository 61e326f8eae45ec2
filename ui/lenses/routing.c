#include "ui/lenses/routing.h"

#include "analysis/net/text.h"
#include "analysis/structure/conflicts.h"

#define MOST_NAMED 8

static gboolean compete_by_weight(const PlTransition *a, const PlTransition *b)
{
    return a->timing == PL_IMMEDIATE && b->timing == PL_IMMEDIATE && a->priority == b->priority;
}

static GArray *rivals_of(const PlSystem *system, const PlConflicts *conflicts, guint32 t)
{
    const PlTransition *transition = &system->transitions[t];
    GArray *rivals = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint i = 0; i < transition->inputs.n; i++) {
        const PlRow consumers = system->places[transition->inputs.at[i].node].consumers;
        for (guint j = 0; j < consumers.n; j++) {
            const guint32 other = consumers.at[j].node;
            if (conflicts->set_of[other] == conflicts->set_of[t] ||
                compete_by_weight(transition, &system->transitions[other]))
                g_array_append_val(rivals, other);
        }
    }
    pl_ids_sort(rivals);
    return rivals;
}

char *pl_routing_describe(const PlSystem *system, PlId node)
{
    const guint32 p = pl_system_place_of(system, node);
    const guint32 t = p != PL_NONE && system->places[p].consumers.n > 1
                          ? system->places[p].consumers.at[0].node
                          : pl_system_transition_of(system, node);
    if (t == PL_NONE)
        return NULL;
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    g_autoptr(GArray) rivals = rivals_of(system, conflicts, t);
    double total = 0;
    gboolean always_together = TRUE;
    for (guint i = 0; i < rivals->len; i++) {
        const guint32 rival = g_array_index(rivals, guint32, i);
        if (system->transitions[rival].rate_expr && rivals->len > 1)
            return g_strdup("The shares depend on the marking");
        total += system->transitions[rival].rate;
        always_together &=
            conflicts->set_of[rival] == conflicts->set_of[t] || system->transitions[rival].rate == 0;
    }
    if (rivals->len < 2 || total == 0)
        return NULL;

    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(rivals->len, MOST_NAMED); i++) {
        const PlTransition *rival = &system->transitions[g_array_index(rivals, guint32, i)];
        g_string_append_printf(text, "%s%s\u00a0%s%%", i ? " · " : "", rival->name,
                               pl_number_digits(100 * rival->rate / total, 3).text);
    }
    if (rivals->len > MOST_NAMED)
        g_string_append_printf(text, " and %u more", rivals->len - MOST_NAMED);
    if (!always_together)
        g_string_append(text, rivals->len == 2 ? ", when both are enabled" : ", when all are enabled");
    return g_string_free(text, FALSE);
}
