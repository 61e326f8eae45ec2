/* The compiled net that every analysis reads: numbers for expressions, indices for ids, sparse rows and
 * columns for arcs. Immutable, reference-counted and safe on any thread. Nodes keep the net's order;
 * origins.h leads back to the drawn ones. */
#pragma once

#include "analysis/base/index.h"
#include "analysis/base/job.h"
#include "analysis/net/expr/expr.h"
#include "analysis/net/net.h"

#define PL_INFINITE G_MAXINT32   /* servers or capacity without limit */
#define PL_MAX_TOKENS 1000000000 /* in one place or on one arc; twice it still fits a gint32 */

typedef guint32 PlFeatures; /* a set of PlFeature flags: see features.h */

typedef struct {
    guint32 node; /* the index of the node at the other end */
    gint32 weight;
} PlEntry;

/* A sparse vector: ascending by node, no node twice, no zero. */
typedef struct {
    const PlEntry *at;
    guint n;
} PlRow;

/* An arc whose weight depends on the marking: see varying-arcs.h. It is in none of the rows of Pre, Post, C
 * and the inhibitor arcs, which hold the constant arcs. */
typedef struct {
    PlArcKind kind;
    guint32 place, transition;
    const PlExpr *weight;
} PlVaryingArc;

typedef struct {
    const char *name;
    gint32 tokens;
    gint32 capacity;
    PlRow producers, consumers, inhibited; /* rows of Post, Pre and the inhibitor arcs */
    PlRow change;                          /* the row of C = Post - Pre */

    /* The row of V, which has a column for each transition and each distinct weight among its varying input
     * and output arcs. A firing adds its column of C, and each of its columns of V times that weight. */
    PlRow varying;
} PlPlace;

typedef struct {
    const char *name;
    PlTiming timing;
    PlFeatures features;     /* set by the builder */
    double rate;             /* the rate, the weight or 1/mean time: finite, and 0 never fires */
    const PlExpr *rate_expr; /* NULL unless it depends on the marking; then `rate` is 1 and means nothing */
    const PlExpr *guard;     /* NULL when always true */
    gint32 servers;          /* 1 for an immediate */
    gint32 priority;         /* 0 for a timed transition; any immediate goes before any timed one */
    const struct PlDistribution *distribution; /* of a general transition, or NULL: see firing-time.h */
    gboolean age_memory; /* an interrupted firing resumes; FALSE for a timing without clocks */
    PlRow inputs, outputs, inhibitors;
    PlRow change;                /* the column of C */
    const PlVaryingArc *varying; /* ascending by place. A transition that has any has one server. */
    guint n_varying;
} PlTransition;

typedef struct {
    const char *name;
    const PlExpr *expr;
} PlMeasure;

typedef struct {
    guint n_places, n_transitions, n_measures;
    guint n_varying_terms; /* the columns of V */
    PlFeatures features;   /* those of all transitions, and PL_FEATURE_CAPACITY if any place has a capacity */
    const PlPlace *places;
    const PlTransition *transitions;
    const PlMeasure *measures;
    const gint32 *marking; /* the initial one */
} PlSystem;

/* Fails with PL_ERROR_INVALID, the line and the element at fault. When `previous` (may be NULL) has the same
 * nodes and arcs, its PL_SCOPE_ARCS results carry over. */
PlSystem *pl_system_compile(const PlNet *net, const PlSystem *previous, GError **error);
PlSystem *pl_system_ref(const PlSystem *system);
void pl_system_unref(PlSystem *system);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSystem, pl_system_unref)

/* The index of the node of that name, or PL_NONE. Linear time. */
guint32 pl_system_find_place(const PlSystem *system, const char *name);
guint32 pl_system_find_transition(const PlSystem *system, const char *name);

/* The name of a node. `kind` is PL_PLACE or PL_TRANSITION. */
const char *pl_system_node_name(const PlSystem *system, PlKind kind, guint32 index);

/* The weight at `node`, or 0. */
gint32 pl_row_weight(PlRow row, guint32 node);
gboolean pl_row_equal(PlRow a, PlRow b);

static inline PlRow pl_transition_arcs(const PlTransition *transition, PlArcKind kind)
{
    return kind == PL_ARC_INPUT    ? transition->inputs
           : kind == PL_ARC_OUTPUT ? transition->outputs
                                   : transition->inhibitors;
}

/* The mean firing time s: 0 for an immediate, infinite at rate 0. Meaningless under a `rate_expr`. */
static inline double pl_mean_time(const PlTransition *transition)
{
    return transition->timing == PL_IMMEDIATE ? 0 : 1 / transition->rate;
}

/* "a, b and c", or "a, b, c and 12 more" past `most` names. `kind` is PL_PLACE or PL_TRANSITION. */
char *pl_system_list_names(const PlSystem *system, PlKind kind, const guint32 *nodes, guint count,
                           guint most);

/* What a result depends on. One of PL_SCOPE_ARCS reads only names, origins, Pre and Post, and holds no
 * pointer into the system, since it outlives it. No result holds a reference to its own system. */
typedef enum { PL_SCOPE_ARCS, PL_SCOPE_ALL } PlScope;

/* An analysis whose result is kept on the system. Declare it `static const`: its address is the key. */
typedef struct {
    PlScope scope;
    gpointer (*compute)(const PlSystem *system, guint64 argument, PlJob *job, GError **error);
    GDestroyNotify free;
} PlAnalysis;

/* The result for this argument, computed once and owned by the system. A second thread that asks meanwhile
 * waits for it. Errors are kept too, but for PL_ERROR_CANCELLED (which includes a time limit); PL_ERROR_LIMIT
 * is kept until the limits rise. */
gconstpointer pl_system_result(const PlSystem *system, const PlAnalysis *analysis, guint64 argument,
                               PlJob *job, GError **error);

/* The result if it is there already, or NULL. Never waits. */
gconstpointer pl_system_peek(const PlSystem *system, const PlAnalysis *analysis, guint64 argument);

/* Those for every argument, in no order. The results stay the system's. */
GPtrArray *pl_system_peek_all(const PlSystem *system, const PlAnalysis *analysis);
