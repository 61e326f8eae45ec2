#include "analysis/structure/liveness/boundedness.h"

#include <glib/gi18n.h>

#include "analysis/structure/classes/arc-classes.h"
#include "analysis/structure/culprits.h"
#include "analysis/structure/liveness/liveness.h"
#include "analysis/structure/semiflows/cover.h"
#include "analysis/system/features.h"

void pl_boundedness_clear(PlBoundedness *boundedness)
{
    pl_witness_clear(&boundedness->reason);
}

static gboolean is_drained(const PlPlace *place)
{
    for (guint i = 0; i < place->change.n; i++)
        if (place->change.at[i].weight < 0)
            return TRUE;
    return FALSE;
}

/* Whether a transition adds to the place with neither a capacity nor an inhibitor arc to stop it. */
static gboolean is_filled_freely(const PlPlace *place)
{
    for (guint i = 0; place->capacity == PL_INFINITE && i < place->varying.n; i++)
        if (place->varying.at[i].weight > 0)
            return TRUE;
    for (guint i = 0; place->capacity == PL_INFINITE && i < place->change.n; i++)
        if (place->change.at[i].weight > 0 && !pl_row_weight(place->inhibited, place->change.at[i].node))
            return TRUE;
    return FALSE;
}

gboolean pl_boundedness_by_structure(const PlSystem *system, PlBoundedness *boundedness, PlJob *job,
                                     GError **error)
{
    const PlLiveness *liveness = pl_liveness(system, job, error);
    const PlCover *cover = liveness ? pl_quick_cover(system, PL_COVER_BOUNDED, job, error) : NULL;
    if (!cover)
        return FALSE;

    /* There the producer of a place on no circuit can get any number of firings ahead of its consumer. */
    const gboolean any_order =
        pl_is_marked_graph(system, NULL) && pl_system_uses_only(system, PL_FEATURE_EXPONENTIAL, NULL);
    g_auto(PlNodes) unlimited = {0};
    g_auto(PlNodes) growing = {0};
    for (guint i = 0; i < cover->uncovered.n; i++) {
        const guint32 p = cover->uncovered.at[i];
        if (!is_filled_freely(&system->places[p]))
            continue;
        pl_nodes_add(&unlimited, p);
        if (liveness->status == PL_LIVENESS_LIVE && (any_order || !is_drained(&system->places[p])))
            pl_nodes_add(&growing, p);
    }

    PlWitness *reason = &boundedness->reason;
    pl_witness_clear(reason);
    if (unlimited.n == 0) {
        boundedness->status = PL_BOUNDEDNESS_BOUNDED;
        pl_witness_explain(reason, "structurally-bounded", _("the structure bounds every place"));
    } else if (growing.n) {
        boundedness->status = PL_BOUNDEDNESS_UNBOUNDED;
        reason->places = pl_nodes_copy(growing);
        pl_witness_explain(reason, "unbounded",
                           _("nothing holds back the transitions that fill the lit places"));
    } else if (cover->complete) {
        boundedness->status = PL_BOUNDEDNESS_POSSIBLY_UNBOUNDED;
        reason->places = pl_nodes_copy(unlimited);
        pl_witness_explain(reason, "not-structurally-bounded",
                           _("the structure sets no limit on the lit places"));
    } else {
        boundedness->status = PL_BOUNDEDNESS_UNDECIDED;
        pl_witness_explain(reason, "too-large", _("the net is too large for a quick answer"));
    }
    return TRUE;
}

void pl_boundedness_by_exploration(const PlSystem *system, const GError *failure, PlBoundedness *boundedness)
{
    if (pl_boundedness_is_decided(boundedness) ||
        (failure && !g_error_matches(failure, PL_ERROR, PL_ERROR_UNBOUNDED)))
        return;
    PlWitness *reason = &boundedness->reason;
    pl_witness_clear(reason);
    if (!failure) {
        boundedness->status = PL_BOUNDEDNESS_BOUNDED;
        pl_witness_explain(reason, "finite-state-space", _("the net has finitely many markings"));
        return;
    }
    pl_witness_from_error(reason, system, failure);
    reason->transitions.n = 0;
    /* The exploration ignores delays, which may rule out the sequence that it found. */
    boundedness->status = pl_system_uses_only(system, PL_FEATURES_GSPN, NULL)
                              ? PL_BOUNDEDNESS_UNBOUNDED
                              : PL_BOUNDEDNESS_POSSIBLY_UNBOUNDED;
}
