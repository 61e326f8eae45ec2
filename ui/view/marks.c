#include "ui/view/marks.h"

#include "analysis/base/text.h"

void pl_semiflow_nodes(PlSemiflow semiflow, PlNodes *nodes)
{
    nodes->n = 0;
    for (guint i = 0; i < semiflow.n; i++)
        pl_nodes_add(nodes, semiflow.at[i].node);
}

static PlId id_of(const PlSystem *system, PlKind kind, guint32 node)
{
    return kind == PL_PLACE ? system->places[node].id : system->transitions[node].id;
}

static PlKind other_kind(PlKind kind)
{
    return kind == PL_PLACE ? PL_TRANSITION : PL_PLACE;
}

static PlRow neighbours(const PlSystem *system, PlKind kind, guint32 node, gboolean before)
{
    if (kind == PL_PLACE)
        return before ? system->places[node].producers : system->places[node].consumers;
    return before ? system->transitions[node].inputs : system->transitions[node].outputs;
}

static void append_ids(GArray *ids, const PlSystem *system, PlKind kind, PlNodes nodes)
{
    for (guint i = 0; i < nodes.n; i++) {
        const PlId id = id_of(system, kind, nodes.at[i]);
        g_array_append_val(ids, id);
    }
}

GArray *pl_subnet_ids(const PlSystem *system, PlKind kind, PlNodes nodes, gboolean with_neighbours)
{
    g_auto(PlNodes) next = {0};
    for (guint i = 0; with_neighbours && i < nodes.n; i++) {
        pl_nodes_add_row(&next, neighbours(system, kind, nodes.at[i], TRUE));
        pl_nodes_add_row(&next, neighbours(system, kind, nodes.at[i], FALSE));
    }
    pl_nodes_sort(&next);
    GArray *ids = g_array_sized_new(FALSE, FALSE, sizeof(PlId), nodes.n + next.n);
    append_ids(ids, system, kind, nodes);
    append_ids(ids, system, other_kind(kind), next);
    return ids;
}

void pl_light_subnet(PlOverlay *overlay, const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes)
{
    g_autoptr(GArray) ids = pl_subnet_ids(system, kind, nodes, TRUE);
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
    for (guint i = 0; i < nodes.n; i++)
        pl_overlay_ring(overlay, id_of(system, kind, nodes.at[i]), role);
}

GArray *pl_witness_ids(const PlSystem *system, const PlWitness *witness)
{
    GArray *ids = pl_subnet_ids(system, PL_PLACE, witness->places, FALSE);
    append_ids(ids, system, PL_TRANSITION, witness->transitions);
    return ids;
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
        hash = (hash + id_of(system, kind, nodes.at[i])) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
        hash ^= hash >> 29;
    }
    return (guint32)(hash >> 32);
}

PlFilter pl_filter_new(const PlLensCall *call, PlKind kind)
{
    PlFilter filter = {.system = call->system, .kind = kind};
    for (guint i = 0; i < call->n_selected; i++) {
        const guint32 place = pl_system_place_of(call->system, call->selection[i]);
        const guint32 transition = pl_system_transition_of(call->system, call->selection[i]);
        if (place != PL_NONE)
            pl_nodes_add(&filter.places, place);
        if (transition != PL_NONE)
            pl_nodes_add(&filter.transitions, transition);
    }
    return filter;
}

void pl_filter_clear(PlFilter *filter)
{
    pl_nodes_clear(&filter->places);
    pl_nodes_clear(&filter->transitions);
}

static gboolean meets(PlNodes nodes, PlRow row)
{
    for (guint i = 0; i < row.n; i++)
        if (pl_ids_contain(nodes.at, nodes.n, row.at[i].node))
            return TRUE;
    return FALSE;
}

gboolean pl_filter_keeps(const PlFilter *filter, PlNodes nodes)
{
    const PlKind other = other_kind(filter->kind);
    const PlNodes members = filter->kind == PL_PLACE ? filter->places : filter->transitions;
    const PlNodes next = filter->kind == PL_PLACE ? filter->transitions : filter->places;
    for (guint i = 0; i < members.n; i++)
        if (!pl_ids_contain(nodes.at, nodes.n, members.at[i]))
            return FALSE;
    for (guint i = 0; i < next.n; i++)
        if (!meets(nodes, neighbours(filter->system, other, next.at[i], TRUE)) &&
            !meets(nodes, neighbours(filter->system, other, next.at[i], FALSE)))
            return FALSE;
    return TRUE;
}

void pl_filter_explain(const PlFilter *filter, PlView *view, guint kept, guint all)
{
    if (all == 0 || filter->places.n + filter->transitions.n == 0)
        return;
    const char *subject = "all the selected nodes";
    if (filter->places.n + filter->transitions.n == 1)
        subject = filter->places.n ? filter->system->places[filter->places.at[0]].name
                                   : filter->system->transitions[filter->transitions.at[0]].name;
    pl_view_text(view, PL_TEXT_NOTE, "%s of %s %s through %s.", kept ? pl_count(kept).text : "None",
                 pl_count(all).text, kept > 1 ? "pass" : "passes", subject);
}

void pl_show_count(PlView *view, const char *title, guint count, gboolean complete)
{
    pl_view_figure(view, title, PL_UNLABELLED, "%s%s", complete ? "" : "≥ ", pl_count(count).text);
    if (!complete)
        pl_view_text(view, PL_TEXT_WARNING, "The list is incomplete: the search stopped at its limit.");
}
