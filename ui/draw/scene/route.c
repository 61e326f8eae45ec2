#include "ui/draw/scene/route.h"

#include "analysis/base/unconst.h"
#include "analysis/net/aliases.h"

#define CURVE_STEPS 10
#define BOW_SPACING 16.0

static PlPoint left_normal(PlPoint from, PlPoint to)
{
    PlPoint step = pl_point_towards(from, to, 1);
    return (PlPoint){step.y - from.y, from.x - step.x};
}

/* Adds a quadratic Bézier curve, both ends included. */
static void add_curve(PlLine *line, PlPoint start, PlPoint control, PlPoint end)
{
    for (guint i = 0; i <= CURVE_STEPS; i++) {
        double t = (double)i / CURVE_STEPS;
        line->points[line->count++] =
            pl_point_mix(pl_point_mix(start, control, t), pl_point_mix(control, end, t), t);
    }
}

static PlLine route_straight(const PlNode *place, const PlNode *transition, gboolean from_place)
{
    PlLine line = {g_new(PlPoint, 2), 2};
    PlPoint on_transition = pl_node_anchor(transition, place->at);
    line.points[from_place ? 1 : 0] = on_transition;
    line.points[from_place ? 0 : 1] = pl_node_anchor(place, on_transition);
    return line;
}

static PlLine route_bowed(const PlNode *place, const PlNode *transition, gboolean from_place, double bow)
{
    PlPoint near = pl_node_anchor(transition, place->at), normal = left_normal(place->at, transition->at);
    PlPoint middle = pl_point_mix(pl_node_anchor(place, near), near, 0.5);
    double stretch = pl_distance(place->at, transition->at) / 48, away = bow * CLAMP(stretch, 1.6, 3.6);
    PlPoint control = {middle.x - away * normal.x, middle.y - away * normal.y};
    PlLine line = {g_new(PlPoint, CURVE_STEPS + 1), 0};
    add_curve(&line, pl_node_anchor(from_place ? place : transition, control), control,
              pl_node_anchor(from_place ? transition : place, control));
    return line;
}

static PlLine route_bent(const PlArc *arc, const PlNode *tail, const PlNode *head)
{
    PlLine line = {g_new(PlPoint, 2 + (gsize)arc->n_bends * (CURVE_STEPS + 1)), 0};
    PlPoint start = pl_node_anchor(tail, arc->bends[0]),
            end = pl_node_anchor(head, arc->bends[arc->n_bends - 1]);
    line.points[line.count++] = start;
    for (guint i = 0; i < arc->n_bends; i++) {
        PlPoint before = i > 0 ? arc->bends[i - 1] : start, bend = arc->bends[i];
        PlPoint after = i + 1 < arc->n_bends ? arc->bends[i + 1] : end;
        double radius = MIN(PL_BEND_RADIUS, MIN(pl_distance(before, bend), pl_distance(bend, after)) / 2);
        add_curve(&line, pl_point_towards(bend, before, radius), bend, pl_point_towards(bend, after, radius));
    }
    line.points[line.count++] = end;
    return line;
}

PlLine pl_route_arc(const PlArc *arc, const PlNode *place, const PlNode *transition, double bow)
{
    gboolean from_place = arc->kind != PL_ARC_OUTPUT;
    if (arc->n_bends > 0)
        return from_place ? route_bent(arc, place, transition) : route_bent(arc, transition, place);
    return bow == 0 ? route_straight(place, transition, from_place)
                    : route_bowed(place, transition, from_place, bow);
}

static guint hash_ends(gconstpointer data)
{
    const PlArc *arc = data;
    return pl_arc_drawn_place(arc) * 2654435761U + arc->transition;
}

static gboolean same_ends(gconstpointer a, gconstpointer b)
{
    const PlArc *first = a, *second = b;
    return pl_arc_drawn_place(first) == pl_arc_drawn_place(second) && first->transition == second->transition;
}

void pl_route_bows(const PlNet *net, double *bows)
{
    g_autoptr(GHashTable) counts = g_hash_table_new(hash_ends, same_ends);
    guint n_arcs = pl_net_count(net, PL_ARC);
    for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_INHIBITOR; kind++) {
        for (guint i = 0; i < n_arcs; i++) {
            const PlArc *arc = pl_net_arc_at(net, i);
            if (arc->kind != kind || arc->n_bends > 0)
                continue;
            guint rank = GPOINTER_TO_UINT(g_hash_table_lookup(counts, arc));
            g_hash_table_insert(counts, pl_unconst(arc), GUINT_TO_POINTER(rank + 1));
            bows[arc->element.id] = rank;
        }
    }
    for (guint i = 0; i < n_arcs; i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, arc));
        double *bow = &bows[arc->element.id];
        *bow = arc->n_bends > 0 ? 0 : BOW_SPACING * (*bow - (count - 1) / 2.0);
    }
}

double pl_line_length(PlLine line)
{
    double length = 0;
    for (guint i = 1; i < line.count; i++)
        length += pl_distance(line.points[i - 1], line.points[i]);
    return length;
}

PlBox pl_line_box(PlLine line)
{
    PlBox box = PL_EMPTY_BOX;
    for (guint i = 0; i < line.count; i++)
        box = pl_box_union(box, pl_box_around(line.points[i], 0, 0));
    return box;
}

double pl_line_distance(PlLine line, PlPoint point)
{
    double least = INFINITY;
    for (guint i = 1; i < line.count; i++)
        least = fmin(least, pl_segment_distance(line.points[i - 1], line.points[i], point));
    return least;
}

PlPoint pl_line_point(PlLine line, double distance, guint *segment)
{
    guint i = 0;
    double length = pl_distance(line.points[0], line.points[1]);
    for (; distance > length && i + 2 < line.count; i++) {
        distance -= length;
        length = pl_distance(line.points[i + 1], line.points[i + 2]);
    }
    if (segment)
        *segment = i;
    return pl_point_towards(line.points[i], line.points[i + 1], CLAMP(distance, 0, length));
}

void pl_line_offset(PlLine line, double offset, PlPoint *points)
{
    for (guint i = 0; i < line.count; i++) {
        PlPoint at = line.points[i];
        PlPoint before = i > 0 && pl_distance(at, line.points[i - 1]) > PL_SAME_POINT
                             ? pl_point_towards(at, line.points[i - 1], 1)
                             : at;
        PlPoint after = i + 1 < line.count && pl_distance(at, line.points[i + 1]) > PL_SAME_POINT
                            ? pl_point_towards(at, line.points[i + 1], 1)
                            : at;
        PlPoint normal = left_normal(before, after);
        points[i] = (PlPoint){at.x - offset * normal.x, at.y - offset * normal.y};
    }
}
