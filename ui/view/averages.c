#include "ui/view/averages.h"

#include <math.h>

#include "analysis/base/text.h"
#include "ui/view/projection.h"
#include <glib/gi18n.h>

static void shade_places(PlView *view, const double *mean_marking)
{
    g_auto(PlProjection) places = pl_project_all(view->system, PL_PLACE);
    double most = 0;
    for (guint i = 0; i < places.n; i++) {
        const double tokens = pl_drawn_sum(places.at[i], mean_marking);
        if (isfinite(tokens))
            most = MAX(most, tokens);
    }
    for (guint i = 0; i < places.n; i++) {
        const double tokens = pl_drawn_sum(places.at[i], mean_marking);
        if (tokens > 0)
            pl_overlay_shade(view->overlay, places.at[i].id, PL_ROLE_FOCUS, fmin(tokens / most, 1));
    }
    if (most > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_SHADE, PL_ROLE_FOCUS, _("Mean tokens, up to %s"),
                          pl_number_above(most, 3).text);
}

static void thicken_arcs(PlView *view, const double *throughput)
{
    const guint n_arcs = pl_net_count(view->net, PL_ARC);
    double most = 0;
    for (guint i = 0; i < n_arcs; i++)
        most = fmax(most, pl_project_flow(view->system, pl_net_arc_at(view->net, i), throughput));
    for (guint i = 0; i < n_arcs; i++) {
        const PlArc *arc = pl_net_arc_at(view->net, i);
        const double flow = pl_project_flow(view->system, arc, throughput);
        if (flow > 0) {
            pl_overlay_flow(view->overlay, arc->element.id, flow / most);
            pl_overlay_hover(view->overlay, arc->element.id, _("%s tokens a unit of time"),
                             pl_number(flow).text);
        }
    }
    if (most > 0)
        pl_overlay_legend(view->overlay, PL_SWATCH_FLOW, PL_ROLE_SECOND, _("Flow of tokens, up to %s"),
                          pl_number_above(most, 3).text);
}

void pl_view_averages(PlView *view, const double *throughput, const double *mean_marking)
{
    shade_places(view, mean_marking);
    thicken_arcs(view, throughput);
}
