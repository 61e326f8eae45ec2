/* Makes a system from numbers: the subnets, reductions and variants that analyses derive. */
#pragma once

#include "analysis/system/system.h"

typedef struct PlBuilder PlBuilder;

PlBuilder *pl_builder_new(void);

/* Starts with all the nodes and arcs of `system`, at the same indices, without its measures. `system` is
 * their parent. */
PlBuilder *pl_builder_new_from(const PlSystem *system);
void pl_builder_free(PlBuilder *builder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlBuilder, pl_builder_free)

/* These copy the model's attributes but not its rows, and return the new index. The node has no origin until
 * one is set. A capacity or a number of servers of 0 is taken as PL_INFINITE. Expressions must already use
 * the new indices of places. */
guint32 pl_builder_add_place(PlBuilder *builder, const PlPlace *model);
guint32 pl_builder_add_transition(PlBuilder *builder, const PlTransition *model);
void pl_builder_add_arc(PlBuilder *builder, PlArcKind kind, guint32 place, guint32 transition, gint32 weight);
void pl_builder_add_varying_arc(PlBuilder *builder, PlVaryingArc arc);
void pl_builder_add_measure(PlBuilder *builder, const char *name, const PlExpr *expr);

/* These add a copy of a node of `parent`, with its origin and without its arcs, and return the new index. */
guint32 pl_builder_copy_place(PlBuilder *builder, const PlSystem *parent, guint32 place);
guint32 pl_builder_copy_transition(PlBuilder *builder, const PlSystem *parent, guint32 transition);

/* Sets the origin (see origins.h) of a node that has been added: a node of `parent`, or an instance of a
 * drawn node. */
void pl_builder_set_parent(PlBuilder *builder, PlKind kind, guint32 index, const PlSystem *parent,
                           guint32 parent_index);
void pl_builder_set_drawn(PlBuilder *builder, PlKind kind, guint32 index, PlId id, guint32 instance);
void pl_builder_set_instance(PlBuilder *builder, PlKind kind, guint32 index, PlId id, guint32 instance,
                             const char *label);

/* To change a node's numbers. Good until the next node is added. */
PlPlace *pl_builder_place(PlBuilder *builder, guint32 place);
PlTransition *pl_builder_transition(PlBuilder *builder, guint32 transition);

/* Leaves the builder good only for freeing. `previous` is as for pl_system_compile(). */
PlSystem *pl_builder_finish(PlBuilder *builder, const PlSystem *previous);

/* A drawable net for a derived system. A node whose id is in `original` (may be NULL) keeps its position,
 * label, angle and expressions, and its arcs their bends; another stands among its neighbours. Ids are new:
 * the nodes come in the order of the system's. */
PlNet *pl_system_to_net(const PlSystem *system, const PlNet *original);
