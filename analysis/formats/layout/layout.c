#include "analysis/formats/layout/layout.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/digraph.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/layout/graphviz.h"
#include "analysis/net/edit.h"

/* The sizes up to which each program takes a few seconds at most. */
#define MAX_LAYERED_NODES 250U
#define MAX_LAYERED_ARCS 500U
#define MAX_FORCE_DIRECTED_NODES 3000U
#define MAX_FORCE_DIRECTED_ARCS 15000U

/* A layered drawing past this width, in pixels, and this ratio of width to height is unreadable on a screen.
 */
#define WIDEST_STRIP 2400.0
#define STRIP_RATIO 6.0

#define GRID 8.0
#define MARGIN 64.0
#define COLUMN_STEP 96.0
#define ROW_STEP 72.0
#define NOTE_LINE 20.0

/* The net as an undirected graph over ids. */
static PlDigraph *neighbours_of(const PlNet *net)
{
    const guint n_edges = 2 * pl_net_count(net, PL_ARC);
    g_autofree PlEdge *edges = g_new(PlEdge, n_edges + 1);
    for (guint i = 0; i < n_edges; i += 2) {
        const PlArc *arc = pl_net_arc_at(net, i / 2);
        edges[i] = (PlEdge){arc->place, arc->transition};
        edges[i + 1] = (PlEdge){arc->transition, arc->place};
    }
    return pl_digraph_new(pl_net_id_limit(net), edges, n_edges);
}

/* Lists the nodes breadth first. Nodes share a level when they lie equally far from their component's first.
 */
static void search_levels(const PlNet *net, PlId *order, guint *level)
{
    g_autoptr(PlDigraph) graph = neighbours_of(net);
    guint n_listed = 0, n_done = 0;
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlId root = pl_net_node_at(net, i)->element.id;
        if (level[root] > 0)
            continue;
        level[root] = n_listed > 0 ? level[order[n_listed - 1]] + 1 : 1;
        for (order[n_listed++] = root; n_done < n_listed; n_done++) {
            PlId v = order[n_done];
            for (guint k = graph->first[v]; k < graph->first[v + 1]; k++) {
                if (level[graph->head[k]] == 0) {
                    level[graph->head[k]] = level[v] + 1;
                    order[n_listed++] = graph->head[k];
                }
            }
        }
    }
}

/* A column for each level, folded when too tall, in bands of alternating direction. Linear time. */
static void arrange_in_columns(PlNet *net)
{
    guint n = pl_net_n_nodes(net);
    g_autofree PlId *order = g_new0(PlId, n);
    g_autofree guint *level = g_new0(guint, pl_net_id_limit(net));
    search_levels(net, order, level);
    guint most_rows = MAX(8, (guint)sqrt(n)), n_columns = MAX(12, (guint)sqrt(n));
    guint column = 0, row = 0, band_top = 0, band_rows = 0;
    for (guint i = 0; i < n; i++, row++) {
        if (i > 0 && (row == most_rows || level[order[i]] != level[order[i - 1]])) {
            row = 0;
            if (++column % n_columns == 0) {
                band_top += band_rows + 1;
                band_rows = 0;
            }
        }
        guint across = column / n_columns % 2 == 0 ? column % n_columns : n_columns - 1 - column % n_columns;
        pl_net_edit_node(net, order[i])->at = (PlPoint){COLUMN_STEP * across, ROW_STEP * (band_top + row)};
        band_rows = MAX(band_rows, row + 1);
    }
}

static void straighten(PlNet *net)
{
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        pl_arc_set_bends(pl_net_edit_arc(net, pl_net_at(net, PL_ARC, i)->id), NULL, 0);
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++)
        pl_net_edit_node(net, pl_net_at(net, PL_TRANSITION, i)->id)->angle = 0;
}

static gboolean is_long_strip(const PlNet *net)
{
    PlExtent extent = pl_geometry_extent(net);
    double width = extent.most.x - extent.least.x;
    return width > WIDEST_STRIP && width > STRIP_RATIO * (extent.most.y - extent.least.y);
}

