#include "ui/view/marks.h"

#include "analysis/base/text.h"
#include <glib/gi18n.h>

void pl_semiflow_nodes(PlSemiflow semiflow, PlNodes *nodes)
{
    nodes->n = 0;
    for (guint i = 0; i < semiflow.n; i++)
        pl_nodes_add(nodes, semiflow.at[i].node);
}

static PlRow neighbours(const PlSystem *system, PlKind kind, guint32 node, gboolean before)
{
    if (kind == PL_PLACE)
        return before ? system->places[node].producers : system->places[node].consumers;
    return before ? system->transitions[node].inputs : system->transitions[node].outputs;
}

GArray *pl_subnet_ids(const PlSystem *system, PlKind kind, PlNodes nodes)
{
    g_auto(PlNodes) next = {0};
    for (guint i = 0; i < nodes.n; i++) {
        pl_nodes_add_row(&next, neighbours(system, kind, nodes.at[i], TRUE));
        pl_nodes_add_row(&next, neighbours(system, kind, nodes.at[i], FALSE));
    }
    pl_nodes_sort(&next);
    const PlWitness subnet = {.places = kind == PL_PLACE ? nodes : next,
                              .transitions = kind == PL_PLACE ? next : nodes};
    return pl_witness_ids(system, &subnet);
}

void pl_light_subnet(PlOverlay *overlay, const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes)
{
    g_autoptr(GArray) ids = pl_subnet_ids(system, kind, nodes);
    pl_overlay_band(overlay, role, (const PlId *)ids->data, ids->len);
}

PlOverlay *pl_subnet_highlight(const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes)
{
    PlOverlay *overlay = pl_overlay_new();
    pl_light_subnet(overlay, system, role, kind, nodes);
    return overlay;
}

void pl_ring_nodes(PlOverlay *overlay, const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes)
{
    g_auto(PlProjection) drawn = pl_project(system, kind, nodes);
    for (guint i = 0; i < drawn.n; i++)
        pl_overlay_ring(overlay, drawn.at[i].id, role);
}

PlOverlay *pl_node_highlight(const PlSystem *system, PlRole role, PlKind kind, guint32 node)
{
    PlOverlay *overlay = pl_overlay_new();
    pl_ring_nodes(overlay, system, role, kind, (PlNodes){&node, 1});
    return overlay;
}

void pl_badge_nodes(PlOverlay *overlay, const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes,
                    const char *text)
{
    g_auto(PlProjection) drawn = pl_project(system, kind, nodes);
    for (guint i = 0; i < drawn.n; i++)
        pl_overlay_badge(overlay, drawn.at[i].id, role, "%s", text);
}

PlAction *pl_select_nodes(const PlSystem *system, PlKind kind, PlNodes nodes)
{
    g_autoptr(GArray) ids = pl_project_ids(system, kind, nodes);
    return pl_action_select((const PlId *)ids->data, ids->len);
}

void pl_light_witness(PlOverlay *overlay, const PlSystem *system, PlRole role, const PlWitness *witness)
{
    g_autoptr(GArray) ids = pl_witness_ids(system, witness);
    pl_overlay_band(overlay, role, (const PlId *)ids->data, ids->len);
}

guint32 pl_nodes_key(const PlSystem *system, PlKind kind, PlNodes nodes)
{
    guint64 hash = 0;
    for (guint i = 0; i < nodes.n; i++) {
        hash = (hash + pl_instance_key(system, kind, nodes.at[i])) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
        hash ^= hash >> 29;
    }
    return (guint32)(hash >> 32);
}

PlFilter pl_filter_new(const PlLensCall *call, PlKind kind)
{
    PlFilter filter = {.system = call->system, .kind = kind};
    g_auto(PlNodes) places = pl_lens_selection(call, PL_PLACE);
    g_auto(PlNodes) transitions = pl_lens_selection(call, PL_TRANSITION);
    filter.places = pl_project(call->system, PL_PLACE, places);
    filter.transitions = pl_project(call->system, PL_TRANSITION, transitions);
    filter.net = call->net;
    return filter;
}

void pl_filter_clear(PlFilter *filter)
{
    pl_projection_clear(&filter->places);
    pl_projection_clear(&filter->transitions);
}

static gboolean meets(PlNodes nodes, PlRow row)
{
    for (guint i = 0; i < row.n; i++)
        if (pl_ids_contain(nodes.at, nodes.n, row.at[i].node))
            return TRUE;
    return FALSE;
}

/* Whether the subnet of `nodes` has an instance of a drawn node of the kind given. */
static gboolean passes_through(const PlFilter *filter, PlNodes nodes, PlKind kind, PlDrawnNode drawn)
{
    for (guint i = 0; i < drawn.instances.n; i++) {
        const guint32 node = drawn.instances.at[i];
        if (kind == filter->kind ? pl_ids_contain(nodes.at, nodes.n, node)
                                 : meets(nodes, neighbours(filter->system, kind, node, TRUE)) ||
                                       meets(nodes, neighbours(filter->system, kind, node, FALSE)))
            return TRUE;
    }
    return FALSE;
}

gboolean pl_filter_keeps(const PlFilter *filter, PlNodes nodes)
{
    for (guint i = 0; i < filter->places.n; i++)
        if (!passes_through(filter, nodes, PL_PLACE, filter->places.at[i]))
            return FALSE;
    for (guint i = 0; i < filter->transitions.n; i++)
        if (!passes_through(filter, nodes, PL_TRANSITION, filter->transitions.at[i]))
            return FALSE;
    return TRUE;
}

void pl_filter_explain(const PlFilter *filter, PlView *view, guint kept, guint all)
{
    if (all == 0 || filter->places.n + filter->transitions.n == 0)
        return;
    if (filter->places.n + filter->transitions.n > 1) {
        if (kept == 0)
            pl_view_text(view, PL_TEXT_NOTE, _("None of %s passes through all the selected nodes."),
                         pl_count(all).text);
        else
            pl_view_text(view, PL_TEXT_NOTE,
                         ngettext("%s of %s passes through all the selected nodes.",
                                  "%s of %s pass through all the selected nodes.", kept),
                         pl_count(kept).text, pl_count(all).text);
        return;
    }
    const PlId id = filter->places.n ? filter->places.at[0].id : filter->transitions.at[0].id;
    const char *name = pl_net_node(filter->net, id)->name;
    if (kept == 0)
        pl_view_text(view, PL_TEXT_NOTE, _("None of %s passes through %s."), pl_count(all).text, name);
    else
        pl_view_text(view, PL_TEXT_NOTE,
                     ngettext("%s of %s passes through %s.", "%s of %s pass through %s.", kept),
                     pl_count(kept).text, pl_count(all).text, name);
}

void pl_show_count(PlView *view, const char *title, guint count, gboolean complete)
{
    pl_view_figure(view, title, PL_UNLABELLED, "%s%s", complete ? "" : "≥ ", pl_count(count).text);
    if (!complete)
        pl_view_text(view, PL_TEXT_WARNING, _("The list is incomplete: the search stopped at its limit."));
}
