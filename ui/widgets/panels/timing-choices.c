#include "ui/widgets/panels/timing-choices.h"

#include <glib/gi18n.h>

#include "analysis/system/checked-edit.h"
#include "analysis/system/time-edit.h"

enum { FIRST_FAMILY = PL_GENERAL, NO_TIMING = FIRST_FAMILY + PL_N_FAMILIES };
G_STATIC_ASSERT(PL_N_TIMINGS == PL_GENERAL + 2);

GStrv pl_timing_choices(void)
{
    g_autoptr(GStrvBuilder) labels = g_strv_builder_new();
    g_strv_builder_add_many(labels, _("Exponential"), _("Immediate"), _("Deterministic"), NULL);
    for (PlFamily family = 0; family < PL_N_FAMILIES; family++)
        g_strv_builder_add(labels, _(pl_family_info(family)->label));
    g_strv_builder_add(labels, _("No timing yet"));
    return g_strv_builder_end(labels);
}

guint pl_timing_choice_of(const PlNode *transition)
{
    if (transition->timing == PL_GENERAL)
        return FIRST_FAMILY + (guint)transition->family;
    return transition->timing == PL_UNTIMED ? (guint)NO_TIMING : (guint)transition->timing;
}

void pl_timing_choose(PlNet *net, PlId id, guint choice)
{
    if (choice < FIRST_FAMILY)
        pl_net_set_timing(net, id, choice);
    else if (choice < NO_TIMING)
        pl_net_set_family(net, id, choice - FIRST_FAMILY);
    else if (choice == NO_TIMING)
        pl_net_set_timing(net, id, PL_UNTIMED);
}
