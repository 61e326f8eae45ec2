#include "ui/view/structure/unfolded-net.h"

#include <glib/gi18n.h>

#include "analysis/bounds/slowest/unfolding.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/layout/layout.h"
#include "analysis/system/builder.h"

enum { NOTE_GAP = 64, NOTE_WIDTH = 560 };

static char *describe(const PlSystem *system, PlNodes left_out)
{
    if (left_out.n == 0)
        return g_strdup(
            _("Each transition is one firing of the period that the persistent net repeats, and each "
              "place makes a firing wait for its last token or for a server. With fixed delays, the "
              "cycle time is the length of that period."));
    g_autofree char *names = pl_nodes_names(system, PL_PLACE, left_out);
    return g_strdup_printf(
        _("Each transition is one firing of the period that the persistent net repeats. The "
          "waits at %s are left out, since the order of the tokens there differs from run to run."),
        names);
}

PlNet *pl_unfolded_net(const PlNet *net, const PlSystem *system, PlJob *job, GError **error)
{
    g_auto(PlNodes) left_out = {0};
    g_autoptr(PlSystem) graph = pl_unfold_persistent(system, &left_out, job, error);
    if (!graph)
        return NULL;
    g_autoptr(PlNet) unplaced = pl_system_to_net(graph, NULL);
    PlNet *drawn = pl_layout(unplaced, NULL, 0, job, NULL, error);
    if (!drawn)
        return NULL;
    g_autofree char *name = g_strdup_printf(_("%s, unfolded"), pl_net_name(net));
    pl_net_set_name(drawn, name);
    g_autofree char *text = describe(system, left_out);
    const PlExtent extent = pl_geometry_extent(drawn);
    pl_net_add_note(drawn, text, (PlPoint){extent.least.x, extent.most.y + NOTE_GAP})->width = NOTE_WIDTH;
    return drawn;
}

void pl_view_unfolded_net(const PlLensCall *call, PlView *view)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(PlNet) drawn = pl_unfolded_net(call->net, call->system, call->job, &failure);
    if (!drawn) {
        pl_view_error(view, failure);
        return;
    }
    const guint firings = pl_net_count(drawn, PL_TRANSITION);
    pl_view_text(
        view, PL_TEXT_BODY,
        ngettext("This persistent net repeats a period of %u firing. With a transition for it, it is a "
                 "marked graph.",
                 "This persistent net repeats a period of %u firings. With a transition for each, it is "
                 "a marked graph.",
                 firings),
        firings);
    pl_view_button(view, _("Open the Marked Graph"), pl_action_open(drawn));
    pl_view_net(view, _("Unfolded marked graph"), drawn, NULL);
}
