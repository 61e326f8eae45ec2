/* What the lenses on structure share: lighting sets of nodes, and telling one set from another. */
#pragma once

#include "analysis/structure/semiflows/semiflows.h"
#include "analysis/system/witness.h"
#include "ui/lenses/lens.h"

/* Sets `nodes` to those of a semiflow. */
void pl_semiflow_nodes(PlSemiflow semiflow, PlNodes *nodes);

/* The ids of the nodes, followed by those of their neighbours if `with_neighbours`. */
GArray *pl_subnet_ids(const PlSystem *system, PlKind kind, PlNodes nodes, gboolean with_neighbours);

/* A band under the nodes, their neighbours and the arcs between them. */
void pl_light_subnet(PlOverlay *overlay, const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes);

/* The same in a new overlay, for a row of a list. */
PlOverlay *pl_subnet_highlight(const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes);

void pl_ring_nodes(PlOverlay *overlay, const PlSystem *system, PlRole role, PlKind kind, PlNodes nodes);

/* The ids of a witness's places and transitions. */
GArray *pl_witness_ids(const PlSystem *system, const PlWitness *witness);
void pl_light_witness(PlOverlay *overlay, const PlSystem *system, PlRole role, const PlWitness *witness);

/* A number for a setting that names a set of nodes. It depends on their ids, so it outlives edits. */
guint32 pl_nodes_key(const PlSystem *system, PlKind kind, PlNodes nodes);

/* Keeps the sets of nodes of one kind whose subnets hold every selected node. */
typedef struct {
    const PlSystem *system;
    PlKind kind;
    PlNodes places, transitions; /* the selected ones */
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
