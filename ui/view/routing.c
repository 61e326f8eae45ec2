#include "ui/view/routing.h"

#include "analysis/base/text.h"
#include "analysis/structure/classes/conflicts.h"

#define MAX_NAMED 8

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

/* With more digits where three would round a share that leaves something to the others up to 100. */
static PlNumber percentage(double share)
{
    int digits = 3;
    while (share < 1 && digits < 15 && g_str_equal(pl_number_digits(100 * share, digits).text, "100"))
        digits++;
    return pl_number_digits(100 * share, digits);
}

static char *describe(const PlSystem *system, guint32 t)
{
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
    for (guint i = 0; i < MIN(rivals->len, MAX_NAMED); i++) {
        /* The transition itself is always among those named. */
        const guint32 next = g_array_index(rivals, guint32, i);
        const PlTransition *rival = &system->transitions[i + 1 == MAX_NAMED ? MAX(next, t) : next];
        g_string_append_printf(text, "%s%s\u00a0%s%%", i ? " · " : "", rival->name,
                               percentage(rival->rate / total).text);
    }
    if (rivals->len > MAX_NAMED)
        g_string_append_printf(text, " and %u more", rivals->len - MAX_NAMED);
    if (!always_together)
        g_string_append(text, rivals->len == 2 ? ", when both are enabled" : ", when all are enabled");
    return g_string_free(text, FALSE);
}

/* The first output of a place that competes with another of its outputs, or PL_NONE. */
static guint32 first_competitor(const PlSystem *system, const PlPlace *place)
{
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    g_autoptr(GHashTable) priorities = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < place->consumers.n; i++) {
        const guint32 t = place->consumers.at[i].node;
        if (pl_conflict_size(conflicts, conflicts->set_of[t]) > 1)
            return t;
        if (system->transitions[t].timing != PL_IMMEDIATE)
            continue;
        gpointer priority = GINT_TO_POINTER(system->transitions[t].priority), earlier;
        if (g_hash_table_lookup_extended(priorities, priority, NULL, &earlier))
            return GPOINTER_TO_UINT(earlier);
        g_hash_table_insert(priorities, priority, GUINT_TO_POINTER(t));
    }
    return PL_NONE;
}

char *pl_routing_describe(const PlSystem *system, PlId node)
{
    const guint32 p = pl_system_place_of(system, node);
    const guint32 t =
        p == PL_NONE ? pl_system_transition_of(system, node) : first_competitor(system, &system->places[p]);
    return t == PL_NONE ? NULL : describe(system, t);
}
