/* Sets of analysed nodes in a view: as bands and rings, as a selection, and as lists that the selection
 * filters. */
#pragma once

#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/witness.h"
#include "ui/view/lens-call.h"
#include "ui/view/projection.h"

/* Sets `nodes` to those of a semiflow. */
void pl_semiflow_nodes(PlSemiflow semiflow, PlNodes *nodes);

/* The drawn ids of the nodes and of their neighbours. */
GArray *pl_subnet_ids(const PlSystem *system, PlKind kind, PlNodes nodes);

/* A band under the nodes, their neighbours and the arcs between them. */
void pl_light_subnet(PlOverlay *overlay, const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes);

/* The same in a new overlay, for a row of a list. */
PlOverlay *pl_subnet_highlight(const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes);

/* A ring round each drawn node that has an instance among the nodes. */
void pl_ring_nodes(PlOverlay *overlay, const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes);

/* A new overlay with a ring round one node, for a row of a list. */
PlOverlay *pl_node_highlight(const PlSystem *system, PlRole role, PlKind kind, guint32 node);

/* A badge on each drawn node that has an instance among the nodes. */
void pl_badge_nodes(PlOverlay *overlay, const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes,
                    const char *text);

/* An action that selects the drawn nodes of these. */
PlAction *pl_select_nodes(const PlSystem *system, PlKind kind, PlNodes nodes);

/* A band under the nodes of a witness. */
void pl_light_witness(PlOverlay *overlay, const PlSystem *system, PlRole role, const PlWitness *witness);

/* A number for a setting that names a set of nodes. It depends on their origins, so it outlives edits. */
guint32 pl_nodes_key(const PlSystem *system, PlKind kind, PlNodes nodes);

/* Keeps the sets of nodes of one kind whose subnets hold an instance of every selected node. */
typedef struct {
    const PlSystem *system;
    PlKind kind;
    PlProjection places, transitions; /* the selected ones */
    const PlNet *net;
} PlFilter;

PlFilter pl_filter_new(const PlLensCall *call, PlKind kind);
void pl_filter_clear(PlFilter *filter);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlFilter, pl_filter_clear)

/* `nodes` is ascending. */
gboolean pl_filter_keeps(const PlFilter *filter, PlNodes nodes);

/* Says how many sets the selection keeps, when something is selected. */
void pl_filter_explain(const PlFilter *filter, PlView *view, guint kept, guint all);

/* The length of a list as a headline, with a warning when a limit cut it short. */
void pl_show_count(PlView *view, const char *title, guint count, gboolean complete);
