#include "ui/lenses/lenses.h"
#include <glib/gi18n.h>

static const PlLensEntry entries[] = {
    {&pl_lens_slowest, "1", N_("The bottleneck, and the changes that would help"), N_("What holds it back?")},
    {&pl_lens_sensitivity, NULL, N_("Each transition's share of the blame"), NULL},

    {&pl_lens_steady, "7", N_("Throughput, utilisation, tokens and response time"),
     N_("How does it perform?")},
    {&pl_lens_passage, NULL, N_("Percentiles, deadlines and time to failure"), NULL},
    {&pl_lens_transient, NULL, N_("How the figures change with time"), NULL},
    {&pl_lens_throughput, "5", N_("Proven bounds, narrowed step by step"), NULL},
    {&pl_lens_decomposition, "6", N_("An estimate for a large net, from a cut"), NULL},

    {&pl_lens_sweep, NULL, N_("The result as a parameter varies"), N_("What if?")},
    {&pl_lens_compare, NULL, N_("Named scenarios, side by side"), NULL},
    {&pl_lens_optimise, NULL, N_("The best values for a budget or a target"), NULL},

    {&pl_lens_liveness, "4", N_("Whether it can stop, and how many servers can be busy"),
     N_("Is it correct?")},
    {&pl_lens_states, "0", N_("The reachable markings, deadlocks and bounds"), NULL},
    {&pl_lens_siphons, "9", N_("Places that can empty for good, or never do"), NULL},

    {&pl_lens_semiflows, "2", N_("What is conserved, and what repeats"), N_("How is it built?")},
    {&pl_lens_components, "3", N_("The state machines and cycles that make it up"), NULL},
    {&pl_lens_classes, "8", N_("Its subclasses, conflicts and visit ratios"), NULL},
    {&pl_lens_working, NULL, N_("Matrices, equations and programs, line by line"), NULL},
};

const PlLensEntry *pl_lens_entry(guint index)
{
    return index < G_N_ELEMENTS(entries) ? &entries[index] : NULL;
}

const PlLens *pl_lens_at(guint index)
{
    return index < G_N_ELEMENTS(entries) ? entries[index].lens : NULL;
}

const PlLens *pl_lens_find(const char *id)
{
    for (guint i = 0; pl_lens_at(i); i++)
        if (g_strcmp0(pl_lens_at(i)->id, id) == 0)
            return pl_lens_at(i);
    return g_strcmp0(pl_lens_simulation.id, id) == 0 ? &pl_lens_simulation : NULL;
}

guint pl_lens_index(const PlLens *lens)
{
    const PlLens *listed = lens == &pl_lens_simulation ? &pl_lens_steady : lens;
    for (guint i = 0; pl_lens_at(i); i++)
        if (pl_lens_at(i) == listed)
            return i;
    return 0;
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
