#include "analysis/formats/layout/layout.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/digraph.h"
#include "analysis/formats/layout/annealing.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/layout/graphviz.h"
#include "analysis/formats/layout/legibility.h"
#include "analysis/net/aliases.h"
#include "analysis/net/edit.h"

/* The sizes up to which each program takes a few seconds at most. */
#define MAX_LAYERED_NODES 250U
#define MAX_LAYERED_ARCS 500U
#define MAX_FORCE_DIRECTED_NODES 3000U
#define MAX_FORCE_DIRECTED_ARCS 15000U

#define MAX_ANNEALED_NODES 120U
#define MAX_ANNEALED_ARCS 240U

/* Annealing runs once, and again with other seeds while nodes times arcs, over all runs, stay below this. */
#define ANNEALING_BUDGET 10000U
#define MAX_ANNEALINGS 3U

/* Layers show the flow best: they are kept at once when they are clean at this zoom, and otherwise unless
 * another drawing costs this fraction of theirs or less. */
#define READABLE_ZOOM 0.7
#define GAIN_OVER_LAYERS 0.75

/* A drawing costs its crossings over its zoom. So that zoom counts in a clean one too, it starts with these.
 */
#define BASE_CROSSINGS 4.0
#define BASE_CROSSINGS_PER_ARC 0.1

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

/* The best of the drawings so far. */
typedef struct {
    PlNet *net;
    double cost;
} Best;

static double cost_of(const PlNet *net)
{
    const PlLegibility is = pl_legibility(net);
    return (BASE_CROSSINGS + BASE_CROSSINGS_PER_ARC * pl_net_count(net, PL_ARC) + is.crossings +
            PL_CROSSINGS_PER_OVERLAP * is.overlaps) /
           is.zoom;
}

static void consider(Best *best, PlNet *candidate)
{
    pl_geometry_turn_transitions(candidate);
    const double cost = best->net ? cost_of(candidate) : 0;
    if (best->net && cost >= best->cost)
        return;
    g_clear_pointer(&best->net, pl_net_unref);
    *best = (Best){pl_net_ref(candidate), cost};
}

/* Adds a force-directed drawing, and for a small net its improvements by annealing, to the candidates. */
static gboolean try_force_directed(const PlNet *net, Best *best, PlJob *job, GError **error)
{
    const guint n_nodes = pl_net_n_nodes(net), n_arcs = pl_net_count(net, PL_ARC);
    g_autoptr(PlNet) turned = pl_net_copy(net);
    if (!pl_graphviz_arrange(turned, PL_GRAPHVIZ_FORCE_DIRECTED, job, error))
        return FALSE;
    pl_turn_to_fill_view(turned);
    consider(best, turned);
    if (n_nodes > MAX_ANNEALED_NODES || n_arcs > MAX_ANNEALED_ARCS)
        return TRUE;
    const guint n_runs = CLAMP(ANNEALING_BUDGET / (n_nodes * n_arcs + 1), 1, MAX_ANNEALINGS);
    for (guint32 seed = 0; seed < n_runs; seed++) {
        g_autoptr(PlNet) annealed = pl_net_copy(turned);
        if (!pl_anneal_on_grid(annealed, seed, job, error))
            return FALSE;
        consider(best, annealed);
    }
    return TRUE;
}

static PlNet *best_by_graphviz(const PlNet *net, PlJob *job, GError **error)
{
    const guint n_nodes = pl_net_n_nodes(net), n_arcs = pl_net_count(net, PL_ARC);
    if (n_nodes > MAX_FORCE_DIRECTED_NODES || n_arcs > MAX_FORCE_DIRECTED_ARCS) {
        pl_fail(error, PL_ERROR_NOT_APPLICABLE, _("the net is too large for Graphviz"));
        return NULL;
    }
    Best best = {NULL, 0};
    if (n_nodes <= MAX_LAYERED_NODES && n_arcs <= MAX_LAYERED_ARCS) {
        g_autoptr(PlNet) layered = pl_net_copy(net);
        if (!pl_graphviz_arrange(layered, PL_GRAPHVIZ_LAYERS, job, error))
            return NULL;
        const PlLegibility is = pl_legibility(layered);
        if (is.crossings + is.overlaps == 0 && is.zoom >= READABLE_ZOOM)
            return g_steal_pointer(&layered);
        best = (Best){pl_net_ref(layered), GAIN_OVER_LAYERS * cost_of(layered)};
    }
    if (!try_force_directed(net, &best, job, error))
        g_clear_pointer(&best.net, pl_net_unref);
    return best.net;
}

static PlNet *arranged(const PlNet *net, PlJob *job, GPtrArray *warnings, GError **error)
{
    g_autoptr(GError) fault = NULL;
    g_autoptr(PlNet) straight = pl_net_copy(net);
    straighten(straight);
    PlNet *best = best_by_graphviz(straight, job, &fault);
    if (best || !pl_job_continues(job, error))
        return best;
    if (warnings)
        g_ptr_array_add(warnings,
                        g_strdup_printf(_("%s, so the nodes stand in plain columns"), fault->message));
    PlNet *columns = pl_net_copy(straight);
    arrange_in_columns(columns);
    return columns;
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
        if (!pl_net_node(part, pl_arc_drawn_place(old)) && !pl_net_node(part, old->transition))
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
    for (guint i = 0; i < pl_net_n_aliases(net); i++)
        y = MAX(y, pl_net_alias_at(net, i)->at.y + MARGIN);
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
    g_autoptr(PlNet) drawn = pl_net_split_aliases(net);
    g_autoptr(PlNet) part = count > 0 ? pl_net_extract(drawn, ids, count) : pl_net_copy(drawn);
    if (pl_net_n_nodes(part) == 0)
        return pl_net_copy(net);
    PlPoint to = count > 0 ? centre_of(pl_geometry_extent(part)) : (PlPoint){MARGIN, MARGIN};
    g_autoptr(PlNet) laid = pl_job_continues(job, error) ? arranged(part, job, warnings, error) : NULL;
    if (!laid)
        return NULL;
    pl_geometry_make_room_for_colours(laid);
    PlPoint from = count > 0 ? centre_of(pl_geometry_extent(laid)) : pl_geometry_extent(laid).least;
    PlNet *whole = pl_net_copy(net);
    transfer(laid, (PlPoint){to.x - from.x, to.y - from.y}, whole);
    if (count == 0)
        stack_notes_below(whole);
    return whole;
}
