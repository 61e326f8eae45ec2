#include "analysis/formats/layout/geometry.h"

#include <math.h>
#include <stdlib.h>

/* Lengths are in pixels. */
#define FARTHEST 1e8            /* a double still holds hundredths of a pixel at this coordinate */
#define GRID_STEP 96.0          /* between nodes that came without a position */
#define SHORTEST_USUAL_ARC 64.0 /* leaves room for an arrowhead and a weight between two nodes */
#define ROOM_PER_CHARACTER 11.0 /* of a function, which needs room beside its arc too */
#define LONGEST_FUNCTION 20.0   /* in characters: a longer one gets no more room */
#define MAX_ENLARGEMENT 100.0
#define NODE_RADIUS 16.0
/* The canvas's font, roughly: this layer has no text renderer to ask. */
#define CHARACTER_WIDTH 7.0
#define CAPITAL_WIDTH 11.0
#define LINE_HEIGHT 18.0
#define STACK_STEP 64.0      /* between nodes that shared a position */
#define LEAST_STEEPNESS 0.25 /* a bar whose arcs are about diagonal stays upright */
/* The gap between a name and its node is kept from -MAX_OVERLAP to FARTHEST_LABEL, and widened to this. */
#define LABEL_CLEARANCE 3.0
#define MAX_OVERLAP 6.0
#define FARTHEST_LABEL 40.0

PlPoint pl_geometry_pnpro_centre(const PlNode *node)
{
    if (node->element.kind == PL_PLACE)
        return (PlPoint){1, 1};
    return (PlPoint){node->timing == PL_IMMEDIATE ? 0.15 : 0.45, 1};
}

static double fit(double value)
{
    return round(100 * CLAMP(value, -FARTHEST, FARTHEST)) / 100;
}

PlPoint pl_geometry_point(double x, double y, double scale)
{
    return (PlPoint){fit(x * scale), fit(y * scale)};
}

double pl_geometry_angle(double degrees)
{
    return fmod(fit(fmod(CLAMP(degrees, -FARTHEST, FARTHEST), 180) + 180), 180);
}

static double distance(PlPoint a, PlPoint b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

static int compare_lengths(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

/* The length that a quarter of the arcs fall short of, or 0. */
static double short_arc_length(const PlNet *net)
{
    g_autofree double *lengths = g_new(double, pl_net_count(net, PL_ARC) + 1);
    guint count = 0;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        double length = distance(pl_net_node(net, arc->place)->at, pl_net_node(net, arc->transition)->at);
        if (length > 0)
            lengths[count++] = length;
    }
    qsort(lengths, count, sizeof *lengths, compare_lengths);
    return count > 0 ? lengths[count / 4] : 0;
}

static void enlarge(PlPoint *point, double scale)
{
    *point = pl_geometry_point(point->x, point->y, scale);
}

static void enlarge_all(PlNet *net, double scale)
{
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        enlarge(&pl_net_edit_node(net, pl_net_node_at(net, i)->element.id)->at, scale);
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++) {
        PlNote *note = pl_net_edit_note(net, pl_net_at(net, PL_NOTE, i)->id);
        enlarge(&note->at, scale);
        note->width = fit(note->width * scale);
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        PlArc *arc = pl_net_edit_arc(net, pl_net_at(net, PL_ARC, i)->id);
        for (guint k = 0; k < arc->n_bends; k++)
            enlarge(&arc->bends[k], scale);
    }
}

/* The length that leaves room for the usual function of an arc of a coloured place. */
static double length_for_functions(const PlNet *net)
{
    double characters = 0, count = 0;
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->weight && pl_net_node(net, arc->place)->domain) {
            characters += fmin((double)g_utf8_strlen(arc->weight, -1), LONGEST_FUNCTION);
            count++;
        }
    }
    return count > 0 ? SHORTEST_USUAL_ARC + ROOM_PER_CHARACTER * characters / count : 0;
}

static void lengthen_arcs(PlNet *net, double wanted)
{
    const double length = wanted > 0 ? short_arc_length(net) : 0;
    if (length > 0 && length < wanted)
        enlarge_all(net, MIN(ceil(4 * wanted / length) / 4, MAX_ENLARGEMENT));
}

void pl_geometry_enlarge(PlNet *net)
{
    lengthen_arcs(net, SHORTEST_USUAL_ARC);
}

void pl_geometry_make_room_for_colours(PlNet *net)
{
    lengthen_arcs(net, length_for_functions(net));
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        node->label = (PlPoint){0, 0};
        node->label_moved = FALSE;
    }
}

void pl_geometry_turn_transitions(PlNet *net)
{
    g_autofree double *steepness = g_new0(double, pl_net_id_limit(net));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        const PlPoint bar = pl_net_node(net, arc->transition)->at;
        const PlPoint next = arc->n_bends == 0
                                 ? pl_net_node(net, arc->place)->at
                                 : arc->bends[arc->kind == PL_ARC_OUTPUT ? 0 : arc->n_bends - 1];
        const double length = distance(bar, next);
        if (length > 0 && arc->kind != PL_ARC_INHIBITOR)
            steepness[arc->transition] += (fabs(next.y - bar.y) - fabs(next.x - bar.x)) / length;
    }
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
        PlId id = pl_net_at(net, PL_TRANSITION, i)->id;
        pl_net_edit_node(net, id)->angle = steepness[id] > LEAST_STEEPNESS ? 90 : 0;
    }
}

void pl_geometry_reverse_bends(PlArc *arc)
{
    for (guint k = 0; k < arc->n_bends / 2; k++) {
        PlPoint bend = arc->bends[k];
        arc->bends[k] = arc->bends[arc->n_bends - 1 - k];
        arc->bends[arc->n_bends - 1 - k] = bend;
    }
}

