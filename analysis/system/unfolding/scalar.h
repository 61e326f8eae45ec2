/* A number of a coloured net: an expression with holes where it speaks of colours or of nodes. Filling the
 * holes under a binding gives an expression over the unfolded net. Private to the unfolding. */
#pragma once

#include "analysis/net/expr/syntax.h"
#include "analysis/system/unfolding/tuples.h"

typedef enum {
    /* Numbers that a binding fixes. */
    PL_HOLE_COMPARISON,
    PL_HOLE_MEMBERSHIP,
    PL_HOLE_ORDINAL,
    PL_HOLE_SIZE,
    /* Nodes. */
    PL_HOLE_TOKENS,
    PL_HOLE_THROUGHPUT,
    PL_HOLE_CAPACITY, /* the name alone, in cap() */
    PL_HOLE_REGION,   /* a place in Q{} or W{} */
} PlHoleKind;

typedef struct {
    PlHoleKind kind;
    gsize start, end;     /* in the formula's text */
    PlOp op;              /* of a comparison; PL_OP_EQUAL for "in" and PL_OP_UNEQUAL for "!in" */
    PlColour left, right; /* a membership with a `right` is in that colour's subclass */
    PlColourRange range;
    const PlNode *node;
    GArray *tuple; /* the instances of the node that are meant */
} PlHole;

typedef struct {
    char *text;
    GArray *holes;     /* of PlHole */
    guint32 variables; /* the set of those that its numbers read */
    gboolean is_plain; /* it says nothing of colours, and so is an expression over the drawn net as well */
    PlExpr *number;    /* over the values of the holes; NULL when it speaks of nodes */
} PlScalar;

/* Reads all that is left in the scanner. The formula is reference-counted. */
PlScalar *pl_scalar_parse(PlScanner scanner, PlExprLevel level);
PlScalar *pl_scalar_ref(PlScalar *formula);
void pl_scalar_unref(PlScalar *formula);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlScalar, pl_scalar_unref)

/* The value of one that has a `number`. A comparison with a successor that leaves its class is false. */
double pl_scalar_value(const PlScalar *formula, const PlBinding *binding);

/* Writes the nodes of a hole into an expression. */
typedef void (*PlSpellFunc)(const PlHole *hole, const PlBinding *binding, GString *out, gpointer data);

/* Appends it as an expression without colours. */
void pl_scalar_spell(const PlScalar *formula, const PlBinding *binding, PlSpellFunc spell_nodes,
                     gpointer data, GString *out);

/* The place of that name, or NULL. */
const PlNode *pl_net_find_place(const PlNet *net, const char *name);
