/* Numbers and multisets under a binding, as text and weights over the unfolded net. Private to the unfolding.
 */
#pragma once

#include "analysis/system/unfolding/attributes.h"

/* The instances of a drawn node: consecutive among the unfolded nodes of their kind. */
typedef struct {
    guint32 first;
    guint count;
    PlVariables signature;
    GArray *bindings; /* of a transition: the colours (gint32) of each instance in turn */
    PlParsed guard;
} PlCopies;

/* The weight of one colour. */
typedef struct {
    guint32 colour;
    double weight;
    const char *factor; /* an expression over the marking that multiplies it, or NULL */
} PlWeight;

typedef struct {
    const PlNet *unfolded;
    PlCopies **copies;     /* by drawn id */
    gint64 budget;         /* the arcs that may yet be made; negative past the limit */
    GArray *weights;       /* of PlWeight: the latest result of pl_weigh() */
    GStringChunk *factors; /* the texts in it */
} PlWeigher;

/* A formula as an expression over the unfolded net. */
void pl_weigher_spell(PlWeigher *weigher, const PlScalar *formula, const PlBinding *binding, GString *out);

typedef enum { PL_WEIGHED, PL_WEIGH_STOPPED, PL_WEIGH_FAILED } PlWeighOutcome;

/* Fills `weights` with the colours of a multiset, ascending and each once. A weight is a whole number above
 * 0, and 1 where there is a factor. A difference stops at 0. It is stopped by the budget, or by a successor
 * that leaves its class, and fails on a coefficient that is no count. */
PlWeighOutcome pl_weigh(PlWeigher *weigher, const GArray *multiset, const PlBinding *binding, GError **error);
