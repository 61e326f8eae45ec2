/* Why a property holds or fails: a sentence, and the nodes that show it. */
#pragma once

#include "analysis/system/system.h"

/* A set of nodes of one kind, by index. */
typedef struct {
    guint32 *at;
    guint n;
} PlNodes;

/* These append. Start the set as {0}; `n` may be lowered at any time. */
void pl_nodes_add(PlNodes *nodes, guint32 node);
void pl_nodes_add_row(PlNodes *nodes, PlRow row);

/* Puts them in ascending order and drops repeats. */
void pl_nodes_sort(PlNodes *nodes);
PlNodes pl_nodes_copy(PlNodes nodes);
void pl_nodes_clear(PlNodes *nodes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlNodes, pl_nodes_clear)

/* The indices below `count` whose flag, as a truth value, is `wanted`. */
PlNodes pl_nodes_where(const guint8 *flags, guint count, gboolean wanted);

/* "a, b, c and 12 more". */
char *pl_nodes_names(const PlSystem *system, PlKind kind, PlNodes nodes);

typedef struct {
    char *text; /* starts in lower case and has no final full stop; NULL when there is nothing to say */
    PlNodes places, transitions;
    const char *reason; /* the text's reason code, as for pl_fail_because(); NULL when there is no text */
} PlWitness;

/* Replaces the text and its reason code, and keeps the nodes. The arguments may include the present text. */
void pl_witness_explain(PlWitness *witness, const char *reason, const char *format, ...) G_GNUC_PRINTF(3, 4);
void pl_witness_copy(PlWitness *witness, const PlWitness *from);
void pl_witness_clear(PlWitness *witness);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlWitness, pl_witness_clear)

/* Fails with PL_ERROR_NOT_APPLICABLE and the witness's text and reason code, and blames its nodes. */
gboolean pl_witness_fail(const PlWitness *witness, const PlSystem *system, GError **error);
