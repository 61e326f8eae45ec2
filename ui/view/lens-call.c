#include "ui/view/lens-call.h"

#include "analysis/base/text.h"
#include "analysis/net/aim.h"
#include "ui/view/projection.h"
#include <glib/gi18n.h>

void pl_lens_publish(const PlLensCall *call, const PlView *view)
{
    if (call->publish)
        call->publish(view, call->publish_data);
}

const char *pl_lens_setting(const PlLensCall *call, const char *key, const char *fallback)
{
    const char *value = call->settings ? g_hash_table_lookup(call->settings, key) : NULL;
    return value ? value : fallback;
}

double pl_lens_number(const PlLensCall *call, const char *key, double fallback)
{
    double number;
    return pl_parse_number(pl_lens_setting(call, key, ""), &number) ? number : fallback;
}

gboolean pl_lens_requested(const PlLensCall *call, const char *key)
{
    return pl_lens_setting(call, key, NULL) != NULL;
}

gboolean pl_lens_is_selected(const PlLensCall *call, PlId id)
{
    return pl_ids_contain(call->selection, call->n_selected, id);
}

PlNodes pl_lens_selection(const PlLensCall *call, PlKind kind)
{
    return pl_selected_instances(call->system, kind, call->selection, call->n_selected);
}

const char *pl_lens_quantity(const PlLensCall *call)
{
    return call->as_cycle_time ? _("Cycle time") : _("Throughput");
}

char *pl_lens_quantity_of_reference(const PlLensCall *call)
{
    return g_strdup_printf(call->as_cycle_time ? _("Cycle time of %s") : _("Throughput of %s"),
                           call->system->transitions[call->reference].name);
}

PlQuantity pl_lens_aim(const PlLensCall *call)
{
    const gboolean exists = call->reference < call->system->n_transitions;
    return (PlQuantity){.transition =
                            exists ? pl_project_node(call->system, PL_TRANSITION, call->reference) : PL_NO_ID,
                        .measure = call->measure};
}

char *pl_lens_aim_label(const PlLensCall *call)
{
    if (call->measure)
        return g_strdup(call->measure);
    /* The quantity is the sum over the instances, so it has the name of the drawn transition. */
    const PlNode *drawn = pl_net_node(call->net, pl_lens_aim(call).transition);
    if (!drawn)
        return pl_lens_quantity_of_reference(call);
    return g_strdup_printf(call->as_cycle_time ? _("Cycle time of %s") : _("Throughput of %s"), drawn->name);
}

void pl_lens_follow_net_aim(PlLensCall *call)
{
    const PlDefinition *aim = pl_net_aim(call->net);
    if (aim) {
        call->measure = aim->name;
        call->minimise = aim->less_is_better;
    }
}