void pl_geometry_orient_bends(const PlNet *net, PlArc *arc)
{
    if (arc->n_bends < 2)
        return;
    PlPoint tail = pl_net_node(net, pl_arc_tail(arc))->at, head = pl_net_node(net, pl_arc_head(arc))->at;
    PlPoint first = arc->bends[0], last = arc->bends[arc->n_bends - 1];
    if (distance(tail, last) < distance(tail, first) && distance(head, first) < distance(head, last))
        pl_geometry_reverse_bends(arc);
}

static gboolean is_placed(const PlNode *node)
{
    return !isnan(node->at.x) && !isnan(node->at.y);
}

/* Generators that know no positions give every node the same, so a node on top of the last is not counted. */
static guint count_placed(const PlNet *net, gboolean trusted)
{
    guint count = 0;
    PlPoint last = {NAN, NAN};
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        count += is_placed(node) && (trusted || !(fabs(node->at.x - last.x) + fabs(node->at.y - last.y) < 1));
        last = node->at;
    }
    return count;
}

static void forget_positions(PlNet *net)
{
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        PlNode *node = pl_net_edit_node(net, pl_net_node_at(net, i)->element.id);
        node->at = (PlPoint){NAN, NAN};
        node->label = (PlPoint){0, 0};
        node->label_moved = FALSE;
    }
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        pl_arc_set_bends(pl_net_edit_arc(net, pl_net_at(net, PL_ARC, i)->id), NULL, 0);
}

/* WoPeD hides the transitions of an operator under one another. They go above and below the first in turn. */
static void unstack(PlNet *net)
{
    PlPoint first = {NAN, NAN};
    guint depth = 0;
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        if (node->at.x == first.x && node->at.y == first.y) {
            guint steps = (++depth + 1) / 2;
            pl_net_edit_node(net, node->element.id)->at.y += (depth % 2 ? STACK_STEP : -STACK_STEP) * steps;
        } else {
            first = node->at;
            depth = 0;
        }
    }
}

gboolean pl_geometry_complete(PlNet *net, gboolean trusted)
{
    guint n = pl_net_n_nodes(net);
    gboolean needs_layout = n > 1 && 2 * count_placed(net, trusted) <= n;
    if (needs_layout)
        forget_positions(net);
    else if (!trusted)
        unstack(net);
    double bottom = 0;
    for (guint i = 0; i < n; i++)
        bottom = fmax(bottom, pl_net_node_at(net, i)->at.y);
    guint columns = (guint)ceil(sqrt(n)), column = 0;
    for (guint i = 0; i < n; i++) {
        if (is_placed(pl_net_node_at(net, i)))
            continue;
        bottom += column == 0 ? GRID_STEP : 0;
        pl_net_edit_node(net, pl_net_node_at(net, i)->element.id)->at =
            (PlPoint){GRID_STEP * (column + 1), bottom};
        column = (column + 1) % columns;
    }
    return needs_layout;
}

double pl_geometry_half_name_width(const PlNode *node)
{
    double width = CHARACTER_WIDTH * (double)g_utf8_strlen(node->name, -1);
    for (const char *c = node->name; *c; c++)
        width += g_ascii_isupper(*c) ? CAPITAL_WIDTH - CHARACTER_WIDTH : 0;
    return width / 2;
}

static double label_gap(const PlNode *node, PlPoint offset)
{
    double across = fabs(offset.x) - pl_geometry_half_name_width(node),
           down = fabs(offset.y) - LINE_HEIGHT / 2;
    return hypot(MAX(across, 0), MAX(down, 0)) - NODE_RADIUS;
}

void pl_geometry_keep_label(PlNode *node, PlPoint offset)
{
    double gap = label_gap(node, offset), length = hypot(offset.x, offset.y);
    if (!(gap >= -MAX_OVERLAP && gap <= FARTHEST_LABEL && isfinite(offset.x + offset.y)))
        return;
    double stretch = 1 + MAX(LABEL_CLEARANCE - gap, 0) / length;
    node->label_moved = TRUE;
    node->label = pl_geometry_point(offset.x, offset.y, stretch);
}

static void extend(PlExtent *extent, PlPoint point)
{
    extent->least = (PlPoint){fmin(extent->least.x, point.x), fmin(extent->least.y, point.y)};
    extent->most = (PlPoint){fmax(extent->most.x, point.x), fmax(extent->most.y, point.y)};
}

PlExtent pl_geometry_extent(const PlNet *net)
{
    PlPoint first = pl_net_n_nodes(net) > 0 ? pl_net_node_at(net, 0)->at : (PlPoint){0, 0};
    PlExtent extent = {first, first};
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        extend(&extent, pl_net_node_at(net, i)->at);
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        for (guint k = 0; k < pl_net_arc_at(net, i)->n_bends; k++)
            extend(&extent, pl_net_arc_at(net, i)->bends[k]);
    return extent;
}

static double page_edge(double least)
{
    return least >= 0 ? 0 : PL_PNPRO_UNIT * (floor(least / PL_PNPRO_UNIT) - 2);
}

PlPoint pl_geometry_origin(const PlNet *net)
{
    PlExtent extent = pl_geometry_extent(net);
    extend(&extent, (PlPoint){extent.least.x - NODE_RADIUS, extent.least.y - NODE_RADIUS});
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        extend(&extent, pl_net_note_at(net, i)->at);
    return (PlPoint){page_edge(extent.least.x), page_edge(extent.least.y)};
}
