#include "ui/draw/geometry.h"

#define HALF_LENGTH (PL_TRANSITION_LENGTH / 2)

PlPoint pl_point_towards(PlPoint from, PlPoint to, double distance)
{
    double length = pl_distance(from, to);
    return length > 0 ? pl_point_mix(from, to, distance / length) : (PlPoint){from.x + distance, from.y};
}

double pl_segment_distance(PlPoint a, PlPoint b, PlPoint point)
{
    double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
    double fraction = square > 0 ? ((point.x - a.x) * dx + (point.y - a.y) * dy) / square : 0;
    return pl_distance(pl_point_mix(a, b, CLAMP(fraction, 0, 1)), point);
}

/* Narrows [enter, leave] to where start + t step lies between low and high (Liang and Barsky 1984). */
static void clip_axis(double start, double step, double low, double high, double *enter, double *leave)
{
    if (step == 0) {
        if (start < low || start > high)
            *leave = -INFINITY;
        return;
    }
    double first = (low - start) / step, second = (high - start) / step;
    *enter = MAX(*enter, MIN(first, second));
    *leave = MIN(*leave, MAX(first, second));
}

/* The fractions of the segment at which it enters and leaves the box. FALSE when it misses. */
static gboolean clip_segment(PlPoint a, PlPoint b, PlBox box, double *enter, double *leave)
{
    *enter = 0;
    *leave = 1;
    clip_axis(a.x, b.x - a.x, box.left, box.right, enter, leave);
    clip_axis(a.y, b.y - a.y, box.top, box.bottom, enter, leave);
    return *enter < *leave;
}

double pl_segment_inside(PlPoint a, PlPoint b, PlBox box)
{
    double enter, leave;
    return clip_segment(a, b, box, &enter, &leave) ? (leave - enter) * pl_distance(a, b) : 0;
}

double pl_turn(PlPoint a, PlPoint b, PlPoint c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

gboolean pl_segments_cross(PlPoint a, PlPoint b, PlPoint c, PlPoint d)
{
    return (pl_turn(a, b, c) > 0) != (pl_turn(a, b, d) > 0) &&
           (pl_turn(c, d, a) > 0) != (pl_turn(c, d, b) > 0);
}

double pl_transition_width(const PlNode *transition)
{
    return pl_timing_look(transition->timing).width;
}

static PlPoint rotate(PlPoint point, double degrees)
{
    if (degrees == 0)
        return point;
    double cosine = cos(degrees * G_PI / 180), sine = sin(degrees * G_PI / 180);
    return (PlPoint){point.x * cosine - point.y * sine, point.x * sine + point.y * cosine};
}

/* In a transition's own frame it stands upright at the origin. */
static PlPoint to_frame(const PlNode *transition, PlPoint point)
{
    return rotate((PlPoint){point.x - transition->at.x, point.y - transition->at.y}, -transition->angle);
}

PlPoint pl_transition_point(const PlNode *transition, double across, double along)
{
    PlPoint offset = rotate((PlPoint){across, along}, transition->angle);
    return (PlPoint){transition->at.x + offset.x, transition->at.y + offset.y};
}

void pl_transition_corners(const PlNode *transition, double margin, PlPoint corners[4])
{
    double across = pl_transition_width(transition) / 2 + margin, along = HALF_LENGTH + margin;
    for (guint i = 0; i < 4; i++)
        corners[i] =
            pl_transition_point(transition, i == 1 || i == 2 ? across : -across, i < 2 ? -along : along);
}

PlBox pl_node_box(const PlNode *node)
{
    if (node->element.kind == PL_PLACE)
        return pl_box_around(node->at, 2 * PL_PLACE_RADIUS, 2 * PL_PLACE_RADIUS);
    PlPoint corners[4];
    pl_transition_corners(node, 0, corners);
    return pl_box_union(pl_box_between(corners[0], corners[2]), pl_box_between(corners[1], corners[3]));
}

/* An arc does not aim at the centre of a transition but at a point of its long axis, so that arcs from
 * several sides spread along the bar, and one from straight across stays square to it. */
static PlPoint transition_anchor(const PlNode *transition, PlPoint towards)
{
    PlPoint from = to_frame(transition, towards), origin = {0, 0};
    PlPoint aim = {0, fabs(from.y) <= 10 ? from.y : 12 * from.y / pl_distance(from, origin)};
    double enter, leave;
    clip_segment(from, aim, pl_box_around(origin, pl_transition_width(transition), PL_TRANSITION_LENGTH),
                 &enter, &leave);
    PlPoint anchor = pl_point_mix(from, aim, MIN(enter, 1));
    return pl_transition_point(transition, anchor.x, anchor.y);
}

PlPoint pl_node_anchor(const PlNode *node, PlPoint towards)
{
    return node->element.kind == PL_PLACE ? pl_point_towards(node->at, towards, PL_PLACE_RADIUS)
                                          : transition_anchor(node, towards);
}

double pl_node_distance(const PlNode *node, PlPoint point)
{
    if (node->element.kind == PL_PLACE)
        return MAX(pl_distance(node->at, point) - PL_PLACE_RADIUS, 0);
    PlPoint local = to_frame(node, point);
    return hypot(MAX(fabs(local.x) - pl_transition_width(node) / 2, 0), MAX(fabs(local.y) - HALF_LENGTH, 0));
}
