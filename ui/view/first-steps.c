#include "ui/view/first-steps.h"

#include <glib/gi18n.h>

#include "analysis/structure/liveness/enabling.h"
#include "analysis/system/features.h"
#include "analysis/system/origins.h"
#include "analysis/system/timing.h"
#include "ui/view/health.h"

/* The enabling bounds take a linear program for each transition, and are found after every edit. */
#define MAX_NODES 400

static gboolean serves_all_at_once(const PlTransition *transition)
{
    return pl_is_timed(transition) && transition->inputs.n > 0 && transition->servers == PL_INFINITE &&
           !(transition->features & PL_FEATURES_MARKING_VALUES);
}

GArray *pl_infinite_servers_that_matter(const PlSystem *system, PlJob *job)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    if (!system || system->n_places == 0 || system->n_places + system->n_transitions > MAX_NODES)
        return ids;
    const double *structural = pl_enabling_bounds(system, job, NULL);
    const PlBehaviour *behaviour = NULL;
    gboolean explored = FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        if (!serves_all_at_once(&system->transitions[t]) || (structural && structural[t] <= 1))
            continue;
        if (!explored)
            behaviour = pl_quick_behaviour(system, job, NULL);
        explored = TRUE;
        const PlId id = pl_origin(system, PL_TRANSITION, t).id;
        if (!behaviour || behaviour->enabling_bounds[t] > 1)
            g_array_append_val(ids, id);
    }
    pl_ids_sort(ids);
    return ids;
}

const char *pl_still_to_draw(const PlSystem *system)
{
    gboolean has_tokens = FALSE, has_source = FALSE, has_dead_end = FALSE, has_unfed = FALSE;
    for (guint32 p = 0; p < system->n_places; p++) {
        const PlPlace *place = &system->places[p];
        has_tokens |= system->marking[p] > 0;
        has_dead_end |= place->consumers.n == 0;
        has_unfed |= system->marking[p] == 0 && place->producers.n == 0 && place->consumers.n > 0;
    }
    for (guint32 t = 0; t < system->n_transitions; t++)
        has_source |= system->transitions[t].inputs.n == 0 && system->transitions[t].outputs.n > 0;
    if (!has_tokens && !has_source)
        return _("The net has no tokens yet. Double-click a place to give it some.");
    if (has_unfed)
        return _("A place has no tokens and no arc into it yet.");
    return !has_tokens && has_dead_end ? _("A place has no arc out of it yet.") : NULL;
}
