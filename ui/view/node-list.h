/* A list with a row for each analysed node, narrowed to the selection. */
#pragma once

#include "ui/view/lens-call.h"

/* Fills in the rest of the row of a node, given by its index. */
typedef void (*PlNodeRowFunc)(gconstpointer data, guint32 node, PlListRow *row);

/* Lists the selected nodes of a kind, under a note, or all when none is selected. Each row is titled with its
 * node's name and rings it when pointed at. `data` must live as long as the system. */
void pl_view_nodes(const PlLensCall *call, PlView *view, PlKind kind, const char *name, PlNodeRowFunc fill,
                   gconstpointer data);

/* Says that only the selected nodes are listed, unless that is none or all. */
void pl_view_selection_note(PlView *view, PlKind kind, guint n_selected);
