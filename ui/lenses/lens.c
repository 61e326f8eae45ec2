#include "ui/lenses/lenses.h"
#include <glib/gi18n.h>

static const PlLens *const lenses[] = {
    &pl_lens_slowest,       &pl_lens_semiflows,  &pl_lens_components, &pl_lens_liveness, &pl_lens_throughput,
    &pl_lens_decomposition, &pl_lens_steady,     &pl_lens_classes,    &pl_lens_siphons,  &pl_lens_states,
    &pl_lens_transient,     &pl_lens_simulation, &pl_lens_sweep,
};

const PlLens *pl_lens_at(guint index)
{
    return index < G_N_ELEMENTS(lenses) ? lenses[index] : NULL;
}

const PlLens *pl_lens_find(const char *id)
{
    for (guint i = 0; pl_lens_at(i); i++)
        if (g_strcmp0(pl_lens_at(i)->id, id) == 0)
            return pl_lens_at(i);
    return NULL;
}

const char *pl_lens_key(guint index)
{
    static const char *const keys[] = {"1", "2", "3", "4", "5", "6", "7", "8", "9", "0"};
    return index < G_N_ELEMENTS(keys) ? keys[index] : NULL;
}

PlView *pl_lens_run(const PlLens *lens, const PlLensCall *call)
{
    g_autoptr(PlView) view = pl_view_new(call->net, call->system);
    g_autoptr(GError) error = NULL;
    const gboolean has_place = call->system->n_places > 0, has_transition = call->system->n_transitions > 0;
    if (!has_place || !has_transition) {
        pl_view_text(view, PL_TEXT_BODY, "%s",
                     has_place        ? _("The net has no transition yet. Results appear here as you draw.")
                     : has_transition ? _("The net has no place yet. Results appear here as you draw.")
                                      : _("The net has no nodes yet. Results appear here as you draw."));
    } else if (!lens->show(call, view, &error) && error) {
        pl_view_error(view, error);
    }
    return pl_job_continues(call->job, NULL) ? g_steal_pointer(&view) : NULL;
}
