/* The one expression language, for tokens, weights, rates, guards and measures. docs/reference/model.md has
 * the grammar.
 *
 *   2*N + 1      #queue / 2      #"Place one" > 0 && !(#b = 2)      min(#p, 3) * mu      if(#p > 1, 2, 0.5)
 *   E{#p}  P{#p > 0}  X{t}       (in measures only)
 *   Q{0.95: p, q}  W{2: p, q}    (likewise: a quantile of the response time, and its chance to be within 2)
 *
 * It also reads the spellings of GreatSPN and PIPE: Min[a,b], #(p), cap(p), when c : v ; ever v ; and so on.
 * Truth is 1 and falsehood 0. Outside a function's arguments, a comma between digits is a decimal comma. */
#pragma once

#include "analysis/base/error.h"
#include "analysis/base/range.h"

/* Immutable and reference-counted. Parameters are folded in when it is compiled. */
typedef struct PlExpr PlExpr;

typedef enum { PL_NAME_PARAMETER, PL_NAME_PLACE, PL_NAME_CAPACITY, PL_NAME_TRANSITION } PlNameKind;

/* Gives a parameter's value, a place's capacity, or the index of a place or transition. FALSE with no error
 * set means that nothing has the name. */
typedef gboolean (*PlResolveFunc)(PlNameKind kind, const char *name, double *value, gpointer data,
                                  GError **error);

typedef enum {
    PL_EXPR_CONSTANT, /* numbers and parameters */
    PL_EXPR_MARKING,  /* also #place */
    PL_EXPR_MEASURE,  /* E{}, P{} and X{} joined by arithmetic; #place only inside braces */
} PlExprLevel;

PlExpr *pl_expr_compile(const char *text, PlExprLevel level, PlResolveFunc resolve, gpointer data,
                        GError **error);
PlExpr *pl_expr_ref(const PlExpr *expr);
void pl_expr_unref(PlExpr *expr);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlExpr, pl_expr_unref)

/* Checks the grammar alone. `uses_marking` may be NULL. */
gboolean pl_expr_check(const char *text, PlExprLevel level, gboolean *uses_marking, GError **error);

gboolean pl_expr_is_constant(const PlExpr *expr);

/* Whether it is written as a constant plus constant multiples of tokens. */
gboolean pl_expr_is_linear(const PlExpr *expr);

gboolean pl_expr_equal(const PlExpr *a, const PlExpr *b); /* either may be NULL */

/* The value in a marking, which may be NULL for a constant. It can be infinite or NaN. */
double pl_expr_eval(const PlExpr *expr, const gint32 *marking);

/* The places that it reads, ascending. */
const guint32 *pl_expr_places(const PlExpr *expr, guint *count);

/* The same expression with place p read from map[p]. NULL when it reads one mapped to PL_NONE. */
PlExpr *pl_expr_remap(const PlExpr *expr, const guint32 *map);

/* A term of a measure: the mean of `reward` over time (P{} gives one that is 0 or 1) or, when that is NULL,
 * the throughput of `transition`. */
typedef struct {
    PlExpr *reward;
    guint32 transition;

    /* Of Q{} and W{}, which are no averages over time, so that their reward is NaN. See passage/measure.h. */
    PlExpr *region; /* reads the places; NULL for any other term */
    gboolean is_quantile;
    double argument; /* the level or the deadline */
} PlTerm;

/* A measure of this term alone. */
PlExpr *pl_expr_of_term(const PlTerm *term);

/* Whether a measure has a term Q{} or W{}. */
gboolean pl_expr_has_passage(const PlExpr *measure);

const PlTerm *pl_expr_terms(const PlExpr *measure, guint *count);

/* A measure's value from the values of its terms. */
double pl_expr_combine(const PlExpr *measure, const double *terms);

/* A range that holds the value, from the ranges of a measure's terms, or else from those of the places'
 * tokens. It is rounded outward, and is the whole line where the value may be undefined. */
PlRange pl_expr_range(const PlExpr *expr, const PlRange *operands);

/* A name as an expression must spell it: in quotes unless it is a plain word. */
char *pl_expr_quote(const char *name);

/* `text` with each mention of a name replaced, or NULL when there is none. PL_NAME_PLACE covers cap(). */
char *pl_expr_rename(const char *text, PlNameKind kind, const char *from, const char *to);
