/* Minimal semiflows: y ≥ 0 with y·C = 0 on places, and x ≥ 0 with C·x = 0 on transitions. */
#pragma once

#include "analysis/base/integer.h"
#include "analysis/structure/list-limit.h"
#include "analysis/system/system.h"

typedef struct {
    guint32 node;
    PlInteger weight;
} PlWeight;

/* Ascending by node. The weights are positive and have no common divisor. */
typedef struct {
    const PlWeight *at;
    guint n;
} PlSemiflow;

typedef struct {
    PlKind kind;    /* PL_PLACE or PL_TRANSITION */
    PlSemiflow *at; /* in the lexical order of their nodes */
    guint n;
    gboolean complete; /* FALSE when a limit cut the list short; those listed are minimal all the same */
    PlListLimit limit; /* the one that did */
    PlIntegerPool *pool;
} PlSemiflows;

/* The semiflows of minimal support, in exact integers. Their number can be exponential: the list stops at the
 * job's `max_semiflows`, or at 100 times as many weights, or at a quarter of `max_memory`. Reads the arcs
 * alone. Fails only when cancelled, or as pl_method_structure refuses. */
const PlSemiflows *pl_semiflows(const PlSystem *system, PlKind kind, PlJob *job, GError **error);

/* That list if it is there already, or NULL. Never waits. */
const PlSemiflows *pl_semiflows_peek(const PlSystem *system, PlKind kind, const PlJob *job);

/* The semiflows under a limit in proportion to the size of the net, for a caller that must answer quickly and
 * has another way when the list is incomplete. */
const PlSemiflows *pl_few_semiflows(const PlSystem *system, PlKind kind, PlJob *job, GError **error);

/* The lexical order of two minimal semiflows, for qsort(). */
int pl_semiflow_compare(const void *left, const void *right);

/* The weight of a node, or 0. Logarithmic time. */
PlInteger pl_semiflow_weight(PlSemiflow semiflow, guint32 node);

/* y·m0 of a P-semiflow: the weighted tokens that it holds in every marking. */
PlInteger pl_semiflow_tokens(const PlSystem *system, PlSemiflow semiflow, PlIntegerPool *pool);

/* "2·p1 + p2 = 4" or "t1 + 2·t2", with "… (12 more)" past `most` terms. */
char *pl_semiflow_describe(const PlSystem *system, PlKind kind, PlSemiflow semiflow, guint most);
