/* The edits that draw a net: new nodes, arcs and tokens. Each changes a net that the caller owns, and one
 * that fails leaves it alone. */
#pragma once

#include "ui/draw/geometry.h"

/* From a node to the next, when the editor chooses where that goes. */
#define PL_PITCH (10 * PL_GRID)

/* How an arc is drawn. */
typedef struct {
    gboolean inhibitor;
    PlTiming timing;      /* of a transition that it makes */
    const PlPoint *bends; /* in the order drawn */
    guint n_bends;
} PlArcPen;

/* A place, or a transition of that timing, under a fresh name. */
PlId pl_sketch_node(PlNet *net, PlKind kind, PlTiming timing, PlPoint at);

/* A node of the other kind than `from`, and the arc to it. Returns the node. */
PlId pl_sketch_extend(PlNet *net, PlId from, PlPoint at, const PlArcPen *pen);

/* Joins two nodes. Between two of a kind it puts one of the other, and from a node to itself that makes a
 * loop. An arc that is there already gains 1 in weight. An inhibitor leaves the place whichever way it is
 * drawn. A transition turns to suit its first arc, and an arc drawn without bends goes round the nodes in its
 * way. Returns the node put between or else the arc, or PL_NO_ID.
 */
PlId pl_sketch_join(PlNet *net, PlId from, PlId to, const PlArcPen *pen, GError **error);

/* Adds an alias beside each place among `ids`. When there is no place, each arc among them is moved to an
 * alias beside its transition. Returns the aliases (PlId). */
GArray *pl_sketch_aliases(PlNet *net, const PlId *ids, guint count);

/* Moves the end of an arc that is of the same kind as `node` onto it. */
gboolean pl_sketch_reconnect(PlNet *net, PlId arc, PlId node, GError **error);

/* Reverses the arcs among `ids`. Fails when one is an inhibitor, or would repeat an arc that stays. */
gboolean pl_sketch_reverse(PlNet *net, const PlId *ids, guint count, GError **error);

/* Makes inhibitors of the input arcs among `ids`, and input arcs of the inhibitors. */
gboolean pl_sketch_toggle_inhibitor(PlNet *net, const PlId *ids, guint count, GError **error);

/* Adds to the tokens of the places and the weights of the arcs among `drawn`, as far as their limits allow.
 * Fails when one is an expression other than a number. */
gboolean pl_sketch_count(PlNet *net, const PlId *drawn, guint n_drawn, gint32 change, GError **error);

/* The first of `at`, `at` + `step`, `at` + 2 `step`… that is clear of all nodes. */
PlPoint pl_sketch_free_spot(const PlNet *net, PlPoint at, PlPoint step);
