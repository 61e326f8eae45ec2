/* Results by index of the system, projected onto the drawing. A drawn node may stand for several analysed
 * nodes, its instances, and an analysed node that an analysis added stands for none. No other code in ui/view
 * or ui/lenses goes between indices and drawn ids. `kind` is PL_PLACE or PL_TRANSITION throughout. */
#pragma once

#include "analysis/system/witness.h"
#include "ui/draw/overlay.h"

/* A drawn node, with those of its instances that were projected: at least one, ascending. */
typedef struct {
    PlId id;
    PlNodes instances;
} PlDrawnNode;

/* Drawn nodes, in the order of their first instances. */
typedef struct {
    PlDrawnNode *at;
    guint n;
    guint32 *storage; /* of the instances */
} PlProjection;

/* Groups some nodes, or all of a kind, by the drawn node that they come from. */
PlProjection pl_project(const PlSystem *system, PlKind kind, PlNodes nodes);
PlProjection pl_project_all(const PlSystem *system, PlKind kind);
void pl_projection_clear(PlProjection *projection);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlProjection, pl_projection_clear)

/* By sum and by maximum. The arrays are by index of the system. */
double pl_drawn_sum(PlDrawnNode node, const double *values);
double pl_drawn_maximum(PlDrawnNode node, const double *values);
gint64 pl_drawn_count(PlDrawnNode node, const gint32 *counts);

/* By any: the drawn ids (PlId) that have an instance among these nodes, each once, places first. */
GArray *pl_project_ids(const PlSystem *system, PlKind kind, PlNodes nodes);
GArray *pl_witness_ids(const PlSystem *system, const PlWitness *witness);

/* The drawn node of one instance, or PL_NO_ID. */
PlId pl_project_node(const PlSystem *system, PlKind kind, guint32 node);

/* A number that tells an instance from any other, and stays the same when other nodes are edited. */
guint64 pl_instance_key(const PlSystem *system, PlKind kind, guint32 node);

/* The drawn id (PlId) of each firing of a sequence. */
GArray *pl_project_sequence(const PlSystem *system, const guint32 *transitions, guint count);

/* From the drawing to the system: the instances of a kind of these drawn ids, ascending. */
PlNodes pl_selected_instances(const PlSystem *system, PlKind kind, const PlId *ids, guint count);

/* The tokens that pass a drawn arc in a unit of time, over all the instances of its ends. `throughput` is by
 * transition of the system. */
double pl_project_flow(const PlSystem *system, const PlArc *arc, const double *throughput);

/* Shows a marking of the system, summed over the instances of each place. */
void pl_project_marking(PlOverlay *overlay, const PlSystem *system, const gint32 *marking);

/* Adds a line to the hover text of an instance's drawn node, under its name if the node has others. */
void pl_project_hover(PlOverlay *overlay, const PlSystem *system, PlKind kind, guint32 node,
                      const char *format, ...) G_GNUC_PRINTF(5, 6);
