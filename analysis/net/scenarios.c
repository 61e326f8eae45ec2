/* A scenario is a snapshot of the net, under the scenario's name and without scenarios of its own. */
#include "analysis/net/scenarios.h"

#include "analysis/base/text.h"
#include "analysis/base/unconst.h"
#include "analysis/net/element.h"

static const PlKind KINDS[] = {PL_PARAMETER, PL_PLACE, PL_TRANSITION, PL_ARC};

static const PlNet *snapshot_at(const PlNet *net, guint index)
{
    return pl_net_snapshots(net)->pdata[index];
}

guint pl_net_n_scenarios(const PlNet *net)
{
    return pl_net_snapshots(net)->len;
}

const char *pl_net_scenario_name(const PlNet *net, guint index)
{
    return pl_net_name(snapshot_at(net, index));
}

guint pl_net_find_scenario(const PlNet *net, const char *name)
{
    guint index = 0;
    while (index < pl_net_n_scenarios(net) && g_strcmp0(pl_net_scenario_name(net, index), name) != 0)
        index++;
    return index;
}

void pl_net_keep_scenario(PlNet *net, const char *name, const PlNet *values)
{
    PlNet *snapshot = pl_net_copy(values);
    pl_net_set_name(snapshot, name);
    g_ptr_array_set_size(pl_net_snapshots(snapshot), 0);
    const guint index = pl_net_find_scenario(net, name);
    if (index < pl_net_n_scenarios(net))
        pl_net_remove_scenario(net, index);
    g_ptr_array_insert(pl_net_snapshots(net), (gint)index, snapshot);
}

void pl_net_remove_scenario(PlNet *net, guint index)
{
    g_ptr_array_remove_index(pl_net_snapshots(net), index);
}

static void copy_values(PlElement *to, const PlElement *from)
{
    char **targets[PL_MAX_EXPRESSIONS], **sources[PL_MAX_EXPRESSIONS];
    pl_element_expressions(pl_unconst(from), sources);
    for (guint i = pl_element_expressions(to, targets); i-- > 0;)
        pl_set_text(targets[i], *sources[i]);
    if (to->kind != PL_TRANSITION)
        return;
    PlNode *target = (PlNode *)to;
    const PlNode *source = (const PlNode *)from;
    target->timing = source->timing;
    target->value_is_mean = source->value_is_mean;
    target->family = source->family;
    target->age_memory = source->age_memory;
    target->priority = source->priority;
}

/* `other` may be NULL. */
static gboolean values_differ(const PlElement *element, const PlElement *other)
{
    if (!other || other == element || other->kind != element->kind)
        return FALSE;
    PlElement *changed = pl_element_copy(element);
    copy_values(changed, other);
    const gboolean same = pl_element_same_meaning(element, changed);
    pl_element_unref(changed);
    return !same;
}

GArray *pl_net_differing_values(const PlNet *a, const PlNet *b)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (gsize k = 0; k < G_N_ELEMENTS(KINDS); k++) {
        for (guint i = 0; i < pl_net_count(a, KINDS[k]); i++) {
            const PlElement *element = pl_net_at(a, KINDS[k], i);
            if (values_differ(element, pl_net_element(b, element->id)))
                g_array_append_val(ids, element->id);
        }
    }
    return ids;
}

PlNet *pl_net_in_scenario(const PlNet *net, guint index)
{
    const PlNet *snapshot = snapshot_at(net, index);
    g_autoptr(GArray) ids = pl_net_differing_values(net, snapshot);
    PlNet *copy = pl_net_copy(net);
    for (guint i = 0; i < ids->len; i++) {
        const PlId id = g_array_index(ids, PlId, i);
        copy_values(pl_net_edit(copy, id), pl_net_element(snapshot, id));
    }
    return copy;
}
