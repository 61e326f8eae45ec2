/* The instances of a coloured net in words, and the choice of one copy to look at. A copy is a colour: it has
 * the instances whose label holds that colour, and the whole of every node that has none such. */
#pragma once

#include "ui/view/lens-call.h"

/* Adds a drop-down of the copies if the net has any, and returns the chosen colour or NULL for all. */
const char *pl_view_copy_choice(PlView *view, const PlLensCall *call);

/* The nodes of a kind in that copy, ascending; all for NULL. The caller clears them. */
PlNodes pl_copy_nodes(const PlSystem *system, PlKind kind, const char *colour);

/* A sentence on the copies that a subnet runs through; NULL for a net without any. */
char *pl_describe_copies(const PlSystem *system, const PlWitness *subnet);

/* The colours of the tokens in these instances of a place, "c1 + 2×c3", cut short after `most` terms. NULL
 * when there is no coloured token. */
char *pl_describe_colours(const PlSystem *system, PlNodes places, const gint32 *marking, guint most);
