/* An alias is another picture of a place. It is a node of kind PL_PLACE with an id, a position and the
 * place's name, which pl_net_node() finds, but it is not listed or counted among the places. An arc that is
 * drawn at an alias has the place itself as its `place`. So only code that draws or edits need know of
 * aliases. */
#pragma once

#include "analysis/net/net.h"

guint pl_net_n_aliases(const PlNet *net);
const PlNode *pl_net_alias_at(const PlNet *net, guint index);

/* `place` may itself be an alias. The pointer is good until the net is copied or shared. */
PlNode *pl_net_add_alias(PlNet *net, PlId place, PlPoint at);

/* The place of an alias; any other id is returned as it is. */
PlId pl_net_resolve(const PlNet *net, PlId id);

/* PlId: the same for a list, in its order and without repeats. */
GArray *pl_net_resolve_all(const PlNet *net, const PlId *ids, guint count);

/* The places, the transitions, then the aliases. */
guint pl_net_n_drawn_nodes(const PlNet *net);
const PlNode *pl_net_drawn_node_at(const PlNet *net, guint index);

/* The nodes at which an arc is drawn. */
static inline PlId pl_arc_drawn_place(const PlArc *arc)
{
    return arc->alias != PL_NO_ID ? arc->alias : arc->place;
}

static inline PlId pl_arc_drawn_tail(const PlArc *arc)
{
    return arc->kind == PL_ARC_OUTPUT ? arc->transition : pl_arc_drawn_place(arc);
}

static inline PlId pl_arc_drawn_head(const PlArc *arc)
{
    return arc->kind == PL_ARC_OUTPUT ? pl_arc_drawn_place(arc) : arc->transition;
}

/* Sets the place end of an arc of `net` to a place or an alias. */
void pl_arc_attach(const PlNet *net, PlArc *arc, PlId node);

/* Removes what is drawn under these ids. Unlike with pl_net_remove(), a place that has an alias left loses
 * only the arcs that are drawn at it, and moves to where the first such alias was. Returns how many places
 * moved. */
guint pl_net_erase(PlNet *net, const PlId *ids, guint count);

/* The same model with no aliases: their arcs run straight to the places. Ids are kept. */
PlNet *pl_net_merge_aliases(const PlNet *net);

/* The same drawing, but another model: each alias is a place of its own. Ids are kept. */
PlNet *pl_net_split_aliases(const PlNet *net);
