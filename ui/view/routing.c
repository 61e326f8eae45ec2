#include "ui/view/routing.h"

#include "analysis/base/text.h"
#include "analysis/structure/classes/conflicts.h"
#include "analysis/system/timing.h"
#include "ui/view/figure-text.h"
#include "ui/view/projection.h"
#include <glib/gi18n.h>

#define MAX_NAMED 8

static gboolean compete_by_weight(const PlTransition *a, const PlTransition *b)
{
    return !pl_is_timed(a) && !pl_is_timed(b) && a->priority == b->priority;
}

static GArray *competitors_of(const PlSystem *system, const PlConflicts *conflicts, guint32 t)
{
    const PlTransition *transition = &system->transitions[t];
    GArray *competitors = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint i = 0; i < transition->inputs.n; i++) {
        const PlRow consumers = system->places[transition->inputs.at[i].node].consumers;
        for (guint j = 0; j < consumers.n; j++) {
            const guint32 other = consumers.at[j].node;
            if (conflicts->set_of[other] == conflicts->set_of[t] ||
                compete_by_weight(transition, &system->transitions[other]))
                g_array_append_val(competitors, other);
        }
    }
    pl_ids_sort(competitors);
    return competitors;
}

static char *describe(const PlSystem *system, guint32 t)
{
    const PlConflicts *conflicts = pl_equal_conflicts(system);
    g_autoptr(GArray) competitors = competitors_of(system, conflicts, t);
    double total = 0;
    gboolean always_together = TRUE;
    for (guint i = 0; i < competitors->len; i++) {
        const guint32 competitor = g_array_index(competitors, guint32, i);
        if (system->transitions[competitor].rate_expr && competitors->len > 1)
            return g_strdup(_("The shares depend on the marking"));
        total += system->transitions[competitor].rate;
        always_together &= conflicts->set_of[competitor] == conflicts->set_of[t] ||
                           system->transitions[competitor].rate == 0;
    }
    if (competitors->len < 2 || total == 0)
        return NULL;

    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < MIN(competitors->len, MAX_NAMED); i++) {
        /* The transition itself is always among those named. */
        const guint32 next = g_array_index(competitors, guint32, i);
        const PlTransition *competitor = &system->transitions[i + 1 == MAX_NAMED ? MAX(next, t) : next];
        g_string_append_printf(text, "%s%s\u00a0%s%%", i ? " · " : "", competitor->name,
                               pl_percentage(competitor->rate / total).text);
    }
    const guint more = competitors->len - MIN(competitors->len, MAX_NAMED);
    g_autofree char *shares =
        more ? g_strdup_printf(ngettext("%s and %u more", "%s and %u more", more), text->str, more)
             : g_strdup(text->str);
    if (always_together)
        return g_steal_pointer(&shares);
    return g_strdup_printf(
        competitors->len == 2 ? _("%s, when both are enabled") : _("%s, when all are enabled"), shares);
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
        if (pl_is_timed(&system->transitions[t]))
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
    g_auto(PlNodes) transitions = pl_selected_instances(system, PL_TRANSITION, &node, 1);
    g_auto(PlNodes) places = pl_selected_instances(system, PL_PLACE, &node, 1);
    char *text = NULL;
    for (guint i = 0; !text && i < transitions.n; i++)
        text = describe(system, transitions.at[i]);
    for (guint i = 0; !text && i < places.n; i++) {
        const guint32 t = first_competitor(system, &system->places[places.at[i]]);
        if (t != PL_NONE)
            text = describe(system, t);
    }
    return text;
}
