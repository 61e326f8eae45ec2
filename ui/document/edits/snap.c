#include "ui/document/edits/snap.h"

#include "analysis/net/aliases.h"
#include "ui/document/edits/arrange.h"

PlPoint pl_snap_to_grid(PlPoint point)
{
    /* Adding 0 turns -0 into 0. */
    return (PlPoint){round(point.x / PL_GRID) * PL_GRID + 0.0, round(point.y / PL_GRID) * PL_GRID + 0.0};
}

GArray *pl_snap_targets(const PlNet *net, PlBox view, const PlId *moving, guint count)
{
    g_autofree guint8 *is_moving = pl_mark_ids(net, moving, count);
    GArray *targets = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    for (guint i = 0; i < pl_net_n_drawn_nodes(net); i++) {
        const PlNode *node = pl_net_drawn_node_at(net, i);
        if (!is_moving[node->element.id] && pl_box_holds(view, node->at))
            g_array_append_val(targets, node->at);
    }
    return targets;
}

static PlAxis across(PlAxis axis)
{
    return axis == PL_AXIS_X ? PL_AXIS_Y : PL_AXIS_X;
}

static const PlPoint *nearest_in_line(const GArray *targets, PlPoint point, PlAxis axis, double tolerance)
{
    const PlPoint *best = NULL;
    for (guint i = 0; i < targets->len; i++) {
        PlPoint *target = &g_array_index(targets, PlPoint, i);
        if (fabs(*pl_coordinate(target, axis) - *pl_coordinate(&point, axis)) <= tolerance &&
            (!best || pl_distance(*target, point) < pl_distance(*best, point)))
            best = target;
    }
    return best;
}

/* The distances to the two nearest targets on one side of a point, on the line through it along `axis`. */
static void find_neighbours(const GArray *targets, PlPoint point, PlAxis axis, double side, double found[2])
{
    found[0] = found[1] = INFINITY;
    for (guint i = 0; i < targets->len; i++) {
        PlPoint *target = &g_array_index(targets, PlPoint, i);
        double distance = side * (*pl_coordinate(target, axis) - *pl_coordinate(&point, axis));
        if (distance <= 0 || *pl_coordinate(target, across(axis)) != *pl_coordinate(&point, across(axis)))
            continue;
        found[1] = MIN(found[1], MAX(found[0], distance));
        found[0] = MIN(found[0], distance);
    }
}

/* How far to slide along a line of targets to be half way between two, or to repeat the gap between two. NAN
 * when no such spot is within `tolerance`. */
static double slide_to_even(const GArray *targets, PlPoint point, PlAxis axis, double tolerance)
{
    double ahead[2], behind[2];
    find_neighbours(targets, point, axis, 1, ahead);
    find_neighbours(targets, point, axis, -1, behind);
    double slides[] = {(ahead[0] - behind[0]) / 2, 2 * ahead[0] - ahead[1], behind[1] - 2 * behind[0]};
    for (guint i = 0; i < G_N_ELEMENTS(slides); i++)
        if (fabs(slides[i]) <= tolerance)
            return slides[i];
    return NAN;
}

PlSnap pl_snap(const GArray *targets, PlPoint point, double tolerance)
{
    PlSnap snap = {.at = pl_snap_to_grid(point)};
    for (PlAxis axis = PL_AXIS_X; axis <= PL_AXIS_Y; axis++) {
        const PlPoint *target = nearest_in_line(targets, point, axis, tolerance);
        if (!target)
            continue;
        snap.guides[axis].shown = TRUE;
        snap.guides[axis].from = *target;
        *pl_coordinate(&snap.at, axis) = *pl_coordinate(&snap.guides[axis].from, axis);
    }
    for (PlAxis axis = PL_AXIS_X; axis <= PL_AXIS_Y; axis++) {
        if (snap.guides[axis].shown || !snap.guides[across(axis)].shown)
            continue;
        PlPoint on_line = snap.at;
        *pl_coordinate(&on_line, axis) = *pl_coordinate(&point, axis);
        double slide = slide_to_even(targets, on_line, axis, tolerance);
        if (!isnan(slide))
            *pl_coordinate(&snap.at, axis) = pl_tidy_coordinate(*pl_coordinate(&point, axis) + slide);
    }
    snap.guides[PL_AXIS_X].to = snap.guides[PL_AXIS_Y].to = snap.at;
    return snap;
}
