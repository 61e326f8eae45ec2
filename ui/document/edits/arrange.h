/* The edits that move things and change no meaning. Each changes a net that the caller owns, and passes over
 * the ids that it has no use for. */
#pragma once

#include "ui/draw/geometry.h"

typedef enum { PL_AXIS_X, PL_AXIS_Y } PlAxis;

static inline double *pl_coordinate(PlPoint *point, PlAxis axis)
{
    return axis == PL_AXIS_X ? &point->x : &point->y;
}

/* Rounded to a hundredth, so that files stay short. */
double pl_tidy_coordinate(double value);
PlPoint pl_tidy_point(PlPoint point);

/* An array by id, of pl_net_id_limit() flags, in which those of `ids` are set. */
guint8 *pl_mark_ids(const PlNet *net, const PlId *ids, guint count);

/* The centre of a node or the corner of a note. FALSE for any other id. */
gboolean pl_position(const PlNet *net, PlId id, PlPoint *at);

/* The box of those positions. */
PlBox pl_positions_box(const PlNet *net, const PlId *ids, guint count);

/* These take along the bends of the arcs among `ids`, and of those whose two ends are. */
void pl_arrange_move(PlNet *net, const PlId *ids, guint count, PlPoint by);
void pl_arrange_flip(PlNet *net, const PlId *ids, guint count, PlAxis axis);
void pl_arrange_quarter_turn(PlNet *net, const PlId *ids, guint count);

/* Gives the nodes one coordinate: their least at `fraction` 0, the middle at 0.5 and their greatest at 1. */
void pl_arrange_align(PlNet *net, const PlId *ids, guint count, PlAxis axis, double fraction);

/* Spaces the nodes evenly between the two outermost, in the order in which they stand. */
void pl_arrange_distribute(PlNet *net, const PlId *ids, guint count, PlAxis axis);

/* Turns each transition about its own centre, clockwise. */
void pl_arrange_rotate(PlNet *net, const PlId *ids, guint count, double degrees);

/* Removes the bends of the arcs. */
void pl_arrange_straighten(PlNet *net, const PlId *ids, guint count);

/* Pins the centre of a node's name at a point, or leaves the names of the nodes to be placed for them. */
void pl_arrange_move_label(PlNet *net, PlId node, PlPoint at);
void pl_arrange_reset_labels(PlNet *net, const PlId *ids, guint count);

/* Replaces `n_removed` bends from `index` on with one at a point, or with none for NULL. */
void pl_arrange_splice_bend(PlNet *net, PlId arc, guint index, guint n_removed, const PlPoint *at);

/* The point before or after a bend, which is the centre of a node for the first or last. */
PlPoint pl_bend_neighbour(const PlNet *net, const PlArc *arc, guint index, gboolean after);

/* Takes over the positions, angles, labels and bends that differ between `before` and `after`, for the
 * elements that `net` still has. So a layout made in the background applies after other edits. */
void pl_arrange_adopt(PlNet *net, const PlNet *before, const PlNet *after);

/* Fails when two of these nodes, which stand in a row or a column, cover each other. */
gboolean pl_arrange_check_apart(const PlNet *net, const PlId *ids, guint count, GError **error);