/* Layers show the flow best, unless they are too many to see at once. */
static gboolean arrange_by_graphviz(PlNet *net, PlJob *job, GError **error)
{
    guint n_nodes = pl_net_n_nodes(net), n_arcs = pl_net_count(net, PL_ARC);
    if (n_nodes > MAX_FORCE_DIRECTED_NODES || n_arcs > MAX_FORCE_DIRECTED_ARCS)
        return pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("the net is too large for Graphviz"));
    straighten(net);
    if (n_nodes <= MAX_LAYERED_NODES && n_arcs <= MAX_LAYERED_ARCS) {
        if (!pl_graphviz_arrange(net, PL_GRAPHVIZ_LAYERS, job, error))
            return FALSE;
        if (!is_long_strip(net))
            return TRUE;
        straighten(net);
    }
    if (!pl_graphviz_arrange(net, PL_GRAPHVIZ_FORCE_DIRECTED, job, error))
        return FALSE;
    pl_geometry_turn_transitions(net);
    return TRUE;
}

static gboolean arrange(PlNet *net, PlJob *job, GPtrArray *warnings, GError **error)
{
    g_autoptr(GError) fault = NULL;
    if (arrange_by_graphviz(net, job, &fault))
        return TRUE;
    if (!pl_job_continues(job, error))
        return FALSE;
    if (warnings)
        g_ptr_array_add(warnings,
                        g_strdup_printf(_("%s, so the nodes stand in plain columns"), fault->message));
    straighten(net);
    arrange_in_columns(net);
    return TRUE;
}

static PlPoint centre_of(PlExtent extent)
{
    return (PlPoint){(extent.least.x + extent.most.x) / 2, (extent.least.y + extent.most.y) / 2};
}

static PlPoint snap(PlPoint point, PlPoint shift)
{
    return (PlPoint){GRID * round((point.x + shift.x) / GRID), GRID * round((point.y + shift.y) / GRID)};
}

/* Copies the geometry of a part into the whole. An arc with only one end in the part is left straight. */
static void transfer(const PlNet *part, PlPoint shift, PlNet *whole)
{
    for (guint i = 0; i < pl_net_n_nodes(part); i++) {
        const PlNode *placed = pl_net_node_at(part, i);
        PlNode *node = pl_net_edit_node(whole, placed->element.id);
        node->at = snap(placed->at, shift);
        node->angle = placed->angle;
        node->label = (PlPoint){0, 0};
        node->label_moved = FALSE;
    }
    for (guint i = 0; i < pl_net_count(whole, PL_ARC); i++) {
        const PlArc *old = pl_net_arc_at(whole, i), *routed = pl_net_arc(part, old->element.id);
        if (!pl_net_node(part, old->place) && !pl_net_node(part, old->transition))
            continue;
        PlArc *arc = pl_net_edit_arc(whole, old->element.id);
        pl_arc_set_bends(arc, routed ? routed->bends : NULL, routed ? routed->n_bends : 0);
        for (guint k = 0; k < arc->n_bends; k++)
            arc->bends[k] = snap(arc->bends[k], shift);
    }
}

static void stack_notes_below(PlNet *net)
{
    double y = pl_geometry_extent(net).most.y + MARGIN;
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++) {
        PlNote *note = pl_net_edit_note(net, pl_net_at(net, PL_NOTE, i)->id);
        note->at = snap((PlPoint){MARGIN, y}, (PlPoint){0, 0});
        note->width = 0;
        y += 2 * NOTE_LINE;
        for (const char *c = note->text; c && *c; c++)
            y += *c == '\n' ? NOTE_LINE : 0;
    }
}

PlNet *pl_layout(const PlNet *net, const PlId *ids, guint count, PlJob *job, GPtrArray *warnings,
                 GError **error)
{
    g_autoptr(PlNet) part = count > 0 ? pl_net_extract(net, ids, count) : pl_net_copy(net);
    if (pl_net_n_nodes(part) == 0)
        return pl_net_copy(net);
    PlPoint to = count > 0 ? centre_of(pl_geometry_extent(part)) : (PlPoint){MARGIN, MARGIN};
    if (!pl_job_continues(job, error) || !arrange(part, job, warnings, error))
        return NULL;
    PlPoint from = count > 0 ? centre_of(pl_geometry_extent(part)) : pl_geometry_extent(part).least;
    PlNet *whole = pl_net_copy(net);
    transfer(part, (PlPoint){to.x - from.x, to.y - from.y}, whole);
    if (count == 0)
        stack_notes_below(whole);
    return whole;
}
