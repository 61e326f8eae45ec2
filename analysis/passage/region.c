#include "analysis/passage/region.h"

#include <glib/gi18n.h>

#include "analysis/system/node-set.h"
#include "analysis/system/origins.h"

/* The tokens that the arcs carry to or from the places, and the position of one such place. */
static gint64 count_tokens(PlRow arcs, PlNodes places, guint32 *position)
{
    gint64 tokens = 0;
    *position = PL_NONE;
    for (guint i = 0; i < arcs.n; i++) {
        const guint32 found = pl_nodes_position(places, arcs.at[i].node);
        if (found != PL_NONE) {
            tokens += arcs.at[i].weight;
            *position = found;
        }
    }
    return tokens;
}

gboolean pl_region_init(PlRegion *region, const PlSystem *system, PlNodes places, GError **error)
{
    *region = (PlRegion){places, g_new(PlRegionMove, system->n_transitions)};
    for (guint i = 0; i < places.n; i++)
        if (system->places[places.at[i]].varying.n > 0) {
            pl_fail_because(
                error, PL_ERROR_NOT_APPLICABLE, "marking-dependent-arc",
                _("%s has an arc whose weight depends on the marking, so no one token can be followed"),
                system->places[places.at[i]].name);
            pl_error_blame_node(error, system, PL_PLACE, places.at[i]);
            return FALSE;
        }
    gboolean has_entry = FALSE, has_exit = FALSE;
    for (guint32 t = 0; t < system->n_transitions; t++) {
        const PlTransition *transition = &system->transitions[t];
        PlRegionMove *move = &region->moves[t];
        const gint64 taken = count_tokens(transition->inputs, places, &move->from);
        const gint64 given = count_tokens(transition->outputs, places, &move->to);
        if (taken > 1 || given > 1) {
            pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "not-a-region",
                            taken > 1
                                ? _("%s takes several tokens from these places at once, so no one token "
                                    "can be followed; leave out resources and parallel branches")
                                : _("%s puts several tokens into these places at once, so no one token "
                                    "can be followed; leave out resources and parallel branches"),
                            transition->name);
            pl_error_blame_node(error, system, PL_TRANSITION, t);
            return FALSE;
        }
        has_entry |= given > taken;
        has_exit |= taken > given;
    }
    if (has_entry && has_exit)
        return TRUE;
    pl_fail_because(error, PL_ERROR_NOT_APPLICABLE, "no-passage",
                    has_entry
                        ? _("no transition takes a token out of these places; leave out the place where "
                            "tokens end")
                        : _("no transition brings a token into these places; leave out the place where "
                            "tokens start"));
    pl_error_blame_nodes(error, system, PL_PLACE, places);
    return FALSE;
}

void pl_region_clear(PlRegion *region)
{
    g_clear_pointer(&region->moves, g_free);
}
