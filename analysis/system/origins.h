/* Where the nodes of a system come from. A drawn node may give several nodes of a system, its instances, and
 * a node that an analysis added comes from no drawn node. Results hold indices; this map leads back to the
 * drawing. The builder fills it. Everywhere `kind` is PL_PLACE or PL_TRANSITION, and a look-up takes constant
 * time. */
#pragma once

#include "analysis/system/witness.h"

typedef struct {
    PlId id;           /* the drawn node, or PL_NO_ID */
    guint32 instance;  /* which of its instances, from 0 */
    guint32 parent;    /* the index in the system that this one was derived from, or PL_NONE */
    const char *label; /* see pl_instance_label() */
} PlOrigin;

PlOrigin pl_origin(const PlSystem *system, PlKind kind, guint32 index);

/* The colours of a place, "c1, r2", or the binding of a transition, "x=c1, y=r2". NULL when it has none. */
const char *pl_instance_label(const PlSystem *system, PlKind kind, guint32 index);

/* Ascending indices, owned by the system. */
typedef struct {
    const guint32 *at;
    guint n;
} PlInstances;

/* The nodes that come from the drawn node `id`: none when it is unknown, PL_NO_ID or of another kind. */
PlInstances pl_instances(const PlSystem *system, PlKind kind, PlId id);

/* All the nodes that come from the same drawn node as this one; or it alone, through `index`, if from none.
 */
PlInstances pl_siblings(const PlSystem *system, PlKind kind, const guint32 *index);

/* The first instance of a drawn node, or PL_NONE. Only for what all instances share, or where any one will
 * do. */
guint32 pl_first_instance(const PlSystem *system, PlKind kind, PlId id);

/* Adds the drawn nodes behind these to the culprits of an error that has been set. */
void pl_error_blame_node(GError **error, const PlSystem *system, PlKind kind, guint32 index);
void pl_error_blame_nodes(GError **error, const PlSystem *system, PlKind kind, PlNodes nodes);
