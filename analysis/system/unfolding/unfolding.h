/* The unfolding of a coloured net (see net/colours.h): a place for each colour of a place, and a transition
 * for each binding that passes a guard. pl_system_compile() unfolds by itself; origins.h leads back to the
 * drawing. */
#pragma once

#include "analysis/system/system.h"

/* An unfolding is redone at every edit. These keep it within a few seconds and a few hundred megabytes. Each
 * place that an unfolded expression reads counts as an arc. */
#define PL_MAX_UNFOLDED_NODES 500000
#define PL_MAX_UNFOLDED_ARCS 4000000

/* The colours that may be tried against guards, in the whole net: about a second. */
#define PL_MAX_GUARD_TRIALS 20000000

typedef struct {
    PlId drawn;
    guint32 instance;
    const char *label; /* as pl_instance_label() gives it */
} PlUnfoldedNode;

/* An arc of constant weight, between nodes by their index among their kind. */
typedef struct {
    PlArcKind kind;
    guint32 place, transition;
    gint32 weight;
} PlUnfoldedArc;

typedef struct {
    /* Without colours or layout. It has the parameters and the measures, but of the arcs only those whose
     * weight is an expression. An instance is named after its node and its colours: fork_p3. */
    PlNet *net;
    GArray *arcs;     /* of PlUnfoldedArc: the others */
    GArray *nodes[2]; /* of PlUnfoldedNode, by PlKind, in the order of `net` */
    GArray *drawn;    /* of PlId, by id in `net`: the element that each comes from */
    GStringChunk *labels;
} PlUnfolding;

/* Fails with PL_ERROR_INVALID on a fault of syntax or type, and with PL_ERROR_LIMIT ("unfolding-too-large")
 * past a limit above; either names the element. A transition that no binding enables keeps one instance,
 * without arcs and with a false guard. */
PlUnfolding *pl_unfold(const PlNet *net, GError **error);
void pl_unfolding_free(PlUnfolding *unfolding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlUnfolding, pl_unfolding_free)

/* The unfolding as a drawing, with the copies side by side under the nodes that they share. Its nodes come in
 * the order of the system's. A net without colours is returned as it is. */
PlNet *pl_net_unfold(const PlNet *net, GError **error);

/* Adds so many tokens of each colour to a place whose marking is a multiset. FALSE for any other place. */
gboolean pl_net_add_to_multiset(PlNet *net, PlId place, double amount);
