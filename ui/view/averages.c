#include "ui/view/averages.h"

#include <math.h>

#include "analysis/base/text.h"

static void shade_places(PlView *view, const double *mean_marking)
{
    double most = 0;
    for (guint p = 0; p < view->system->n_places; p++)
        most = isfinite(mean_marking[p]) ? MAX(most, mean_marking[p]) : most;
    for (guint p = 0; p < view->system->n_places; p++)
        if (mean_marking[p] > 0)
            pl_overlay_shade(view->overlay, view->system->places[p].id, PL_ROLE_FOCUS,
                             fmin(mean_marking[p] / most, 1));
    if (most > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_SHADE, PL_ROLE_FOCUS, "Mean tokens, up to %s",
                          pl_number_digits(most, 3).text);
}

static double flow_of(const PlSystem *system, const PlArc *arc, const double *throughput)
{
    if (arc->kind == PL_ARC_INHIBITOR)
        return 0;
    const guint32 t = pl_system_transition_of(system, arc->transition);
    const PlRow row =
        arc->kind == PL_ARC_INPUT ? system->transitions[t].inputs : system->transitions[t].outputs;
    return throughput[t] * pl_row_weight(row, pl_system_place_of(system, arc->place));
}

static void thicken_arcs(PlView *view, const double *throughput)
{
    const guint n_arcs = pl_net_count(view->net, PL_ARC);
    double most = 0;
    for (guint i = 0; i < n_arcs; i++)
        most = fmax(most, flow_of(view->system, pl_net_arc_at(view->net, i), throughput));
    for (guint i = 0; i < n_arcs; i++) {
        const PlArc *arc = pl_net_arc_at(view->net, i);
        const double flow = flow_of(view->system, arc, throughput);
        if (flow > 0) {
            pl_overlay_flow(view->overlay, arc->element.id, flow / most);
            pl_overlay_hover(view->overlay, arc->element.id, "%s tokens a unit of time",
                             pl_number(flow).text);
        }
    }
    if (most > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_FLOW, PL_ROLE_SECOND, "Flow of tokens, up to %s",
                          pl_number_digits(most, 3).text);
}

void pl_view_averages(PlView *view, const double *throughput, const double *mean_marking)
{
    shade_places(view, mean_marking);
    thicken_arcs(view, throughput);
}
