#include "analysis/net/aim.h"

const PlDefinition *pl_net_aim(const PlNet *net)
{
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++)
        if (pl_net_measure_at(net, i)->is_aim)
            return pl_net_measure_at(net, i);
    return NULL;
}

const PlDefinition *pl_net_measure_named(const PlNet *net, const char *name)
{
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++)
        if (g_strcmp0(pl_net_measure_at(net, i)->name, name) == 0)
            return pl_net_measure_at(net, i);
    return NULL;
}

void pl_net_set_aim(PlNet *net, PlId measure, gboolean less_is_better)
{
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++) {
        const PlDefinition *each = pl_net_measure_at(net, i);
        if (each->element.id == measure) {
            PlDefinition *aim = pl_net_edit_definition(net, measure);
            aim->is_aim = TRUE;
            aim->less_is_better = less_is_better;
        } else if (each->is_aim) {
            pl_net_edit_definition(net, each->element.id)->is_aim = FALSE;
        }
    }
}
