/* Expressions as trees, which can be rewritten and printed in the spellings that GreatSPN's programs read. */
#pragma once

#include "analysis/net/expr/syntax.h"

/* Immutable. It belongs to a pool: a GPtrArray that frees with g_free(). */
typedef struct PlFormula PlFormula;
struct PlFormula {
    PlOp op;
    double number; /* of a parameter: its value, if the PlLeafFunc gave one */
    const char *name;
    const PlFormula *operands[3];
    gboolean is_real; /* by GreatSPN's typing, in which 2 is an integer and 2.0 is not */
    gboolean varies;  /* it reads the marking, or is a term of a measure */
    guint depth;
};

/* Completes a leaf that has a name: it may change any field. A new name is copied. */
typedef void (*PlLeafFunc)(PlFormula *leaf, gpointer data);

/* NULL with PL_ERROR_INVALID for a wrong expression, or one too long to rewrite. `complete` may be NULL. */
const PlFormula *pl_formula_parse(GPtrArray *pool, const char *text, PlExprLevel level, PlLeafFunc complete,
                                  gpointer data, GError **error);

/* Constructors. Operands past the operation's arity are ignored. */
const PlFormula *pl_formula_number(GPtrArray *pool, double number, gboolean is_real);
const PlFormula *pl_formula_name(GPtrArray *pool, PlOp op, const char *name);
const PlFormula *pl_formula_new(GPtrArray *pool, PlOp op, const PlFormula *const operands[3]);
const PlFormula *pl_formula_unary(GPtrArray *pool, PlOp op, const PlFormula *operand);
const PlFormula *pl_formula_binary(GPtrArray *pool, PlOp op, const PlFormula *left, const PlFormula *right);

/* The first part with this operation, operators before their operands; or NULL. */
const PlFormula *pl_formula_find(const PlFormula *formula, PlOp op);

/* Whether its outermost operation is a comparison; and whether it is that or a logical one. */
gboolean pl_formula_is_comparison(const PlFormula *formula);
gboolean pl_formula_is_condition(const PlFormula *formula);

/* TRUE only if its form shows that it is never negative. An integer parameter of unknown value counts as
 * such. */
gboolean pl_formula_is_nonnegative(const PlFormula *formula);

typedef enum {
    PL_SPELLING_NATIVE,  /* reads back as it is: names are quoted where they must be */
    PL_SPELLING_PROJECT, /* of the editor */
    PL_SPELLING_DEF,     /* of the solvers: ~, & and = */
} PlSpelling;

/* The text, with the brackets that precedence needs. */
char *pl_formula_print(const PlFormula *formula, PlSpelling spelling);

/* A number without an exponent, which GreatSPN's expressions lack. It reads back as the same double. */
char *pl_plain_decimal(double number, gboolean is_real);
