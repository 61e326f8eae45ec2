/* Copying part of a net, and pasting it into the same or another. */
#pragma once

#include "analysis/net/net.h"

/* A net of the nodes and notes among `ids`, the arcs between them, and just the parameters that they use. The
 * place of an alias comes along, hidden under the alias. */
PlNet *pl_clip_copy(const PlNet *net, const PlId *ids, guint count);

/* Adds the nodes, arcs, notes and parameters of `clip`, moved by `offset`, and returns the ids (PlId) of all
 * but the parameters. A node whose name is taken gets the next free number. A parameter is shared with one of
 * the same name and definition, and is otherwise renamed as nodes are, so that no value changes. The pasted
 * expressions follow. An alias that was copied without its place becomes an alias of the net's place of that
 * name, or else the place itself. Linear time. */
GArray *pl_clip_paste(PlNet *net, const PlNet *clip, PlPoint offset);

/* PlId: all the nodes, arcs and notes. */
GArray *pl_drawn_ids(const PlNet *net);
