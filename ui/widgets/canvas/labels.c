/* The size of the labels, which is their own: they shrink more slowly than the net. */
#include "ui/widgets/canvas/private.h"

#define LEGIBLE_ZOOM 1.0    /* below it labels grow against the nodes, and so keep their size on screen */
#define MAX_GROWTH 1.75     /* more would cover the nodes */
#define MAX_SCALE 2.25      /* the same, for the growth and the chosen size together */
#define GROWTH_STEPS 8.0    /* to a unit, so that not every notch of the wheel places the labels again */
#define MAX_GROWN_NODES 150 /* a larger net is too dense for larger labels, and slow to label */

static double scale_at_zoom(PlCanvas *self)
{
    const double chosen = pl_lettering_scale(&self->lettering);
    if (pl_net_n_nodes(pl_canvas_net(self)) > MAX_GROWN_NODES)
        return chosen;
    const double growth = round(GROWTH_STEPS * LEGIBLE_ZOOM / self->view.zoom) / GROWTH_STEPS;
    return MIN(chosen * CLAMP(growth, 1, MAX_GROWTH), MAX_SCALE);
}

gboolean pl_canvas_update_labels(PlCanvas *self)
{
    PlLettering lettering = self->lettering;
    lettering.scale = scale_at_zoom(self);
    if (!pl_scene_set_lettering(self->scene, &lettering))
        return FALSE;
    pl_canvas_invalidate(self, &PL_WHOLE_PLANE, 1);
    return TRUE;
}

void pl_canvas_set_lettering(PlCanvas *self, const PlLettering *lettering)
{
    GArray *infinite_servers = self->lettering.infinite_servers;
    self->lettering = *lettering;
    self->lettering.infinite_servers = infinite_servers;
    if (pl_canvas_update_labels(self) && self->keeps_fit && self->view.width > 0)
        pl_canvas_fit(self);
}

void pl_canvas_set_infinite_servers(PlCanvas *self, GArray *transitions)
{
    g_clear_pointer(&self->lettering.infinite_servers, g_array_unref);
    self->lettering.infinite_servers = transitions;
    pl_canvas_update_labels(self);
}

void pl_canvas_set_presenting(PlCanvas *self, gboolean presenting)
{
    if (self->presenting == presenting)
        return;
    self->presenting = presenting;
    pl_canvas_invalidate(self, &PL_WHOLE_PLANE, 1);
    pl_canvas_set_tool(self, PL_TOOL_SELECT);
    if (self->view.width > 0)
        pl_canvas_fit(self);
    g_signal_emit_by_name(self, "legend-changed");
}
